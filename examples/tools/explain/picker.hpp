#pragma once

#include <cstddef>
#include <string>

#include <tools/explain/embedding_plots.hpp>

namespace llec::explain {

/// Radio buttons that show one subspace at a time: its line, its colours and its pixels. The `most`
/// largest can be picked, and the rest are listed.
std::string picker(const Account& account, const EmbeddingMap& map, std::size_t most);

}  // namespace llec::explain
