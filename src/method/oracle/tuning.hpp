#pragma once

// Tolerances of the oracle method, and its models of effort in seconds.

namespace motzkin::oracle::tuning {

// The master program, whose payoffs and rows are scaled to about 1.

/// A smaller moment, payoff or weight only disturbs the linear program, and is taken as 0.
inline constexpr double negligible_entry = 1e-14;
/// A smaller weight is dropped from a blend of two strategies.
inline constexpr double negligible_blend = 1e-12;
/// Above this, a breach of a row or the price of a cap is more than the simplex method's own error. So is a gain by a
/// point that the master already has.
inline constexpr double simplex_error = 1e-8;
/// While the master's value moves by less, it stands still.
inline constexpr double still_value = 1e-9;
/// The price of breaking a row, and the cap on a mass, start at this multiple of the data and grow by it, up to a width
/// at which double precision no longer resolves the data.
inline constexpr double width_step = 1e3;
inline constexpr double widest = 1e8;
/// Replies are first sought against these shares of the stability centre.
inline constexpr double smoothing_shares[] = {0.9, 0.7};
/// Starting a thread takes about a tenth of this many seconds.
inline constexpr double worth_a_thread = 1e-3;
/// Beyond what the simplex method counts itself.
inline constexpr double master_effort = 1.4e-4;

// Searches for replies.

/// Two starts, or two ends, of a local search are the same within this distance in each coordinate.
inline constexpr double same_start = 0.02;
inline constexpr double same_end = 1e-6;
/// What the random starts of one search may take.
inline constexpr double random_starts_effort = 0.05;
inline constexpr double column_effort_per_moment = 3e-8;
inline constexpr double cost_effort_per_entry = 3e-9;
inline constexpr double simplex_descent_effort_per_term = 6e-8;
/// Coordinate descent on a box takes over from so many starts on, up to that size. It ends after so many sweeps, or
/// when no move gains that share of the largest coefficient.
inline constexpr int least_starts_on_box = 16;
inline constexpr int largest_dense_box = 500;
inline constexpr int most_box_sweeps = 300;
inline constexpr double box_noise = 1e-16;
inline constexpr double box_descent_effort(double size) { return size * (3e-7 + 4e-9 * size); }
/// A walk over tables takes a gain below this share of the largest cost for the rounding of sums.
inline constexpr double walk_noise = 1e-10;
/// Further replies from a dynamic program may cost at least this much more than the best, so that ties are drawn too.
inline constexpr double least_allowance = 1e-12;
/// Stands for infinity in a dynamic program, and can still be added to.
inline constexpr double unreachable_cost = 1e300;
/// A dynamic program with more steps is first run on a slice, if that has at most this share of its edges.
inline constexpr double least_sliced_work = 2e6;
inline constexpr double largest_slice = 0.25;

// Relaxations of a node.

/// The interior-point method aims at a tenth of the slack, within these relative errors.
inline constexpr double finest_node_error = 1e-12;
inline constexpr double coarsest_node_error = 1e-5;
/// A cut that the moments violate by less is not added, and one with more slack is dropped.
inline constexpr double least_violation = 1e-9;
inline constexpr double idle_cut_slack = 1e-3;
/// A round of cuts is slow if it leaves more than this share of the gap.
inline constexpr double slow_round = 0.7;
/// The cap on the trace of the Gram matrix, for each of its rows. Rounding loses 1e-16 of it.
inline constexpr double trace_per_row = 1e3;

/// Some 15 iterations, each with a Schur matrix of the multipliers and a few products of the block, and the separation
/// of the products of the linear inequalities.
inline constexpr double quadratic_effort(double order, double multipliers, double linear) {
  return multipliers * multipliers * (3e-7 + 1.7e-10 * multipliers) + 2e-8 * (order * order * order + linear * linear);
}

/// The same for a relaxation with that many moments.
inline constexpr double moment_effort(double moments) { return moments * moments * (1e-6 + 2.5e-10 * moments); }

inline constexpr double linear_effort(double coordinates, double rules) { return 2e-4 + 1e-8 * coordinates * rules; }

// Branch and bound.

/// Rewriting one term in the coordinates of a box. The checker does that again for each leaf.
inline constexpr double part_effort_per_term = 1e-5;
/// At a limit, a tree keeps only as much of its top as the checker rebuilds in that time.
inline constexpr double checkable_effort = 0.12;
/// A linear cost takes a stronger relaxation only if that many of them fit its patience, since its own nodes are cheap.
inline constexpr double strong_nodes_of_linear_cost = 20;
/// A coordinate of less variance stands still in the relaxation, and splitting it would not help.
inline constexpr double least_variance = 1e-10;
/// A curvature below this share of the largest entry of the form counts as 0.
inline constexpr double flat_curvature = 1e-12;
/// The constraints get at least this weight in the choice of a variable, so that they decide where the cost is linear.
inline constexpr double least_blame = 1e-12;
/// The weight of a coordinate's own variance in that choice. Splitting an indicator is sure to end.
inline constexpr double indicator_blame = 4;
inline constexpr double real_blame = 0.01;
/// A real is split no further than this from the middle of [-1, 1], so that both halves shrink.
inline constexpr double furthest_split = 0.6;

/// From this size on, and with so many terms, a node of the interior-point method outlasts a whole tree of branch and
/// cut.
inline constexpr int least_indicators_for_cuts = 24;
inline constexpr int least_reals_for_cuts = 14;
inline constexpr int least_terms_per_indicator = 3;

/// The parts of a proof that add up to less than this share of the slack are left out.
inline constexpr double negligible_share = 1.0 / 20;
/// A floor that will be rounded up need only pass the step below by twice this share of a step.
inline constexpr double step_slack = 0.01;

/// The search over supports counts its work in about nanoseconds, and a node of it takes about this long.
inline constexpr double support_work_per_second = 1e9;
inline constexpr double support_node_effort = 2e-6;
inline constexpr double level_matrix_effort_per_entry = 1e-6;

}  // namespace motzkin::oracle::tuning
