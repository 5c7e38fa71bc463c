#pragma once

#include <array>
#include <numeric>

namespace motzkin {

/// For the hints of the checkers, which link no BLAS. Several sums run side by side, so that they vectorise.
inline double inner_product(const double* left, const double* right, int length) {
  constexpr int lanes = 8;
  std::array<double, lanes> sums{};
  int k = 0;
  for (; k + lanes <= length; k += lanes) {
    for (int lane = 0; lane < lanes; ++lane) sums[lane] += left[k + lane] * right[k + lane];
  }
  for (; k < length; ++k) sums[0] += left[k] * right[k];
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

}  // namespace motzkin
