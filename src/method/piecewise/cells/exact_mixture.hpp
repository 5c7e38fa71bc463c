#pragma once

#include "method/piecewise/cells/worst_case.hpp"

namespace motzkin::piecewise {

/// A distribution that the player may use, near one in floating point whose measures each have a mass of about 1.
/// Convex rows are met by drawing it in towards its mean or its samples. Equality rows are then mended by a linear
/// program, which shifts the least weight among the atoms and to neighbours of them. Nothing: none was found.
/// Throws Stopped.
std::optional<Mixture> exact_mixture(const StatedGame& game, Role role, const Frame& frame,
                                     const std::vector<FloatAtom>& atoms, double noise, const Control& control);

/// Points of the player's set at and closely around one in floating point.
std::vector<Point> points_around(const StatedGame& game, Role role, const Frame& frame, const Vector& point,
                                 bool with_neighbours, const Control& control);

}  // namespace motzkin::piecewise
