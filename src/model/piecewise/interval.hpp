#pragma once

#include "model/language/symbols.hpp"

// Moore's interval arithmetic, with ends that may be infinite.
namespace motzkin::piecewise {

inline Interval exactly(const Rational& number) { return {number, number}; }

Interval operator+(const Interval& left, const Interval& right);
Interval operator*(const Rational& factor, const Interval& range);
Interval operator*(const Interval& left, const Interval& right);
Interval raised(const Interval& range, int exponent);

/// Of a nonnegative range. It is exact at the square of a fraction, and else right to 100 bits.
Interval square_root(const Interval& range);

inline bool is_nonnegative(const Interval& range) { return range.lower && *range.lower >= 0; }
inline bool is_nonpositive(const Interval& range) { return range.upper && *range.upper <= 0; }

/// Holds every value of the polynomial while each symbol stays in its range.
Interval enclose(const Polynomial& polynomial, const Box& ranges);
Interval enclose(const Monomial& monomial, const Box& ranges);

}  // namespace motzkin::piecewise
