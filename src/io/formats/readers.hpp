#pragma once

#include <string_view>

#include "io/formats/array_table.hpp"

// Each reader takes decoded text, and throws an InputError with a line and a column.
namespace motzkin::formats {

Noted<ArrayTable> read_table(std::string_view text, TableShape shape, const TableOptions& options);
ArrayTable read_matrix_market(std::string_view text);
/// The first player maximises its own payoff.
Game read_nfg(std::string_view text);
/// These give a game of one player.
Noted<Game> read_noted_lp(std::string_view text);
Noted<Game> read_noted_mps(std::string_view text);
inline Game read_lp(std::string_view text) { return read_noted_lp(text).content; }
inline Game read_mps(std::string_view text) { return read_noted_mps(text).content; }

}  // namespace motzkin::formats
