#pragma once

#include <vector>

#include "method/flow/network.hpp"

namespace motzkin::flow {

/// Points of a network, with weights.
struct PathMixture {
  /// The first so many are independent, and each path of the network is an affine combination of them. Their weights
  /// are well above the error of the fit, so a small change of them reaches any marginals nearby.
  int spanning = 0;
  std::vector<finite::Assignment> points;
  Vector weights;
};

/// A mixture with these marginals, which must lie well inside those of the network's flows. It has at most two points
/// for each cell, while splitting a flow would take one for each arc. Throws Stopped.
///
/// The spanning paths get small weights, and the rest is fitted by Lawson and Hanson's nonnegative least squares. A
/// shortest path is its next column, as in Wolfe's method for the nearest point.
PathMixture mixture_with(const Network& network, const Vector& marginals, const Control& control);

}  // namespace motzkin::flow
