#pragma once

#include "method/piecewise/cells/cell_dual.hpp"

namespace motzkin::piecewise {

struct CellMinimum {
  double least = -HUGE_VAL;  ///< infinite for an empty cell
  Multipliers multipliers;
};

/// Of a cell whose cost is in numbers, if that needs no conic program: it has only ranges, and is separable or strictly
/// convex.
std::optional<CellMinimum> direct_minimum(const FloatCell& cell, const Control& control);

/// Of any such cell, as far as its dual shows. Throws Stopped.
CellMinimum minimum_of(const FloatCell& cell, bool with_products, const Control& control);

/// Solves a positive definite system. Nothing: the matrix is not.
std::optional<Vector> solve_definite(Matrix matrix, Vector right_side);

}  // namespace motzkin::piecewise
