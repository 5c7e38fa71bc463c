#pragma once

// Tolerances of branch and cut, and its models of effort in seconds. Costs are in the units of Lifting.

namespace motzkin::quadratic::tuning {

// The relaxation of a node.

/// A binary with conflicts is mostly 0, and is t = rare_slope * z.
inline constexpr double rare_slope = 0.5;
/// So is a real under a budget that allows at most this share of the demand, as on a simplex. Its slope is less again
/// where the cost curves steeply, by the root of up to that factor.
inline constexpr double scarce_share = 0.15;
inline constexpr double scarce_slope = 0.25;
inline constexpr double most_stiffness = 1e4;
/// The first penalty is this multiple of the cost's norm over the order.
inline constexpr double first_penalty = 2;
/// Cycles of the first-order solver between two renewals of the cuts.
inline constexpr int round_cycles = 3;
/// A node is divided once the gain of its last window of rounds, times the horizon, falls short of the target. The root
/// gets longer, since it starts cold and all nodes inherit its cuts.
inline constexpr int node_window = 3;
inline constexpr double node_horizon = 2.5;
inline constexpr int root_window = 8;
inline constexpr double root_horizon = 3;
/// A child that is back within this share of its gap of its parent's bound is judged by its last round alone.
inline constexpr double recovered_share = 0.25;
inline constexpr double flat_horizon = 5;
/// Moments with a larger mean square are given up.
inline constexpr double wildest_moments = 1e12;
/// The weight of a coordinate's own variance in the choice of a split, relative to the penalty.
inline constexpr double variance_blame = 0.01;
/// Each half of a real's range gets at least this share of it.
inline constexpr double least_split_share = 0.2;

// Cuts.

/// A cut must be violated by this multiple of the node's gap, within these limits. A moment lies in [-1, 1] here.
inline constexpr double violation_per_gap = 100;
inline constexpr double coarsest_violation = 1e-2;
inline constexpr double finest_violation = 1e-5;
/// What one round may add of each kind.
inline constexpr int cuts_per_place = 5;
inline constexpr int hypermetrics_per_place = 3;
inline constexpr double new_terms_per_entry = 4;
/// Near a single point most cuts are violated by noise, and they would pile up. None is added beyond so many.
inline constexpr int most_cuts_per_place = 40;
/// The root waits this long for wider cuts, whose search starts from the triangles that bind.
inline constexpr int rounds_of_triangles = 4;
inline constexpr int tries_per_place = 5;
inline constexpr int most_exchanges = 30;
/// Only so many inequalities are multiplied by the later ones.
inline constexpr int most_paired_rows = 100;

// Fixing by reduced costs.

/// The multipliers of a fixing give up this share of the gap for a form that is curved in every direction.
inline constexpr double fixing_room_share = 0.1;
/// A node that would be divided starts afresh instead, if that fixes this share of its places.
inline constexpr double least_fixed_share = 0.1;
/// So does one that still gains, if it fixes this share. That is tried at this round, and at each double of it.
inline constexpr double least_early_fixed_share = 0.3;
inline constexpr int first_fixing_round = 4;

/// A slab is tried where it promises this multiple of what it needs, and takes this share of a real's range.
inline constexpr double rise_margin = 1.02;
inline constexpr double least_narrowing = 0.1;
/// A real keeps at least this share, so that the parent's iterate still fits.
inline constexpr double least_kept_share = 0.05;

// Sets without a conflict.

/// Their search runs alone for this effort, and then gets as much as the tree.
inline constexpr double packing_head_start = 0.1;
/// The nodes of one step.
inline constexpr int packing_nodes = 2000;

// Points.

/// The searches get this share of the effort.
inline constexpr double root_search_share = 0.15;
inline constexpr double search_share = 0.04;
/// Up to this share, each node also rounds its mean before it is divided.
inline constexpr double rounding_share = 0.15;
inline constexpr unsigned draws_per_mean = 4;
/// A flip is tabu for up to this multiple of the root of the number of coordinates.
inline constexpr double tenure_per_root = 1.5;
/// A walk ends after so many steps, or once it has looked at so many entries.
inline constexpr int tabu_steps_per_coordinate = 3;
inline constexpr double tabu_work_per_pair = 100;
/// Violations, in units of a row's largest coefficient, differ by less only through rounding.
inline constexpr double same_violation = 1e-12;
/// A point must be better by this share of its cost, since each is then checked in rationals.
inline constexpr double least_gain = 1e-10;

// The method of multipliers. The cost and each rule have coefficients of length 1 there.

/// The penalty grows by the factor whenever a round leaves more than that share of the violation.
inline constexpr double first_rule_penalty = 100;
inline constexpr double rule_penalty_growth = 10;
inline constexpr double wanted_rule_progress = 0.1;
inline constexpr double most_rule_penalty = 1e7;
inline constexpr int most_multiplier_rounds = 25;
inline constexpr int most_newton_steps = 40;
/// The shift of an indefinite Hessian falls from one step to the next, and rises until it is enough.
inline constexpr double least_hessian_shift = 1e-8;
inline constexpr double shift_decay = 16;
inline constexpr double shift_growth = 8;
/// A nonlinear inequality gets this to spare, for the rounding of the point to fractions.
inline constexpr double rule_margin = 1e-9;
/// From so near, a projection finishes.
inline constexpr double nearly_feasible = 1e-7;

// Proofs.

/// Double precision resolves no less.
inline constexpr double least_room = 1e-13;
/// The proof of an open box may lose this share of its gap.
inline constexpr double open_room_share = 0.01;
/// This share of the room is left for a checker whose Cholesky factor rounds otherwise.
inline constexpr double hint_share = 0.125;
/// If rounding loses too much, the multipliers get that many more bits.
inline constexpr int further_bits = 6;
/// The curvature across the equalities, relative to the penalty.
inline constexpr double stiffness = 4;
/// A run of products bridges that many zeros, since a new line of the file would be longer.
inline constexpr int longest_run_gap = 12;

// Memory and effort.

inline constexpr double bytes_per_entry = 200;
/// A number of a proof is copied, and then becomes a value of JSON and its text.
inline constexpr double bytes_per_number = 80;
inline constexpr double writing_seconds_per_number = 1e-7;
/// Before a time limit, the search leaves this multiple of what the checker is modelled to take.
inline constexpr double checking_margin = 2;

inline constexpr double program_effort(double size, double terms) { return 1e-7 * size * size + 1e-6 * terms; }
inline constexpr double setup_effort(double order, double terms) { return 5e-8 * order * order + 1e-7 * terms; }
inline constexpr double triangle_effort(double order, double found) {
  return 3e-11 * order * order * order + 2e-7 * found;
}
inline constexpr double exchange_effort(double order) { return 5e-7 + 5e-9 * order; }
inline constexpr double product_effort(double order, double terms) { return 5e-10 * order * (terms + 10); }
inline constexpr double leaf_effort(double order, double numbers) {
  return order * order * (4e-8 + 2e-10 * order) + 4e-8 * numbers;
}
inline constexpr double fixing_effort(double order, double slabs) {
  return order * order * (2e-8 + 5e-11 * order + 6e-10 * slabs) + 2e-6 * slabs;
}
inline constexpr double packing_effort(double nodes, double work) { return 2e-7 * nodes + 2e-9 * work; }
inline constexpr double symmetry_check_effort(double size) { return 4e-9 * size * size; }
inline constexpr double newton_effort(double order) { return 3e-6 + order * order * (3e-9 + 2e-11 * order); }
inline constexpr double form_effort = 3e-9;
inline constexpr double refinement_effort = 5e-9;
inline constexpr double automorphism_effort(double vertices, double generators) {
  return vertices * (1e-6 + 1e-7 * generators);
}
inline constexpr double tabu_effort = 2.5e-9;
inline constexpr double search_effort_per_term = 1e-8;

}  // namespace motzkin::quadratic::tuning
