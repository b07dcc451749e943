#pragma once

#include <string>

#include <common/command_line/research_program.hpp>
#include <common/tables/csv.hpp>
#include <llec/options.hpp>

namespace llec::cluster {

struct Settings {
  Options options;
  io::CsvOptions table;
  EmbeddingMethod method = EmbeddingMethod::standard;
  bool standardize = false;
  bool confidence = false;
  bool levels = false;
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

/// `options` for embedding every point. Clustering keeps its own, smaller number of neighbours.
Options for_embedding(const support::ResearchProgram& program, const Settings& settings,
                      Options options);

}  // namespace llec::cluster
