#include "numeric/linalg/dense.hpp"

#include <lapack.h>

#include <algorithm>

#include "base/support/control.hpp"
#include "base/support/count.hpp"
#include "numeric/linalg/lapack_info.hpp"
#include "numeric/linalg/threads.hpp"
#include "numeric/linalg/tuning.hpp"

namespace motzkin {
namespace {

/// Calls a LAPACK routine twice: to ask for the size of its workspace, and to do the work.
template <class Routine>
void with_workspace(Routine routine) {
  double wanted = 0;
  routine(&wanted, -1);
  Vector workspace(static_cast<std::size_t>(wanted) + 1);
  routine(workspace.data(), count(workspace));
}

}  // namespace

int threads_for(const Matrix& a) {
  const double multiplications = 1.0 * a.rows() * a.columns() * std::min(a.rows(), a.columns());
  return multiplications < tuning::least_decomposition_to_share ? 1 : omp_get_max_threads();
}

Matrix product(const Matrix& a, const Matrix& b, Op op_a, Op op_b) {
  const int inner = op_a == Op::Plain ? a.columns() : a.rows();
  Matrix c(op_a == Op::Plain ? a.rows() : a.columns(), op_b == Op::Plain ? b.columns() : b.rows());
  add_product(c.rows(), c.columns(), inner, 1, view(a), op_a, view(b), op_b, view(c));
  return c;
}

Vector product(const Matrix& a, const Vector& x, Op op) {
  Vector y(op == Op::Plain ? a.rows() : a.columns());
  add_product(count(y), 1, count(x), 1, view(a), op, View<const double>{x.data(), count(x)}, Op::Plain,
              View<double>{y.data(), count(y)});
  return y;
}

double dot(const Vector& x, const Vector& y) { return dot(count(x), x.data(), y.data()); }

bool are_finite(const Vector& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

double largest_magnitude(const Vector& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

Matrix from_columns(const std::vector<Vector>& columns, int rows) {
  Matrix matrix(rows, count(columns));
  for (int j = 0; j < count(columns); ++j) std::copy_n(columns[j].begin(), rows, matrix.column(j));
  return matrix;
}

Spectrum symmetric_eigen(Matrix a, bool with_vectors) {
  const int n = a.rows();
  Spectrum spectrum{Vector(n), {}};
  if (n == 0) return spectrum;
  const ThreadScope threads(threads_for(a));
  // LAPACK's order is rising, so decompose the negative.
  for (double& value : a.values()) value = -value;
  std::vector<int> integers(5 * n + 3);
  const int integer_count = count(integers);
  int info = 0;
  with_workspace([&](double* work, int size) {
    LAPACK_dsyevd(with_vectors ? "V" : "N", "L", &n, a.data(), &n, spectrum.values.data(), work, &size, integers.data(),
                  &integer_count, &info);
  });
  if (!lapack_succeeded("dsyevd", info)) throw Stopped("an eigenvalue computation did not converge");
  for (double& value : spectrum.values) value = -value;
  if (with_vectors) spectrum.vectors = std::move(a);
  return spectrum;
}

Vector least_squares(Matrix a, Vector b, double cutoff) {
  const int m = a.rows();
  const int n = a.columns();
  if (m == 0 || n == 0) return Vector(n);
  const ThreadScope threads(threads_for(a));
  const int longer = std::max(m, n);
  const int one = 1;
  b.resize(longer);
  std::vector<int> order(n);
  int rank = 0;
  int info = 0;
  with_workspace([&](double* work, int size) {
    LAPACK_dgelsy(&m, &n, &one, a.data(), &m, b.data(), &longer, order.data(), &cutoff, &rank, work, &size, &info);
  });
  lapack_succeeded("dgelsy", info);  // it has no other way to fail
  b.resize(n);
  return b;
}

PivotedFactor pivoted_cholesky(Matrix a, double tolerance) {
  const int n = a.rows();
  PivotedFactor factor{std::vector<int>(n), {}};
  if (n == 0) return factor;
  const ThreadScope threads(threads_for(a));
  Vector work(2 * static_cast<std::size_t>(n));
  int rank = 0;
  int info = 0;
  LAPACK_dpstrf("L", &n, a.data(), &n, factor.order.data(), &rank, &tolerance, work.data(), &info);
  if (lapack_succeeded("dpstrf", info)) rank = n;  // otherwise it stopped at the rank that it reports
  for (int& index : factor.order) --index;
  for (int k = 0; k < rank; ++k) {
    Vector& row = factor.rows.emplace_back(n);
    for (int i = k; i < n; ++i) row[factor.order[i]] = a(i, k);
  }
  return factor;
}

}  // namespace motzkin
