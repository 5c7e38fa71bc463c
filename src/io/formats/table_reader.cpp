#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/support/characters.hpp"
#include "base/support/count.hpp"
#include "base/support/spelling.hpp"
#include "io/formats/cell_rules.hpp"
#include "io/formats/hidden_labels.hpp"
#include "io/formats/layout.hpp"
#include "io/formats/readers.hpp"
#include "motzkin/error.hpp"

namespace motzkin::formats {
namespace {

using namespace characters;

/// Finds the one decimal sign of a table, and refuses the first cell that is no number.
class NumberStyle {
 public:
  NumberStyle(const Source& source, char separator) : source_(source), grid_{.separator = separator} {}

  /// The cell's value, if it is short and plain and tells nothing new about the style.
  std::optional<ShortDecimal> plain_value(Cell cell) const {
    return certain_[0].empty() && is_among('.', cell) ? std::nullopt : read_short_decimal(cell);
  }

  void observe(Cell cell) {
    const Numeral numeral = numeral_in(cell);
    if (!numeral.currency.empty() && !currency_.empty() && numeral.currency != currency_) {
      source_.fail(cell, "the table mixes the currencies " + quote(currency_) + " and " + quote(numeral.currency));
    }
    if (!numeral.currency.empty()) currency_ = numeral.currency;
    grouped_ = grouped_ || numeral.grouped;
    if (numeral.mark == 0) return;
    Cell& first = (numeral.doubtful ? doubtful_ : certain_)[numeral.mark == ',' ? 1 : 0];
    if (first.empty()) first = cell;
  }

  char decimal_sign() const {
    if (!certain_[0].empty() && !certain_[1].empty()) {
      source_.fail(certain_[1], fmt::format("{} has a decimal comma, but {} in line {} has a decimal point",
                                            quote(content_of(certain_[1])), quote(content_of(certain_[0])),
                                            source_.line_of(certain_[0])));
    }
    // Semicolons separate the cells just where the comma is the decimal sign.
    const bool comma = !certain_[1].empty() || (certain_[0].empty() && grid_.separator == ';');
    if (const Cell other = doubtful_[comma ? 0 : 1]; !other.empty() && !grouped_) {
      source_.fail(other, fmt::format("the {} in {} may group thousands, or be a decimal sign; leave it out, or add a "
                                      "fourth decimal",
                                      comma ? "point" : "comma", quote(content_of(other))));
    }
    return comma ? ',' : '.';
  }

  Rational value(Cell cell, char decimal_sign) const {
    const Numeral numeral = numeral_in(cell);
    try {
      return numeral.value(decimal_sign);
    } catch (const InputError& error) {
      source_.fail(cell, error.cause());
    }
  }

 private:
  Numeral numeral_in(Cell cell) const {
    if (std::optional<Numeral> numeral = grid_.numeral(cell)) return *std::move(numeral);
    const std::string_view text = content_of(cell);
    if (text.empty()) source_.fail(cell, "the cell is empty; write 0 where that is meant");
    const char* advice = "";
    if (is_placeholder(text)) advice = "; every entry must be known and finite";
    if (text.starts_with('=')) advice = "; save the values, and not the formulas";
    if (text.starts_with('(')) advice = "; an entry is one number, with a minus sign if it is negative";
    source_.fail(cell, quote(text) + " is not a number" + advice);
  }

