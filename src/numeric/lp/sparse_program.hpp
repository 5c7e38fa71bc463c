#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "numeric/lp/exact.hpp"
#include "numeric/lp/simplex.hpp"

namespace motzkin::lp {

/// Maximise the objective over the rows and the ranges of the columns.
struct SparseProgram {
  struct Column {
    Rational objective;
    std::optional<Rational> lower = Rational(0);  ///< an empty end is infinite
    std::optional<Rational> upper;
  };

  /// The sum of coefficient * column is >= bound, or == bound. It names a column at most once.
  struct Row {
    std::vector<std::pair<int, Rational>> terms;
    Rational bound;
    bool equality = false;
  };

  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// The solution at a basis, if that basis is exactly optimal.
std::optional<Solution> optimum_at(const SparseProgram& program, const Basis& basis, const Control& control);

/// An exact optimum at the basis of a floating-point solve, or at the given one. While that basis is slightly wrong,
/// its errors are magnified and the program is solved again: the iterative refinement of Gleixner, Steffy and Wolter.
/// Nothing: none was found. Only for a small program does that prove it infeasible or unbounded.
std::optional<Solution> seek_exactly(const SparseProgram& program, const Control& control, Basis basis = {});

}  // namespace motzkin::lp
