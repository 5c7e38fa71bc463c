#pragma once

#include "model/piecewise/game.hpp"

namespace motzkin::piecewise {

/// A polynomial that is linear in some variables, whose symbols follow one another.
struct LinearParts {
  LinearParts(const Polynomial& polynomial, const std::vector<Symbol>& variables);

  std::map<int, Polynomial> slopes;  ///< by the place among those variables
  Polynomial rest;
};

/// Throws InputError unless it is linear in the program's variables, with slopes in the `allowed` variables alone.
void require_linear(const Symbols& symbols, const LinearProgram& program, const Polynomial& polynomial,
                    const std::vector<Symbol>& allowed, const std::string& place);

/// Gives the game this recourse, which the side `direction` would solve as it is stated. Throws InputError if it may be
/// unbounded.
///
/// Where each variable only has to stay above pieces in earlier ones, and none lowers the cost by rising, the least
/// feasible point is optimal. The recourse is then a sum of nested kinks, as waiting times and longest paths are.
void add_recourse(StatedGame& game, LinearProgram program, Role direction, const Control& control);

}  // namespace motzkin::piecewise
