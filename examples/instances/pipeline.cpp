#include <instances/pipeline.hpp>

template class llec::Pipeline<float>;
template class llec::Pipeline<double>;
