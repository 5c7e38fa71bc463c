#pragma once

// Tolerances of the interior-point method on cells, for data scaled to about 1, and its models of effort in seconds.

namespace motzkin::cells::tuning {

/// The proximal term on the multipliers and the scalars. Eliminating one side loses the machine's precision over its
/// square, which the refinement must be able to win back.
inline constexpr double proximal_weight = 1e-9;
/// Each diagonal entry grows by this share, and by the next factor more whenever a pivot fails.
inline constexpr double least_pivot_share = 1e-15;
inline constexpr double pivot_share_growth = 100;
inline constexpr double largest_pivot_share = 1e-4;
inline constexpr int refinements = 2;

/// A step goes this share of the way to the boundary, which is found to about the next factor.
inline constexpr double to_boundary = 0.95;
inline constexpr double step_resolution = 0.97;
/// A solve ends after so many steps, or after a few in a row that gain less than that share of the error.
inline constexpr int most_steps = 80;
inline constexpr int most_idle_steps = 5;
inline constexpr double least_gain = 0.02;
/// Mehrotra's correction misleads where the predictor reaches only a short way. Its weight is the square of this times
/// that reach.
inline constexpr double correction_per_reach = 3;
/// A shorter step among the first few shows a start too near the boundary. It then moves that much further inside.
inline constexpr double shortest_step = 0.04;
inline constexpr int steps_of_start = 6;
inline constexpr double loosening = 10;
inline constexpr int most_loosenings = 10;
/// A scalar starts no nearer to its cap than this share.
inline constexpr double furthest_start = 0.9;
/// A start takes the costs to be this large beside the weights of the cells in use.
inline constexpr double usual_cost = 0.03;

/// An image that has fewer places than this share of the features is added entry by entry, and not by a dense product.
inline constexpr double narrow_share = 0.25;
/// With a larger share of entries, the features are formed by dense products.
inline constexpr double dense_share = 0.1;
/// So many columns wait for one dense product, which fills that many columns of the triangle at a time.
inline constexpr int batch_columns = 256;
inline constexpr int band_columns = 128;

/// A row that elimination leaves with less of its size depends on the others.
inline constexpr double dependent_row = 1e-14;

/// A projection on the completely positive cone moves each column so often. The curvature along a column is twice its
/// square, and across it once, plus about twice the distance to the target. No square falls below that share of
/// that distance.
inline constexpr int factor_sweeps = 2;
inline constexpr double column_damping = 1.5;
inline constexpr double rest_damping = 2;
inline constexpr double lightest_column = 1e-4;
inline constexpr double projection_effort(double order, double columns, double entries) {
  return 1e-10 * order * order * columns + entries * (1e-8 + 4e-10 * order);
}

inline constexpr double dense_effort_per_multiplication = 5e-11;
inline constexpr double sparse_effort_per_multiplication = 5e-10;
/// One step's work on a cell with that many unknowns and places.
inline constexpr double cell_effort(double unknowns, double places) {
  return 6e-7 + unknowns * (3e-7 + 6e-9 * unknowns + 3e-9 * places);
}

}  // namespace motzkin::cells::tuning
