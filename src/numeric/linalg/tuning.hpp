#pragma once

namespace motzkin::tuning {

// Tolerances

/// By default, least squares leaves out the directions that are weaker than this times the strongest.
inline constexpr double least_squares_cutoff = 1e-11;
/// A column is dependent when |its part outside the active span| <= this * |column|.
inline constexpr double dependent_column = 1e-11;
/// A nonnegative fit is optimal when column . residual <= this * |column| |target| for every column.
inline constexpr double nonnegative_fit_optimality = 1e-15;
/// The inequalities of a least-distance problem conflict when the last entry of the dual residual is below this.
inline constexpr double least_distance_infeasibility = 1e-12;
/// Keeps the ratio test from dividing 0 by 0.
inline constexpr double least_ratio_divisor = 1e-300;

// Sparse factors

/// A row of a matrix of order n is dense, and is ordered last, when it has more than this * sqrt(n) entries.
inline constexpr double dense_row_factor = 10;
/// A supernode is at most this wide. That is enough for fast products, and the unused triangle stays small.
inline constexpr int widest_supernode = 128;
/// A supernode may store so many zeros, and this share of its entries more, to become wider.
inline constexpr double free_zeros = 4;
inline constexpr double share_of_zeros = 0.12;
/// An update of fewer multiplications is faster by plain loops than by BLAS.
inline constexpr double least_multiplications_for_blas = 300;
/// The seconds that a supernode takes to factor and to update the later ones, with `below` rows under its triangle.
inline double supernode_effort(double width, double below) {
  const double multiplications = width * (width * width / 6 + below * (width + below) / 2);
  return 6e-8 + 4e-9 * width * (width + below) + 5e-10 * below * below + 6e-11 * multiplications;
}
inline constexpr double effort_per_place = 2e-9;
inline double substitution_effort(double rows, double entries) { return 2e-8 * rows + 1e-9 * entries; }

// The least work that repays the barriers of a team of threads

/// Of a matrix that multiplies a vector.
inline constexpr double least_entries_to_share = 1e5;
/// Of a product or a triangular solve.
inline constexpr double least_multiplications_to_share = 2e6;
/// Multiplications of a LAPACK decomposition, which has many barriers.
inline constexpr double least_decomposition_to_share = 1e8;
/// A team is watched for that many seconds, and dropped if it has waited for a core for that share of them.
inline constexpr double shortest_watch = 0.02;
inline constexpr double crowded_share = 0.4;

// The work between two looks at the limits

template <class Real>
inline constexpr double multiplications_per_band = sizeof(Real) > sizeof(double) ? 1e8 : 4e9;
inline constexpr double entries_read_per_panel = 3e8;
inline constexpr double entries_between_checks = 1e5;

}  // namespace motzkin::tuning
