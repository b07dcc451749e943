#pragma once

#include <llec/llec.hpp>

/// Points in the plane: the first half on a unit circle at (0, 0), the rest on one at (100, 0).
/// It has a file of its own so that two translation units include the whole library.
llec::Matrix<double> two_groups(llec::Index count);
