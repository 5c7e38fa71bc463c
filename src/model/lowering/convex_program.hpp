#pragma once

#include <vector>

#include "base/support/control.hpp"
#include "model/lowering/saddle.hpp"
#include "motzkin/certificate.hpp"

namespace motzkin {

/// Minimise a cost under conditions, all of degree at most 2, and linear where they are equalities. The variables are
/// the symbols from 0 on, and may be whole. Whether it is convex indeed is for a proof to show.
struct ConvexProgram {
  SymbolTable symbols;
  std::vector<Condition> conditions;
  Polynomial cost;

  int size() const { return symbols.size(); }
  bool is_integer(int variable) const { return symbols[variable].integer; }
  bool has_integers() const;
  bool has_linear_conditions() const;
  bool is_linear() const { return cost.degree() < 2 && has_linear_conditions(); }
  Box box() const;

  /// Makes every variable real.
  void relax();
  /// The ranges after those steps of presolve. Nothing: they show that no point is feasible. Throws Refuted.
  std::optional<Box> narrowed(const std::vector<Presolve::Step>& steps) const;
  /// Steps that narrow the ranges by propagation.
  std::vector<Presolve::Step> narrowing_steps() const;
  /// Whether each vertex of the relaxed program is visibly whole, since its conditions form a network matrix.
  bool has_integer_vertices() const;
};

bool is_bounded(const Box& box);

}  // namespace motzkin
