#pragma once

// Payoffs are scaled so that a typical one lies 1 from the median.
namespace motzkin::matrix_games::tuning {

/// The median and the typical distance from it are taken from about so many entries.
inline constexpr int sampled_entries = 500;
/// A double or a double-double stands in for no larger payoff, so that products stay finite.
inline constexpr double largest_payoff = 1e30;
/// Past so many units, the centre is subtracted exactly.
inline constexpr int farthest_centre = 1000;

// The interior-point method

/// It sees larger payoffs as this one, since its equations square them.
inline constexpr double largest_interior_payoff = 1e5;
/// It ends at this gap. Few strategies are then still in doubt, and a pivot costs far less than an iteration.
inline constexpr double interior_gap = 1e-5;
inline constexpr int most_iterations = 60;
/// The part of the way to the boundary that a step goes.
inline constexpr double step_share = 0.995;
/// So many columns at a time are scaled and added to the normal equations.
inline constexpr int gram_columns = 256;

// The simplex method

/// A small support is found by so many pivots, which cost less than two iterations of the interior-point method.
inline constexpr int first_pivots(int shorter_side) { return 20 + shorter_side / 50; }
/// A value counts as negative below -2^-bits. That leaves five digits for the rounding of a few thousand pivots.
inline constexpr int tolerance_bits_of_double = 36;
inline constexpr int tolerance_bits_of_extended = 87;
/// Beyond those two, the room for rounding grows with the precision, so that some precision suits every basis.
inline constexpr int tolerance_bits(int precision) { return precision / 4 * 3; }
inline constexpr int first_long_precision = 256;
/// Ties are broken by perturbations of about so many tolerances, and no pivot is smaller.
inline constexpr double perturbation = 64;
/// On the way to a given basis, no pivot is smaller than so many tolerances.
inline constexpr double least_crash_pivot = 4096;
/// Past so many pivots for each row and column, or so many changes between the primal and the dual method, the
/// precision is taken to be too low.
inline constexpr int most_pivots_per_line = 4;
inline constexpr int most_phases = 8;
/// Up to this precision, long numbers are spent only on the strategies that lose at most the margin as replies.
inline constexpr int last_restricted_precision = 512;
inline constexpr double contender_margin = 1e-6;

// Bounds at a limit

/// Weights are rounded to multiples of 2^-bits.
inline constexpr int weight_bits = 50;
/// The lightest strategies are dropped while they weigh at most this part of the gap, since each is a long atom.
inline constexpr double dropped_share = 0.1;
/// After a solve, each entry of an atom is made, presented and written. This is in seconds of the clock.
inline constexpr double writing_seconds_per_entry = 3e-7;
/// That may take so many seconds past the limit, and these parts of the time and of the memory.
inline constexpr double writing_grace = 0.1;
inline constexpr double writing_share = 0.2;
inline constexpr double atom_share = 0.6;

// Memory, in bytes for each entry

inline constexpr double interior_bytes = 16;
inline constexpr double tableau_bytes(int precision) { return (precision <= 128 ? 0 : 48) + precision / 8.0; }
/// The integers, the inverse, and the digits of both.
inline constexpr double lifting_bytes = 64;
inline constexpr double lifting_bytes_per_bit = 0.3;
inline constexpr double atom_bytes = 72;

// Effort, in modelled seconds

inline constexpr double effort_per_product = 3e-11;
/// For each entry of the tableau and each bit of the tolerance.
inline constexpr double pivot_effort = 2e-11;

}  // namespace motzkin::matrix_games::tuning
