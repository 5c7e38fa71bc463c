#pragma once

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>

namespace motzkin::certify::tuning {

/// An exact best response returns so many of its best points, so that the restricted game needs fewer rounds.
inline constexpr int replies_per_round = 8;
/// Of the rounded weights in a finite game: few enough for the best response to run in machine integers.
inline constexpr int weight_bits = 32;

// Rounding a strategy

/// How far a number may move to become a simple fraction, from the first try to the last.
inline constexpr double fine_reach = 1e-12;
inline constexpr double coarse_reach = 1e-6;
inline constexpr double rough_reach = 1e-4;
/// The distances at which neighbours of an atom join, so that the rows have more freedom.
inline constexpr double nearest_neighbours = 1e-5;
inline constexpr double near_neighbours = 1e-3;
inline constexpr double far_neighbours = 0.2;
/// None join that would bring the exact moments of all points together past this number.
inline constexpr double most_moments_with_neighbours = 1e6;
/// Any other number keeps this many binary places below its unit, which is at least the next.
inline constexpr int rounded_bits = 44;
inline constexpr double least_unit = 1e-250;

/// Past this denominator, most numbers are within reach of some fraction by chance.
inline long simple_denominator(double reach) {
  return static_cast<long>(std::clamp(0.3 / std::sqrt(std::max(reach, DBL_EPSILON / 2)), 1.0, 1000.0));
}

/// Reals that are this close are made equal, which keeps an orbit short.
inline constexpr double tie_distance = 1e-10;
/// The room that a point is given in its curved inequalities, if rounding breaks one.
inline constexpr std::array projection_margins{1e-11, 1e-9};
/// A finite point of a homogenised measure has u0 >= 2 to minus this. Below the next, it may stand for mass at
/// infinity.
inline constexpr int divisor_bits = 36;
inline constexpr double least_near_divisor = 1e-3;

/// A point that misses an equality by more, in the domain's scaling, is not the rounding of a feasible one.
inline constexpr double largest_residual = 1e-9;
/// How far a coordinate may move to meet a nonlinear equality.
inline constexpr double largest_correction = 1e-6;
/// A coordinate is not solved for if its denominator would have more bits.
inline constexpr unsigned most_solved_bits = 8192;
/// A bound holds throughout the distance to a feasible point, which at this many bits costs nothing in any usable
/// units.
inline constexpr int corrected_bits = 96;

}  // namespace motzkin::certify::tuning
