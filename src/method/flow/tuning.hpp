#pragma once

#include <array>

// Tolerances of the method of flows, and its models of effort in seconds. A gap is a share of the payoff's size.

namespace motzkin::flow::tuning {

// Its turns beside column generation.

/// Before the first effort of column generation they get nothing, and before the second only their least share.
inline constexpr double first_look = 0.05;
inline constexpr double head_start = 0.4;
/// Column generation ends with about a point for every two cells of the smaller network, and its effort grows with the
/// fourth power of its points. So flows get the usual share of that effort at this many points for each cell, and more
/// or less by the cube of the ratio, within these ends.
inline constexpr double usual_progress = 0.25;
inline constexpr double usual_share = 0.5;
inline constexpr double least_share = 0.15;
inline constexpr double most_share = 2;
/// It is near its end once its gap has fallen by this factor while its effort doubled.
inline constexpr double quick_fall = 2.5;
/// A restriction that has waited while the rounds grew by this factor is chosen afresh.
inline constexpr double stale_rounds = 1.5;

// Restrictions.

/// The cells grow by these shares at first, at least at each new start, and at most.
inline constexpr double first_growth = 0.3;
inline constexpr double least_growth = 0.2;
inline constexpr double most_growth = 1;
/// Windows widen by the first share at each new start, or by the second if they are its cause.
inline constexpr double least_widening = 0.1;
inline constexpr double most_widening = 1;
/// A window over more than this share of the budgets saves too little to risk a new start for.
inline constexpr double widest_window = 0.8;
/// Replies outside are first sought at this gap, and again each time that it has fallen by the factor.
inline constexpr double first_priced_gap = 1;
inline constexpr double fall_between_pricings = 2;
/// A smaller gain is the rounding of sums.
inline constexpr double least_violation = 1e-9;
/// Growth is geometric, so only rounding errors can ask for more starts.
inline constexpr int most_starts = 50;

// The linear program.

/// The start z = s = 1 should be well above the solution. An arc's mean flow is the first number, and the payoff's size
/// the second.
inline constexpr double mean_flow = 0.01;
inline constexpr double cost_unit = 10;
/// A smaller payoff, or difference of two, is the rounding of a sum of terms.
inline constexpr double negligible_payoff = 1e-14;
/// A row is replaced by its difference if that has this many times fewer entries.
inline constexpr int difference_gain = 2;
/// A layer that has this many arcs for each pair of its nodes fills in anyway. Left alone, a minimum degree order would
/// take its nodes one by one, since no two are neighbours.
inline constexpr double dense_layer = 0.15;

// The interior-point method.

/// The diagonal grows by this, and by a share of itself, so that any order of pivots is stable. Refinement undoes it.
inline constexpr double shift = 1e-8;
inline constexpr double relative_shift = 1e-14;
/// Stands for a pivot that rounding has wiped out.
inline constexpr double lost_pivot = 1e-4;
/// Caps z / s at its inverse, so that a large flow does not wipe out the small ones at its nodes.
inline constexpr double proximal_weight = 1e-9;
/// A direction is refined up to so many times, until it misses no row by more than this share of the mean z s.
inline constexpr int refinements = 2;
inline constexpr double refined_share = 1e-2;
/// After a shorter predictor step, the second-order term shrinks in proportion.
inline constexpr double trusted_step = 0.1;
/// So many correctors each aim at a step that is longer by the gain, with every z s within a factor of the target.
inline constexpr int correctors = 3;
inline constexpr double step_gain = 0.3;
inline constexpr double product_spread = 10;
/// A longer step needs no corrector, and a shorter one is none.
inline constexpr double long_step = 0.9;
inline constexpr double stalled_step = 1e-6;
inline constexpr double boundary_share = 0.995;
inline constexpr int most_iterations = 100;

// From flows to fractions.

/// Proofs are tried from the first gap on, and down to the second. A method that stalls above the third has failed.
inline constexpr double exact_gap = 1e-8;
inline constexpr double finest_gap = 1e-14;
inline constexpr double useless_gap = 1e-6;
/// The support is read off a fall of the gap by this factor. It is clear once each z / s has changed by the second.
inline constexpr double indicator_fall = 100;
inline constexpr double clear_indicator = 10;
/// So many iterates are tried, in each of so many starts.
inline constexpr int tries_per_start = 2;
inline constexpr int failed_starts = 3;
/// A cell of less probability is left out of a fit.
inline constexpr double least_probability = 1e-30;
/// A path is dependent if less than this share of its squared length is outside the others' span.
inline constexpr double dependent_path = 1e-11;
/// Under random costs of size 1, less than this is left on a path in the span.
inline constexpr double independent_cost = 1e-5;
/// The spanning paths get the first of these shares of the probabilities that leaves a rest which can be fitted.
inline constexpr std::array spanning_shares{1e-1, 1e-3, 1e-5};
/// A fit goes on while a path gains the first number, and has reached its target within the second relative error.
inline constexpr double least_path_gain = 1e-10;
inline constexpr double fitted_error = 1e-8;
inline constexpr int fit_rounds_per_cell = 20;
inline constexpr int weight_bits = 48;
/// The most that the exact systems take for that many spanning paths. With less time left, close bounds come first.
inline constexpr double exact_effort(double paths) { return 3e-5 * paths * paths; }

// Effort and memory.

inline constexpr int usual_iterations = 25;
inline constexpr double solves_per_iteration = 5;
inline constexpr double solve_effort_per_entry = 4e-9;
/// Stands for an iteration until the factor's shape is known.
inline constexpr double iteration_effort_per_arc = 4e-7;
inline constexpr double ordering_effort(double rows, double places) { return 3e-6 * rows + 1e-7 * places; }
inline constexpr double network_effort_per_arc = 2e-8;
inline constexpr double pass_effort_per_step = 1e-9;
inline constexpr double link_effort_per_entry = 5e-9;
inline constexpr double tie_effort_per_entry = 1e-8;
/// A shortest path, and a few substitutions with the factor of the others.
inline constexpr double path_effort(double arcs, double paths, double stages) {
  return 2e-9 * arcs + paths * (4e-10 * paths + 3e-9 * stages);
}

/// An arc's share of the program, the iterates and a usual factor is some 700. The rest is room for column generation.
inline constexpr double bytes_per_arc = 1200;
/// An entry of Newton's matrix, while that is ordered.
inline constexpr double bytes_per_place = 60;
inline constexpr double bytes_per_exact_term = 200;

}  // namespace motzkin::flow::tuning
