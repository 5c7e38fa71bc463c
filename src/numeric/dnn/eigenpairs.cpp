#include "numeric/dnn/eigenpairs.hpp"

#include <cfloat>
#include <cmath>

#include "base/support/count.hpp"
#include "numeric/linalg/simd.hpp"

namespace motzkin::dnn {
namespace {

/// Smaller squares are taken as 0, so that no quotient overflows.
constexpr double vanishing_square = 1e-200;

/// One sweep of QL with Wilkinson's shift on the rows from `top` to `bottom`.
template <class Register>
void sweep(Tridiagonal& t, int top, int bottom, Panel<double>& basis) {
  double* d = t.diagonal.data();
  double* e = t.beside.data();
  const int rows = basis.rows();
  const double tilt = (d[top + 1] - d[top]) / (2 * e[top]);
  double g = d[bottom] - d[top] + e[top] / (tilt + std::copysign(std::sqrt(tilt * tilt + 1), tilt));
  double sine = 1;
  double cosine = 1;
  double carry = 0;
  for (int i = bottom - 1; i >= top; --i) {
    const double f = sine * e[i];
    const double b = cosine * e[i];
    const double square = f * f + g * g;
    if (square < vanishing_square) {
      d[i + 1] -= carry;
      e[i + 1] = e[bottom] = 0;
      return;
    }
    e[i + 1] = std::sqrt(square);
    const double inverse = e[i + 1] * (1 / square);  // the root and the quotient run side by side
    sine = f * inverse;
    cosine = g * inverse;
    g = d[i + 1] - carry;
    const double r = (d[i] - g) * sine + 2 * cosine * b;
    carry = sine * r;
    d[i + 1] = g + carry;
    g = cosine * r - b;
    double* left = basis.column(i);
    double* right = basis.column(i + 1);
    for (int k = 0; k < rows; k += Register::size) {
      const typename Register::Type x = Register::at(left + k);
      const typename Register::Type y = Register::at(right + k);
      Register::at(right + k) = sine * x + cosine * y;
      Register::at(left + k) = cosine * x - sine * y;
    }
  }
  d[top] -= carry;
  e[top] = g;
  e[bottom] = 0;
}

}  // namespace

double make_reflector(const double* column, int first, int end, double* u) {
  double square = 0;
#pragma omp simd reduction(+ : square)
  for (int i = first; i < end; ++i) square += column[i] * column[i];
  std::fill(u, u + end, 0);
  if (square < vanishing_square) return 0;
  const double length = std::copysign(std::sqrt(square), column[first]);
  const double scale = 1 / std::sqrt(square + length * column[first]);
  for (int i = first; i < end; ++i) u[i] = scale * column[i];
  u[first] += scale * length;
  return -length;
}

void reflect_columns(Panel<double>& a, const double* u, int first, int end) {
  simd::run([&](auto width) {
    using Register = Lanes<double, width()>;
    const std::ptrdiff_t stride = a.stride();
    for (int i = 0; i < a.rows(); i += Register::size) {
      double* row = a.column(0) + i;
      typename Register::Type even{};
      typename Register::Type odd{};
      int j = first;
      for (; j + 1 < end; j += 2) {
        even += u[j] * Register::at(row + j * stride);
        odd += u[j + 1] * Register::at(row + (j + 1) * stride);
      }
      if (j < end) even += u[j] * Register::at(row + j * stride);
      even += odd;
      for (j = first; j < end; ++j) Register::at(row + j * stride) -= u[j] * even;
    }
  });
}

/// A reflection takes u w' + w u' from the matrix. The same pass multiplies the matrix by the next u.
Tridiagonal tridiagonalise(Panel<double> a, Panel<double>* basis, const Control& control) {
  const int n = a.rows();
  Tridiagonal t{Vector(n), Vector(n)};
  Panel<double> work(n, 4);
  double* u = work.column(0);
  double* w = work.column(1);
  double* next_u = work.column(2);
  double* next_w = work.column(3);
  for (int k = 0; k < n; ++k) {
    control.check();
    simd::run([&, n, k, u, w, next_u, next_w](auto width) {
      using Register = Lanes<double, width()>;
      double* pivot = a.column(k);
      for (int i = k; i < n; ++i) pivot[i] -= u[i] * w[k] + w[i] * u[k];
      t.diagonal[k] = pivot[k];
      t.beside[k] = make_reflector(pivot, k + 1, n, next_u);
      std::fill(next_w, next_w + n, 0);
      const int top = (k + 1) / Register::size * Register::size;
      for (int j = k + 1; j < n; ++j) {
        double* column = a.column(j);
        const double u_j = u[j];
        const double w_j = w[j];
        const double next_j = next_u[j];
        for (int i = top; i < n; i += Register::size) {
          const typename Register::Type entry =
              Register::at(column + i) - w_j * Register::at(u + i) - u_j * Register::at(w + i);
          Register::at(column + i) = entry;
          Register::at(next_w + i) += next_j * entry;
        }
      }
      double along = 0;
#pragma omp simd reduction(+ : along)
      for (int i = k + 1; i < n; ++i) along += next_u[i] * next_w[i];
      std::fill(next_w, next_w + k + 1, 0);
      for (int i = k + 1; i < n; ++i) next_w[i] -= along / 2 * next_u[i];
    });
    if (basis != nullptr) reflect_columns(*basis, next_u, k + 1, n);
    std::swap(u, next_u);
    std::swap(w, next_w);
  }
  return t;
}

Vector diagonalise(Panel<double> a, Panel<double>& basis, const Control& control) {
  constexpr int most_sweeps = 50;
  Tridiagonal t = tridiagonalise(std::move(a), &basis, control);
  const int n = count(t.diagonal);
  double norm = 0;
  for (int i = 0; i < n; ++i) norm = std::max(norm, std::abs(t.diagonal[i]) + std::abs(t.beside[i]));
  for (int top = 0; top < n; ++top) {
    control.check();
    for (int sweeps = 0; sweeps < most_sweeps; ++sweeps) {
      int bottom = top;
      while (std::abs(t.beside[bottom]) > n * DBL_EPSILON * norm) ++bottom;
      if (bottom == top) break;
      simd::run([&](auto width) { sweep<Lanes<double, width()>>(t, top, bottom, basis); });
    }
  }
  return std::move(t.diagonal);
}

}  // namespace motzkin::dnn
