#pragma once

#include "check/piecewise/stages/response_tree.hpp"
#include "check/saddle/commitment.hpp"

namespace motzkin::piecewise {

/// The least cost of a reply to one point, as the mean over its measures. Throws Refuted, and Stopped.
LeastCost check_responses(const ReplyProblem& problem, const ResponseFloor& floor, const Control& control);

}  // namespace motzkin::piecewise
