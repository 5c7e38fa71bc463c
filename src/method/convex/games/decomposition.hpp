#pragma once

#include <vector>

#include "model/lowering/convex_program.hpp"

namespace motzkin::convex {

struct Decomposition {
  std::vector<ExactAtom> atoms;
  bool is_complete = false;
  /// The last atom; or else what is left, as a mean in whose least face no whole point was found.
  ExactAtom rest;
};

/// Writes a point of a player's relaxed set as the mean of feasible points, by Caratheodory's method: take a whole
/// point of the least face that holds what is left, and step away from it until one more inequality is tight. On an
/// integral polytope that always works, with at most one point more than there are variables. The conditions must be
/// linear.
Decomposition decompose(const ConvexProgram& player, const std::vector<Rational>& mean, const Control& control);

}  // namespace motzkin::convex
