#pragma once

#include <string>
#include <vector>

#include <common/plots/picture.hpp>
#include <llec/options.hpp>
#include <tools/paper/report.hpp>

namespace llec::paper {

struct Photograph {
  std::string name;
  plot::Picture picture;  ///< Opaque.
};

struct Setup {
  /// The seed and the threads are for every experiment, the rest for the ablation.
  Options options;
  std::vector<Photograph> photographs;

  [[nodiscard]] Options literal_options() const {
    Options literal = Options::paper();
    literal.seed = options.seed;
    literal.threads = options.threads;
    return literal;
  }
};

/// The longest side of the paper's small images.
inline constexpr std::ptrdiff_t small_side = 100;

Report torus(const Setup& setup);
Report illumination(const Setup& setup);
Report tolerances(const Setup& setup);
Report seed_rules(const Setup& setup);
Report starts(const Setup& setup);  ///< On the first photograph.
Report ablation(const Setup& setup);

}  // namespace llec::paper
