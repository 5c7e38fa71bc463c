#pragma once

namespace motzkin::lp::tuning {

// Sparse equations in rationals

/// A stable pivot is at least this share of the largest entry in its row. One that is alone in its column passes no
/// growth on to other rows, and may be as small as the second.
inline constexpr double pivot_share = 0.05;
inline constexpr double lone_pivot_share = 1e-4;
/// Markowitz's rule looks at so many of the shortest rows, and of the shortest columns.
inline constexpr int pivot_candidates = 4;
/// The seconds of one update of an entry of that many machine words, with its common divisors.
inline constexpr double update_effort(double words) { return 2e-7 * (1 + words); }
/// What one more unknown adds to lifting a dense system of that order. Below the least order it is never worth it.
inline constexpr double lifting_effort_of_unknown(double order) { return 2e-9 * order * order; }
inline constexpr int least_lifted_order = 10;
/// In a dense rest whose rows are scaled to 1, a column is dependent when less than this is outside the others' span.
inline constexpr double rank_tolerance = 1e-10;

// Scaling

/// It ends after so many rounds, or once no exponent moves by the second number.
inline constexpr int scaling_rounds = 60;
inline constexpr double least_scaling_step = 0.02;
/// Scaled numbers are cut off at about 1e100.
inline constexpr int largest_exponent = 330;

// Iterative refinement of a linear program

inline constexpr int most_refinements = 12;
/// A magnified cost is cut off here, and a magnified end of a range counts as missing.
inline constexpr double largest_magnified = 1e9;
/// Where floating point fails, a program of up to so many rows times columns is pivoted in rationals.
inline constexpr double most_pivoted_entries = 4e4;
/// Copying one entry of a program, and its part in the residuals.
inline constexpr double entry_effort = 6e-7;

}  // namespace motzkin::lp::tuning
