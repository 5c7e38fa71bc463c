#pragma once

#include <optional>
#include <vector>

#include "check/saddle/verified_result.hpp"
#include "method/convex/games/means.hpp"

// From strategies of a convex game to guarantees that the checker has accepted.
namespace motzkin::convex {

/// A player's best mean against a cost, with its whole variables let go fractional.
struct RelaxedReply {
  ReplyBound bound;
  std::optional<std::vector<Rational>> point;
  bool is_infeasible = false;
};

/// Nothing, unless the program is convex.
std::optional<RelaxedReply> relaxed_reply(const ConvexGame& game, Role role, Polynomial cost, double gap,
                                          const Control& control);

struct BestReply {
  ReplyBound bound;
  std::vector<ExactAtom> atoms;
};

/// That mean as a mixture, or else a point by branch and cut. Nothing: there is none, or expectations stand in the way.
std::optional<BestReply> best_reply(const ConvexGame& game, Role role, const Polynomial& cost, double gap,
                                    const Control& control);

/// Gives a guarantee its prices and its floor, and checks it. Nothing, if the checker refuses.
std::optional<Checked> secured(const ConvexGame& game, Guarantee guarantee, ReplyBound replies, const Control& control);

/// A strategy of a pure player's opponent, valued against that player's checked point.
Checked as_reply(const ConvexGame& game, std::vector<ExactAtom> atoms, const Guarantee& committed,
                 const Control& control);

}  // namespace motzkin::convex
