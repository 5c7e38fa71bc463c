#pragma once

#include <vector>

#include "method/convex/relaxer.hpp"

// Each proposes cuts that seem, in floating point, to exclude the point of a guess. The box must be the root's.
namespace motzkin::convex {

/// Roundings and covers of single rows, and of the sums of a few that Marchand and Wolsey's aggregation finds.
std::vector<CuttingPlane> rounding_cuts(const ScaledProgram& program, const Guess& guess, const Control& control);

/// Gomory's cuts from the rows of the tableau whose multipliers are simple fractions.
std::vector<CuttingPlane> gomory_cuts(Guide& guide, const Guess& guess);

/// Greedy cliques in the graph of the conflicts that single rows have between variables of two values.
std::vector<CuttingPlane> clique_cuts(const ScaledProgram& program, const Guess& guess, const Control& control);

}  // namespace motzkin::convex
