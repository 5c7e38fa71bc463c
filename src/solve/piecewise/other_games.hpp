#pragma once

#include "motzkin/model.hpp"

// Games in polynomials and tables that the engines of piecewise games serve too, judged by their text.
namespace motzkin::piecewise {

/// Whether an `abs`, `min` or `max` has more entries than a table of the other engines can hold.
bool has_large_kink(const Model& model);

/// Whether a player has expectations on unbounded reals. The other engines may then never prove their second bound.
bool has_open_support(const Model& model);

}  // namespace motzkin::piecewise
