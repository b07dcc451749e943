#pragma once

// Programs written against an earlier release find their functions under this name.
#include <llec/legacy/manifold_stages.hpp>
