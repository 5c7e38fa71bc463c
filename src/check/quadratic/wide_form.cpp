#include "check/quadratic/wide_form.hpp"

#include <cmath>

#include "base/algebra/inner_product.hpp"
#include "base/support/count.hpp"

namespace motzkin::quadratic {

Wide WideForm::floor(const Control& control) const {
  const Wide termwise = floor_without(Factor(order_), control).value();
  const std::optional<Factor> factor = rounded_factor(control);
  return factor ? std::max(termwise, floor_without(*factor, control).value_or(termwise)) : termwise;
}

/// The constant comes last, and gets no square of its own. Each row is shorter than 2^61.
std::optional<WideForm::Factor> WideForm::rounded_factor(const Control& control) const {
  constexpr double longest_squared = 0x1p121;
  std::vector<std::vector<double>> rows(order_);
  Factor factor(order_);
  for (int step = 1; step <= order_; ++step) {
    control.check();
    const int i = step % order_;
    std::vector<double>& row = rows[i];
    for (int j = 1; j < step; ++j) {
      const double entry = static_cast<double>((*this)(i, j)) / 2;
      row.push_back((entry - inner_product(row.data(), rows[j].data(), j - 1)) / rows[j].back());
    }
    if (i > 0) {
      const double pivot = static_cast<double>((*this)(i, i)) - inner_product(row.data(), row.data(), count(row));
      if (!(pivot > 0)) return std::nullopt;
      row.push_back(std::sqrt(pivot));
    }
    if (!(inner_product(row.data(), row.data(), count(row)) < longest_squared)) return std::nullopt;
    for (const double entry : row) factor[i].push_back(static_cast<std::int64_t>(entry));
  }
  return factor;
}

std::optional<Wide> WideForm::floor_without(const Factor& factor, const Control& control) const {
  constexpr Wide lowest = -(Wide{1} << 125);  // so that no sum overflows
  Wide least = 0;
  for (int i = 0; i < order_; ++i) {
    control.check();
    for (int j = 0; j <= i; ++j) {
      Wide gram = 0;
      const std::size_t shared = std::min(factor[i].size(), factor[j].size());
      for (std::size_t k = 0; k < shared; ++k) gram += Wide{factor[i][k]} * factor[j][k];
      const Wide rest = (*this)(i, j) - (i == j ? gram : 2 * gram);
      if (i == 0 || rest < 0) least += rest;
      if (least < lowest) return std::nullopt;
    }
  }
  return least;
}

}  // namespace motzkin::quadratic
