#pragma once

#include "check/piecewise/guarantee.hpp"
#include "motzkin/result.hpp"

// What a proof shows about a piecewise game. Each function throws Refuted, and Stopped.
namespace motzkin::piecewise {

/// The bound on the value that a side secures, from what its guarantee shows.
std::optional<Rational> secured_by(Role role, const ReplyBound& bound);

/// From what check_guarantee() has made of each guarantee.
Result shown_result(const StatedGame& game, const PiecewiseProof& proof, const PerRole<ReplyBound>& bounds, double gap,
                    const Control& control);

/// The same, with the guarantees checked first.
Result shown_result(const StatedGame& game, const PiecewiseProof& proof, double gap, const Control& control);

}  // namespace motzkin::piecewise
