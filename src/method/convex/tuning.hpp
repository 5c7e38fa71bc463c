#pragma once

#include <array>

// Numbers are those of a ScaledProgram, which are near 1. Effort is in seconds.

namespace motzkin::convex::tuning {

// Solving in floating point

/// A larger guess is rounded to 0.
inline constexpr double largest_number = 1e100;
/// The cost falls by this slope towards the infinite end of a half-line; see Guide.
inline constexpr double cost_tilt = 4e-9;
/// An iterate of the interior-point method is optimal below this error.
inline constexpr double acceptable_error = 1e-6;
/// Rows that must be missed by more than this seem infeasible.
inline constexpr double least_miss = 1e-9;
/// A row has no part in their conflict when its multiplier is less than this share of the largest.
inline constexpr double idle_share = 1e-8;
/// The factor of a quadratic row ends at a pivot of this share of its largest entry.
inline constexpr double negligible_pivot = 1e-14;

// Convexity

/// A curvature is 2 to the first of these that holds, times the coefficient of the square. A slope s that rounding has
/// left then costs s^2 / (4 curvature).
inline constexpr std::array curvature_exponents{-12, -22, -32};
/// A singular form gets minus 2 to this, times its bandwidth, which is some 16 times the margin of the checker's test.
inline constexpr int lacking_curvature_exponent = -42;
/// A form whose exact elimination takes less effort gets that. One up to the second order is never judged in doubles.
inline constexpr double cheap_elimination = 0.005;
inline constexpr int least_probed_order = 20;

// From a guess to rationals

/// A guess is rounded to a multiple of 2 to minus this.
inline constexpr int rounding_bits = 46;
/// A number is taken for a fraction within this distance, whose denominator is at most the second.
inline constexpr double fraction_tolerance = 1e-10;
inline constexpr int largest_denominator = 100'000;
/// A variable is fixed at an end when |reduced cost| > this, and its distance from the end < this / 100.
inline constexpr double active_reduced_cost = 1e-6;
/// A row has no part in a sum when |its multiplier| <= this * the largest.
inline constexpr double negligible_multiplier = 1e-10;
/// A point is first tried with each variable on an end that is this near.
inline constexpr double snapped_distance = 1e-9;
/// Each repair may break other equations, which the next one holds too.
inline constexpr int most_repairs = 8;
/// The gradient of a quadratic row is cut to so many bits, which keeps a repair's fractions short.
inline constexpr int gradient_bits = 30;
/// Data with more bits in a denominator were computed, and their exact optimum is of no use.
inline constexpr int longest_settled_denominator = 80;
/// The exact optimum of a quadratic program with that many terms and free variables, and what counts as quick.
inline constexpr double settling_effort(double terms, double variables) {
  return 1e-5 * terms + 4e-7 * terms * variables;
}
inline constexpr double quick_effort = 0.02;

// Cuts

/// A cut must be this far from the point, have no coefficient below the second share of its length, and none of more
/// than the third number of bits.
inline constexpr double least_efficacy = 1e-4;
inline constexpr double least_cut_coefficient = 1e-6;
inline constexpr int longest_cut_bits = 90;
/// Of two cuts whose normals have a larger cosine, a round takes the deeper alone.
inline constexpr double parallel_cosine = 0.9;
/// A round adds at most so many cuts, whose terms are at most the share of the program's and the spare ones.
inline constexpr int most_cuts_in_round = 200;
inline constexpr double cut_terms_share = 0.5;
inline constexpr double spare_cut_terms = 500;
/// The rounds end at the first number, or when the second number of them has gained less than that share of all gains.
inline constexpr int most_cut_rounds = 40;
inline constexpr int stalled_rounds = 3;
inline constexpr double stalled_share = 0.03;
/// A sum grows to at most so many rows, beside those that link a real variable to a whole one.
inline constexpr int most_aggregated_rows = 6;
/// A rounding tries so many coefficients as its divisor, and halves the best so many times.
inline constexpr int most_divisors = 6;
inline constexpr int most_halvings = 3;
/// Gomory's cuts come from so many variables, each at least this far from a whole number.
inline constexpr int most_gomory_rows = 40;
inline constexpr double least_gomory_fraction = 0.02;
/// The values of a clique must pass 1 by this. A round looks at so many conflicts.
inline constexpr double least_clique_excess = 0.01;
inline constexpr double most_clique_work = 2e7;
inline constexpr double effort_per_conflict = 3e-9;
inline constexpr double separation_effort_per_term = 5e-7;
inline constexpr double derivation_effort_per_term = 1e-6;

// Branching

/// A value is an integer when it is within this of one.
inline constexpr double integrality = 1e-6;
/// Added to each pseudocost, so that a side without a rise does not make the product of both sides 0.
inline constexpr double least_pseudocost = 1e-6;
/// A variable is tried until each side has so many records, with at most the second number of pivots. The trials of a
/// box end after the third number of candidates without a better score.
inline constexpr int reliable_samples = 2;
inline constexpr int trial_pivots = 40;
inline constexpr int most_idle_trials = 6;
/// A dive rounds up from this fraction on.
inline constexpr double least_rounded_up = 0.4;
/// Fixing by reduced costs lengthens the proof, so it must narrow more than this share of the open integers.
inline constexpr double least_fixed_share = 0.1;
/// A farther end is of no use to floating point.
inline constexpr long farthest_fixing = 1'000'000'000;
/// A gap of one in so many may be the rounding of the multipliers.
inline constexpr long rounding_share = 10'000'000;
/// A tree is at most this much deeper than it has variables. A larger one than the second would not fit a result file.
inline constexpr int spare_depth = 2000;
inline constexpr double most_tree_bytes = 1e9;
/// Within the gap, so many more nodes and a quarter of all so far seek the exact value.
inline constexpr int spare_nodes = 200;
/// A dive for a point may take this effort. So many nodes, and an eighth of all so far, come before the next.
inline constexpr double dive_effort = 5;
inline constexpr int nodes_between_dives = 50;
/// Beside the solves, which count their own.
inline constexpr double node_effort(int variables) { return 5e-5 + 3e-7 * variables; }
inline constexpr double dive_step_effort(int variables) { return 2e-5 + 1e-7 * variables; }

// Games

/// Where a mean fails to split, so many rounds of cuts may seek to exclude what is left. That goes on for at most the
/// second number of tries, and after the third only while less than that share of the weight is left.
inline constexpr int most_hull_rounds = 8;
inline constexpr int most_hull_tries = 40;
inline constexpr int sure_hull_tries = 3;
inline constexpr double hopeful_rest = 0.7;
/// While points are generated, their bounds are proved after this effort, and again each time that it has doubled.
inline constexpr double first_report = 0.2;
/// Each entry of a strategy is presented, spelt and written after the solve. This is in seconds of the clock.
inline constexpr double writing_seconds_per_entry = 3e-7;
/// A point joins the master if it gains this share of the size of its terms. The exact stage finds what is less.
inline constexpr double least_gain = 1e-9;
/// Until there are enough points, an expectation may be missed at this many times the largest payoff.
inline constexpr double price_of_missing = 1e5;
/// Points are sought at these mixtures of a centre with the master's prices, which damps their jumps.
inline constexpr std::array smoothing_shares{0.8, 0.4, 0.0};
/// Where no dive finds a point, a tree of so many nodes tries before the exact stage does.
inline constexpr int most_pricing_nodes = 100;
/// A tree that has found a better point still proves the bound that it can with this effort.
inline constexpr double passing_proof_effort = 0.01;
/// A tree against scenarios goes on for so many nodes once a worst case is missing, and for as many as it had by then.
inline constexpr int nodes_after_scenario = 20;
/// The bound on a player's replies may lose this share of the gap.
inline constexpr double reply_gap_share = 0.1;

}  // namespace motzkin::convex::tuning
