#pragma once

#include <array>

// The tolerances and limits of the method of cells. Places are in units of a variable's typical spread.
namespace motzkin::piecewise::cell_tuning {

/// A sum this small, relative to its terms, is what rounding leaves of 0.
inline constexpr double cancellation = 1e-13;

/// The aim of the semidefinite solver. A stall up to the second number is not worth extended precision.
inline constexpr double semidefinite_tolerance = 2e-10;
inline constexpr double semidefinite_acceptable = 1e-7;

/// A master whose unit was so many times its cost is solved again in a smaller one, but no less than that share of it.
inline constexpr double oversized_unit = 10;
inline constexpr double least_unit_share = 1e-4;

/// A solution with a larger error says nothing.
inline constexpr double useless_error = 1e-3;

/// A master takes all arcs up to this size, in entries of its rows and blocks. A larger one starts from so many paths
/// of each diagram, and adds up to as many in a round.
inline constexpr double most_eager_entries = 3e4;
inline constexpr double most_eager_entries_per_sample = 600;
inline constexpr double share_of_hard_entries = 0.05;
inline constexpr int paths_per_round = 100;
inline constexpr int fewest_paths_per_sample = 2;

/// While arcs are missing, the decision and the prices stay within so many units. The box widens when it binds.
inline constexpr double first_box = 1e3;
inline constexpr double box_growth = 1e2;
inline constexpr double widest_box = 1e8;

/// The search for short paths raises the prices by this share, and takes a cell without a minimum at minus this cost.
inline constexpr double search_raise = 1e-9;
inline constexpr double endless_cost = 1e100;

/// A path without flow is dropped after it has been idle for so many rounds.
inline constexpr double idle_flow = 1e-7;
inline constexpr int idle_rounds = 2;

/// A robust constraint that rounding has broken is tightened by this share of its unit.
inline constexpr double robust_margin = 1e-8;

/// The prices of rows that grow at infinity are raised by these shares of their units, until the bound is close.
inline constexpr std::array price_raises = {0.0, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-4};

/// A simple fraction this near is tried first, since it may be the exact optimum.
inline constexpr double snap_tolerance = 2e-9;
inline constexpr long snap_denominator = 10'000;

/// Other numbers keep so many bits below their unit.
inline constexpr int point_bits = 44;

/// The repair of a point takes up to so many steps. Each passes a curved condition by this share of its violation, and
/// may move a variable at 0 as if it were at that share of its unit.
inline constexpr int most_repairs = 6;
inline constexpr double overshoot = 1e-3;
inline constexpr double least_freedom = 1e-4;

/// The level of a quadratic lies this share of its terms' size below its minimum, which covers their rounding.
inline constexpr double level_margin = 2e-12;

/// Where it is not quite convex, bounded variables add these shares of its largest curvature.
inline constexpr std::array bends = {0.0, 1e-10, 1e-8, 1e-6};

/// A slope below this share of its terms is made exactly 0, if its variable lacks an end.
inline constexpr double flat_slope = 1e-5;

/// Flows and spreads below these are noise. The coarse one gives fewer atoms, and the fine one a closer bound.
inline constexpr std::array noise_levels = {1e-7, 1e-9, 1e-11};

/// Mass at infinity stands at this distance, which costs its reciprocal. A light cell has some if its moments reach
/// further than the second number.
inline constexpr double far_distance = 3e8;
inline constexpr double escaping_distance = 100;

/// A smaller share of a flow would be lost in the rounding of the rest.
inline constexpr double least_split_share = 1e-6;

/// The search for atoms with a given covariance within a polyhedron.
inline constexpr int most_rotations = 1500;
inline constexpr double rotated_error = 1e-11;

/// However light, an atom moves no further to an end or to its sample. Its simple fractions are simpler than a point's.
inline constexpr double largest_snap = 1e-4;
inline constexpr long snap_denominator_of_atoms = 100;

/// A distribution is drawn in by these shares, until its convex rows hold exactly.
inline constexpr std::array shrinks = {0.0, 2e-10, 2e-9, 2e-8, 2e-7, 1e-5, 1e-3};

/// A covariance is first missed by this share of its diagonal, which outweighs the rounding of the atoms. The rest is
/// filled in around one of so many atoms.
inline constexpr double covariance_sliver = 1e-9;
inline constexpr int most_filled_atoms = 4;

/// Equality rows are mended with so many neighbours of the atoms for each row. One that lends its weight has at least
/// this much, and a move to a neighbour counts as that many changes of a weight.
inline constexpr std::array neighbours_per_row = {6, 30};
inline constexpr double least_lending_weight = 1e-5;
inline constexpr int neighbour_cost = 4;
inline constexpr int most_failed_programs = 4;

/// Tangents at this distance around a worst case enclose the true one, at a loss of its square.
inline constexpr double tangent_spread = 1e-4;

/// The decision's program keeps all pieces up to so many kinks. Past that it first keeps those within these shares of
/// the distance between pieces, at its upper quartile.
inline constexpr int most_unfocused_kinks = 300;
inline constexpr std::array focus_margins = {0.01, 0.3};

/// With more variables in its copies of the recourse, it first takes the tangent of each at the master's point.
inline constexpr int most_copied_variables = 2000;

/// A worst case that is a mixture of up to so many points, and has no rows, gives a scenario for each. A constraint is
/// bound by the points that have this share of its multiplier.
inline constexpr int most_single_scenarios = 60;
inline constexpr double least_binding_share = 1e-4;

/// Where cones are needed, other engines get this share of the effort. Elsewhere they first get so many seconds.
inline constexpr double leading_weight = 0.02;
inline constexpr double head_start_of_scenarios = 0.3;

/// Under linear rows, cones only lead for a recourse of up to so many constraints.
inline constexpr int most_leading_constraints = 6;

/// A master that is still growing gives bounds once in so many rounds, and when time is left for only so many more.
inline constexpr int rounds_between_bounds = 8;
inline constexpr double rounds_for_bounds = 5;

/// The seconds that a cell with constraints adds to a round. A longer round than this waits for the other engines.
inline constexpr double effort_per_conic_cell = 5e-4;
inline constexpr double longest_leading_round = 5;

/// The decision's program gets at least so many seconds, and twice as many after each of some solves without a point.
inline constexpr double least_program_effort = 2;
inline constexpr int most_idle_solves = 12;

/// Seconds for each entry of a cell in floating point.
inline constexpr double effort_per_entry = 2e-7;

}  // namespace motzkin::piecewise::cell_tuning
