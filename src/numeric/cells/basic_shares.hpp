#pragma once

#include "base/support/control.hpp"
#include "numeric/linalg/matrix.hpp"

namespace motzkin::cells {

/// Nonnegative multiples of the columns that have the same sum as the columns themselves. At most their rank and
/// `spare` more are positive. This is Caratheodory's reduction, by pivots, so that even the shortest columns count.
/// Throws Stopped.
Vector basic_shares(Matrix columns, int spare, const Control& control);

}  // namespace motzkin::cells
