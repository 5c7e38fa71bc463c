#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "motzkin/model.hpp"

// Matrix games straight from arrays of machine numbers. Each function throws InputError.
namespace motzkin {

/// The payoffs of the row player, row by row.
template <class Number>
struct PayoffArray {
  std::span<const Number> entries;
  std::size_t columns = 0;
  std::vector<std::string> row_labels;     ///< one for each row, or none
  std::vector<std::string> column_labels;  ///< one for each column, or none
};

/// The game that matrix_game() makes of a table with these entries.
Game array_game(const PayoffArray<std::int64_t>& array);
/// Here an entry stands for the shortest decimal that rounds to it, so 0.1 is one tenth.
Game array_game(const PayoffArray<double>& array);
Game array_game(const PayoffArray<float>& array);

}  // namespace motzkin
