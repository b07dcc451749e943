#pragma once

#include <llec/llec.hpp>
