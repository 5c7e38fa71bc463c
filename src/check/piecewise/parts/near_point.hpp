#pragma once

#include "model/piecewise/game.hpp"

namespace motzkin::piecewise {

/// Ranges for all symbols, in which the player is proved to have a feasible point with the same whole values, and
/// within rounding of this one. Nothing: that was not shown. Throws Stopped.
std::optional<Box> box_near(const Symbols& symbols, const Party& party, const Point& point, const Control& control);

}  // namespace motzkin::piecewise
