#pragma once

#include "check/piecewise/floor.hpp"

// The checks of one side's part of a proof. Each throws Refuted, and Stopped.
namespace motzkin::piecewise {

/// The mean of each of the player's rows.
std::vector<Interval> row_means(const StatedGame& game, Role role, const Mixture& mixture, const Control& control);

/// The mixture is a distribution that the player may use.
void check_mixture(const StatedGame& game, Role role, const Mixture& mixture, const Control& control);

/// The opponent's problem.
ReplyProblem reply_problem(const StatedGame& game, Role role, const StatedGuarantee& guarantee,
                           std::optional<int> constraint = std::nullopt);

/// What the guarantee of that side shows of the opponent's cost.
ReplyBound check_guarantee(const StatedGame& game, Role role, const StatedGuarantee& guarantee, const Control& control);

}  // namespace motzkin::piecewise
