#include <io/csv_columns.hpp>

#include <algorithm>
#include <limits>
#include <utility>

#include <io/csv_keys.hpp>
#include <io/text.hpp>

namespace llec::io {
namespace {

std::size_t find_column(const Sheet& sheet, const std::string& wanted) {
  const auto named = std::find(sheet.headings.begin(), sheet.headings.end(), wanted);
  if (named != sheet.headings.end())
    return static_cast<std::size_t>(named - sheet.headings.begin());
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    if (wanted == std::to_string(column + 1)) return column;
  }
  throw DecodeError("has no column " + excerpt(wanted) +
                    "; give a heading, or a number from 1 to " +
                    std::to_string(sheet.headings.size()));
}

enum class Role { numbers, kept, key, text, ignored };

/// A column in which words do not outnumber numbers is meant as numbers, so that a slip is named.
Role role_by_content(const Sheet& sheet, std::size_t column) {
  std::size_t numbers = 0;
  std::size_t words = 0;
  for (const CsvRecord& record : sheet.rows) {
    const std::string& cell = record.cells[column];
    if (is_number(cell)) {
      ++numbers;
    } else if (!is_missing(cell)) {
      ++words;
    }
  }
  if (numbers + words == 0 && sheet.headings[column].empty()) return Role::ignored;
  return numbers > 0 && numbers >= words ? Role::numbers : Role::text;
}

std::vector<Role> first_roles(const Sheet& sheet, const CsvOptions& options) {
  std::vector<Role> roles;
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    roles.push_back(role_by_content(sheet, column));
  }
  // Under these headings any numbers are names, though their values need not show it.
  if (sheet.has_header && roles[0] == Role::numbers &&
      is_one_of(sheet.headings[0], {"", "#", "id", "index", "name", "unnamed: 0"})) {
    roles[0] = Role::text;
  }
  for (const std::string& column : options.kept) roles[find_column(sheet, column)] = Role::kept;
  for (const std::string& column : options.ignored)
    roles[find_column(sheet, column)] = Role::ignored;
  return roles;
}

/// By the first cell that reads one way only. 1,234 reads both ways.
DecimalMark find_decimal_mark(const Sheet& sheet, const std::vector<std::size_t>& columns,
                              char delimiter) {
  std::optional<std::pair<const CsvRecord*, std::size_t>> doubtful;
  for (const CsvRecord& record : sheet.rows) {
    for (const std::size_t column : columns) {
      const std::string& cell = record.cells[column];
      const bool by_point = parse_cell(cell, DecimalMark::point).has_value();
      if (by_point != parse_cell(cell, DecimalMark::comma).has_value()) {
        return by_point ? DecimalMark::point : DecimalMark::comma;
      }
      const char unusual = delimiter == ';' ? '.' : ',';
      if (by_point && !doubtful && cell.find(unusual) != std::string::npos) {
        doubtful.emplace(&record, column);
      }
    }
  }
  if (doubtful) {
    sheet.reject(*doubtful->first, doubtful->second,
                 "which may be a fraction or thousands; say --decimal point or --decimal comma");
  }
  return delimiter == ';' ? DecimalMark::comma : DecimalMark::point;
}

Feature parse_column(const Sheet& sheet, std::size_t column, DecimalMark mark) {
  Feature feature{column, {}};
  for (const CsvRecord& record : sheet.rows) {
    feature.values.push_back(
        parse_cell(record.cells[column], mark).value_or(std::numeric_limits<double>::quiet_NaN()));
  }
  return feature;
}

/// Takes dates and running numbers out of the features.
void set_keys_aside(Sheet& sheet, std::vector<Feature>& features, std::vector<Role>& roles) {
  const std::vector<Key> kinds = find_keys(features);
  for (std::size_t i = 0; i < features.size(); ++i) {
    if (kinds[i] == Key::none || roles[features[i].column] == Role::kept) continue;
    const std::string title = excerpt(sheet.title(features[i].column));
    if (kinds[i] == Key::axis) {
      sheet.notes.push_back(title +
                            " counts the rows, but is read as the axis of a curve; --names or "
                            "--ignore leaves it out");
    } else {
      roles[features[i].column] = Role::key;
      sheet.notes.push_back(title + " holds " +
                            (kinds[i] == Key::dates ? "dates" : "running numbers") +
                            ", and is no feature; --keep makes it one");
    }
  }
  const auto is_key = [&roles](const Feature& feature) {
    return roles[feature.column] == Role::key;
  };
  features.erase(std::remove_if(features.begin(), features.end(), is_key), features.end());
}

/// As "9.61 kr" does, which was hardly meant as a name.
bool has_fraction_inside(std::string_view cell) {
  const std::size_t mark = cell.find_first_of(".,", cell.find_first_of("0123456789"));
  return mark != std::string_view::npos && cell.find_first_of("0123456789", mark) == mark + 1;
}

}  // namespace

ColumnRoles assign_roles(Sheet& sheet, char delimiter, const CsvOptions& options) {
  ColumnRoles found;
  std::vector<Role> roles = first_roles(sheet, options);
  if (!options.names.empty()) found.names = find_column(sheet, options.names);
  if (!options.classes.empty()) found.classes = find_column(sheet, options.classes);
  std::vector<std::size_t> numeric;
  for (std::size_t column = 0; column < roles.size(); ++column) {
    if (column == found.names || column == found.classes) roles[column] = Role::ignored;
    if (roles[column] == Role::numbers || roles[column] == Role::kept) numeric.push_back(column);
  }
  if (numeric.empty()) throw DecodeError("has no column of numbers");
  found.mark = options.decimal ? *options.decimal : find_decimal_mark(sheet, numeric, delimiter);
  for (const std::size_t column : numeric)
    found.features.push_back(parse_column(sheet, column, found.mark));
  set_keys_aside(sheet, found.features, roles);

  for (std::size_t column = 0; column < roles.size(); ++column) {
    if (!found.names && (roles[column] == Role::text || roles[column] == Role::key)) {
      found.names = column;
      const std::string& first = sheet.rows.front().cells[column];
      if (is_missing(first) || has_fraction_inside(first)) {
        sheet.notes.push_back(excerpt(sheet.title(column)) +
                              " is read as the rows' names, and is no feature");
      }
    } else if (roles[column] == Role::text) {
      found.text.push_back(column);
    }
  }
  return found;
}

}  // namespace llec::io
