#pragma once

#include <optional>

#include "method/hierarchy/relaxation.hpp"

namespace motzkin::hierarchy {

/// How well to solve.
struct Precision {
  double gap = 1e-6;        ///< what the user asks of the bounds
  double tolerance = 1e-9;  ///< what that asks of the interior-point method
  int threads = 1;
  /// The residual of a sparse relaxation is so long that the tolerance must hold for what it takes off the bound.
  bool charges_residual = false;

  /// What one step from moments to a proved bound may lose, near that value.
  double allowed_loss(const ReducedProblem& reduced, double value) const;
  /// Throws Stopped at a limit.
  sdp::Solution solve(const ReducedProblem& reduced, const sdp::Problem& problem, const Control& control) const;
};

/// The value in the model's units, unless the solution is a ray or far from solved.
std::optional<double> value_of(const ReducedProblem& reduced, const sdp::Solution& solution);

/// Both sides relaxed, and solved.
struct RelaxedGame {
  RelaxedGame(const ReducedProblem& game, const PerRole<RelaxationSpec>& specs, const Precision& precision,
              const Control& control);

  const ReducedProblem& reduced;
  PerRole<SideRelaxation> sides;
  sdp::Solution solution;
  std::optional<double> value;
  PerRole<Vector> moments;  ///< empty without a value, like the prices
  PerRole<Vector> prices;
};

}  // namespace motzkin::hierarchy
