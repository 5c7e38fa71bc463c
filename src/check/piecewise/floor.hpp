#pragma once

#include "check/piecewise/proof.hpp"
#include "check/saddle/commitment.hpp"

namespace motzkin::piecewise {

/// What is proved of a reply problem.
struct ReplyBound {
  LeastCost least;          ///< of every strategy that meets the rows
  bool is_endless = false;  ///< the problem has no minimum: its cost falls without limit
};

/// Throws Refuted, and Stopped.
ReplyBound check_floor(const ReplyProblem& problem, const Floor& floor, const Control& control);

}  // namespace motzkin::piecewise
