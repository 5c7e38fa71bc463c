#pragma once

// Tolerances of the first-order solver, and its models of effort in seconds.

namespace motzkin::dnn::tuning {

/// Steps for each decomposition. With more, the linearised projection drifts.
inline constexpr int cycle_steps = 10;
/// Over-relaxation. The method converges below 2.
inline constexpr double relaxation = 1.6;
/// Of Hildreth's method, in each step.
inline constexpr int sweeps = 2;

/// After so many cycles, the penalty aims at this multiple of the move of S over that of Y. It is below 1, since the
/// cuts that come and go add noise to S.
inline constexpr int balance_cycles = 3;
inline constexpr double penalty_ratio = 0.6;
/// That aim stays between these multiples of |S| / |Y|.
inline constexpr double lowest_balance = 0.01;
inline constexpr double highest_balance = 1;
/// The penalty goes half the way there on a logarithmic scale, and changes by at most this factor.
inline constexpr double penalty_jump = 2;
/// For a cost whose entries add up to about 1. The slack of an infeasible problem grows without end.
inline constexpr double least_penalty = 1e-12;
inline constexpr double most_penalty = 1e3;

/// An equality depends on the earlier ones if they leave less than this share of it.
inline constexpr double dependent_equality = 1e-7;
/// An entry of an eigenvector below this is lost in single precision anyway.
inline constexpr double negligible_entry = 1e-9;
/// The shift of a bound is sought from this share of the form's norm up, by bisections of its logarithm.
inline constexpr double least_shift = 1e-14;
inline constexpr int shift_bisections = 16;

inline constexpr double projection_effort(double order, double rank) {
  return rank * rank * (1.2e-8 + 1.2e-10 * order) + 2e-9 * order * order;
}
inline constexpr double bound_effort(double order) { return order * order * (4e-9 + 1e-10 * order); }
inline constexpr double step_effort(double order, double rank, double terms) {
  return order * order * (1.2e-9 + 5e-11 * rank) + 5e-9 * terms;
}

}  // namespace motzkin::dnn::tuning
