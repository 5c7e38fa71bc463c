#include "check/quadratic/wide_form.hpp"

#include <cmath>

#include "base/algebra/inner_product.hpp"
#include "base/support/count.hpp"

namespace motzkin::quadratic {
namespace {

// These keep every sum within 128 bits.
constexpr double longest_row_squared = 0x1p121;
constexpr double steepest_slope = 0x1p121;
constexpr Wide lowest_rest = -(Wide{1} << 125);

std::optional<std::vector<std::int64_t>> rounded_row(const std::vector<double>& row) {
  if (!(inner_product(row.data(), row.data(), count(row)) < longest_row_squared)) return std::nullopt;
  std::vector<std::int64_t> whole(row.size());
  std::ranges::transform(row, whole.begin(), [](double entry) { return static_cast<std::int64_t>(entry); });
  return whole;
}

/// The second is no longer than the first.
Wide gram_entry(const std::vector<std::int64_t>& first, const std::vector<std::int64_t>& second) {
  Wide sum = 0;
  for (std::size_t k = 0; k < second.size(); ++k) sum += Wide{first[k]} * second[k];
  return sum;
}

}  // namespace

FormFloors::FormFloors(WideForm form, const Control& control) : form_(std::move(form)), on_box_(form_(0, 0)) {
  std::vector<double> slopes;
  for (int i = 1; i < form_.order(); ++i) {
    slopes.push_back(static_cast<double>(form_(i, 0)) / 2);
    for (int j = 0; j <= i; ++j) on_box_ += std::min<Wide>(form_(i, j), 0);
  }
  if (find_factor(control)) rest_ = rest_of_products(control);
  if (!rest_) return;
  constants_ = solved(std::move(slopes), 0);
  on_box_ = std::max(on_box_, floor_with(constants_, 0, 0).value_or(on_box_));
}

/// By the rows of the factor so far. The entries before `first` are 0.
std::vector<double> FormFloors::solved(std::vector<double> right, int first) const {
  for (int j = first; j < count(factor_); ++j)
    right[j] = (right[j] - inner_product(&right[first], &factor_[j][first], j - first)) / factor_[j].back();
  return right;
}

bool FormFloors::find_factor(const Control& control) {
  for (int i = 1; i < form_.order(); ++i) {
    control.check();
    std::vector<double> row(i);
    for (int j = 1; j < i; ++j) row[j - 1] = static_cast<double>(form_(i, j)) / 2;
    row = solved(std::move(row), 0);
    const double pivot = static_cast<double>(form_(i, i)) - inner_product(row.data(), row.data(), i - 1);
    if (!(pivot > 0)) return false;
    row.back() = std::sqrt(pivot);
    std::optional<Row> whole = rounded_row(row);
    if (!whole) return false;
    rounded_.push_back(*std::move(whole));
    factor_.push_back(std::move(row));
  }
  return true;
}

std::optional<Wide> FormFloors::rest_of_products(const Control& control) const {
  Wide least = 0;
  for (int i = 1; i < form_.order(); ++i) {
    control.check();
    for (int j = 1; j <= i; ++j) {
      least += std::min<Wide>(form_(i, j) - (i == j ? 1 : 2) * gram_entry(rounded_[i - 1], rounded_[j - 1]), 0);
      if (least < lowest_rest) return std::nullopt;
    }
  }
  return least;
}

/// Of the form plus slope times the variable of a place, by squares with these constants.
std::optional<Wide> FormFloors::floor_with(const std::vector<double>& constants, int place, Wide slope) const {
  const std::optional<Row> whole = rounded_row(constants);
  if (!whole) return std::nullopt;
  Wide least = rest_.value() + form_(0, 0) - gram_entry(*whole, *whole);
  for (int i = 1; i < form_.order(); ++i) {
    least += std::min<Wide>(form_(i, 0) + (i == place ? slope : 0) - 2 * gram_entry(*whole, rounded_[i - 1]), 0);
    if (least < lowest_rest) return std::nullopt;
  }
  return least;
}

std::vector<double> FormFloors::solved_axis(int place) const {
  std::vector<double> axis(constants_.size());
  axis[place - 1] = 1;
  return solved(std::move(axis), place - 1);
}

FormFloors::Spread FormFloors::spread_along(const std::vector<double>& axis) const {
  return {-inner_product(constants_.data(), axis.data(), count(axis)),
          inner_product(axis.data(), axis.data(), count(axis))};
}

FormFloors::Spread FormFloors::spread(int place) const { return rest_ ? spread_along(solved_axis(place)) : Spread(); }

/// With the factor L and the constants y, adding 2 s (t - end) makes them y + s u, where L u is the axis of t. The
/// floor then changes by -2 s (end + y'u) - s^2 u'u.
Wide FormFloors::on_slab(int place, bool is_upper, int steps, int width) const {
  if (!rest_) return on_box_;
  std::vector<double> moved = solved_axis(place);
  const auto [centre, variance] = spread_along(moved);
  const double half_slope = (centre - static_cast<double>(steps) / width) / variance;
  if (!(2 * std::abs(half_slope) < steepest_slope) || (half_slope < 0) != is_upper) return on_box_;
  for (int k = 0; k < count(moved); ++k) moved[k] = constants_[k] + half_slope * moved[k];
  const auto per_step = static_cast<Wide>(2 * half_slope / width);
  const std::optional<Wide> floor = floor_with(moved, place, per_step * width);
  return floor ? std::max(on_box_, *floor - per_step * steps) : on_box_;
}

}  // namespace motzkin::quadratic
