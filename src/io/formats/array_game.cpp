#include "motzkin/array.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>

#include "io/formats/array_table.hpp"
#include "io/formats/numeral.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

std::optional<ShortDecimal> decimal_of(std::int64_t number) {
  const auto bits = static_cast<std::uint64_t>(number);
  return ShortDecimal{.digits = number < 0 ? 0 - bits : bits, .negative = number < 0};
}

template <std::floating_point Real>
std::optional<ShortDecimal> decimal_of(Real number) {
  if (!std::isfinite(number)) return std::nullopt;
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::scientific).ptr;
  return formats::read_short_decimal({text.data(), end});
}

template <class Number>
Game game_from(const PayoffArray<Number>& array) {
  if (array.entries.empty() || array.columns == 0) throw InputError("", "the matrix is empty");
  if (array.entries.size() % array.columns != 0)
    throw InputError("", fmt::format("{} entries do not fill rows of {}", array.entries.size(), array.columns));
  if (!std::in_range<int>(array.entries.size())) throw InputError("", "the matrix has too many entries");
  RationalArray entries(static_cast<int>(array.entries.size() / array.columns), static_cast<int>(array.columns));
  auto next = array.entries.begin();
  for (int i = 0; i < entries.rows(); ++i) {
    for (int j = 0; j < entries.columns(); ++j, ++next) {
      const std::optional<ShortDecimal> decimal = decimal_of(*next);
      if (!decimal) throw InputError(fmt::format("entry [{}, {}]", i, j), fmt::format("'{}' is not a number", *next));
      entries.set(i, j, *decimal);
    }
  }
  return formats::game_of({std::move(entries), array.row_labels, array.column_labels});
}

}  // namespace

Game array_game(const PayoffArray<std::int64_t>& array) { return game_from(array); }
Game array_game(const PayoffArray<double>& array) { return game_from(array); }
Game array_game(const PayoffArray<float>& array) { return game_from(array); }

}  // namespace motzkin
