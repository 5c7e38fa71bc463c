#pragma once

#include <optional>
#include <vector>

#include "model/lowering/convex_game.hpp"

// Against a mixture, a convex player does at least as well with its mean (Jensen). So the game between the means, with
// whole variables let go fractional, is one saddle problem without any moment matrix.
namespace motzkin::convex {

/// What bounds a player's best reply: prices on its expectations, and a proof for its program at those prices.
struct ReplyBound {
  std::vector<Rational> prices;
  ProgramProof proof;
};

struct Mean {
  std::vector<Rational> point;        ///< meets the conditions and the expectations exactly
  std::optional<ReplyBound> replies;  ///< of the opponent, if the solve gave that too
};

struct Means {
  PerRole<Mean> sides;
  std::optional<Rational> value;  ///< of a linear game, whose means are exactly optimal
};

/// Whether each coupling is linear in one player, and convex or concave as it should be in the other.
bool has_convex_couplings(const ConvexGame& game);

/// Nothing: no saddle point was found.
std::optional<Means> optimal_means(const ConvexGame& game, const Control& control);

/// Splits multipliers on a player's conditions and then its expectations into prices and one leaf.
ReplyBound reply_bound(const ConvexGame& game, Role role, Combination combination);
/// From one multiplier for each.
ReplyBound reply_bound(const ConvexGame& game, Role role, const Rational* multipliers);

}  // namespace motzkin::convex
