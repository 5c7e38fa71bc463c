#pragma once

#include "model/piecewise/program.hpp"

// Functions of one variable that are polynomials between rational breakpoints.
namespace motzkin::piecewise {

struct Segment {
  Interval range;
  Polynomial polynomial;  ///< in the variable alone
};

/// A polynomial whose symbols reach this variable alone, from left to right on a range, with no two neighbours alike.
/// Nothing: it holds another function than a kink, or two pieces differ by more than a linear function.
std::optional<std::vector<Segment>> segments_of(const Symbols& symbols, const Polynomial& polynomial, Symbol variable,
                                                const Interval& range, const Control& control);

/// By variable, the terms with a function that reach this variable alone.
std::map<Symbol, Polynomial> univariate_sums(const Symbols& symbols, const Polynomial& polynomial);

/// The same minimum, with each sum of kinks in one bounded variable that is piecewise linear and not convex written in
/// the incremental form of Markowitz and Manne. Its relaxation is the sum's convex envelope. Nothing: there is none.
std::optional<Program> in_increments(const Program& program, const Control& control);

}  // namespace motzkin::piecewise
