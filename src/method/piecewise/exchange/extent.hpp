#pragma once

#include "model/piecewise/game.hpp"
#include "numeric/linalg/matrix.hpp"

// Between a player's exact points and those in floating point.
namespace motzkin::piecewise {

/// Where a player's points are to be expected, by its ranges, rows and samples.
struct Extent {
  Extent(const Symbols& symbols, const Party& party);

  Vector lower;  ///< an end may be infinite
  Vector upper;
  Vector centre;
  Vector units;

  bool is_bounded() const;
  /// The greatest distance from the centre on a side without an end, in units.
  double remoteness(const Vector& point) const;
};

/// A simple fraction very near to it, or else its leading bits. Below `unit` the accuracy is absolute.
Rational tidy_number(double number, double unit, int bits);

/// A point of the player's set within rounding of this one, if one is found.
std::optional<Point> exact_point(Symbols& symbols, const Party& party, const Extent& extent, const Vector& point);

}  // namespace motzkin::piecewise
