#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "base/algebra/integers.hpp"
#include "base/support/control.hpp"

namespace motzkin::quadratic {

/// A quadratic with 128-bit coefficients, whose magnitudes must add up to less than 2^122. Place 0 stands for the
/// number 1, and the others for variables in [0, 1].
class WideForm {
 public:
  explicit WideForm(int order) : order_(order), coefficients_(index(order, 0)) {}

  int order() const { return order_; }
  Wide& operator()(int i, int j) { return coefficients_[index(std::max(i, j), std::min(i, j))]; }
  Wide operator()(int i, int j) const { return coefficients_[index(std::max(i, j), std::min(i, j))]; }

 private:
  static std::size_t index(std::size_t row, std::size_t column) { return row * (row + 1) / 2 + column; }

  int order_;
  std::vector<Wide> coefficients_;
};

/// Numbers that a form is at least. For a strictly convex form they are nearly its least values in all space: the
/// squares of a Cholesky factor, found in floating point and rounded to integers, are subtracted exactly, and the rest
/// is bounded term by term. A poor factor gives a weak floor, and never a false one.
class FormFloors {
 public:
  /// Throws Stopped.
  FormFloors(WideForm form, const Control& control);

  Wide on_box() const { return on_box_; }
  /// Where the variable of one place is at least steps / width, or else at most that. A multiple of that inequality is
  /// subtracted first.
  Wide on_slab(int place, bool is_upper, int steps, int width) const;

  /// A guess: with its variable at t, the form is at least on_box() + (t - centre)^2 / variance.
  struct Spread {
    double centre = 0;
    double variance = HUGE_VAL;
  };
  Spread spread(int place) const;

 private:
  using Row = std::vector<std::int64_t>;

  bool find_factor(const Control& control);
  std::optional<Wide> rest_of_products(const Control& control) const;
  std::optional<Wide> floor_with(const std::vector<double>& constants, int place, Wide slope) const;
  std::vector<double> solved_axis(int place) const;
  Spread spread_along(const std::vector<double>& axis) const;
  std::vector<double> solved(std::vector<double> right, int first) const;

  WideForm form_;
  // A row for each variable, with an entry for each square up to its own. Each is shorter than 2^61.
  std::vector<std::vector<double>> factor_;
  std::vector<Row> rounded_;
  std::vector<double> constants_;  // of the squares
  std::optional<Wide> rest_;       // what the terms of degree 2 still take
  Wide on_box_ = 0;
};

}  // namespace motzkin::quadratic
