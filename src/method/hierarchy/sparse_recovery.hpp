#pragma once

#include "method/hierarchy/recovery.hpp"

namespace motzkin::hierarchy {

/// Adds the points of a measure whose relaxation is sparse. They are glued from the cliques, and moved onto the
/// constraints that held only for the means. Where one point will do, it is the best of some draws after a descent.
void recover_sparse_measure(const RelaxedGame& game, Role role, int measure, const MomentTolerance& moment_tolerance,
                            Random& random, const Control& control, Recovery& recovery);

}  // namespace motzkin::hierarchy
