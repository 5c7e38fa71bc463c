#pragma once

#include "model/piecewise/program.hpp"

namespace motzkin::piecewise {

/// A distribution whose atoms each move along a direction, by the same whole number of steps.
struct Escape {
  Mixture atoms;
  std::vector<Point> directions;
};

/// After enough steps the side may use it, and against each point of its opponent its cost falls without limit. The
/// atoms must be a distribution of that side. Throws Refuted, and Stopped.
void check_escape(const StatedGame& game, Role role, const Escape& escape, const Control& control);

}  // namespace motzkin::piecewise
