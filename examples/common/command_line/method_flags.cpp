#include <common/command_line/method_flags.hpp>

#include <cmath>

namespace llec::support {

void add_threads_flag(Flags flags, Options& options) {
  flags.number("--threads", options.threads, "0, the default, uses every usable core", 0, 1024);
}

void add_megapixels_flag(Flags flags, std::uint64_t& max_pixels) {
  const auto set_limit = [&max_pixels](const std::string& text) {
    const double megapixels = parse_number("--max-megapixels", text, 1e-6, 1e9);
    max_pixels = static_cast<std::uint64_t>(std::llround(megapixels * 1e6));
  };
  flags.value("--max-megapixels", "X", set_limit, "Refuse larger images; 500 by default");
}

void add_start_flag(Flags flags, Options& options) {
  flags.choice<Start>("--start", options.start,
                      {{"llec", Start::llec},
                       {"peeling", Start::peeling},
                       {"cube", Start::random_in_cube},
                       {"data", Start::random_from_data},
                       {"kmeans++", Start::kmeans_plus_plus},
                       {"splitting", Start::splitting}},
                      "The first centres of LBG");
}

void add_method_flags(Flags flags, Options& options) {
  SegmentationOptions& segmentation = options.segmentation;
  flags.value(
      "--tolerance", "X",
      [&segmentation](const std::string& text) {
        segmentation.subspace_tolerance = segmentation.color_tolerance =
            parse_number("--tolerance", text, 0.0, std::numeric_limits<double>::max());
      },
      "Both tolerances; without N they decide the count");
  flags.number("--subspace-tolerance", segmentation.subspace_tolerance,
               "epsilon 1: distance to a subspace");
  flags.number("--color-tolerance", segmentation.color_tolerance,
               "epsilon 2: distance to the seed's colour");
  flags.number("--ball-radius", segmentation.ball_radius,
               "Of the ball that a subspace is fitted to");
  flags.number("--subspace-dimensions", segmentation.subspace_dimensions,
               "m: 1 for lines, 2 for planes", 1);
  flags.choice<SeedRule>("--seed-rule", segmentation.seed_rule,
                         {{"nearest", SeedRule::nearest_bth_neighbor},
                          {"fullest", SeedRule::fullest_ball},
                          {"linear", SeedRule::most_linear_ball},
                          {"random", SeedRule::random}},
                         "Where the next subspace starts");
  flags.number("--seed-neighbor", segmentation.seed_neighbor, "b, of the rule 'nearest'", 1);

  EmbeddingOptions& embedding = options.embedding;
  flags.number("--neighbors", embedding.neighbors, "k: neighbours of each point", 1);
  flags.number("--radius", embedding.radius, "Take all neighbours within this distance instead");
  flags.number("--dimensions", embedding.dimensions, "d: dimensions of the embedding", 1);
  flags.number("--regularization", embedding.regularization, "Of the reconstruction weights");
  flags.number("--perturbation", embedding.perturbation, "lambda in M + lambda T");
  flags.choice<Coupling>("--coupling", embedding.coupling,
                         {{"cycle", Coupling::cycle}, {"path", Coupling::path}}, "The graph of T");
  flags.number("--landmarks", options.sampling.landmarks, "Most colours to embed", 1);

  add_start_flag(flags, options);
  flags.number("--iterations", options.refinement.iterations, "Most LBG rounds");
  flags.number("--convergence", options.refinement.tolerance, "Relative gain at which LBG stops");
  flags.number("--swap-rounds", options.refinement.swap_rounds, "Rounds of split and merge");
  flags.number("--seed", options.seed, "Of the random draws");
}

}  // namespace llec::support
