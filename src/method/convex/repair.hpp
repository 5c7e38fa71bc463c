#pragma once

#include <optional>
#include <vector>

#include "check/convex/combination.hpp"
#include "method/convex/scaled_program.hpp"

// Rounding breaks equations. These make them hold again by a small change, which a sparse exact solve finds.
namespace motzkin::convex {

/// A point of the box near a scaled one that meets every row exactly, if one is found.
std::optional<std::vector<Rational>> feasible_near(const ScaledProgram& program, const Vector& guess,
                                                   const Control& control);

/// Changes the multipliers and the tangent so that no slope is left towards a missing end of the box.
/// Returns the new minorant, if that worked.
std::optional<Minorant> level_slopes(const ScaledProgram& program, const CombinationBounds& bounds,
                                     Combination& combination, Minorant minorant, const Control& control);

}  // namespace motzkin::convex
