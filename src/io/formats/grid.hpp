#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/numeral.hpp"
#include "io/formats/source.hpp"

// A table's text cut into cells, before any cell has a meaning.
namespace motzkin::formats {

/// A view into the source, with its quotation marks if it has any.
using Cell = std::string_view;
using Cells = std::vector<Cell>;

/// Besides a character of its own, one of these may separate cells.
inline constexpr char blanks = ' ';
inline constexpr char wide_blanks = '\n';  ///< two or more, so that a label may hold single ones

struct Grid {
  std::vector<Cells> rows;   ///< none is blank
  std::vector<Cells> notes;  ///< the lines that begin like a comment
  char separator = blanks;

  std::optional<Numeral> numeral(Cell cell) const;
  bool is_number(Cell cell) const { return read_short_decimal(cell) || numeral(cell); }
  bool is_spaced() const { return separator == blanks || separator == wide_blanks; }
};

bool is_quoted(Cell cell);
/// Without quotation marks and outer blanks.
std::string_view content_of(Cell cell);
/// The content, with doubled quotation marks single and line ends as blanks.
std::string label_in(Cell cell);

/// Appends to the last row, and refuses a table that is far past the limits before it fills the memory.
class GridBuilder {
 public:
  GridBuilder(const Source& source, Grid& grid) : source_(source), grid_(grid) {}
  void add(Cell cell);
  /// A row of empty cells is dropped.
  void end_row(bool is_note = false);
  std::size_t width() const { return row_.size(); }

 private:
  const Source& source_;
  Grid& grid_;
  Cells row_;
  std::size_t cells_ = 0;
};

/// The separator under which the last lines hold numbers, after at most that many labels.
char find_separator(const Source& source, std::size_t labels);
Grid split_lines(const Source& source, char separator);

/// Empty unless the text is a matrix in the brackets of MATLAB, NumPy, JSON or Mathematica.
std::optional<Grid> split_brackets(const Source& source);

}  // namespace motzkin::formats
