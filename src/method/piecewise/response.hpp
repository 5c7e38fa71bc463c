#pragma once

#include "check/piecewise/proof.hpp"

namespace motzkin::piecewise {

/// An exact optimum of one side's form of the recourse, where the substitution sets both players' variables.
/// Nothing: none was found. Throws Stopped.
std::optional<Point> solve_recourse(const StatedGame& game, Role side, Substitution& at, const Control& control);

struct Outcome {
  double payoff = 0;
  std::vector<Response> responses;  ///< one for each atom, where the game has a recourse
};

/// Of the committed side's point against a strategy. Nothing: the recourse has no optimum at some atom.
std::optional<Outcome> outcome_of(const StatedGame& game, const Point& point, const Mixture& reply,
                                  const Control& control);

}  // namespace motzkin::piecewise
