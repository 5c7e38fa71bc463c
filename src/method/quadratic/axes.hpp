#pragma once

#include "check/quadratic/unit_program.hpp"

namespace motzkin::quadratic {

/// The variable t of a place is slope * z + offset, where z is what the first-order solver sees.
struct Axis {
  double slope = 0;
  double offset = 1;
};

/// One for each coordinate, over its whole range. Most are centred, with z in [-1, 1]. Those that are 0 at most points
/// start from 0 instead, so that their conflicts and products are single entries of the moment matrix.
std::vector<Axis> chosen_axes(const UnitProgram& program);

}  // namespace motzkin::quadratic
