#pragma once

#include <vector>

#include "method/flow/network.hpp"

namespace motzkin::flow {

/// Independent paths of a network, with the Cholesky factor of their Gram matrix, for least squares over the cells.
class PathBasis {
 public:
  /// The error in a cell is weighed by the inverse of this probability, or by 0 for 0.
  PathBasis(const Network& network, const Vector& probabilities);

  const std::vector<Network::Path>& paths() const { return paths_; }
  /// The marginals under the weights, less the target, and weighed.
  Vector error(const Vector& weights, const Vector& target) const;
  /// The change of the weights that leaves the least error.
  Vector step_for(const Vector& error) const;

  /// Adds the path on which the error has the least sum, if that is below -least_gain and the path is independent.
  /// Throws Stopped.
  bool add_best_path(const Vector& error, double least_gain, const Control& control);
  void remove(int path);

 private:
  void forward_solve(Vector& values) const;

  const Network& network_;
  Vector importance_;
  std::vector<Network::Path> paths_;
  std::vector<Vector> factor_;  // by row
};

}  // namespace motzkin::flow
