#pragma once

#include <map>
#include <optional>
#include <vector>

#include "base/support/control.hpp"
#include "motzkin/rational.hpp"

namespace motzkin::lp {

/// The sum of coefficient * unknown is the right side. No coefficient is 0.
struct Equation {
  std::map<int, Rational> terms;
  Rational right_side;
};

enum class Pivots {
  Sparse,  ///< for a system with one solution
  Stable,  ///< none is small in its row, so that small right sides give a small solution
};

/// Solves any number of equations exactly: by Gaussian elimination in Markowitz's order, and by lifting once the rest
/// is dense. An unknown that they leave free is 0. Nothing: no solution was found. The rank of a dense rest is judged
/// in floating point, so that is no proof that there is none.
std::optional<std::vector<Rational>> solve_sparse(std::vector<Equation> equations, int unknowns, Pivots pivots,
                                                  const Control& control);

}  // namespace motzkin::lp
