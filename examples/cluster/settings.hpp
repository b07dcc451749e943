#pragma once

#include <string>

#include <io/csv.hpp>
#include <llec/options.hpp>
#include <support/research_program.hpp>

namespace llec::cluster {

struct Settings {
  Options options;
  io::CsvOptions table;
  bool standardize = false;
  bool embed = false;
  bool embed_only = false;
  bool quiet = false;
  std::string truth;
  std::string plot;
};

extern const char* const usage;

void add_flags(support::ResearchProgram& program, Settings& settings);

/// The library's options once the command line is parsed.
Options options_of(const support::ResearchProgram& program, const Settings& settings);

}  // namespace llec::cluster
