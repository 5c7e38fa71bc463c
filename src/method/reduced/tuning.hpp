#pragma once

namespace motzkin::tuning {

/// A point is feasible when it breaks no constraint, scaled to a largest coefficient of 1, by more than this.
inline constexpr double feasibility = 1e-12;
/// A constraint is active, and limits the tangent space, when its value is at most this.
inline constexpr double active_constraint = 1e-9;
/// The seconds of the shortest step that meets so many rules, of which about half become active one by one.
inline constexpr double newton_step_effort(double rules, double variables) { return 2e-10 * rules * rules * variables; }
/// The product of two smaller numbers does not overflow.
inline constexpr double largest_coefficient = 1e150;

}  // namespace motzkin::tuning
