#pragma once

#include <map>
#include <optional>
#include <vector>

#include "method/convex/scaled_program.hpp"

namespace motzkin::convex {

/// A sum of multiples of linear rows, in the scaled variables. With the rows' slacks taken off, it is 0.
struct RowSum {
  void add(const ScaledProgram& program, int row, const Rational& multiplier);

  std::map<int, Rational> multipliers;  ///< by row, of the program's own conditions
  std::map<int, double> factors;        ///< the same, of the scaled rows
  std::map<int, double> terms;
  double constant = 0;
};

/// The mixed-integer rounding of a sum that seems deepest at the point, by Marchand and Wolsey's choice of the divisor
/// and of the ends, or as a minimal cover. `slacks` holds the value of each scaled row there.
std::optional<CuttingPlane> best_rounding(const ScaledProgram& program, const RowSum& sum, const Vector& point,
                                          const Vector& slacks);

}  // namespace motzkin::convex
