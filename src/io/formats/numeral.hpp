#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/language/rational_array.hpp"

namespace motzkin::formats {

/// A number as a table's cell spells it: "-1,5", "1.234,50 €", "2.5E-3", "1/3" or "12%".
struct Numeral {
  std::string plain;      ///< for parse_rational; a doubtful mark stands in it as a decimal point
  char mark = 0;          ///< the decimal sign that it has, or that its grouping of thousands implies; or 0
  bool doubtful = false;  ///< as in "1,234": the mark may as well group thousands
  bool grouped = false;   ///< points or commas group its thousands, beyond doubt
  bool percent = false;
  std::string_view currency;

  /// Its value in a table with this decimal sign. Throws InputError past a limit.
  Rational value(char decimal_sign) const;
};

/// Empty when the text is no number. With `spaced_thousands`, "1 234" is one.
std::optional<Numeral> read_numeral(std::string_view text, bool spaced_thousands = false);

/// A number as programs write it, such as "-12", "0.25" or "2.5e-3", if its digits fit a machine word.
std::optional<ShortDecimal> read_short_decimal(std::string_view text);

/// Whether programs write this for a missing or an infinite value: "NaN", "NA", "inf", "#DIV/0!" and the like.
bool is_placeholder(std::string_view text);

/// Whether the text has digits, and else only signs, marks, separators and blanks.
bool has_only_figures(std::string_view text);

}  // namespace motzkin::formats