  const Source& source_;
  Grid grid_;
  std::array<Cell, 2> certain_;   // the first cell with a decimal point, and the first with a decimal comma
  std::array<Cell, 2> doubtful_;  // the same for cells such as "1.234" and "1,234"
  bool grouped_ = false;
  std::string_view currency_;
};

/// "3,1 0,4" is how textbooks write both players' payoffs, and it would pass for decimal commas.
void refuse_payoff_pairs(const Source& source, const Layout& layout) {
  const Cell first = layout.entries[0][0];
  std::optional<std::size_t> total;
  bool differ = false;
  for (const Cells& row : layout.entries) {
    for (const Cell cell : row) {
      const std::string_view text = content_of(cell);
      const std::size_t comma = text.find(',');
      if (comma == std::string_view::npos) return;
      const auto left = plain_count(text.substr(0, comma));
      const auto right = plain_count(text.substr(comma + 1));
      if (!left || !right || *left + *right != total.value_or(*left + *right)) return;
      total = *left + *right;
      differ = differ || cell != first;
    }
  }
  if (!differ) return;
  source.fail(first, quote(content_of(first)) +
                         " may be the payoffs of both players, or have a decimal comma; give "
                         "the row player's payoffs only, with decimal points");
}

/// Whether a labelled line of a spreadsheet holds the sums, the minima or the maxima of the lines before it.
template <class Entry>
bool is_margin(std::string_view label, int lines, int length, Entry entry) {
  const std::string word = lowered(label);
  const auto says = [&](const char* part) { return word.find(part) != std::string::npos; };
  const bool sums = says("total") || says("sum") || says("som") || says("gesamt");
  if (lines < 3 || !(sums || says("min") || says("max"))) return false;
  bool all_least = !sums;
  bool all_most = !sums;
  bool all_sums = sums;
  for (int k = 0; k < length; ++k) {
    Rational sum = 0;
    Rational least = entry(0, k);
    Rational most = least;
    for (int line = 0; line + 1 < lines; ++line) {
      const Rational number = entry(line, k);
      sum += number;
      least = std::min(least, number);
      most = std::max(most, number);
    }
    const Rational last = entry(lines - 1, k);
    all_sums = all_sums && last == sum;
    all_least = all_least && last == least;
    all_most = all_most && last == most;
  }
  return all_sums || all_least || all_most || word == "total" || word == "grand total";
}

void refuse_margins(const Source& source, const Layout& layout, const RationalArray& entries) {
  const auto refuse = [&](Cell label, const char* line) {
    source.fail(label,
                fmt::format("the {} {} seems to sum up the others; remove it, or rename it if it belongs to the matrix",
                            line, quote(content_of(label))));
  };
  const int rows = entries.rows();
  const int columns = entries.columns();
  const auto by_column = [&](int j, int i) { return entries(i, j); };
  const auto by_row = [&](int i, int j) { return entries(i, j); };
  for (const Cells& labels : layout.row_labels) {
    if (is_margin(content_of(labels.back()), rows, columns, by_row)) refuse(labels.back(), "row");
  }
  for (const Cells& labels : layout.column_labels) {
    if (is_margin(content_of(labels.back()), columns, rows, by_column)) refuse(labels.back(), "column");
  }
}

/// Joins the levels of each label by blanks. An empty cell of an outer level is merged with the one before it.
std::vector<std::string> joined_labels(const std::vector<Cells>& levels) {
  std::vector<std::string> labels(levels.empty() ? 0 : levels[0].size());
  for (const Cells& level : levels) {
    Cell cell;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (!is_blank(level[i]) || &level == &levels.back()) cell = level[i];
      labels[i] += (labels[i].empty() || is_blank(cell) ? "" : " ") + label_in(cell);
    }
  }
  return labels;
}

Noted<ArrayTable> table_of(const Source& source, const Layout& layout, char separator, const TableOptions& options) {
  source.require_size(layout.entries[0][0], layout.entries.size(), layout.entries[0].size());
  ArrayTable table{RationalArray(count(layout.entries), count(layout.entries[0]))};
  NumberStyle style(source, separator);
  std::vector<std::pair<int, int>> styled;  // the cells whose values wait for the decimal sign
  for (int i = 0; i < table.entries.rows(); ++i) {
    for (int j = 0; j < table.entries.columns(); ++j) {
      if (const std::optional<ShortDecimal> number = style.plain_value(layout.entries[i][j])) {
        table.entries.set(i, j, *number);
      } else {
        style.observe(layout.entries[i][j]);
        styled.emplace_back(i, j);
      }
    }
  }
  const char decimal_sign = style.decimal_sign();
  if (separator != ';') refuse_payoff_pairs(source, layout);
  for (const auto& [i, j] : styled) table.entries.set(i, j, style.value(layout.entries[i][j], decimal_sign));
  refuse_margins(source, layout, table.entries);
  table.row_labels = joined_labels(layout.row_labels);
  table.column_labels = joined_labels(layout.column_labels);
  ReadNotes notes{TableReading{table.entries.rows(), table.entries.columns(), count(layout.column_labels),
                               count(layout.row_labels), options},
                  hidden_label_warnings(source, layout, table.entries, options)};
  return {std::move(table), std::move(notes)};
}

/// "1,2;3,4" may be two of MATLAB's rows, or two numbers with decimal commas.
void refuse_bare_matlab(const Source& source, const Layout& layout) {
  const auto has_gap = [](Cell cell) { return cell.find_first_of(", ") != Cell::npos; };
  const auto all_have_gaps = [&](const Cells& row) { return std::all_of(row.begin(), row.end(), has_gap); };
  const bool is_line = layout.entries.size() == 1 || layout.entries[0].size() == 1;
  if (is_line && layout.row_labels.empty() && layout.column_labels.empty() &&
      std::all_of(layout.entries.begin(), layout.entries.end(), all_have_gaps)) {
    source.fail(layout.entries[0][0],
                "the semicolons may end rows, or separate cells; put rows in [ ], or write decimal points");
  }
}

Noted<ArrayTable> read_lines(const Source& source, char separator, TableShape shape, const TableOptions& options) {
  const Layout layout = find_layout(source, split_lines(source, separator), shape, options);
  if (separator == ';') refuse_bare_matlab(source, layout);
  return table_of(source, layout, separator, options);
}

/// Aligned columns, whose labels may hold single blanks. Only a header confirms that reading.
std::optional<Noted<ArrayTable>> read_aligned(const Source& source, TableShape shape, const TableOptions& options) {
  if (source.text().find("  ") == std::string_view::npos) return std::nullopt;
  try {
    Noted<ArrayTable> noted = read_lines(source, wide_blanks, shape, options);
    const ArrayTable& table = noted.content;
    const auto is_run_of_numbers = [](const std::string& label) {
      return is_among(' ', label) && has_only_figures(label);
    };
    if (std::any_of(table.column_labels.begin(), table.column_labels.end(), is_run_of_numbers)) return std::nullopt;
    if (table.column_labels.size() > 1 && !table.row_labels.empty()) return noted;
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

Noted<ArrayTable> read_table(std::string_view text, TableShape shape, const TableOptions& options) {
  const Source source(text);
  if (std::optional<Grid> grid = split_brackets(source)) {
    if (grid->rows.empty()) source.fail(source.end(), "the table is empty");
    require_rectangle(source, grid->rows);
    if (!options.empty())
      return table_of(source, find_layout(source, *std::move(grid), shape, options), blanks, options);
    // Brackets hold a matrix as a program has it, without labels.
    Noted<ArrayTable> noted = table_of(source, {.entries = std::move(grid->rows)}, blanks, options);
    noted.notes.warnings.clear();
    return noted;
  }
  const char separator = find_separator(source, std::max(options.labels.value_or(1), 1));
  if (separator == blanks && std::any_of(text.begin(), text.end(), [](char c) { return is_letter(c) && c != 'e'; })) {
    if (std::optional<Noted<ArrayTable>> table = read_aligned(source, shape, options)) return *std::move(table);
  }
  return read_lines(source, separator, shape, options);
}

}  // namespace motzkin::formats
