#pragma once

#include "model/lowering/saddle.hpp"

namespace motzkin {

/// The part of a real's range that a player may need, where the real only costs it and inequalities push it towards an
/// open end. Past the most that they can ask, a value only costs more. Nothing, for any other variable.
std::optional<Interval> needed_range(const Saddle& saddle, Role role, Symbol variable);

}  // namespace motzkin
