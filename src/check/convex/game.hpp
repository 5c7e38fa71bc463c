#pragma once

#include <vector>

#include "check/saddle/verified_result.hpp"
#include "model/lowering/convex_game.hpp"

// The checks of a certificate that speaks of a convex game as it is stated. Each throws Refuted, and Stopped.
namespace motzkin {

/// A guarantee whose floor is a program. A `reply` with a floor is instead valued against the pure player's point,
/// `committed`.
VerifiedBound check_guarantee(const ConvexGame& game, const Guarantee& guarantee, const Control& control,
                              const Guarantee* committed = nullptr);

/// Whether the robust counterpart of the player has the same value as the game in which it is pure.
bool has_exact_counterpart(const ConvexGame& game, Role role);

/// Everything that checked guarantees and the certificate's `program` show. That is the program of a lone player, or
/// else of a pure one: against the replies without floors if there are any, and else its robust counterpart.
Result verified_result(const ConvexGame& game, const std::vector<Checked>& evidence, const ProgramProof& proof,
                       double gap, const Control& control);

/// The same, with each guarantee of the certificate checked first.
Result verified_result(const ConvexGame& game, const Certificate& certificate, double gap, const Control& control);

}  // namespace motzkin
