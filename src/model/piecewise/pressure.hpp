#pragma once

#include "model/lowering/saddle.hpp"
#include "model/piecewise/symbols.hpp"

namespace motzkin::piecewise {

/// Which way a minimiser would move a symbol, if it were free to.
struct Pressure {
  bool down = false;
  bool up = false;
  bool is_linear = true;  ///< whether no function multiplies it

  static Pressure on_cost() { return {.down = true}; }
  static Pressure on_condition(bool equality) { return {.down = equality, .up = true}; }
};

/// Passes the pressure on a polynomial to its symbols, by the sign of each term's derivative on the ranges.
void press(const Polynomial& polynomial, Pressure pressure, const Symbols& symbols, const Box& ranges,
           std::vector<Pressure>& pressures);

/// That on the operands of a function.
Pressure on_operands(const Meaning& function, Pressure pressure);

/// That on each symbol, from a cost and conditions, and through the kinks and norms that they reach.
std::vector<Pressure> pressures_of(const Symbols& symbols, const Polynomial& cost,
                                   const std::vector<Condition>& conditions);

}  // namespace motzkin::piecewise
