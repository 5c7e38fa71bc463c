#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "base/support/characters.hpp"
#include "base/support/spelling.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/source.hpp"

// NIST's Matrix Market format: a banner, comments, a size line, and then either "row column value" for each entry or
// all values column by column. A symmetric matrix is given by one triangle, and a skew one without its diagonal.
namespace motzkin::formats {
namespace {

class MarketReader {
 public:
  explicit MarketReader(std::string_view text) : source_(text), rest_(text) {}

  ArrayTable read() && {
    read_banner();
    if (!next_line()) source_.expected("the size line", source_.end());
    const std::string_view size_line = line_;
    const std::size_t rows = source_.integer(take_word(line_), "the number of rows", 1, any_count);
    const std::size_t columns = source_.integer(take_word(line_), "the number of columns", 1, any_count);
    source_.require_size(size_line, rows, columns);
    if (mirror_ != 0 && rows != columns) source_.fail(size_line, "a matrix with a symmetry must be square");
    const std::size_t triangle = rows * (mirror_ < 0 ? rows - 1 : rows + 1) / 2;
    announced_ = mirror_ == 0 ? rows * columns : triangle;
    if (sparse_) announced_ = source_.integer(take_word(line_), "the number of entries", 0, any_count);
    end_line();

    table_.entries = RationalArray(static_cast<int>(rows), static_cast<int>(columns));
    sparse_ ? read_coordinates(rows, columns) : read_array(rows, columns);
    if (next_line()) {
      source_.fail(line_, fmt::format("the size line announces {}, but there are more",
                                      counted(announced_, "entry", "entries")));
    }
    return std::move(table_);
  }

 private:
  static constexpr std::size_t any_count = std::numeric_limits<long>::max();

  std::string banner_word(const char* what, const std::vector<std::string>& choices) {
    const std::string_view found = take_word(line_);
    std::string word = characters::lowered(found);
    if (std::find(choices.begin(), choices.end(), word) != choices.end()) return word;
    if (word == "complex") source_.fail(found, "a complex matrix is not supported: the entries must be real");
    source_.fail(found, fmt::format("expected {} ({}), but found {}{}", what, fmt::join(choices, ", "), quote(found),
                                    suggestion(word, choices)));
  }

  void read_banner() {
    while (characters::trimmed(line_).empty() && !rest_.empty()) line_ = take_line(rest_);
    const std::string_view first = take_word(line_);
    if (const std::string word = characters::lowered(first); word != "%%matrixmarket" && word != "%matrixmarket") {
      source_.expected("the banner '%%MatrixMarket', which says how the entries are listed", first);
    }
    banner_word("the object", {"matrix"});
    sparse_ = banner_word("the format", {"coordinate", "array"}) == "coordinate";
    const std::string_view field_at = characters::without_leading_space(line_);
    const std::string field = banner_word("the field", {"real", "double", "integer", "unsigned-integer", "pattern"});
    const std::string symmetry = banner_word("the symmetry", {"general", "symmetric", "skew-symmetric", "hermitian"});
    pattern_ = field == "pattern";
    integer_field_ = field.ends_with("integer");
    if (symmetry != "general") mirror_ = symmetry == "skew-symmetric" ? -1 : 1;
    if (pattern_ && (!sparse_ || mirror_ < 0)) {
      source_.fail(field_at, "a pattern has no values, so it is neither an array nor skew-symmetric");
    }
    end_line();
  }

  /// Moves to the next line that is neither blank nor a comment.
  bool next_line() {
    while (!rest_.empty()) {
      line_ = characters::trimmed(take_line(rest_));
      if (!line_.empty() && !line_.starts_with('%')) return true;
    }
    return false;
  }

  void end_line() {
    const std::string_view extra = take_word(line_);
    if (!extra.empty() && !extra.starts_with('%')) source_.expected("the end of the line", extra);
  }

  void begin_entry(std::size_t taken) {
    if (next_line()) return;
    source_.fail(source_.end(),
                 fmt::format("the file ends after {} of its {}", taken, counted(announced_, "entry", "entries")));
  }

  void read_value(std::size_t row, std::size_t column) {
    const std::string_view word = pattern_ ? line_ : take_word(line_);
    const Rational value = pattern_ ? Rational(1) : source_.number(word, "a number");
    if (integer_field_ && value.get_den() != 1)
      source_.fail(word, "the banner announces integers, but this is " + quote(word));
    if (mirror_ < 0 && row == column && value != 0)
      source_.fail(word, "a skew-symmetric matrix has zeros on its diagonal");
    end_line();
    if (mirror_ != 0) table_.entries.set(static_cast<int>(column), static_cast<int>(row), mirror_ * value);
    table_.entries.set(static_cast<int>(row), static_cast<int>(column), value);
  }

  void read_array(std::size_t rows, std::size_t columns) {
    std::size_t taken = 0;
    for (std::size_t column = 0; column < columns; ++column) {
      const std::size_t below_diagonal = mirror_ < 0 ? column + 1 : column;
      for (std::size_t row = mirror_ == 0 ? 0 : below_diagonal; row < rows; ++row) {
        begin_entry(taken++);
        read_value(row, column);
      }
    }
  }

  void read_coordinates(std::size_t rows, std::size_t columns) {
    std::vector<bool> given(rows * columns);
    for (std::size_t taken = 0; taken < announced_; ++taken) {
      begin_entry(taken);
      const std::string_view entry = line_;
      const std::size_t row = source_.integer(take_word(line_), "the row", 1, rows) - 1;
      const std::size_t column = source_.integer(take_word(line_), "the column", 1, columns) - 1;
      // Programs disagree on whether a second entry adds to the first or replaces it.
      if (given[row * columns + column]) {
        source_.fail(entry, fmt::format("entry ({}, {}) is given twice{}", row + 1, column + 1,
                                        mirror_ == 0 || row == column ? "" : "; list one triangle only"));
      }
      given[row * columns + column] = true;
      if (mirror_ != 0) given[column * columns + row] = true;
      read_value(row, column);
    }
  }

  Source source_;
  std::string_view rest_;
  std::string_view line_ = rest_.substr(0, 0);
  bool sparse_ = false;
  bool pattern_ = false;
  bool integer_field_ = false;
  int mirror_ = 0;  // the factor from an entry to its mirror image; 0 when there is none
  std::size_t announced_ = 0;
  ArrayTable table_;
};

}  // namespace

ArrayTable read_matrix_market(std::string_view text) { return MarketReader(text).read(); }

}  // namespace motzkin::formats
