#pragma once

#include "model/piecewise/game.hpp"
#include "numeric/linalg/matrix.hpp"

namespace motzkin::piecewise {

Vector decimals(const Point& point);

/// The number with a fixed count of bits below its unit, or below its own size if that is more.
Rational rounded(double number, double unit);

/// Simple fractions near all of the numbers, if each has one.
std::optional<Point> snapped(const Vector& numbers, const Vector& units);

/// A point of the player's set near this one, by Newton's steps onto the conditions that it breaks. Nothing: none was
/// found. Throws Stopped.
std::optional<Point> feasible_point_near(Symbols& symbols, const Party& party, Point point, const Vector& units,
                                         const Control& control);

}  // namespace motzkin::piecewise
