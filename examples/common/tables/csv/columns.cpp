#include <common/tables/csv/columns.hpp>

#include <algorithm>
#include <utility>

#include <common/files/text.hpp>
#include <common/tables/csv/keys.hpp>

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
Role role_by_content(const ColumnTally& tally, const std::string& heading) {
  if (tally.numbers + tally.words == 0 && heading.empty()) return Role::ignored;
  return tally.numbers > 0 && tally.numbers >= tally.words ? Role::numbers : Role::text;
}

std::vector<Role> first_roles(const Sheet& sheet, const Grid& grid, const CsvOptions& options) {
  std::vector<Role> roles;
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    roles.push_back(role_by_content(grid.columns[column], sheet.headings[column]));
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
DecimalMark find_decimal_mark(const Sheet& sheet, const Grid& grid,
                              const std::vector<std::size_t>& columns) {
  std::pair<std::size_t, std::size_t> one_way{no_row, 0};
  std::pair<std::size_t, std::size_t> doubtful{no_row, 0};
  for (const std::size_t column : columns) {
    one_way = std::min(one_way, {grid.columns[column].first_one_way, column});
    doubtful = std::min(doubtful, {grid.columns[column].first_doubtful, column});
  }
  if (one_way.first != no_row) {
    const std::string cell = sheet.cell(one_way.first, one_way.second);
    return parse_cell(cell, DecimalMark::point) ? DecimalMark::point : DecimalMark::comma;
  }
  if (doubtful.first != no_row) {
    sheet.reject(doubtful.first, doubtful.second,
                 "which may be a fraction or thousands; say --decimal point or --decimal comma");
  }
  return sheet.usual_mark();
}

/// Takes dates and running numbers out of the features.
void set_keys_aside(Sheet& sheet, const Grid& grid, std::vector<std::size_t>& features,
                    std::vector<Role>& roles) {
  const std::vector<Key> kinds = find_keys(grid, features);
  for (std::size_t i = 0; i < features.size(); ++i) {
    if (kinds[i] == Key::none || roles[features[i]] == Role::kept) continue;
    const std::string title = excerpt(sheet.title(features[i]));
    if (kinds[i] == Key::axis) {
      sheet.notes.push_back(title +
                            " counts the rows, but is read as the axis of a curve; --names or "
                            "--ignore leaves it out");
    } else {
      roles[features[i]] = Role::key;
      sheet.notes.push_back(title + " holds " +
                            (kinds[i] == Key::dates ? "dates" : "running numbers") +
                            ", and is no feature; --keep makes it one");
    }
  }
  const auto is_key = [&roles](std::size_t column) { return roles[column] == Role::key; };
  features.erase(std::remove_if(features.begin(), features.end(), is_key), features.end());
}

/// As "9.61 kr" does, which was hardly meant as a name.
bool has_fraction_inside(std::string_view cell) {
  const std::size_t mark = cell.find_first_of(".,", cell.find_first_of("0123456789"));
  return mark != std::string_view::npos && cell.find_first_of("0123456789", mark) == mark + 1;
}

}  // namespace

DecimalMark likely_mark(const Sheet& sheet) {
  constexpr std::size_t sample_cells = 10000;
  std::size_t seen = 0;
  for (std::size_t row = 0; row < sheet.rows.size() && seen < sample_cells; ++row) {
    for (CellReader cells(sheet.rows[row], sheet.delimiter); cells.has_next(); ++seen) {
      const std::string_view cell = cells.next();
      const bool by_point = parse_cell(cell, DecimalMark::point).has_value();
      if (by_point != parse_cell(cell, DecimalMark::comma).has_value())
        return by_point ? DecimalMark::point : DecimalMark::comma;
    }
  }
  return sheet.usual_mark();
}

ColumnRoles assign_roles(Sheet& sheet, Grid& grid, const CsvOptions& options) {
  ColumnRoles found;
  std::vector<Role> roles = first_roles(sheet, grid, options);
  if (!options.names.empty()) found.names = find_column(sheet, options.names);
  if (!options.classes.empty()) found.classes = find_column(sheet, options.classes);
  for (std::size_t column = 0; column < roles.size(); ++column) {
    if (column == found.names || column == found.classes) roles[column] = Role::ignored;
    if (roles[column] == Role::numbers || roles[column] == Role::kept)
      found.features.push_back(column);
  }
  if (found.features.empty()) throw DecodeError("has no column of numbers");
  const DecimalMark mark =
      options.decimal ? *options.decimal : find_decimal_mark(sheet, grid, found.features);
  if (mark != grid.mark) {
    grid = {};  // So that the two are never held at once.
    grid = read_grid(sheet, mark, options.threads);
  }
  set_keys_aside(sheet, grid, found.features, roles);

  for (std::size_t column = 0; column < roles.size(); ++column) {
    if (!found.names && (roles[column] == Role::text || roles[column] == Role::key)) {
      found.names = column;
      const std::string first = sheet.cell(0, column);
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
