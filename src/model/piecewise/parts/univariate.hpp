#pragma once

#include "model/piecewise/parts/parts.hpp"

namespace motzkin::piecewise {

/// The minimum of a polynomial in one real variable, to 40 bits of the greater of it and 1. The point has that variable
/// alone.
Evident least_of_univariate(const Polynomial& polynomial, const Interval& range);

}  // namespace motzkin::piecewise
