#pragma once

#include "base/support/control.hpp"
#include "motzkin/solve.hpp"

namespace motzkin {

/// A solve that is a step of another. It keeps that one's limits, shows no progress, and adds to its effort. It ends
/// with Status::Limit soon after `most_effort`.
Result solve_within(const Model& model, Options options, double most_effort, const Control& outer);

}  // namespace motzkin
