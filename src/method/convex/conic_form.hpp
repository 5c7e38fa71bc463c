#pragma once

#include "method/convex/scaled_program.hpp"

// A scaled program in its present box, as a conic problem. A quadratic row u - |F x|^2 >= 0, with a linear u, becomes
// the second-order cone u + 1 >= |(u - 1, 2 F x)|.
namespace motzkin::convex {

/// The point and the multipliers. If they do not converge, the guess is doubtful, and holds the best iterate.
Guess interior_optimum(const ScaledProgram& program, const Control& control);

/// Minimises the amount by which each row may be missed. The guess is infeasible if that stays positive.
Guess interior_conflict(const ScaledProgram& program, const Control& control);

}  // namespace motzkin::convex
