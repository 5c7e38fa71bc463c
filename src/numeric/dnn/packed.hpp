#pragma once

#include <algorithm>

#include "numeric/dnn/panel.hpp"
#include "numeric/linalg/matrix.hpp"

namespace motzkin::dnn {

/// A symmetric matrix, as its upper triangle column by column. Entry 0 is the corner.
using Packed = Vector;

inline int packed_size(int order) { return order * (order + 1) / 2; }
inline int packed_index(int i, int j) { return packed_size(std::max(i, j)) + std::min(i, j); }

inline Panel<double> unpacked(const Packed& matrix, int order) {
  Panel<double> full(order, order);
  for (int j = 0, index = 0; j < order; ++j) {
    for (int i = 0; i <= j; ++i) full(i, j) = full(j, i) = matrix[index++];
  }
  return full;
}

}  // namespace motzkin::dnn
