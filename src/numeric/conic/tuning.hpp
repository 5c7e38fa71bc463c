#pragma once

namespace motzkin::conic::tuning {

/// It stops at this error, after so many iterations, or after so many without a gain.
inline constexpr double converged_error = 1e-11;
inline constexpr int most_iterations = 120;
inline constexpr int patience = 10;
/// Above this error, to halve the complementarity is a gain too.
inline constexpr double far_error = 1e-2;
/// Below this error one idle iteration ends it, since rounding is then what holds it back.
inline constexpr double nearly_converged_error = 1e-9;
/// Second-order cones lose accuracy sooner. Off the central path their multipliers point the wrong way by the root of
/// the error, so some steps towards the path follow.
inline constexpr double converged_error_of_cones = 2e-10;
inline constexpr int centring_steps = 4;
/// The gap is relative to the value, or to this if that is more.
inline constexpr double least_value = 1e-3;
/// A step goes this share of the way to the boundary.
inline constexpr double step_share = 0.99;

/// On the diagonal of the Newton system, which a flat cost or dependent rows would make singular. A pivot below the
/// second number becomes the third. Iterative refinement takes both out again.
inline constexpr double regularisation = 1e-9;
inline constexpr double least_pivot = 1e-13;
inline constexpr double replaced_pivot = 1e-7;
inline constexpr int most_refinements = 6;
inline constexpr double refined_residual = 1e-14;

/// The seconds of one product with the Newton matrix, and of the cones' work in one iteration.
inline constexpr double effort_per_entry = 3e-9;
inline constexpr double effort_per_row = 2e-7;

}  // namespace motzkin::conic::tuning
