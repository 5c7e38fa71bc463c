#pragma once

#include <optional>
#include <string>
#include <vector>

// How a file is to be read, and how it was. docs/formats.md describes the choices.
namespace motzkin {

/// What a table's cells cannot always show. The reader decides whatever is left empty.
struct TableOptions {
  std::optional<bool> header;      ///< whether the first row is a header
  std::optional<int> labels;       ///< how many columns are labels
  std::optional<int> header_rows;  ///< how many rows the header has

  bool empty() const { return !header && !labels && !header_rows; }
  bool operator==(const TableOptions&) const = default;
};

/// How a table was read.
struct TableReading {
  int rows = 0;  ///< of entries
  int columns = 0;
  int header_rows = 0;
  int labels = 0;
  TableOptions options;  ///< those that were given; with them the file is read in the same way again

  bool operator==(const TableReading&) const = default;
};

/// "3 x 4 entries, with a header and 1 column of labels"
std::string to_text(const TableReading& reading);

/// What a reader has to say besides the file's content.
struct ReadNotes {
  std::optional<TableReading> table;  ///< empty for any other file
  std::vector<std::string> warnings;

  /// Records the notes in a Result, a CopositiveResult or a FactorResult, ahead of its own warnings.
  template <class Answer>
  void add_to(Answer& result) const {
    result.table = table;
    result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
  }
};

template <class Content>
struct Noted {  // NOLINT(bugprone-exception-escape): the check takes the move of a std::variant for a throw
  Content content;
  ReadNotes notes;
};

}  // namespace motzkin
