#pragma once

#include "method/piecewise/cells/cell_dual.hpp"

namespace motzkin::piecewise {

struct WeightedPlace {
  double weight = 0;
  Vector place;
};

/// A distribution on some variables of a cell, with about that mean and covariance, and as far as possible within its
/// linear conditions. Variances below the noise are dropped. Throws Stopped.
std::vector<WeightedPlace> atoms_with_moments(const FloatCell& cell, const std::vector<int>& variables,
                                              const Vector& mean, Matrix covariance, double noise,
                                              const Control& control);

/// Two points with that mean, and that variance along the axis. None: they do not fit within the linear conditions.
std::vector<WeightedPlace> atoms_on_line(const FloatCell& cell, const std::vector<int>& variables, const Vector& mean,
                                         Vector axis, double variance);

}  // namespace motzkin::piecewise
