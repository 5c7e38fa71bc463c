#pragma once

#include "model/piecewise/program.hpp"

namespace motzkin::piecewise {

/// Around a point of the player, a kink that the minimiser holds down loses the pieces that lie more than the margin
/// below it there, and a norm becomes its tangent. That can only lower the minimum.
struct Focus {
  Point point;
  Rational margin;
  bool fans = false;             ///< whether a norm also keeps the tangents closely around that one
  std::vector<Point> responses;  ///< for reply_program()
};

/// A program as a game of a lone minimizer, in polynomials and tables. Its first variables are the player's.
///
/// A kink that the minimiser holds down becomes a variable above its pieces. For one that it pushes up, binaries choose
/// a piece. These rules belong to the certificate's format.
struct PlainProgram {
  Game model;
  bool is_exact = true;  ///< otherwise its minimum may be lower than the program's
};

/// Throws Stopped.
PlainProgram as_plain_program(const Program& program, const std::optional<Focus>& focus, const Control& control);

/// Gives a variable an end that it lacks, wherever one linear condition implies it. It passes over them a few times.
void add_implied_ends(const std::vector<Condition>& conditions, Box& ranges);

}  // namespace motzkin::piecewise
