#pragma once

#include "base/support/control.hpp"
#include "numeric/sdp/problem.hpp"

namespace motzkin::sdp {

/// Solves in double precision, and goes on in extended precision where that stalls short of the tolerance.
/// Throws Stopped only during the set-up, or when the problem does not fit the memory budget; a later limit is a
/// status.
Solution solve(const Problem& problem, const Settings& settings, const Control& control);

/// The bytes that solving takes for a dense Schur matrix of that order, for a block of that size, and for all blocks.
double schur_bytes(double variables);
double block_bytes(double size);
double cone_bytes(const Problem& problem);

}  // namespace motzkin::sdp
