#pragma once

#include <string>
#include <vector>

#include "check/convex/combination.hpp"

// The checks of a convex program's proof. Each throws Refuted, and Stopped.
namespace motzkin {

/// What the tree shows of every feasible point, once the steps, curvatures and cuts are confirmed.
LeastCost least_cost(const ConvexProgram& program, const ProgramProof& proof, const Control& control);

/// Each point is within the ranges, whole where it must be, and meets the conditions.
void check_points(const ConvexProgram& program, const std::vector<ExactAtom>& atoms, const Control& control);

/// Every whole step from a feasible point along the ray keeps it feasible.
void check_direction(const ConvexProgram& program, const std::vector<Rational>& point,
                     const std::vector<Rational>& ray);
/// Each also lowers its cost by at least as much as the first.
void check_ray(const ConvexProgram& program, const std::vector<Rational>& point, const std::vector<Rational>& ray);

/// The texts of the conditions that a checked proof rests on.
std::vector<std::string> conditions_in_use(const ConvexProgram& program, const ProgramProof& proof);

}  // namespace motzkin
