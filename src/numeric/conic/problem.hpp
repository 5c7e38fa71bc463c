#pragma once

#include <vector>

#include "base/support/control.hpp"
#include "numeric/linalg/matrix.hpp"

// A saddle point of a quadratic, in sparse data. The variables of the sign 1 minimise it, and it is convex in them.
// Those of the sign -1 maximise it. Each side keeps its own rows in their cones.
namespace motzkin::conic {

struct Row {
  std::vector<std::pair<int, double>> terms;
  double constant = 0;
};

/// coefficient * first * second
struct Product {
  int first = 0;
  int second = 0;
  double coefficient = 0;
};

/// Consecutive rows, of which the first is at least the length of the others. One row alone is thus nonnegative.
struct Cone {
  int first = 0;
  int size = 1;
  int sign = 1;           ///< of the side
  bool equality = false;  ///< its one row is 0 instead
};

struct Problem {
  std::vector<int> signs;
  Vector slopes;
  std::vector<Product> products;
  std::vector<Row> rows;
  std::vector<Cone> cones;
};

/// A side's cost has the gradient sum of multiplier * row.
struct Solution {
  Vector variables;
  Vector multipliers;
  double error = HUGE_VAL;  ///< the largest relative residual or gap
};

/// Mehrotra's predictor-corrector method with Nesterov and Todd's scaling, on a sparse quasi-definite Newton system.
/// It returns its best iterate, and does not tell infeasibility from other failures. Data should be scaled to about 1.
/// Throws Stopped.
Solution solve(const Problem& problem, const Control& control);

}  // namespace motzkin::conic
