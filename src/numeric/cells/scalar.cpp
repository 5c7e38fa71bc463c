#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/cells/cell.hpp"
#include "numeric/cells/tuning.hpp"

namespace motzkin::cells {
namespace {

/// The room cap + sign * x, and its price.
struct End {
  double sign = 1;
  double price = 0;
  double price_step = 0;
};

class Scalar : public Cell {
 public:
  explicit Scalar(double cap) : Cell(1), cap_(cap) {}

  int degree() const override { return 2; }

  void centre(const Vector& /*costs*/, double product, double /*ratio*/) override {
    values_[0] = std::clamp(values_[0], -tuning::furthest_start * cap_, tuning::furthest_start * cap_);
    for (End& end : ends_) end.price = product / room(end, 0);
  }

  double linearise(const Vector& costs) override {
    double curvature = tuning::proximal_weight;
    residual_ = costs[0];
    for (const End& end : ends_) {
      curvature += end.price / room(end, 0);
      residual_ -= end.sign * end.price;
    }
    response_(0, 0) = 1 / curvature;
    return std::abs(residual_);
  }

  void aim(double product, double correction) override {
    double fall = -residual_;
    for (End& end : ends_) {
      const double second_order = correction * end.sign * step_[0] * end.price_step;
      end.price_step = (product - second_order) / room(end, 0) - end.price;
      fall += end.sign * end.price_step;
    }
    step_[0] = 0;
    move(fall);
  }

  void lower_costs(const Vector& fall) override { move(fall[0]); }

  bool allows(double length) override {
    return std::ranges::all_of(
        ends_, [&](const End& end) { return room(end, length) > 0 && end.price + length * end.price_step > 0; });
  }

  double complementarity(double length) const override {
    double sum = 0;
    for (const End& end : ends_) sum += room(end, length) * (end.price + length * end.price_step);
    return sum;
  }

  void advance(double length) override {
    values_[0] += length * step_[0];
    for (End& end : ends_) end.price += length * end.price_step;
  }

 private:
  double room(const End& end, double length) const { return cap_ + end.sign * (values_[0] + length * step_[0]); }

  void move(double fall) {
    const double rise = response_(0, 0) * fall;
    for (End& end : ends_) end.price_step -= end.sign * rise * end.price / room(end, 0);
    step_[0] += rise;
  }

  double cap_;
  double residual_ = 0;
  std::array<End, 2> ends_{End{1}, End{-1}};
};

}  // namespace

std::unique_ptr<Cell> scalar(double cap) { return std::make_unique<Scalar>(cap); }

}  // namespace motzkin::cells
