#pragma once

#include <optional>
#include <vector>

#include "method/reduced/feasible_set.hpp"
#include "numeric/linalg/sparse_ldl.hpp"

namespace motzkin::hierarchy {

/// Newton's method for the reals of a point under many sparse constraints, where a projection would be a dense problem.
/// It is the primal-dual barrier method from an infeasible start. The Hessian gains a multiple of the identity until it
/// is definite, as in Waechter and Biegler's Ipopt.
class NewtonPolish {
 public:
  /// Not for a simplex. Throws Stopped.
  NewtonPolish(const FeasibleSet& feasible_set, RealPolynomial objective, const Control& control);

  /// A feasible local minimiser near the start, with the same indicators, if one is found.
  std::optional<Vector> minimise(Vector start);
  /// Likewise a feasible point, with no regard for the objective.
  std::optional<Vector> repair(Vector start);

  /// The modelled seconds of one of those.
  double effort() const;

 private:
  struct Iterate {
    Vector point;
    Vector slacks;  ///< by rule, like the prices; 0 for an equality
    Vector prices;
    double barrier = 0;
    double objective_weight = 0;
  };

  template <class Add>
  void visit_matrix(const Iterate& iterate, double shift, Add add) const;
  SparseLdl analysed() const;
  Iterate starting_iterate(Vector point, double objective_weight) const;
  bool factor(const Iterate& iterate, double& shift);
  double take_step(Iterate& iterate) const;
  std::optional<Vector> run(Vector start, double objective_weight);
  std::optional<Vector> settled(Vector point) const;

  const FeasibleSet& feasible_set_;
  const Control& control_;
  RealPolynomial objective_;
  std::vector<const FeasibleSet::Rule*> rules_;  // those with reals
  SparseLdl ldl_;
};

}  // namespace motzkin::hierarchy
