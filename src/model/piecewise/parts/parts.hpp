#pragma once

#include "model/piecewise/program.hpp"

// Ways to take a program apart. Their rules belong to the certificate's format. Each function throws Stopped.
namespace motzkin::piecewise {

/// The program in the symbols that it reaches, numbered afresh in their order. A linear condition on one variable
/// becomes its range, and a condition that holds on all the ranges is dropped.
Program tidied(const Program& program, const Control& control);

/// A part that shares no variable with the others.
struct Subprogram {
  Program program;
  std::vector<int> places;  ///< of its player's variables among those of the whole
};

/// In the order of their first symbols. Their costs add up to the whole: the first has what holds no variable.
std::vector<Subprogram> blocks_of(const Program& program, const Control& control);

/// The program with a kink replaced by one of its pieces, and behind a fence where that piece is the greatest. Each
/// point of the whole has its cost in one such case.
Program case_of(const Program& program, Symbol kink, int piece, bool is_fenced, const Control& control);

/// A program in one variable, on each segment of its cost. Nothing: it has no such segments.
std::optional<std::vector<Program>> on_segments(const Program& program, const Control& control);

/// A norm is at least its operands times a direction of length at most 1.
struct NormTangent {
  Symbol norm = 0;
  Point direction;

  bool fits(const Symbols& symbols) const;
  bool operator==(const NormTangent&) const = default;
};

/// The program with a new variable in the range of each of these norms, which takes its place and stays above its
/// tangents.
Program above_tangents(Program program, const std::vector<NormTangent>& tangents);

/// What the ranges alone show of a program.
struct Evident {
  bool is_infeasible = false;
  std::optional<Rational> least;
  /// Nothing more can be shown: there are no conditions, and the cost is linear or a polynomial in one variable.
  bool is_all = false;
  std::optional<Point> point;  ///< then a best one, if there is a minimum
};

Evident evident_in(const Program& program);

}  // namespace motzkin::piecewise
