#pragma once

#include <string>
#include <vector>

#include <common/tables/csv/records.hpp>

namespace llec::io {

using RecordIterator = std::vector<CsvRecord>::const_iterator;

/// Whether the first of two or more rows is a header although it has numbers, such as years or
/// wavelengths. Adds a note if that is a guess, and throws DecodeError if it is open.
bool is_numbered_header(RecordIterator first, RecordIterator end, char delimiter,
                        std::vector<std::string>& notes);

}  // namespace llec::io
