#pragma once

// When each engine's turn comes, in seconds of effort, and the tolerances of the searches around them.

namespace motzkin::solve_tuning {

/// A step of less effort is taken without a thought for the other engines. No turn is shorter.
inline constexpr double cheap_effort = 0.02;

/// Expanding one term into its domain, and the graph for symmetries and the reduced problem on top of that.
inline constexpr double setup_effort_per_term = 6e-6;
/// A model of effort may be that many times too high. An engine that would not finish even so does not start.
inline constexpr double model_error = 3;

// Local search and termwise bounds.

/// Its first turn looks at so many terms, and then at each of the model's so many times.
inline constexpr double least_first_work = 3e4;
inline constexpr double first_passes = 20;
/// Checking one term in rationals.
inline constexpr double termwise_effort_per_term = 5e-7;
/// Where the hierarchy was asked for, it waits for a relaxation of more effort than this.
inline constexpr double first_bounds_beside_hierarchy = 1;
/// Its later turns get one part in this many of the effort. They end once the work is this many times that of its last
/// gain.
inline constexpr double later_search_weight = 16;
inline constexpr double search_patience = 64;
/// With a time limit they go on all the same, while the gap is wider than this.
inline constexpr double wide_gap = 1e-2;
/// A real within this share of its range from a fraction of a denominator up to the next number takes that fraction.
inline constexpr double simple_fraction_reach = 1e-9;
inline constexpr long simple_denominator = 1000;

// The double oracle on tables.

/// It is the one engine that is sure to end with a fraction. So it goes first for this long, and then still gets 16
/// times the effort of the others.
inline constexpr double tables_head_start = 0.3;
inline constexpr double tables_weight = 1.0 / 16;
/// The first try at a plan that only the rules can keep small.
inline constexpr double first_plan_effort = 0.04;
inline constexpr double tables_effort_per_term = 1e-6;
/// With quicker best responses it has no rival.
inline constexpr double quick_response = 0.25;
/// A reply must gain this share of the payoff's size. The exact stage finds what is less.
inline constexpr double table_gain = 1e-9;

// Both double oracles.

/// Column generation first proves what it has after this effort, and again each time its effort has grown by the
/// factor.
inline constexpr double first_report = 0.3;
inline constexpr double report_growth = 3;
/// On tables, each round shows true bounds already. Their first proof waits for this share of the time, or that effort.
inline constexpr double tables_report_share = 1.0 / 7;
inline constexpr double latest_tables_report = 4;
/// While the method on cells leads, that on points gets this many times less than its usual share.
inline constexpr double points_beside_cells_weight = 4;
/// A proof along the way gets this share of the effort so far.
inline constexpr double report_share = 0.1;
/// What a best response may take without showing a bound, at first. It grows with the effort spent.
inline constexpr double first_patience = 1;
/// At a limit, only a proof that took less the last time is made again.
inline constexpr double salvage_seconds = 0.12;
/// Rounding and checking a strategy, for each entry of the payoff and for each moment of each atom.
inline constexpr double certify_effort_per_entry = 1e-5;

// The hierarchy.

/// A side question, such as the bound of a node, is mostly settled by the first relaxation. So that comes sooner.
inline constexpr double first_order_in_node_weight = 0.25;
/// The interior-point method aims at this share of the gap, within these relative errors. Each new try at one order
/// takes the same share again.
inline constexpr double error_share = 1e-3;
inline constexpr double finest_error = 1e-13;
inline constexpr double coarsest_error = 1e-9;
/// A finite game whose relaxation has bounds this close, or within the gap, is handed to the exact solver.
inline constexpr double exact_stage_gap = 1e-6;

// Convex programs.

/// Beside its tree, the general engines get one part in this many. The tables get three parts for one.
inline constexpr double general_weight = 8;
inline constexpr double tables_beside_tree_weight = 1.0 / 3;
/// At a limit, the tree is cut to what can be checked with this effort.
inline constexpr double checkable_effort = 0.15;
/// The progress line follows it at least this often.
inline constexpr double longest_silence = 0.5;

// A side that must commit.

/// A mixture whose mean square distance from one value is less than this, in the choice's size, stands on that value.
inline constexpr double least_spread = 1e-10;
/// A point that misses an equality by a larger radius would lose a part of the gap. The atom that it came from is
/// nearer.
inline constexpr double largest_radius = 1e-10;
/// Parts are dropped within this share of the gap. The rest is left for the rounding of the bounds.
inline constexpr double excluding_share = 0.9;
/// A row with a lower price, on a scale of 1, may owe it to rounding alone.
inline constexpr double idle_price = 1e-5;

/// After a solve, each value in a strategy is presented, spelt and written. This one is in seconds of the clock.
inline constexpr double writing_seconds_per_entry = 7e-7;
/// Orbits are listed up to a limit, before it is known that they are too long.
inline constexpr double orbit_seconds_per_entry = 5e-8;

/// A solve inside another takes about this long to set up, and a time limit must be positive.
inline constexpr double inner_solve_effort = 2e-4;
inline constexpr double shortest_inner_limit = 1e-6;

}  // namespace motzkin::solve_tuning
