#pragma once

// The turns of the engines for convex games, in seconds of effort.

namespace motzkin::convex_tuning {

/// What the first solve may take, with that many terms, variables and conditions.
inline constexpr double root_effort(double terms, double variables, double conditions) {
  return 8e-6 * terms + 2e-8 * conditions * (variables + conditions);
}
/// Where that is more than this share of the time left, the other engines first seek both bounds, for up to the second.
inline constexpr double safe_share = 0.1;
inline constexpr double first_bounds_share = 0.5;
/// Once a pure player's tree has ended after that effort, what more the gain of mixing may take.
inline constexpr double gain_effort(double so_far) { return 0.05 + so_far / 4; }
/// Where the convex engine cannot find that gain, the general ones get this effort in a game of so many variables.
inline constexpr double general_gain_effort = 0.5;
inline constexpr int most_variables_for_gain = 24;

}  // namespace motzkin::convex_tuning
