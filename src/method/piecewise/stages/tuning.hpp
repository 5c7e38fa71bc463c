#pragma once

// The tolerances and models of effort of the search for a recourse's worst case.
namespace motzkin::piecewise::stage_tuning {

/// Relative to their size, two values or two coordinates that are closer than this differ by rounding alone.
inline constexpr double rounding = 1e-9;
/// A scaled basic variable that is further than this from its ends is feasible in exact arithmetic too.
inline constexpr double clear_margin = 1e-7;
/// A coordinate is first taken for a fraction with at most this denominator, and else for one with so many bits.
inline constexpr long simple_denominator = 100'000;
inline constexpr int coordinate_bits = 40;

// The search

/// The ascents of one search, in all and at least on each measure. Half of them start near the best point so far.
inline constexpr int ascents = 60;
inline constexpr int least_ascents = 4;
inline constexpr int most_ascent_steps = 20;
/// A start near a point has each of its slopes multiplied by up to 1 plus or minus this.
inline constexpr double slope_noise = 0.8;
/// The step of a difference quotient in a real coordinate, as a share of its range.
inline constexpr double difference_step = 1e-5;
/// An infinite range is searched up to this many times the largest number of the set.
inline constexpr double search_reach = 10;
/// Along a ray on which the payoff grows, a point is sought in so many steps, each this many times as far.
inline constexpr int ray_steps = 12;
inline constexpr double ray_growth = 4;
/// A search takes every candidate where that costs less than this, and else starts from so many earlier points.
inline constexpr double search_sweep_effort = 0.01;
inline constexpr int remembered_points = 200;
/// It returns at least so many points, and one more for each row on the player's distribution.
inline constexpr int least_leaders = 8;

// The committed side's linear program

/// The simplex method magnifies its numbers by this much, which suits scaled ones. These are a model's own.
inline constexpr double master_unit = 4096;
/// The engine that owns it gets this many times the effort of each other engine.
inline constexpr double share_of_two_stages = 16;
/// The first exact solve of the side's program ends after this effort.
inline constexpr double first_master_effort = 4;
/// A proof that cannot yet close the gap may take this share of the effort so far.
inline constexpr double share_of_early_proofs = 0.3;

// The tree

/// One response from a warm start, without its pivots and with them, and its exact confirmation.
inline constexpr double response_overhead(double rows, double columns) { return 2e-5 + 3e-8 * (10 * rows + columns); }
inline constexpr double response_effort(double rows, double columns) { return 3 * response_overhead(rows, columns); }
inline constexpr double confirmation_effort(double rows) { return 1e-5 + 1e-6 * rows; }
/// Putting a point into the game.
inline constexpr double staging_effort(double rows, double columns) { return 1e-4 + 5e-6 * (rows + columns); }
/// One step of the walk through the candidates, for each coordinate.
inline constexpr double walk_effort = 2e-7;
/// The linear program of a rule, and the part of that which is spent outside the simplex method, for each column.
inline constexpr double rule_effort(double rows, double columns) { return 2e-3 + 3e-8 * rows * columns; }
inline constexpr double rule_column_effort = 2e-6;
/// The first rule gets the columns that responses need at so many random corners, for each coordinate.
inline constexpr int samples_of_a_coordinate = 20;
/// Beyond this effort a rule is a constant.
inline constexpr double most_rule_effort = 20;
/// A region gets a basis for each candidate while that costs less than some rules: the more, the fewer rules have been
/// low enough so far.
inline constexpr double least_rules_of_a_sweep = 4;
inline constexpr double most_rules_of_a_sweep = 32;
inline constexpr double least_sweep_effort = 0.05;
inline constexpr double most_sweep_effort = 10;
/// The double description method is quadratic in this number.
inline constexpr double most_generators = 12000;
/// A sweep that has found what the caller wants goes on for this long, to find better.
inline constexpr double sweep_overrun = 0.1;
/// A real range is split at a multiple of this share, and no longer below the second share of its first width.
inline constexpr int split_grid = 8;
inline constexpr double least_width = 1e-7;
/// A term of a rule, or an end of a range, with its digits.
inline constexpr double bytes_of_a_term = 100;
/// While better points keep coming, a floor is still made after this much effort, for this share of it.
inline constexpr double effort_between_floors = 2;
inline constexpr double share_of_floors = 0.25;

}  // namespace motzkin::piecewise::stage_tuning
