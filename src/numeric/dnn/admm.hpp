#pragma once

#include "numeric/dnn/cone_projection.hpp"
#include "numeric/dnn/polyhedron.hpp"

namespace motzkin::dnn {

/// Enough to go on from, in the same problem or in one like it.
struct Iterate {
  Packed moments;  ///< Y
  Packed slack;    ///< S, which is semidefinite on the face
  double penalty = 1;
};

/// Minimises <C, Y> over the Y that lie in a face of the semidefinite cone and in a polyhedron, by the alternating
/// direction method of multipliers (Oliveira, Wolkowicz and Xu), in the form of Douglas and Rachford. With the penalty
/// p and W = Y - S / p, a step is
///
///     Y = the projection of W on the face
///     X = the projection of 2 Y - W - C / p on the polyhedron
///     W += relaxation * (X - Y)
///
/// Only every few steps is W decomposed. The multipliers of the second projection, times p, bound the problem at any
/// step: see lagrangian().
class Admm {
 public:
  Admm(Packed cost, const Face& face, const Iterate& start);

  /// It may change between two runs.
  Polyhedron& polyhedron() { return polyhedron_; }
  const Polyhedron& polyhedron() const { return polyhedron_; }

  /// One decomposition, and the steps up to the next. Throws Stopped.
  void run_cycle(const Control& control);

  const Packed& cost() const { return cost_; }
  double penalty() const { return penalty_; }
  const Packed& moments() const { return moments_; }
  /// Of the moments at the start of the last cycle.
  const Panel<double>& factor() const { return cone_.factor(); }
  /// The cost less the multiples of the polyhedron's constraints. It is at most the cost at each point that meets them.
  Packed lagrangian() const;
  Iterate iterate() const;

 private:
  double balanced_penalty();
  double set_penalty(double penalty);
  void step();

  Packed cost_;
  int order_;
  Polyhedron polyhedron_;
  ConeProjection cone_;
  double penalty_;
  Packed point_;  // W
  Packed moments_;
  Iterate last_;  // when the penalty was last balanced
  int cycles_ = 0;
  Packed feasible_;  // X
};

}  // namespace motzkin::dnn
