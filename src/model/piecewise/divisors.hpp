#pragma once

#include "model/piecewise/game.hpp"

namespace motzkin::piecewise {

/// A polynomial in whole variables that the model divides by.
struct Divisor {
  Polynomial value;
  Expression reciprocal;
  std::string place;
};

/// Throws InputError, unless each is shown not to be 0 at any feasible point of the players. Throws Stopped.
void require_nonzero(const std::vector<Divisor>& divisors, const StatedGame& game, const Control& control);

}  // namespace motzkin::piecewise
