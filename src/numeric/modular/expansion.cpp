#include "numeric/modular/expansion.hpp"

#include "base/support/control.hpp"
#include "base/support/count.hpp"
#include "numeric/modular/tuning.hpp"

namespace motzkin::modular {
namespace {

/// A quotient that leaves a remainder of little more than p/2.
std::int64_t near_quotient(std::int64_t number, double reciprocal) {
  constexpr double rounder = 0x1.8p52;
  return static_cast<std::int64_t>(static_cast<double>(number) * reciprocal + rounder - rounder);
}

/// Calls take(place, digit) up to the highest place.
template <class Take>
void for_each_digit(const mpz_class& number, int prime, mpz_class& rest, Take take) {
  const int sign = sgn(number);
  const mpz_class* source = &number;
  for (int place = 0, carry = 0; *source != 0 || carry != 0; ++place, source = &rest) {
    const int digit = carry + static_cast<int>(mpz_tdiv_q_ui(rest.get_mpz_t(), source->get_mpz_t(), prime));
    carry = digit > prime / 2 ? 1 : 0;
    take(place, sign * (digit - carry * prime));
  }
}

}  // namespace

int residue_of(const mpz_class& number, int prime) {
  const auto residue = static_cast<int>(mpz_fdiv_ui(number.get_mpz_t(), prime));
  return residue > prime / 2 ? residue - prime : residue;
}

Expansion::Expansion(const std::vector<std::vector<mpz_class>>& matrix, const Matrix& inverse, Op op,
                     const std::vector<mpz_class>& right_side, int prime, const Control& control)
    : size_(count(matrix)), prime_(prime), inverse_(size_) {
  const auto set = [op](DigitMatrix& target, int i, int j, int digit) {
    op == Op::Plain ? target.set(i, j, digit) : target.set(j, i, digit);
  };
  mpz_class rest;
  for (int i = 0; i < size_; ++i) {
    control.check();
    for (int j = 0; j < size_; ++j) {
      set(inverse_, j, i, static_cast<int>(inverse(j, i)));
      for_each_digit(matrix[i][j], prime, rest, [&](int place, int digit) {
        if (place == count(matrix_)) matrix_.emplace_back(size_);
        set(matrix_[place], i, j, digit);
      });
    }
    for_each_digit(right_side[i], prime, rest, [&](int place, int digit) {
      if (place == count(right_side_)) right_side_.emplace_back(size_);
      right_side_[place][i] = digit;
    });
  }
}

void Expansion::step() {
  const double reciprocal = 1 / static_cast<double>(prime_);
  std::vector<double> residues(size_);
  const auto reduce = [&](const Sums& numbers) {
    for (int i = 0; i < size_; ++i)
      residues[i] = static_cast<double>(numbers[i] - near_quotient(numbers[i], reciprocal) * prime_);
  };
  while (right_side_.size() <= matrix_.size()) right_side_.emplace_back(size_);
  Sums sums;
  reduce(right_side_[0]);
  inverse_.multiply(residues, sums);
  reduce(sums);
  digits_.emplace_back(residues.begin(), residues.end());

  // Each place hands its carry on, which leaves 0 in the lowest.
  for (std::size_t place = 0; place < matrix_.size(); ++place) {
    matrix_[place].multiply(residues, sums);
    Sums& here = right_side_[place];
    Sums& next = right_side_[place + 1];
    for (int i = 0; i < size_; ++i) {
      const std::int64_t carry = near_quotient(here[i] - sums[i], reciprocal);
      here[i] -= sums[i] + carry * prime_;
      next[i] += carry;
    }
  }
  right_side_.pop_front();
}

void Expansion::extend_to(int digits, const Control& control) {
  std::size_t entries = inverse_.stored_entries();
  for (const DigitMatrix& place : matrix_) entries += place.stored_entries();
  while (count(digits_) < digits) {
    control.check();
    step();
    control.spend(tuning::effort_per_entry * static_cast<double>(entries));
  }
}

}  // namespace motzkin::modular
