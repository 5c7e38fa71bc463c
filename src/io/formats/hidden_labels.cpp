#include "io/formats/hidden_labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/support/spelling.hpp"
#include "io/formats/cell_rules.hpp"
#include "io/formats/label_names.hpp"
#include "io/formats/line_evidence.hpp"

namespace motzkin::formats {
namespace {

constexpr std::size_t most_hidden_columns = 4;  // an index has few levels, and each costs a pass over the table
constexpr int sampled_side = 200;               // rows and columns; more would add time, and no evidence

std::vector<Line> crossing(const std::vector<Line>& lines) {
  std::vector<Line> crossed(lines[0].size());
  for (const Line& line : lines) {
    for (std::size_t j = 0; j < line.size(); ++j) crossed[j].push_back(line[j]);
  }
  return crossed;
}

/// Whether labels repeat, and the line tells the equal ones apart as a further level of an index does: it rises within
/// each of them. An empty label repeats the one before it.
bool completes_labels(const std::vector<Cells>& levels, const Line& line) {
  if (levels.empty() || (line.size() == 2 && line[1].value != line[0].value + 1)) return false;
  std::map<Cells, double> last_values;
  Cells label(levels.size());
  for (std::size_t i = 0; i < line.size(); ++i) {
    for (std::size_t level = 0; level < levels.size(); ++level) {
      if (!is_blank(levels[level][i])) label[level] = content_of(levels[level][i]);
    }
    const auto [last, is_new] = last_values.try_emplace(label, line[i].value);
    if (!line[i].is_count || (!is_new && last->second >= line[i].value)) return false;
    last->second = line[i].value;
  }
  return last_values.size() < line.size();
}

/// "10, 20, 50, ..."
std::string first_few(const Cells& cells) {
  constexpr std::size_t shown = 3;
  std::string text;
  for (std::size_t i = 0; i < std::min(cells.size(), shown); ++i) {
    text.append(i == 0 ? "" : ", ").append(content_of(cells[i]));
  }
  return quote(cells.size() > shown ? text + ", ..." : text);
}

class LabelSearch {
 public:
  LabelSearch(const Layout& layout, const RationalArray& entries) : layout_(layout) {
    for (int i = 0; i < std::min(entries.rows(), sampled_side); ++i) {
      Line& row = rows_.emplace_back();
      for (int j = 0; j < std::min(entries.columns(), sampled_side); ++j) {
        row.push_back({to_double(entries(i, j)), plain_count(content_of(layout.entries[i][j])).has_value()});
      }
    }
  }

  /// How many of the first columns look like labels, from this row down.
  std::size_t label_columns(std::size_t first_row) const {
    std::vector<Line> columns = crossing({rows_.begin() + first_row, rows_.end()});
    std::vector<Cells> levels = layout_.row_labels;
    for (Cells& level : levels) level.erase(level.begin(), level.begin() + first_row);
    std::size_t found = 0;
    for (; found < most_hidden_columns && columns.size() > 1 && is_label_column(found, columns, levels); ++found) {
      levels.push_back(cells_in_column(found, first_row));
      columns.erase(columns.begin());
    }
    return std::max(found, unnamed_columns());
  }

  /// Whether the first row looks like a header from this column on, or like a further level of the one above it.
  bool has_header_row(std::size_t first_column) const {
    if (rows_.size() < 2 || first_column >= rows_[0].size()) return false;
    std::vector<Line> rows = rows_;
    for (Line& row : rows) row.erase(row.begin(), row.begin() + first_column);
    if (layout_.column_labels.empty()) return stands_out(rows);
    std::vector<Cells> levels = layout_.column_labels;
    if (!layout_.last_title.empty()) levels.insert(levels.begin(), layout_.last_title);
    for (Cells& level : levels) level.erase(level.begin(), level.begin() + first_column);
    return completes_labels(levels, rows[0]) || (levels.size() == 1 && has_repeats(levels[0]) && stands_out(rows));
  }

  Cells cells_in_column(std::size_t column, std::size_t first_row) const {
    Cells cells;
    for (std::size_t i = first_row; i < rows_.size(); ++i) cells.push_back(layout_.entries[i][column]);
    return cells;
  }

 private:
  /// The empty cells that begin a line of names above the entries.
  std::size_t unnamed_columns() const {
    const Cells& names = layout_.column_labels.empty() ? layout_.last_title : layout_.column_labels.back();
    const auto first = std::find_if_not(names.begin(), names.end(), is_blank);
    const bool is_header = names.end() - first > 1 && std::none_of(first, names.end(), is_blank);
    return is_header ? first - names.begin() : 0;
  }

  bool is_label_column(std::size_t at, const std::vector<Line>& columns, const std::vector<Cells>& levels) const {
    const Line& column = columns[0];
    NameHint hint = NameHint::Nothing;
    if (!layout_.column_labels.empty()) {
      const Cells& names = layout_.column_labels.back();
      hint = hint_of(names[at], {names.begin() + at + 1, names.end()});
    }
    if (hint == NameHint::Labels || completes_labels(levels, column)) return true;
    if (hint == NameHint::Entries) return false;
    const bool is_needed = levels.empty() || has_repeats(levels.back());
    if (hint == NameHint::LabelsIfSorted && (is_needed || column.size() > 2) && is_sorted_line(column)) return true;
    if (hint == NameHint::LabelsIfSorted && !levels.empty() && is_needed) return true;
    return stands_out(columns) || begins_index(columns);
  }

  const Layout& layout_;
  std::vector<Line> rows_;
};

}  // namespace

std::vector<std::string> hidden_label_warnings(const Source& source, const Layout& layout, const RationalArray& entries,
                                               const TableOptions& options) {
  const LabelSearch search(layout, entries);
  const std::size_t header_rows = layout.column_labels.size();
  const bool asks_header = !options.header_rows && options.header != false;
  const auto columns_from = [&](std::size_t row) { return options.labels ? 0 : search.label_columns(row); };
  std::size_t columns = columns_from(0);
  bool has_header = asks_header && search.has_header_row(columns);
  if (has_header) {
    columns = std::max(columns, columns_from(1));
  } else if (asks_header && columns == 0 && std::min(entries.rows(), entries.columns()) > 2) {
    // A number in the corner hides both.
    const std::size_t below_corner = columns_from(1);
    has_header = below_corner > 0 && search.has_header_row(below_corner);
    if (has_header) columns = below_corner;
  }

  std::vector<std::string> warnings;
  if (has_header) {
    const Cells& top = layout.entries[0];
    const std::string advice = header_rows == 0 ? "give --header if it is one, or --no-header if it is not"
                                                : fmt::format(
                                                      "give --header-rows {} if it is, or --header-rows {} "
                                                      "if it is not",
                                                      header_rows + 1, header_rows);
    warnings.push_back(
        source.warning(top[0], fmt::format("the row {} is read as entries, but looks like {}; {}", first_few(top),
                                           header_rows == 0 ? "a header" : "a part of the header", advice)));
  }
  if (columns > 0) {
    const Cells side = search.cells_in_column(0, has_header ? 1 : 0);
    const std::size_t labels = layout.row_labels.size();
    const std::string subject = columns == 1 ? "is read as entries, but looks"
                                             : fmt::format("and {} more are read as entries, but look", columns - 1);
    warnings.push_back(source.warning(
        side[0], fmt::format("the column {} {} like labels; give --labels {} if so, or --labels {} if not",
                             first_few(side), subject, labels + columns, labels)));
  }
  return warnings;
}

}  // namespace motzkin::formats
