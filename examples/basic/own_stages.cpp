// Replaces the neighbour graph, the embedding, the segmentation and the parallel loop.
#include <future>
#include <iostream>
#include <vector>

#include <llec/llec.hpp>

using Points = llec::MatrixRef<double>;

int main() {
  const Eigen::ArrayXXd turns = Eigen::RowVectorXd::LinSpaced(20000, 0, 12);
  Eigen::MatrixXd helix(3, turns.size());
  helix << turns.cos(), turns.sin(), turns;
  llec::Options options;
  options.clusters = 4;
  const auto show = [&](const char* what) {
    std::cout << what << ": " << llec::Pipeline<double>(options).fit(helix).distortion << '\n';
  };

  // Neighbours by height alone, found by the library's own stage.
  options.stages.neighbors = [](const Points& points, const llec::EmbeddingOptions& embedding,
                                const llec::Execution& execution) {
    return llec::find_neighbors(points.bottomRows(1), embedding, execution);
  };
  show("own neighbours");

  // An embedding needs no neighbours: this one is the height, centred and scaled.
  options.stages.embedding = [](const Points& points, const auto&, const auto&) {
    const Eigen::MatrixXd height = points.bottomRows(1).array() - points.bottomRows(1).mean();
    return Eigen::MatrixXd(height / height.cwiseAbs().mean());
  };
  show("own embedding");

  // Slices of the embedding. Their means are split or merged to the count, and refined.
  options.stages.segmentation = [](const Points& coordinates, const Points&, llec::Index,
                                   const llec::Execution&) -> Eigen::VectorXi {
    return coordinates.row(0).array().floor().cast<int>();
  };
  show("own segmentation");

  // With OpenMP: `#pragma omp parallel for` over i < jobs, calling job(i).
  options.parallel_loop = [](int jobs, const std::function<void(int)>& job) {
    std::vector<std::future<void>> running(static_cast<std::size_t>(jobs));
    for (std::future<void>& each : running) each = std::async(job, --jobs);
    for (const std::future<void>& each : running) each.wait();
  };
  show("own loop");
}
