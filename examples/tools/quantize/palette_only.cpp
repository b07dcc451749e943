#include <tools/quantize/palette_only.hpp>

#include <stdexcept>
#include <utility>

#include <common/command_line/console.hpp>
#include <common/command_line/files.hpp>
#include <common/images/read.hpp>
#include <common/palettes/palette_file.hpp>
#include <llec/main_colors.hpp>
#include <tools/quantize/plan.hpp>

namespace llec::tool {

ExitCode run_palette_only(const Settings& settings) {
  const std::string& path = settings.palette_file;
  if (!path.empty()) {
    support::check_outputs({path}, settings.inputs, settings.if_exists());
    io::check_writable(path);
  }
  support::Console console("llec-quantize", settings.quiet);
  for (const std::string& warning : settings.warnings) console.warn(warning);
  std::vector<Job> jobs;
  for (const std::string& input : settings.inputs) jobs.push_back({input, ""});
  ExitCode exit_code = ExitCode::success;
  bool is_first_pass = true;
  io::Image image;
  const auto for_each_picture = [&](const auto& take) {
    for (Job& job : jobs) {
      if (job.failure) continue;
      try {
        // A single picture is still in memory.
        if (is_first_pass || jobs.size() > 1)
          image = io::decode_rereadable(job.input, job.contents, settings.recipe.reading);
      } catch (const std::exception&) {
        job.failure = current_failure(job.name());
        console.say(job.failure->message);
        exit_code = job.failure->code;
        continue;
      }
      for (const std::string& warning : image.warnings) {
        if (is_first_pass) console.warn(warning, job.name());
      }
      take(image.view());
    }
    is_first_pass = false;
  };

  const MainColors found = main_colors(for_each_picture, settings.recipe.options);
  if (found.colors.empty()) {
    if (exit_code != ExitCode::success) return exit_code;
    throw std::invalid_argument(jobs.front().name() +
                                " has no colours: every pixel is more than half transparent");
  }
  const io::PaletteFormat format = io::palette_format(path).value_or(io::PaletteFormat::json);
  const std::string contents = io::encode_palette(found.colors, found.counts, format);
  path.empty() ? io::write_standard_output(contents)
               : io::write_file(path, contents, settings.if_exists());
  return exit_code;
}

}  // namespace llec::tool
