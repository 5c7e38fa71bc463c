#include "numeric/linalg/symmetric_pattern.hpp"

#include <numeric>
#include <utility>

namespace motzkin {

SymmetricPattern::SymmetricPattern(int order, const std::vector<MatrixPlace>& places) : starts_(order + 2) {
  for (const auto& [row, column] : places) {
    if (row == column) continue;
    ++starts_[row + 2];
    ++starts_[column + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  neighbours_.resize(starts_.back());
  for (const auto& [row, column] : places) {
    if (row == column) continue;
    neighbours_[starts_[row + 1]++] = column;
    neighbours_[starts_[column + 1]++] = row;
  }
  starts_.pop_back();

  std::vector<int> last_row(order, -1);
  std::size_t kept = 0;
  for (int row = 0; row < order; ++row) {
    for (std::size_t k = std::exchange(starts_[row], kept); k < starts_[row + 1]; ++k) {
      if (std::exchange(last_row[neighbours_[k]], row) != row) neighbours_[kept++] = neighbours_[k];
    }
  }
  starts_.back() = kept;
  neighbours_.resize(kept);
}

}  // namespace motzkin
