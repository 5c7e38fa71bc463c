#pragma once

#include <optional>
#include <vector>

#include "model/lowering/convex_program.hpp"

namespace motzkin::convex {

/// The start of a proof: curvatures with which the checker will find the program convex, and the steps of presolve that
/// they need. Nothing: it is not convex.
///
/// Where a variable lacks an end, a little positive curvature makes up for a slope that rounding has left. A large
/// singular form on bounded variables gets a little negative curvature, which spares the checker an exact elimination.
std::optional<ProgramProof> proof_of_convexity(const ConvexProgram& program, const Control& control);

}  // namespace motzkin::convex
