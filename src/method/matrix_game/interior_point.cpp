#include "method/matrix_game/interior_point.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/support/count.hpp"
#include "method/matrix_game/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::matrix_games {
namespace {

double sum_of(const Vector& numbers) { return std::accumulate(numbers.begin(), numbers.end(), 0.0); }

/// Infinite if nothing falls.
double longest_step(const Vector& from, const Vector& direction) {
  double step = HUGE_VAL;
  for (int i = 0; i < count(from); ++i) {
    if (direction[i] < 0) step = std::min(step, -from[i] / direction[i]);
  }
  return step;
}

}  // namespace

InteriorPoint::InteriorPoint(const ScaledPayoffs<double>& payoffs, const Control& control)
    : control_(control),
      shorter_(payoffs.rows() <= payoffs.columns() ? Role::Maximizer : Role::Minimizer),
      payoffs_(std::min(payoffs.rows(), payoffs.columns()), std::max(payoffs.rows(), payoffs.columns())),
      factor_(payoffs_.rows(), payoffs_.rows()) {
  for (int i = 0; i < payoffs.rows(); ++i) {
    const Vector row = payoffs.row(i);
    for (int j = 0; j < count(row); ++j) {
      const double entry = std::clamp(row[j], -tuning::largest_interior_payoff, tuning::largest_interior_payoff);
      is_clipped_ = is_clipped_ || entry != row[j];
      shorter_ == Role::Maximizer ? payoffs_(i, j) = entry : payoffs_(j, i) = -entry;
    }
  }
  auto& [x, y] = point_;
  x.weights.assign(payoffs_.rows(), 1.0 / payoffs_.rows());
  y.weights.assign(payoffs_.columns(), 1.0 / payoffs_.columns());
  x.slacks = product(payoffs_, y.weights);
  y.slacks = product(payoffs_, x.weights, Op::Transposed);
  const double most = std::ranges::max(x.slacks);
  const double least = std::ranges::min(y.slacks);
  const double margin = std::max(most - least, tuning::interior_gap) / 2;
  for (double& slack : x.slacks) slack = most - slack + margin;
  for (double& slack : y.slacks) slack = slack - least + margin;
}

double InteriorPoint::gap(const Point& point) {
  return dot(point.x.weights, point.x.slacks) + dot(point.y.weights, point.y.slacks);
}

bool InteriorPoint::factor() {
  const int rows = payoffs_.rows();
  const int columns = payoffs_.columns();
  ratios_.resize(columns);
  for (int j = 0; j < columns; ++j) ratios_[j] = point_.y.weights[j] / point_.y.slacks[j];
  const double total = sum_of(ratios_);
  mean_ = product(payoffs_, ratios_);
  for (double& entry : mean_) entry /= total;

  // B'x tends to 0. A multiple of the matrix of ones makes up for that, and changes no step.
  std::ranges::fill(factor_.values(), total / rows);
  for (int i = 0; i < rows; ++i) factor_(i, i) += point_.x.slacks[i] / point_.x.weights[i];
  Matrix scaled(rows, std::min(columns, tuning::gram_columns));
  for (int first = 0; first < columns; first += scaled.columns()) {
    control_.check();
    const int width = std::min(scaled.columns(), columns - first);
    for (int j = 0; j < width; ++j) {
      const double root = std::sqrt(ratios_[first + j]);
      const double* from = payoffs_.column(first + j);
      double* to = scaled.column(j);
#pragma omp simd
      for (int i = 0; i < rows; ++i) to[i] = root * (from[i] - mean_[i]);
    }
    add_gram(rows, width, 1, view(scaled).read(), view(factor_));
  }
  control_.spend(tuning::effort_per_product * rows * rows * (columns / 2.0 + rows / 6.0));
  if (!cholesky(rows, rows, view(factor_), &control_)) return false;
  solved_ones_ = solved(Vector(rows, 1));
  return true;
}

Vector InteriorPoint::solved(Vector right_side) const {
  const int size = count(right_side);
  for (const Op op : {Op::Plain, Op::Transposed})
    solve_triangular(size, 1, read(factor_), op, {right_side.data(), size});
  return right_side;
}

