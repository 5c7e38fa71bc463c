#pragma once

#include <optional>

#include "method/reduced/feasible_set.hpp"

namespace motzkin::quadratic {

/// A local minimiser of a quadratic over the reals of a domain, near `start` and with its indicators. The constraints
/// have a degree of at most 2. Nothing, when no feasible point is met. Throws Stopped.
///
/// It is the method of multipliers (Hestenes, Powell, Rockafellar), with Bertsekas's projected Newton steps on the box.
/// A constraint g with the multiplier m and the penalty p adds ((m - p g)^2 - m^2) / 2p to the cost, and m - p g is its
/// next multiplier. For an inequality that number is at least 0.
std::optional<Vector> by_multipliers(const FeasibleSet& feasible_set, const RealPolynomial& cost, Vector start,
                                     const Control& control);

}  // namespace motzkin::quadratic
