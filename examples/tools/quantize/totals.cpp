#include <tools/quantize/totals.hpp>

#include <cmath>

#include <common/files/text.hpp>

namespace llec::tool {

void Totals::add(const Job& job, const Outcome& outcome) {
  if (outcome.failure) {
    ++failed_;
  } else if (!outcome.result) {
    others_ += job.kind == Job::Kind::folder ? 0 : 1;
  } else {
    input_bytes_ += outcome.input_bytes;
    output_bytes_ += outcome.output_bytes;
    if (outcome.webp_bytes > 0) {
      ++webps_;
      webp_saving_ += outcome.output_bytes - outcome.webp_bytes;
    }
    const ShrinkAction action = outcome.result->action;
    ++(action == ShrinkAction::quantized      ? quantized_
       : action == ShrinkAction::recompressed ? recompressed_
                                              : unchanged_);
    if (outcome.output_bytes > outcome.input_bytes && grown_++ == 0) first_grown_ = job.name();
  }
}

std::string Totals::describe() const {
  using std::to_string;
  std::string line = io::counted(quantized_ + recompressed_ + unchanged_, "PNG");
  if (input_bytes_ > 0) {
    const auto saved = static_cast<double>(input_bytes_ - output_bytes_);
    line += ", " + to_string(input_bytes_) + " to " + to_string(output_bytes_) + " bytes (" +
            to_string(std::lround(100 * saved / static_cast<double>(input_bytes_))) +
            "% saved): " + to_string(quantized_) + " quantized, " + to_string(recompressed_) +
            " recompressed, " + to_string(unchanged_) + " unchanged";
  }
  if (webps_ > 0)
    line += "; " + io::counted(webps_, "WebP") + " beside them, " + to_string(webp_saving_) +
            " bytes smaller";
  if (others_ > 0) line += "; " + io::counted(others_, "other file") + " unchanged";
  if (failed_ > 0) line += "; " + to_string(failed_) + " failed";
  return line;
}

std::optional<std::string> Totals::describe_growth() const {
  if (grown_ == 0) return std::nullopt;
  const std::string which =
      grown_ == 1 ? "the result of " + first_grown_ + " is larger than its input"
                  : "the results of " + first_grown_ + " and " + std::to_string(grown_ - 1) +
                        " more are larger than their inputs";
  return which + "; with --optimize no file grows";
}

}  // namespace llec::tool