InteriorPoint::Point InteriorPoint::direction(const Vector& for_x, const Vector& for_y) const {
  const auto& [x, y] = point_;
  Point step;
  Vector& dy = step.y.weights = for_y;
  for (int j = 0; j < count(dy); ++j) dy[j] /= y.slacks[j];
  const double surplus = sum_of(dy);
  Vector right_side = product(payoffs_, dy);
  for (int i = 0; i < count(right_side); ++i) right_side[i] += for_x[i] / x.weights[i] - surplus * mean_[i];

  Vector& dx = step.x.weights = solved(std::move(right_side));
  add_scaled(count(dx), -sum_of(dx) / sum_of(solved_ones_), solved_ones_.data(), dx.data());
  const double dw = dot(mean_, dx) - surplus / sum_of(ratios_);
  Vector& dt = step.y.slacks = product(payoffs_, dx, Op::Transposed);
  for (int j = 0; j < count(dy); ++j) dy[j] -= ratios_[j] * (dt[j] -= dw);

  // Any dv keeps the slacks true. This one meets the equations on average.
  Vector& ds = step.x.slacks = product(payoffs_, dy);
  const double dv = sum_of(for_x) - dot(x.slacks, dx) + dot(x.weights, ds);
  for (double& change : ds) change = dv - change;
  return step;
}

InteriorPoint::Point InteriorPoint::moved(const Point& direction, double share) const {
  Point point = point_;
  // One player's weights decide the other's slacks, so these move together.
  for (const auto& [own, other] : {std::pair(&Point::x, &Point::y), {&Point::y, &Point::x}}) {
    Vector& weights = (point.*own).weights;
    Vector& slacks = (point.*other).slacks;
    const double length = std::min({1.0, share * longest_step(weights, (direction.*own).weights),
                                    share * longest_step(slacks, (direction.*other).slacks)});
    add_scaled(count(weights), length, (direction.*own).weights.data(), weights.data());
    add_scaled(count(slacks), length, (direction.*other).slacks.data(), slacks.data());
  }
  return point;
}

bool InteriorPoint::step() {
  const double present = gap(point_);
  if (present <= tuning::interior_gap || iterations_++ == tuning::most_iterations || !factor()) return false;
  const auto changes = [](const Side& side, double target, const Side* predicted) {
    Vector amounts(side.weights.size());
    for (int i = 0; i < count(amounts); ++i) {
      amounts[i] = target - side.weights[i] * side.slacks[i];
      if (predicted != nullptr) amounts[i] -= predicted->weights[i] * predicted->slacks[i];
    }
    return amounts;
  };
  const Point predicted = direction(changes(point_.x, 0, nullptr), changes(point_.y, 0, nullptr));
  const double target =
      std::pow(gap(moved(predicted, 1)) / present, 3) * present / (payoffs_.rows() + payoffs_.columns());
  Point next = moved(direction(changes(point_.x, target, &predicted.x), changes(point_.y, target, &predicted.y)),
                     tuning::step_share);
  if (!std::isfinite(gap(next))) return false;
  point_ = std::move(next);
  return true;
}

std::vector<int> InteriorPoint::support(Role role) const {
  const Side& own = side(role);
  std::vector<int> strategies = all_indices(count(own.weights));
  std::ranges::stable_sort(strategies, std::greater(), [&](int i) { return own.weights[i]; });
  const int heaviest = strategies[0];
  std::erase_if(strategies, [&](int i) { return i != heaviest && own.weights[i] < own.slacks[i]; });
  return strategies;
}

std::optional<double> InteriorPoint::bound(Role role) const {
  if (is_clipped_) return std::nullopt;
  const double secured = role == shorter_ ? std::ranges::min(product(payoffs_, point_.x.weights, Op::Transposed))
                                          : std::ranges::max(product(payoffs_, point_.y.weights));
  return shorter_ == Role::Maximizer ? secured : -secured;
}

}  // namespace motzkin::matrix_games
