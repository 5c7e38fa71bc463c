#pragma once

#include "model/piecewise/game.hpp"

namespace motzkin::piecewise {

/// A polyhedron is the convex hull of its vertices plus the cone of its rays. A line counts as two opposite rays, and
/// where there are lines, a vertex is one point of a minimal face. An empty polyhedron has neither.
struct Generators {
  std::vector<Point> vertices;  ///< in rising order, like the rays
  std::vector<Point> rays;      ///< whole numbers with no common divisor
};

/// By Motzkin's double description method. The variables keep their ranges, and whole ones count as real.
/// Nothing, if a condition is not affine in the variables, if there are more than `most` generators, or if there are
/// several times as many on the way. Throws Stopped.
std::optional<Generators> generators_of(const Symbols& symbols, const std::vector<Symbol>& variables,
                                        const std::vector<Condition>& conditions, int most, const Control& control);

}  // namespace motzkin::piecewise
