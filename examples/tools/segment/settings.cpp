#include <tools/segment/settings.hpp>

#include <algorithm>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include <common/command_line/command_line.hpp>
#include <common/command_line/failure.hpp>
#include <common/command_line/method_flags.hpp>
#include <common/files/folders.hpp>
#include <common/files/text.hpp>

namespace llec::segment {
namespace {

using support::Flag;
using support::Flags;

constexpr const char* usage = R"(Usage: llec-segment [options] [--] FILE|FOLDER...

Labels each pixel of PNG, JPEG and PPM/PGM photographs with its material, such
as sky, leaves or flowers, joining its lit and shaded parts. All the pictures
share their classes. It writes NAME-labels.png, whose palette index is the
label, and prints a line of JSON per picture, with each class's colour, share
and number of patches.
)";

constexpr const char* examples = R"(Examples:
  llec-segment --sheet photo.jpg             find the materials, and show them
  llec-segment --regions -k 8 photo.jpg      eight connected regions
  llec-segment -k 6 --csv shares.csv --save meadow.classes june/
                                             one set of classes for a folder
  llec-segment --apply meadow.classes july/  the same classes, later
  llec-segment --examples marks.png --masks photo.jpg
                                             the classes that you painted

Exit codes: 1 no input, 2 cannot read, 4 bad argument, 15 would overwrite,
16 cannot write, 17 out of memory, 25 cannot decode, 70 method failed.)";

void add_class_flags(Flags flags, Settings& settings) {
  Options& options = settings.options;
  SceneOptions& scene = options.scene;
  const Flag count =
      flags.number("-k,--classes", options.clusters, "The number of classes; found if left out", 1,
                   SceneOptions::class_limit);
  const Flag most =
      flags.number("--most-classes", scene.most_classes, "The most that are found; 12 by default",
                   1, SceneOptions::class_limit);
  const Flag regions = flags.action(
      "--regions", [&scene] { scene.mode = SceneMode::regions; },
      "Connected regions, in place of materials");
  const Flag painted =
      flags.text("--examples", "MARKS.png", settings.examples_file,
                 "Strokes of paint over the first picture,\na colour for each class");
  const Flag save =
      flags.text("--save", "FILE", settings.saved_file, "Save the classes for later pictures");
  const Flag separate =
      flags.toggle("--separate", settings.separate, "Give each picture classes of its own");
  flags.text("--apply", "FILE", settings.applied_file, "Use saved classes")
      .excludes({count, most, regions, painted, save, separate});
  separate.excludes({painted, save});
  most.excludes({count, painted});
  flags.number("--least-patch", scene.least_patch,
               "A patch of fewer pixels joins its neighbour;\n1 keeps all", std::ptrdiff_t{1});
  flags.action(
      "--same-exposure", [&scene] { scene.match_exposure = false; },
      "Do not match the pictures' brightness");
}

void add_file_flags(Flags flags, Settings& settings) {
  flags.toggle("--sheet", settings.sheet, "Write NAME-sheet.svg: picture, map and legend");
  flags.toggle("--masks", settings.masks, "Write NAME-mask-LABEL.png for each class");
  flags.text("--csv", "FILE", settings.csv_file, "Write the shares and patches, a row per picture");
  const Flag output =
      flags.text("-o,--output", "FILE", settings.output, "Where to write one picture's labels");
  flags
      .text("--output-dir", "DIR", settings.output_folder,
            "Write into DIR, mirroring input folders")
      .excludes({output});
  flags.toggle("-f,--force", settings.force, "Replace existing files");
  support::add_megapixels_flag(flags, settings.reading.max_pixels);
}

void add_general_flags(Flags flags, Settings& settings) {
  Options& options = settings.options;
  support::add_threads_flag(flags, options);
  flags.toggle("-q,--quiet", settings.quiet, "No warnings and no progress bar");
}

void add_ablation_flags(Flags flags, Options& options) {
  flags.choice<ScenePieces>(
      "--pieces", options.scene.pieces,
      {{"peeling", ScenePieces::peeling}, {"lbg", ScenePieces::lbg}, {"none", ScenePieces::none}},
      "How the embedded graph is cut before merging");
  support::add_start_flag(flags, options);
  flags.number("--seed", options.seed, "Of the random draws");
}

void check_together(const Settings& settings) {
  const std::vector<std::string>& inputs = settings.inputs;
  if (inputs.empty()) throw support::NoInput("no input file; see --help");
  if (std::count(inputs.begin(), inputs.end(), io::standard_stream) > 0 && settings.output.empty())
    throw std::invalid_argument("standard input (-) has no name for its labels; give -o FILE");
  std::error_code ignored;
  const std::string& first = inputs.front();
  if (!first.empty() && first.find_first_not_of("0123456789") == std::string::npos &&
      !std::filesystem::exists(first, ignored))
    throw std::invalid_argument(first + " is no file; for a count, write -k " + first);
  // With the name left out, these flags would take the first picture's, and -f would replace that.
  for (const auto& [flag, path] :
       {std::pair("--csv", settings.csv_file), std::pair("--save", settings.saved_file)}) {
    if (io::has_image_extension(path)) support::reject(flag, path, "a name that is no picture's");
  }
  if (io::misnamed(settings.output, "PNG"))
    support::reject("--output", settings.output, "a name for a PNG");
  for (const std::string& path : {settings.output, settings.csv_file, settings.saved_file}) {
    if (path == io::standard_stream || path == "/dev/stdout")
      throw std::invalid_argument("standard output has the report; name a file in place of " +
                                  path);
  }
}

}  // namespace

std::optional<Settings> parse_arguments(const std::vector<std::string>& arguments) {
  Settings settings;
  support::CommandLine line("llec-segment", usage, examples);
  add_class_flags(line.flags("Classes"), settings);
  add_file_flags(line.flags("Files"), settings);
  add_general_flags(line.flags("Options"), settings);
  add_ablation_flags(line.flags("The method"), settings.options);
  if (!line.parse(arguments)) return std::nullopt;
  settings.inputs = line.words();
  settings.options.keep_trace = false;
  // The labels are those of the picture as it is displayed.
  settings.reading.strip = settings.reading.keep_profile = true;
  settings.reading.execution.threads = settings.options.threads;
  check_together(settings);
  return settings;
}

}  // namespace llec::segment
