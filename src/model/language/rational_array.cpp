#include "model/language/rational_array.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"

namespace motzkin {

RationalArray::RationalArray(const RationalMatrix& matrix)
    : RationalArray(count(matrix), matrix.empty() ? 0 : count(matrix[0])) {
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < columns_; ++j) set(i, j, matrix[i][j]);
  }
}

std::uint32_t RationalArray::add_unit(Rational unit) {
  units_.push_back(std::move(unit));
  return static_cast<std::uint32_t>(units_.size() - 1);
}

void RationalArray::store(int row, int column, Entry entry) {
  const auto put = [&](Plane& plane, std::uint64_t word) {
    if (word == 0 && plane.words.empty()) return;
    plane.words.resize(position(rows_, 0));
    plane.words[position(row, column)] = static_cast<std::uint32_t>(word);
  };
  put(low_, entry.count);
  put(high_, entry.count >> 32);
  put(codes_, 2 * entry.unit + (entry.negative ? 1 : 0));
}

void RationalArray::set(int row, int column, const Rational& number) {
  const bool negative = (number.get_num() < 0) != (number.get_den() < 0);  // a caller may not have reduced it
  if (mpz_size(number.get_num_mpz_t()) > 1 || number.get_den() <= 0)
    return store(row, column, {1, add_unit(abs(fraction(number.get_num(), number.get_den()))), negative});
  std::uint32_t unit = 0;
  if (number.get_den() != 1) {
    const auto [known, is_new] = by_denominator_.try_emplace(number.get_den());
    if (is_new) known->second = add_unit(Rational(1, number.get_den()));
    unit = known->second;
  }
  store(row, column, {mpz_get_ui(number.get_num_mpz_t()), unit, negative});
}

void RationalArray::set(int row, int column, ShortDecimal number) {
  if (number.digits == 0) return store(row, column, {});
  for (; number.exponent < 0 && number.digits % 10 == 0; ++number.exponent) number.digits /= 10;
  std::uint32_t unit = 0;
  if (number.exponent != 0) {
    const auto [known, is_new] = by_exponent_.try_emplace(number.exponent);
    if (is_new) known->second = add_unit(raised(number.exponent < 0 ? Rational(1, 10) : 10, std::abs(number.exponent)));
    unit = known->second;
  }
  store(row, column, {number.digits, unit, number.negative});
}

Rational RationalArray::operator()(int row, int column) const {
  const Entry stored = entry(row, column);
  Rational number(static_cast<unsigned long>(stored.count));
  if (stored.unit != 0) number *= units_[stored.unit];
  if (stored.negative) number = -number;
  return number;
}

RationalMatrix RationalArray::matrix() const {
  RationalMatrix matrix(rows_);
  for (int i = 0; i < rows_; ++i) {
    matrix[i].reserve(columns_);
    for (int j = 0; j < columns_; ++j) matrix[i].push_back((*this)(i, j));
  }
  return matrix;
}

const IntegerMultiple& IntegerLines::row(int row, const std::vector<int>& columns) {
  entries_.clear();
  for (const int column : columns) entries_.push_back(array_.entry(row, column));
  return convert();
}

const IntegerMultiple& IntegerLines::column(const std::vector<int>& rows, int column) {
  entries_.clear();
  for (const int row : rows) entries_.push_back(array_.entry(row, column));
  return convert();
}

const IntegerMultiple& IntegerLines::convert() {
  std::vector<Rational> units;
  for (const RationalArray::Entry& entry : entries_) {
    if (slots_[entry.unit] != unseen) continue;
    slots_[entry.unit] = count(units);
    units.push_back(array_.units()[entry.unit]);
  }
  const IntegerMultiple whole = integer_multiple(units);
  line_.factor = whole.factor;
  line_.entries.resize(entries_.size());
  for (int k = 0; k < count(entries_); ++k) {
    mpz_class& number = line_.entries[k];
    number = whole.entries[slots_[entries_[k].unit]] * static_cast<unsigned long>(entries_[k].count);
    if (entries_[k].negative) number = -number;
  }
  for (const RationalArray::Entry& entry : entries_) slots_[entry.unit] = unseen;
  return line_;
}

}  // namespace motzkin
