#pragma once

#include <algorithm>
#include <array>

namespace motzkin::hierarchy::tuning {

// Building a relaxation

/// A row without variables holds when its violation <= this * |its bound|.
inline constexpr double constant_row_tolerance = 1e-13;
/// Eigenvalues share an eigenspace when they differ by at most this * (1 + the largest magnitude).
inline constexpr double equal_eigenvalues = 1e-10;
/// An eigenspace holds a partner for each eigenvalue of the projected Gram matrix above this * max(1, the largest).
inline constexpr double partner_tolerance = 1e-11;
/// An entry of T' L T of at most this magnitude is rounding, and is dropped to keep the block sparse.
inline constexpr double zero_entry = 1e-12;
/// A direction is outside the span of a kernel K when its eigenvalue of K K' <= this * the largest.
inline constexpr double kernel_tolerance = 1e-12;
/// A column of T is kept when its part outside the kernel and the earlier columns is longer than this.
inline constexpr double independent_column = 1e-7;

// Sparse relaxations

/// A nonlinear constraint on at most so many variables lies within a clique from the start.
inline constexpr int small_support = 4;
/// With a wider clique, a sparse relaxation is as hopeless as the dense one.
inline constexpr int widest_clique = 300;
/// So it is with more joins, repeats counted, for each variable.
inline constexpr int most_joins_per_variable = 5000;
/// Beside a higher order, wider cliques count as this many times their effort. No order makes up for a constraint that
/// holds only for the means, while merging alone gains little.
inline constexpr double weight_of_joining = 0.25;
inline constexpr double weight_of_merging = 16;
/// The seconds of building, solving and proving: for a clique with so many moments and localizers, and for a mean or
/// a term of a row on the means.
inline constexpr double clique_effort(double moments, double matrices, double rows) {
  return 2e-4 + moments * moments * (3e-7 + 1.5e-10 * moments) + matrices * (1.5e-4 + 4e-6 * moments) + 2e-5 * rows;
}
inline constexpr double effort_per_mean = 1e-5;
/// The part of that which is not the interior-point method's own.
inline constexpr double share_outside_solver = 0.4;
/// A sparse relaxation goes before the next dense one if that takes more seconds than this, and that many times its
/// own.
inline constexpr double cheap_dense_effort = 0.03;
inline constexpr double sparse_advantage = 4;
/// The moments of a dense relaxation are counted if it would fit this memory.
inline constexpr double counted_bytes = 1e7;
/// The weight of a sparse relaxation in the portfolio, by its share of the dense one's effort. Over many reals the
/// other engines take long steps that nothing interrupts, so it comes early. Where it saves little, their trees do
/// better.
inline constexpr double sparse_weight(double share_of_dense, bool is_finite) {
  return std::clamp(100 * share_of_dense, is_finite ? 1.0 : 1.0 / 32, 4.0);
}
/// After one that does not narrow the gap to this share, the others get that many times their share of the effort.
inline constexpr double clear_narrowing = 0.8;
inline constexpr double idle_step_weight = 4;
/// The interior-point method aims at this share of the gap, with the residual charged.
inline constexpr double sparse_error_share = 0.02;

// Solving it

/// A smaller relative gap is beyond double precision, and is not aimed for.
inline constexpr double least_gap = 1e-14;
/// A stall with a smaller error is never worth a slow finish in extended precision.
inline constexpr double least_acceptable_error = 1e-12;
/// A solution with this error or more gives no value.
inline constexpr double useless_error = 1e-3;

// Reading the moments

/// Eigenvalues below this * the largest are rounding, however accurate the solution.
inline constexpr double least_eigenvalue_noise = 1e-13;
/// At least this is added to each squared pivot of a moment matrix, which may be singular.
inline constexpr double least_pivot_noise = 1e-11;
/// Moments are divided by a mass of at least this.
inline constexpr double least_mass = 1e-100;
/// Gaussian draws leave out the directions whose pivot in the covariance is smaller.
inline constexpr double least_variance = 1e-12;

// Gluing points from cliques

/// A real of a smaller variance has one value.
inline constexpr double point_variance = 1e-7;
/// Smaller probabilities are rounding.
inline constexpr double least_probability = 1e-10;
/// The weights in a clique's fit, beside 1 for a moment that the opponent or a row would exploit: of the other moments
/// that the problem uses, of the rest, and of the marginals.
inline constexpr double used_moment_weight = 1e-2;
inline constexpr double unused_moment_weight = 1e-5;
inline constexpr double marginal_weight = 10;
/// A clique's point may break a constraint by this much, which a projection makes good.
inline constexpr double clique_violation = 1e-4;
/// A clique is far from any distribution when the fit misses a moment in use by more.
inline constexpr double clique_misfit = 0.1;
/// A distribution on a clique stops branching at so many points.
inline constexpr int most_outcomes = 48;
/// The atoms of a glued mixture: where a clique is that far, and at most, times the side's moments.
inline constexpr int atoms_when_loose = 100;
inline constexpr double most_atom_moments = 4e6;
/// Where one point will do, or the mixture is loose, so many are drawn and descend.
inline constexpr int glued_draws = 16;
/// Repairs and descents get this many times the effort of the relaxation.
inline constexpr double polishing_share = 2;
/// Newton's method takes the place of a descent that is this many times as long, and of that many projections.
inline constexpr double newton_advantage = 3;
/// A glued mixture is loose when it loses this many times the tolerance, and misses a moment by the next.
inline constexpr double loose_loss = 2;
inline constexpr double loose_mismatch = 1e-5;
/// The shares of the mass below which atoms are dropped, from bold to timid.
inline constexpr std::array light_atoms{1e-6, 1e-8, 1e-10};

// Newton's method on a sparse point, with the objective and each rule scaled to a largest coefficient of 1

/// The barrier starts low, so that the point stays near its start. A whole step takes the third share off it.
inline constexpr double first_barrier = 1e-4;
inline constexpr double last_barrier = 1e-12;
inline constexpr double barrier_fall = 0.8;
/// A step goes this share of the way to the boundary at most, and moves no coordinate further than the next.
inline constexpr double to_boundary = 0.99;
inline constexpr double longest_polish_move = 0.5;
/// The range of the Hessian's shift, and what each rule's diagonal gains, so that any order of elimination will do.
inline constexpr double least_polish_shift = 1e-6;
inline constexpr double most_polish_shift = 1e8;
inline constexpr double polish_rule_give = 1e-9;
/// A real this near an end of its range is at that end.
inline constexpr double polish_snap = 1e-8;
inline constexpr int usual_polish_steps = 30;
inline constexpr int most_polish_steps = 100;
/// In seconds, from those of one factorisation and solve. Forming the matrix takes longer than they do.
inline constexpr double polish_effort(double linear_algebra) { return usual_polish_steps * 3 * linear_algebra; }

// Fitting a mixture to them

/// A fit aims for at most this residual, even where the bound would bear more.
inline constexpr double largest_fit_goal = 1e-7;
/// The side's own rows bear a mismatch of each moment up to this * max(1, mass).
inline constexpr double harmless_mismatch = 1e-6;
/// A Gauss-Newton step leaves out the directions weaker than this * the strongest, along which it would be too long.
inline constexpr double gauss_newton_cutoff = 1e-7;
/// A mixture meets its rows when |residual| <= this * the largest bound, with rows scaled to a largest coefficient
/// of 1.
inline constexpr double row_fit_goal = 1e-11;
/// A row gives way to a mixture that misses it by less than this * (1 + |bound|).
inline constexpr double row_allowance = 1e-6;
/// An atom's neighbours lie at ten times the misfit, but between these distances.
inline constexpr double nearest_neighbour = 1e-4;
inline constexpr double farthest_neighbour = 0.1;

struct Merging {
  double distance;  ///< atoms within it in each coordinate become one
  double light;     ///< an atom below this share of the heaviest is dropped
  double reach;     ///< constraints this near to active become active, and coordinates this near become equal
};
/// From bold to timid. The first that does no harm is taken.
inline constexpr std::array<Merging, 4> mergings{
    {{5e-2, 1e-3, 1e-3}, {1e-2, 1e-5, 1e-5}, {1e-4, 1e-7, 1e-7}, {1e-7, 1e-10, 0}}};

/// Atoms stay where they are if the dense slopes of the moments at one of them would have more entries.
inline constexpr double most_slopes = 4e6;
/// They also stay if the step would end after the time limit, unless it takes less than this.
inline constexpr double unchecked_seconds = 0.03;
/// The seconds of a factorisation of a dense matrix, which nothing can interrupt.
inline constexpr double dense_effort(double rows, double columns) {
  return 1e-9 * rows * columns * (rows < columns ? rows : columns);
}

}  // namespace motzkin::hierarchy::tuning
