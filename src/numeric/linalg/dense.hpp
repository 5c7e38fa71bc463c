#pragma once

#include <vector>

#include "numeric/linalg/kernels.hpp"
#include "numeric/linalg/matrix.hpp"
#include "numeric/linalg/tuning.hpp"

// Decompositions of whole matrices in double precision.
namespace motzkin {

/// OpenBLAS wakes its threads even for tiny decompositions, which on a busy machine costs milliseconds each time.
int threads_for(const Matrix& a);

/// op(a) op(b)
Matrix product(const Matrix& a, const Matrix& b, Op op_a = Op::Plain, Op op_b = Op::Plain);
Vector product(const Matrix& a, const Vector& x, Op op = Op::Plain);
double dot(const Vector& x, const Vector& y);
double largest_magnitude(const Vector& values);
bool are_finite(const Vector& values);
Matrix from_columns(const std::vector<Vector>& columns, int rows);

struct Spectrum {
  Vector values;   ///< falling
  Matrix vectors;  ///< one a column; empty unless asked for
};
Spectrum symmetric_eigen(Matrix a, bool with_vectors = true);

/// The shortest x that minimises |a x - b|. Directions weaker than `cutoff` times the strongest are left out.
Vector least_squares(Matrix a, Vector b, double cutoff = tuning::least_squares_cutoff);

/// Rows r with sum r'r = a but for pivots below the tolerance. Row k is zero at order[0..k).
struct PivotedFactor {
  std::vector<int> order;
  std::vector<Vector> rows;
};
PivotedFactor pivoted_cholesky(Matrix a, double tolerance);

}  // namespace motzkin
