#pragma once

#include <array>
#include <vector>

#include "motzkin/rational.hpp"

namespace motzkin::lp {

/// Powers of two that bring the numbers of a program near 1. They minimise the squared logarithms of the scaled
/// coefficients, as in Curtis and Reid's scaling. A variable or a line of the program is its unit times the scaled one.
class Scaling {
 public:
  /// Stands for the number 1 among the factors of a term.
  static constexpr int one = -1;

  explicit Scaling(int variables) : variables_(variables + 1) {}

  /// Terms that follow belong to a new line, such as a row or the objective. Lines count from 0.
  void begin_line() { starts_.push_back(terms_.size()); }
  void add_term(const Rational& coefficient, int first = one, int second = one);
  /// A line of its own, which says that the variable is about as large as the end of its range.
  void add_end(int variable, const Rational& end);
  void balance();

  int of_variable(int variable) const { return static_cast<int>(variables_[variable + 1]); }
  int of_line(int line) const { return lines_[line]; }
  /// The scaled coefficient of a term.
  double scaled(int line, const Rational& coefficient, int first = one, int second = one) const;

 private:
  struct Term {
    std::array<int, 2> factors;
    float bits;
  };

  double size(const Term& term) const;
  double mean_size(std::size_t line) const;

  std::vector<double> variables_;  // the exponents, after that of the number 1
  std::vector<int> lines_;
  std::vector<Term> terms_;
  std::vector<std::size_t> starts_;
};

/// Within 1 of the binary logarithm of its magnitude.
int binary_size(const Rational& number);

/// number * 2^exponent, cut off where products of two would overflow.
double times_power_of_two(const Rational& number, int exponent);

}  // namespace motzkin::lp
