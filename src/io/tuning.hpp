#pragma once

// These shape what is read and shown. None has a part in a proof.

namespace motzkin::tuning {

/// Weights add up to 1 within this, and each agrees with its exact value within this * max(1, weight).
inline constexpr double weight_tolerance = 1e-6;
/// A table's figures rise evenly when their second difference is at most this, relative to their size: they are
/// decimals, rounded to doubles.
inline constexpr double even_step_tolerance = 1e-9;
/// An integer up to this is exact in a double, and is written in full.
inline constexpr double largest_integer_in_full = 1e15;
/// Atoms are shown as one when each coordinate differs by at most this * that coordinate's largest magnitude.
inline constexpr double near_copy = 5e-5;
/// An atom of less weight is only counted, unless it lies far out. Such atoms mostly make rows hold exactly.
inline constexpr double negligible_weight = 1e-6;

// The page

/// A smaller integer is labelled in full.
inline constexpr double largest_integer_label = 1e6;
/// Numbers are cut off here, so that no difference overflows.
inline constexpr double largest_plotted = 1e300;
/// An axis is widened when its length is below this * its larger end.
inline constexpr double flat_axis = 1e-9;
/// A tick is kept when rounding puts it at most this many steps outside its axis.
inline constexpr double tick_slack = 1e-9;
/// In seconds, so that the axis of time has a length.
inline constexpr double shortest_time_axis = 1e-6;
/// A spectrum whose largest eigenvalue is smaller is not drawn.
inline constexpr double least_plotted_spectrum = 1e-200;
/// Eigenvalues below this * the largest are rounding, and end the axis.
inline constexpr double spectrum_floor = 1e-16;

/// From this length on, a point of single digits is held at a byte an entry. A matrix game's result is mostly these.
inline constexpr unsigned least_packed_digits = 40;
/// From this length on, equal fractions in a file are spelt or reduced only once.
inline constexpr unsigned least_shared_digits = 500;

}  // namespace motzkin::tuning
