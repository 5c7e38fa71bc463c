#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace motzkin {

/// Of an entry of a symmetric matrix, in either triangle.
struct MatrixPlace {
  int row;
  int column;
};

/// The graph of a symmetric matrix: for each row, its entries off the diagonal, each once.
class SymmetricPattern {
 public:
  SymmetricPattern(int order, const std::vector<MatrixPlace>& places);

  int order() const { return static_cast<int>(starts_.size()) - 1; }
  std::span<const int> neighbours(int row) const {
    return std::span(neighbours_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<int> neighbours_;
};

}  // namespace motzkin
