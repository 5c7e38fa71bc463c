#pragma once

#include "model/language/rational_array.hpp"
#include "motzkin/table.hpp"

namespace motzkin::formats {

/// A Table as the readers fill it.
struct ArrayTable {
  RationalArray entries;
  std::vector<std::string> row_labels;
  std::vector<std::string> column_labels;

  Table table() && { return {entries.matrix(), std::move(row_labels), std::move(column_labels)}; }
};

/// As matrix_game(). The payoff keeps the array.
Game game_of(ArrayTable table);

}  // namespace motzkin::formats
