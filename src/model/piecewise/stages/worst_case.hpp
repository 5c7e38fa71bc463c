#pragma once

#include "model/piecewise/program.hpp"

namespace motzkin::piecewise {

/// The reply to one point, in two stages. The player picks coordinates v to maximise gain(v) + Q(v), where Q(v) is the
/// least cost of a response y whose sums W y reach the needs of the rows. The reply's cost is the negative of that.
///
/// A kink that the player pushes up becomes a column above its pieces. One of reals that it holds down becomes a
/// coordinate above its pieces, or else splits its one variable into a rise and a fall. These rules belong to the
/// certificate's format. None can lower the maximum.
struct WorstCaseProblem {
  /// An entry of the response. It is >= 0 unless it is free.
  struct Column {
    std::vector<std::pair<int, Rational>> entries;  ///< by row
    Polynomial cost;
    bool is_free = false;
    std::optional<Rational> upper;
  };

  struct Row {
    Polynomial need;
    bool equality = false;
  };

  Symbols symbols;  ///< the coordinates, and then functions of them
  int coordinates = 0;
  std::vector<Condition> conditions;
  bool is_empty = false;  ///< the ranges alone show that there is no point, and nothing else is set
  Polynomial gain;
  std::vector<Column> columns;
  std::vector<Row> rows;
  std::vector<Polynomial> player_point;

  /// These ranges of the coordinates, followed by those of the functions.
  Box with_functions(Box ranges) const;
  bool is_affine(const Polynomial& polynomial) const {
    return polynomial.degree() <= 1 && symbols.is_smooth(polynomial);
  }
  bool holds_real(const Polynomial& polynomial) const;
};

/// Whether the side replies to one strategy of one atom.
bool faces_one_point(const ReplyProblem& problem);

/// On one measure of such a problem. The response is the opponent's form of the recourse. Throws Stopped.
WorstCaseProblem as_worst_case(const ReplyProblem& problem, int measure, const Control& control);

}  // namespace motzkin::piecewise
