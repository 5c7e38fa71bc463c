#pragma once

#include <optional>
#include <vector>

#include "method/convex/scaled_program.hpp"

// Each question about a program's rows, put as a linear program and solved in rationals, in the program's own units.
namespace motzkin::convex {

struct PricedPoint {
  std::vector<Rational> point;
  std::vector<Rational> multipliers;  ///< one for each row
};

/// A feasible point of a box, with multipliers that give a finite bound. The rows must be linear. For a linear cost
/// they are optimal. For a quadratic one they are if the guess is near enough.
std::optional<PricedPoint> exact_optimum(const ScaledProgram& program, const Box& box, const Guess& guess,
                                         const Control& control);

/// Multipliers whose combination of the suspected linear rows is negative throughout the program's box.
std::optional<std::vector<Rational>> exact_conflict(const ScaledProgram& program, const std::vector<int>& suspects,
                                                    const Control& control);

/// A direction in which the cost falls for ever.
std::optional<std::vector<Rational>> exact_ray(const ScaledProgram& program, const Control& control);

}  // namespace motzkin::convex
