#pragma once

#include "model/piecewise/game.hpp"

namespace motzkin::piecewise {

/// Whether the condition holds at every value that its polynomial may have.
inline bool holds_throughout(const Condition& condition, const Interval& value) {
  return is_nonnegative(value) && (!condition.equality || is_nonpositive(value));
}

/// Puts a point in place of the variables of one form of the recourse. Throws Refuted unless it is feasible.
void put_response(const LinearProgram& form, const Point& response, const Symbols& symbols, Substitution& at);

}  // namespace motzkin::piecewise
