#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "base/algebra/integer_multiple.hpp"
#include "motzkin/rational.hpp"

namespace motzkin {

/// digits * 10^exponent, or its negative
struct ShortDecimal {
  std::uint64_t digits = 0;
  int exponent = 0;
  bool negative = false;
};

/// An exact matrix in at most 12 bytes an entry. An entry is a machine word times a unit, such as 1 or 1/1000, which it
/// shares with others. Only a number with a longer numerator is a unit of its own.
class RationalArray {
 public:
  struct Entry {
    std::uint64_t count;
    std::uint32_t unit;
    bool negative;
  };

  /// Of zeros.
  explicit RationalArray(int rows = 0, int columns = 0) : rows_(rows), columns_(columns) {}
  /// The rows must have one length.
  explicit RationalArray(const RationalMatrix& matrix);

  int rows() const { return rows_; }
  int columns() const { return columns_; }

  void set(int row, int column, const Rational& number);
  void set(int row, int column, ShortDecimal number);

  Rational operator()(int row, int column) const;
  RationalMatrix matrix() const;
  Entry entry(int row, int column) const {
    const std::size_t at = position(row, column);
    return {std::uint64_t{high_[at]} << 32 | low_[at], codes_[at] / 2, codes_[at] % 2 == 1};
  }
  /// All are positive.
  const std::vector<Rational>& units() const { return units_; }

 private:
  /// A part of each entry. It takes no memory while all are 0.
  struct Plane {
    std::vector<std::uint32_t> words;

    std::uint32_t operator[](std::size_t at) const { return words.empty() ? 0 : words[at]; }
  };

  std::size_t position(int row, int column) const { return static_cast<std::size_t>(row) * columns_ + column; }
  std::uint32_t add_unit(Rational unit);
  void store(int row, int column, Entry entry);

  int rows_;
  int columns_;
  Plane low_;  // the halves of the counts
  Plane high_;
  Plane codes_;  // twice the unit, and 1 more for a minus
  std::vector<Rational> units_{1};
  std::map<int, std::uint32_t> by_exponent_;
  std::map<mpz_class, std::uint32_t> by_denominator_;
};

/// Gives parts of an array's rows or columns as integers, each part over a common denominator of its own.
class IntegerLines {
 public:
  explicit IntegerLines(const RationalArray& array) : array_(array), slots_(array.units().size(), unseen) {}

  /// Each result holds until the next call.
  const IntegerMultiple& row(int row, const std::vector<int>& columns);
  const IntegerMultiple& column(const std::vector<int>& rows, int column);

 private:
  static constexpr int unseen = -1;

  const IntegerMultiple& convert();

  const RationalArray& array_;
  std::vector<RationalArray::Entry> entries_;
  std::vector<int> slots_;  // by unit: its place among those of this part
  IntegerMultiple line_;
};

}  // namespace motzkin
