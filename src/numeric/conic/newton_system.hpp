#pragma once

#include <optional>

#include "numeric/conic/problem.hpp"
#include "numeric/linalg/sparse_ldl.hpp"

namespace motzkin::conic {

/// The matrix [P, A'; A, -sign W^2], with the Hessian P, the rows A and their scaling W. The square of a second-order
/// cone's scaling is a diagonal plus u u' - v v', which two more rows keep sparse, as in Domahidi, Chu and Boyd's ECOS.
class NewtonSystem {
 public:
  NewtonSystem(const Problem& problem, const Control& control);

  /// Takes the size of each cone's scaling, and its vector w on the cone's rows.
  void factor(const Vector& sizes, const Vector& rotations);
  /// Both vectors list the variables, and then the rows.
  Vector solve(Vector right_side) const;

 private:
  void add(int row, int column, double value);
  Vector residual(const Vector& right_side, const Vector& solution) const;

  const Problem& problem_;
  const Control& control_;
  std::vector<int> signs_;
  std::vector<SparseLdl::Place> places_;  // the diagonal, then the scalings' u and v, and then the data
  Vector values_;
  std::optional<SparseLdl> factor_;
};

}  // namespace motzkin::conic
