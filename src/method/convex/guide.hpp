#pragma once

#include <memory>

#include "method/convex/scaled_program.hpp"

namespace motzkin::convex {

/// Adds the rows from the first on, and with row 0 the columns, but no objective. A quadratic row stays empty.
void load_linear_rows(const ScaledProgram& program, int first, lp::Simplex& simplex);

/// Solves a program in floating point, while its ranges and rows change: by the dual simplex method from the last
/// basis, or by the interior-point method if anything is quadratic.
///
/// In a tree, a linear cost is tilted a little towards each infinite end of a half-line. The true reduced costs then
/// lean the other way, so that the multipliers still give a finite bound when they are rounded.
class Guide {
 public:
  /// The program must outlive it, and so must each added row.
  Guide(const ConvexProgram& program, const Control& control);

  const ScaledProgram& scaled() const { return scaled_; }
  const Box& box() const { return scaled_.box; }
  bool is_linear() const { return is_linear_; }

  void set_range(int variable, Interval range);
  void add_rows(const std::vector<std::pair<const Condition*, int>>& numbered);
  /// In rising order.
  void remove_rows(const std::vector<int>& rows);
  /// Replaces the linear part of the cost. The slopes are in the program's units of the variables, and in any of cost.
  void set_slopes(const Vector& slopes);
  void start_from(const lp::Basis& basis);

  Guess solve();
  /// The cost after at most so many pivots, which is then a lower estimate. Nothing: infeasible.
  std::optional<double> try_cost(int pivots);
  /// See lp::Simplex.
  std::vector<Vector> tableau_multipliers(const std::vector<int>& variables);

 private:
  void load();
  void load_cost();
  Guess by_simplex();
  Guess by_interior_point();

  ScaledProgram scaled_;
  const Control& control_;
  bool is_linear_;
  Vector tilts_;
  std::unique_ptr<lp::Simplex> simplex_;  // beside the interior-point method it only decides feasibility
  bool is_first_ = true;
};

}  // namespace motzkin::convex
