#pragma once

#include "method/reduced/reduced_problem.hpp"

namespace motzkin::oracle {

/// For each side, equally many linear forms of its moments, whose inner product is the payoff over its scale.
/// Each pair is one moment of a side and all that multiplies it, so the moments are a small vertex cover of the
/// payoff's entries. A payoff x'Ax + x'By + y'Cy has as many pairs as x has variables, and two more.
PerRole<std::vector<std::vector<sdp::Term>>> coupled_features(const ReducedProblem& reduced);

}  // namespace motzkin::oracle
