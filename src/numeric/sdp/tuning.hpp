#pragma once

// What a caller may choose is in Settings. An "error" is Quality::error().

namespace motzkin::sdp::tuning {

// Reading the data

/// Terms cancel when |their sum| <= this * the sum of their magnitudes.
inline constexpr double cancellation = 1e-14;
/// A matrix is p w w' when |entry - p w_i w_j| <= this * |entry| throughout.
inline constexpr double rank_one_tolerance = 1e-15;
/// An equality of unit length is dependent when its part outside the span of the others is no longer than this.
inline constexpr double dependent_equality = 1e-10;
/// Dependent equalities agree when |misfit| <= this * (1 + |constants|), in the maximum norm.
inline constexpr double consistent_equalities = 1e-9;
/// A block of an SDPA program is rescaled unless its largest coefficient lies between these.
inline constexpr double least_block_scale = 1e-2;
inline constexpr double most_block_scale = 1e5;

// The Newton step

/// The smallest relative perturbation worth making in each precision.
template <class Real>
inline constexpr double rounding_unit = sizeof(Real) > sizeof(double) ? 1e-31 : 1e-15;
/// A pivot of the equilibrated border is 0 when it is below this many rounding units.
inline constexpr double zero_pivot = 1e-3;
/// The Schur matrix's diagonal gains this share of the least curvature in a direction that moves a slack.
inline constexpr double regularisation = 1e-7;
/// The relative accuracy of a step's length: rough for the predictor, which only sets the centring.
inline constexpr double predictor_step_tolerance = 0.03;
inline constexpr double step_tolerance = 0.005;
/// Lanczos iteration has an invariant subspace when |next vector| <= this * (|last diagonal entry| + 1 / cap).
inline constexpr double lanczos_breakdown = 1e-12;
/// A step needs no refinement when its own error is at most this share of the error that it should remove. That is the
/// dual error, kept between `least_share_of_gap` times the gap and the gap, or the tolerance if that is more.
inline constexpr double harmless_step_error = 0.1;
inline constexpr double least_share_of_gap = 1e-3;
/// Before extended precision, a block's diagonal grows by this times its order, to outweigh the rounding of its factor.
inline constexpr double diagonal_raise = 4e-16;

// The sparse Newton system

/// The outer product of a row with at most so many terms goes into the Schur matrix. It is no larger than the row.
inline constexpr int short_row = 3;
/// Folding longer rows too, up to this length, is more stable, but may fill the factor.
inline constexpr int longest_folded_row = 64;
/// A solution is refined so many times at most, while its backward error falls and is above this many rounding units.
inline constexpr int most_refinements = 4;
inline constexpr double refined_error = 100;
/// One elimination adds at most this many times an unknown's size to its diagonal, so that some of its digits are left.
template <class Real>
inline constexpr double most_growth = sizeof(Real) > sizeof(double) ? 1e24 : 1e11;
/// An equality depends on the earlier ones when its pivot is below this share of its bulk.
template <class Real>
inline constexpr double lost_pivot = sizeof(Real) > sizeof(double) ? 1e-26 : 1e-13;
/// Its pivot is then at least this many of its units, or it would blow up the rounding of the data.
inline constexpr double dependent_pivot = 1e-13;
/// A more stable plan or order is taken while it costs at most this many times as much, plus these cycles.
inline constexpr double price_of_stability = 4;
inline constexpr double free_stability = 3e6;
/// The dense system pivots, and so is kept unless it takes more cycles than this, and that many times the sparse one's.
inline constexpr double least_cost_for_sparse = 1e6;
inline constexpr double sparse_advantage = 1.5;
/// For each entry of a block's or a row's part: adding it in an iteration, and its memory during the analysis.
inline constexpr double cycles_per_place = 6;
inline constexpr double bytes_per_place = 32;

// Stalls and rays

/// A run whose error is larger is far from a solution.
inline constexpr double far_error = 1e-3;
/// An error has made progress when it falls below this share of itself.
inline constexpr double clear_fall = 0.7;
/// A run that stalls with at least this error starts again, from matrices that are `restart_scale` times as large.
inline constexpr double restart_error = 1e-2;
inline constexpr double restart_scale = 1e4;
/// Without an interior, a problem is ill-posed when relative residual * relative size of the iterate exceeds this.
inline constexpr double ill_posed_leverage = 0.01;
/// A ray of this defect counts once there is a further sign that no solution lies beyond it.
inline constexpr double rough_ray_tolerance = 1e-10;
/// A ray must gain more than this * |data| |ray|, or rounding the data could be the cause.
inline constexpr double least_ray_slope = 1e-12;
/// A stalled run searches for a ray if it came within this defect of one: far from a solution, and near one.
inline constexpr double suspicious_defect_far = 1e-3;
inline constexpr double suspicious_defect_near = 1e-8;

// Eliminating equalities for the SDPA form

/// A coefficient is 0 when it is at most this times the largest term that went into its form.
inline constexpr double substitution_noise = 1e-11;
/// A pivot is at least this share of its row's largest coefficient. A variable in no cone must go, so far less will do.
inline constexpr double pivot_threshold = 0.05;
inline constexpr double free_pivot_threshold = 1e-7;
/// A row that has lost all its variables is a contradiction when its constant misses by more than this.
inline constexpr double broken_equality = 1e-8;
inline constexpr double broken_inequality = 1e-9;

// Work, in the rough processor cycles that Layout counts for an iteration in double precision

inline constexpr double seconds_per_cycle = 7e-10;
inline constexpr double cholesky_cost(double order) { return order * order * order / 48; }
/// Less work does not repay a team: of an iteration, of the Schur matrix, and of all small blocks.
inline constexpr double least_work_for_threads = 1e7;
inline constexpr double least_assembly_for_threads = 1e6;
inline constexpr double least_small_blocks_for_threads = 1e6;
/// A shorter assembly does not look at the limits.
inline constexpr double least_assembly_to_interrupt = 1e7;
inline constexpr int blocks_between_checks = 64;
/// For a cheaper block, the search for a Factoring would take longer than it saves.
inline constexpr double least_cost_to_factor = 2e4;
/// A stall is finished in extended precision up to this work, and up to the second if its error is not acceptable.
inline constexpr double cheap_in_extended = 1e7;
inline constexpr double bearable_in_extended = 1e10;
/// A panel of equalities is narrowed once the Schur matrix has more entries, so that a limit is noticed in time.
inline constexpr double equality_panel_entries = 2e7;
/// The small Schur matrices of factored blocks may always take so many entries at once.
inline constexpr double least_group_entries = 3e5;
/// In seconds, for Control::spend.
inline double double_effort(int iterations, double work) { return iterations * (3e-5 + seconds_per_cycle * work); }
inline double extended_effort(int iterations, double work) { return iterations * work * 6e-9; }

}  // namespace motzkin::sdp::tuning
