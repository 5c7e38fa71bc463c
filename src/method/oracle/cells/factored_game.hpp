#pragma once

#include "base/support/control.hpp"
#include "method/reduced/reduced_problem.hpp"
#include "numeric/cells/factored_matrix.hpp"

namespace motzkin::oracle {

/// A first-order method for a game between completely positive matrices, whose steps cost next to nothing beside those
/// of an interior-point method. It is the primal-dual splitting of Chambolle and Pock. Each player holds its matrices,
/// its scalars, and the prices of the other's rows.
///
/// The projection on the cone is only approached, by moving the atoms of the last one. So no convergence is promised,
/// but unlike those of a relaxation, all iterates are mixtures of feasible points.
class FactoredGame {
 public:
  /// Whether each measure is a scalar or has a bare simplex, without symmetry. The degrees must be at most 2.
  static bool applies(const ReducedProblem& reduced);

  FactoredGame(const ReducedProblem& reduced, Random& random, const Control& control);

  /// Throws Stopped.
  void step();
  /// Makes room for atoms at the first of these points that are new.
  void take_in(Role role, const std::vector<Point>& replies);
  Mixture mixture(Role role) const;
  /// Of a side's own rows.
  Vector prices(Role role) const;

 private:
  /// A player's unknowns, or its cost's slopes by them. A scalar is a matrix of order 1.
  struct State {
    std::vector<Matrix> matrices;  ///< by measure
    Vector prices;
  };

  /// What the other player sees of them.
  struct Signal {
    Vector moments;
    Vector prices;
  };

  std::vector<Matrix> forms(Role role, const Vector& costs) const;
  Signal signal(Role role, const State& state) const;
  State slopes(Role role, const Signal& opposing, double constants) const;
  double norm_of_coupling(Random& random) const;
  void move(Role role, const Signal& opposing, double length);

  const ReducedProblem& reduced_;
  const Control& control_;
  PerRole<Vector> row_scales_;
  PerRole<State> states_;
  PerRole<std::vector<cells::FactoredMatrix>> factors_;
  double length_ = 0;
};

}  // namespace motzkin::oracle
