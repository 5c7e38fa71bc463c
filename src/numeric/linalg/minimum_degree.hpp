#pragma once

#include <vector>

#include "numeric/linalg/symmetric_pattern.hpp"

namespace motzkin {

/// The rows in an order of elimination with little fill: Amestoy, Davis and Duff's approximate minimum degree, and
/// then the dense rows by rising degree.
std::vector<int> minimum_degree_order(const SymmetricPattern& pattern);

}  // namespace motzkin
