// Compiled for Windows in CI, and never run. <windows.h> defines near, far, small, min, max and
// many more as macros.
#ifdef _WIN32
#include <windows.h>
#endif

#include <llec/llec.hpp>

template class llec::Pipeline<float>;

llec::Codebook<float> use_the_other_stages(const llec::Matrix<float>& points) {
  const auto distinct = llec::distinct_points(points);
  const llec::Matrix<float> placed = llec::locally_linear_embedding(points).transform(points);
  return llec::split_and_merge(distinct.points, distinct.weights.cast<float>(), placed, 2);
}
