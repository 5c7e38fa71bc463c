#pragma once

#include <algorithm>
#include <cmath>
#include <span>

// The Jordan algebra of the cone x0 >= |x1|, as in Vandenberghe's "The CVXOPT linear and quadratic cone program
// solvers". In one dimension it is ordinary arithmetic.
namespace motzkin::conic {

using Part = std::span<double>;
using ConstPart = std::span<const double>;

inline double tail_product(ConstPart x, ConstPart y) {
  double sum = 0;
  for (std::size_t i = 1; i < x.size(); ++i) sum += x[i] * y[i];
  return sum;
}

/// The least eigenvalue, which is positive inside the cone.
inline double depth(ConstPart x) { return x[0] - std::sqrt(tail_product(x, x)); }
inline double determinant(ConstPart x) { return depth(x) * (2 * x[0] - depth(x)); }

/// sum += factor * (x o y)
inline void add_jordan_product(double factor, ConstPart x, ConstPart y, Part sum) {
  sum[0] += factor * (x[0] * y[0] + tail_product(x, y));
  for (std::size_t i = 1; i < x.size(); ++i) sum[i] += factor * (x[0] * y[i] + y[0] * x[i]);
}

/// Replaces y by the u with x o u = y.
inline void divide(ConstPart x, Part y) {
  y[0] = (x[0] * y[0] - tail_product(x, y)) / determinant(x);
  for (std::size_t i = 1; i < x.size(); ++i) y[i] = (y[i] - y[0] * x[i]) / x[0];
}

/// The longest step from an inner point that stays in the cone.
inline double longest_step(ConstPart x, ConstPart step) {
  if (x.size() == 1) return step[0] < 0 ? -x[0] / step[0] : HUGE_VAL;
  const double root = std::sqrt(determinant(x));
  const double head = (x[0] * step[0] - tail_product(x, step)) / root;
  const double factor = (head + step[0]) / (x[0] + root);
  double squares = 0;
  for (std::size_t i = 1; i < x.size(); ++i) squares += std::pow(step[i] - factor * x[i], 2);
  const double fall = (std::sqrt(squares) - head) / root;
  return fall > 0 ? 1 / fall : HUGE_VAL;
}

/// Finds the scaling W with W z = W^-1 s. It is the returned size times the hyperbolic rotation that takes (1, 0) to w.
inline double find_scaling(ConstPart s, ConstPart z, Part w) {
  const double of_s = std::sqrt(determinant(s));
  const double of_z = std::sqrt(determinant(z));
  const double twice_gamma = std::sqrt(2 + 2 * (s[0] * z[0] + tail_product(s, z)) / (of_s * of_z));
  for (std::size_t i = 1; i < s.size(); ++i) w[i] = (s[i] / of_s - z[i] / of_z) / twice_gamma;
  w[0] = std::sqrt(1 + tail_product(w, w));
  return std::sqrt(of_s / of_z);
}

/// x = W x for the power 1, and W^-1 x for -1.
inline void scale(double size, ConstPart w, int power, Part x) {
  const double factor = power > 0 ? size : 1 / size;
  const double along = tail_product(w, x);
  const double shift = power * x[0] + along / (1 + w[0]);
  x[0] = factor * (w[0] * x[0] + power * along);
  for (std::size_t i = 1; i < x.size(); ++i) x[i] = factor * (x[i] + shift * w[i]);
}

}  // namespace motzkin::conic
