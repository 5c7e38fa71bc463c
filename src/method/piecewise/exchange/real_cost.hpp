#pragma once

#include <memory>

#include "method/piecewise/exchange/tape.hpp"
#include "model/piecewise/game.hpp"
#include "numeric/lp/simplex.hpp"

namespace motzkin::piecewise {

/// One side's cost at a point of each, with the recourse, in floating point.
class RealCost {
 public:
  RealCost(const StatedGame& game, Role role, const Control& control);

  /// It is infinite where the recourse has no optimum. `slopes` gets a subgradient in the side's own variables.
  double operator()(const Vector& own, const Vector& opposing, Vector* slopes = nullptr);

 private:
  void load(const LinearProgram& recourse);
  /// Adds the weights of the recourse's outputs at its optimum. Otherwise returns its infinite cost.
  double solve_recourse(Vector& weights);

  const StatedGame& game_;
  Role role_;
  const Control& control_;
  Tape tape_;  // the cost, and then the recourse's costs and the constants of its conditions
  Vector values_;
  std::unique_ptr<lp::Simplex> simplex_;
};

}  // namespace motzkin::piecewise
