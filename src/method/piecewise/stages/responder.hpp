#pragma once

#include "method/piecewise/stages/rounded_problem.hpp"
#include "numeric/lp/simplex.hpp"

namespace motzkin::piecewise {

/// Solves the second stage in floating point, at one point after another, each from the last basis.
class Responder {
 public:
  /// It notes in `used` the columns that a response has needed. All three outlive it.
  Responder(const RoundedProblem& problem, std::vector<bool>& used, const Control& control);

  /// The gain with the least cost, or their slope along a ray. It is infinite where there is no response, and NaN where
  /// the method fails. Throws Stopped.
  double value(const Reals& point, const Reals* ray = nullptr);

  /// Of the rows, at the last point. Where that has no response they show the conflict, or else are empty.
  Reals prices() const;

  /// These three need a finite last value.
  double amount(int column) const { return amounts_[column] * column_units_[column]; }
  /// Numbered as in a BasisChange.
  std::vector<char> basis() const;
  /// Whether no basic variable is near an end.
  bool is_clearly_feasible(const std::vector<char>& basis) const;

 private:
  void load();
  void set_ranges(bool is_ray);
  bool optimise();

  const RoundedProblem& problem_;
  std::vector<bool>& used_;
  const Control& control_;
  int columns_;
  int rows_;
  Reals column_units_;
  Reals row_units_;
  double cost_unit_ = 1;
  Reals uppers_;  // these four are scaled
  Reals needs_;
  Reals amounts_;
  std::vector<std::vector<std::pair<int, double>>> entries_;
  std::optional<Reals> conflict_;
  bool is_ray_ = false;
  lp::Simplex simplex_{false};  // after the columns, it has a fixed one for each need
};

}  // namespace motzkin::piecewise
