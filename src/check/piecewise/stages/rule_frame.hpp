#pragma once

#include "check/piecewise/stages/response_tree.hpp"

namespace motzkin::piecewise {

/// What the terms of a rule mean on one region. Its polynomials have the symbols that the region fixes put in.
///
/// The factors are 1, then v - lower and upper - v for each coordinate, and then the conditions. The targets are the
/// columns and then the lines. The lines are the rows, then the upper end of each column, and last the objective.
class RuleFrame {
 public:
  RuleFrame(const WorstCaseProblem& problem, const Region& region);

  const Box& ranges() const { return ranges_; }
  Polynomial restricted(const Polynomial& polynomial) const;

  int factors() const { return static_cast<int>(factors_.size()); }
  int factor_of_end(int coordinate, bool upper) const { return 1 + 2 * coordinate + static_cast<int>(upper); }
  int first_condition() const { return 1 + 2 * problem_.coordinates; }
  /// It is 0 for an infinite end.
  const Polynomial& factor(int number) const { return factors_[number]; }
  bool is_equality(int factor) const;

  int line_of_upper(int column) const { return static_cast<int>(problem_.rows.size()) + column; }
  int objective() const { return line_of_upper(static_cast<int>(problem_.columns.size())); }
  int target_of_line(int line) const { return static_cast<int>(problem_.columns.size()) + line; }

  /// The most that the gain with the rule's cost can be on the region. Nothing: that is not finite, or the rule is not
  /// shown to be feasible. Throws Refuted, and Stopped.
  std::optional<Rational> ceiling(const Rule& rule, const Control& control) const;

 private:
  const WorstCaseProblem& problem_;
  Box ranges_;
  std::vector<Polynomial> factors_;
};

}  // namespace motzkin::piecewise
