#include "numeric/modular/digit_matrix.hpp"

#include <algorithm>
#include <array>

#include "numeric/linalg/simd.hpp"
#include "numeric/modular/modular_inverse.hpp"
#include "numeric/modular/tuning.hpp"

namespace motzkin::modular {
namespace {

constexpr std::size_t panel_rows = 32;

std::size_t in_whole_panels(int rows) { return (rows + panel_rows - 1) / panel_rows * panel_rows; }

template <int Doubles>
void add_panel_product(const float* panel, const double* x, int columns, std::int64_t* sums) {
  for (int first = 0; first < columns; first += exact_products) {
    simd::Pack<double, panel_rows, Doubles> pack;
    std::array<double, panel_rows> wide;
    for (int j = first; j < std::min(first + exact_products, columns); ++j, panel += panel_rows) {
#pragma GCC unroll 32
      for (std::size_t i = 0; i < panel_rows; ++i) wide[i] = panel[i];
      pack.add_multiple(x[j], wide.data());
    }
    pack.store(wide.data());
    for (std::size_t i = 0; i < panel_rows; ++i) sums[i] += static_cast<std::int64_t>(wide[i]);
  }
}

}  // namespace

void DigitMatrix::pack(const Entry& entry) {
  panels_[(entry.row / panel_rows * size_ + entry.column) * panel_rows + entry.row % panel_rows] =
      static_cast<float>(entry.digit);
}

void DigitMatrix::set(int row, int column, int digit) {
  if (digit == 0) return;
  if (!panels_.empty()) return pack({row, column, digit});
  listed_.push_back({row, column, digit});
  if (listed_.size() * tuning::sparse_ratio <= in_whole_panels(size_) * size_) return;
  panels_.resize(in_whole_panels(size_) * size_);
  for (const Entry& entry : listed_) pack(entry);
  listed_ = std::vector<Entry>();
}

void DigitMatrix::multiply(const std::vector<double>& x, std::vector<std::int64_t>& sums) const {
  sums.assign(in_whole_panels(size_), 0);
  for (const Entry& entry : listed_) sums[entry.row] += static_cast<std::int64_t>(entry.digit * x[entry.column]);
  if (panels_.empty()) return;
  simd::run([&](auto width) {
    for (std::size_t top = 0; top < sums.size(); top += panel_rows)
      add_panel_product<decltype(width)::value>(&panels_[top * size_], x.data(), size_, &sums[top]);
  });
}

}  // namespace motzkin::modular
