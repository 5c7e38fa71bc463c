#pragma once

// The tolerances and models of effort of the exchange methods' floating-point side. Effort is in seconds.
namespace motzkin::piecewise::exchange_tuning {

/// Evaluating one term in doubles, and setting up a line or a cut.
inline constexpr double term_effort = 6e-9;
inline constexpr double line_effort = 5e-7;
/// One term in rationals, as a program is built or a point is checked.
inline constexpr double exact_term_effort = 3e-7;
/// One kink of a spline, which pays from so many on.
inline constexpr double spline_term_effort = 3e-5;
inline constexpr int least_spline_terms = 3;

/// A function of whole variables takes less than this for 0.
inline constexpr double whole_zero = 1e-9;

// Descent.

/// A move must gain more than the rounding of the cost, and may break a condition by no more than its own.
inline constexpr double least_gain = 1e-13;
inline constexpr double condition_rounding = 1e-13;
/// A condition with less slack, relative to its terms, makes variables move in pairs.
inline constexpr double tight_slack = 1e-9;
/// In units of the variables: far enough from a kink to see the slope beyond it, and the first try at a bracket.
inline constexpr double sidestep = 1e-8;
inline constexpr double first_stride = 1e-2;
inline constexpr int most_sweeps = 8;
inline constexpr int most_refinements = 60;
inline constexpr int most_pairs = 300;
/// A line is tried at so many even steps, or at every one if it has up to twice as many whole ones.
inline constexpr int grid = 8;
/// On an open side, points lie up to this many times as far out as the starts, while a row's value stays below the
/// second number of its units. Beyond that a linear program cannot weigh them.
inline constexpr double reach_growth = 8;
inline constexpr double farthest_value = 1e10;

// Rounding.

/// A number this near to a fraction of a small denominator takes it. Chance does that once in a thousand times.
inline constexpr double simple_reach = 2e-12;
inline constexpr long simple_denominator = 20'000;
/// Other coordinates keep so many bits of their unit, and weights and prices so many of their own.
inline constexpr int coordinate_bits = 36;
inline constexpr int weight_bits = 44;

// The linear program, whose rows and cost are scaled to about 1.

/// Clp's tolerances, as it is used here, are a few times finer.
inline constexpr double least_excess = 1e-10;
inline constexpr double least_weight = 1e-13;
/// A cut leaves after so many solves without weight, once there are this many for each column.
inline constexpr int idle_solves = 12;
inline constexpr int cuts_per_column = 3;

}  // namespace motzkin::piecewise::exchange_tuning
