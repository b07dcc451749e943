#pragma once

// Include this instead of <llec/llec.hpp> and link llec_instances: the solvers then compile once
// for all programs and tests.

#include <llec/llec.hpp>

extern template class llec::Pipeline<float>;
extern template class llec::Pipeline<double>;
