#pragma once

#include "model/presolve/domain.hpp"

namespace motzkin::quadratic {

/// The coordinates x to read as 1 - x, so that a cover such as x + y >= 1, or a penalty on its breach, is a conflict.
/// Throws Stopped.
std::vector<int> chosen_complements(const Domain& domain, const Polynomial& cost, const Control& control);

}  // namespace motzkin::quadratic
