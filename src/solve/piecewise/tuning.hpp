#pragma once

// The tolerances and models of effort of a piecewise game's solve.
namespace motzkin::piecewise::tuning {

/// A point that is known only in decimals is taken for a simple fraction within a few units of its last place.
inline constexpr double decimal_rounding = 1e-15;
inline constexpr long simple_denominator = 10'000'000;

/// A solve with many optima lists them all, and a few are enough to go on from.
inline constexpr int most_plain_points = 16;

/// Each of the two bounds may use up this share of the gap.
inline constexpr double gap_share = 0.25;

/// A nested solve ends this much before the limit, so that what it found can still be checked and answered.
inline constexpr double reserved_share = 0.2;
inline constexpr double most_reserved_seconds = 1;

/// On an unbounded support the other engines get the first effort, and then these the second.
inline constexpr double open_support_effort = 1;
inline constexpr double open_support_piecewise_effort = 3;

}  // namespace motzkin::piecewise::tuning
