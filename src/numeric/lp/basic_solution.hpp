#pragma once

#include "numeric/lp/sparse_program.hpp"

namespace motzkin::lp {

/// The exact values and prices at a basis, feasible or not. A row counts as one more column, which holds its sum.
class BasicSolution {
 public:
  /// Nothing, when the basis is singular.
  static std::optional<BasicSolution> at(const SparseProgram& program, const Basis& basis, const Control& control);

  /// Each takes a column, or the number of columns plus a row.
  const Rational& value(int variable) const { return values_[variable]; }
  /// How the objective rises with the variable, while the basic ones follow.
  const Rational& gain(int variable) const { return gains_[variable]; }
  std::optional<Rational> lower(int variable) const;
  std::optional<Rational> upper(int variable) const;

  /// How far it lies outside its range.
  Rational primal_error(int variable) const;
  /// Its gain, if its range leaves room to take that.
  Rational dual_error(int variable) const;

  bool is_optimal() const;
  Solution solution() const;

 private:
  explicit BasicSolution(const SparseProgram& program);

  bool find_values(const Basis& basis, const Control& control);
  bool find_gains(const Basis& basis, const Control& control);

  const SparseProgram* program_;
  int columns_;
  std::vector<Rational> values_;
  std::vector<Rational> gains_;
};

}  // namespace motzkin::lp
