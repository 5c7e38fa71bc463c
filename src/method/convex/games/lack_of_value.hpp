#pragma once

#include <vector>

#include "check/saddle/verified_result.hpp"
#include "model/lowering/convex_game.hpp"

namespace motzkin::convex {

/// The guarantee that a side has no strategy, still without its floor.
inline Guarantee denial_of(Role role) {
  return {.question = Question::Infeasibility, .subject = role, .role = opponent(role)};
}

/// Checked guarantees that a side is infeasible, or in a linear game that it gains without limit. None, if neither is
/// found.
std::vector<Checked> lack_of_value(const ConvexGame& game, double gap, const Control& control);

}  // namespace motzkin::convex
