#pragma once

#include <optional>
#include <vector>

#include "base/support/control.hpp"
#include "motzkin/rational.hpp"

namespace motzkin::lp {

/// coefficients . x >= bound, or == bound
struct Row {
  std::vector<Rational> coefficients;
  Rational bound;
  bool equality = false;
};

/// Maximise objective . x over the rows, with x >= 0 wherever it is not free.
struct Program {
  std::vector<Rational> objective;
  std::vector<bool> free;
  std::vector<Row> rows;
};

/// objective + sum of price * row is at most 0, and is 0 at each variable that is free or positive.
struct Solution {
  std::vector<Rational> values;
  std::vector<Rational> prices;
  Rational objective;
};

/// Solves in rationals, from the basis that a floating-point solve ends at, as Applegate, Cook, Dash and Espinoza do.
/// Nothing: infeasible or unbounded.
std::optional<Solution> solve_exactly(const Program& program, const Control& control);

/// For a caller with other things to try: a large program that has no optimum in floating point is given up, since
/// confirming that takes far longer than a solve. An empty answer is thus no proof of infeasibility.
std::optional<Solution> seek_exactly(const Program& program, const Control& control);

/// The solution at a basis, if that basis is exactly optimal.
std::optional<Solution> optimum_at(const Program& program, const std::vector<bool>& basic, const Control& control);

/// As solve_exactly, from a given guess, which says of each variable and then of each row's slack whether it is basic.
/// Any guess gives the right answer.
std::optional<Solution> solve_exactly(const Program& program, const std::vector<bool>& basic, const Control& control);

}  // namespace motzkin::lp
