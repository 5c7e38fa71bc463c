#include "method/flow/interior_point.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/support/count.hpp"
#include "method/flow/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::flow {
namespace {

int columns_of(const SkewProgram& program) { return count(program.starts) - 1; }

/// Each pair of different entries of a column of E.
template <class Visit>
void for_pairs(const SkewProgram& program, Visit visit) {
  for (int j = 0; j < columns_of(program); ++j) {
    for (std::size_t a = program.starts[j]; a < program.starts[j + 1]; ++a) {
      for (std::size_t b = program.starts[j]; b < a; ++b) visit(j, program.entries[a], program.entries[b]);
    }
  }
}

/// The diagonal, the links, the pairs, and then the zeros of the blocks. `values` gets a 0 for each.
SparseLdl ordered(const SkewProgram& program, Vector& values, const Control& control) {
  const int rows = count(program.right_side);
  double pairs = 0;
  for (int j = 0; j < columns_of(program); ++j) pairs += std::pow(program.starts[j + 1] - program.starts[j], 2) / 2;
  control.require_memory(tuning::bytes_per_place * pairs, "the flows of a dynamic program");
  std::vector<SparseLdl::Place> places;
  std::vector<int> signs;
  for (int i = 0; i < rows; ++i) {
    places.push_back({i, i});
    signs.push_back(i < program.first_minimizer_row ? 1 : -1);
  }
  for (const SkewProgram::Link& link : program.links) places.push_back({link.minimizer_row, link.maximizer_row});
  for_pairs(program, [&](int, const auto& a, const auto& b) { places.push_back({a.row, b.row}); });
  for (const auto& [first, end] : program.blocks) {
    for (int i = first; i < end; ++i) {
      for (int j = first; j < i; ++j) places.push_back({i, j});
    }
  }
  values.resize(places.size());
  control.spend(tuning::ordering_effort(rows, count(places)));
  return {places, std::move(signs), control};
}

double total(const Vector& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

}  // namespace

InteriorPoint::InteriorPoint(SkewProgram program, const Control& control)
    : program_(std::move(program)),
      ldl_(ordered(program_, values_, control)),
      point_{Vector(columns_of(program_), 1), Vector(columns_of(program_), 1), Vector(program_.right_side.size())} {}

double InteriorPoint::gap() const { return dot(point_.z, point_.s); }

double InteriorPoint::effort() const {
  return ldl_.effort() + tuning::solves_per_iteration *
                             (ldl_.solve_effort() + tuning::solve_effort_per_entry * count(program_.entries));
}

double InteriorPoint::column_times(int column, const Vector& y) const {
  double sum = 0;
  for (std::size_t e = program_.starts[column]; e < program_.starts[column + 1]; ++e)
    sum += program_.entries[e].value * y[program_.entries[e].row];
  return sum;
}

void InteriorPoint::add_column(int column, double factor, Vector& sum) const {
  for (std::size_t e = program_.starts[column]; e < program_.starts[column + 1]; ++e)
    sum[program_.entries[e].row] += factor * program_.entries[e].value;
}

void InteriorPoint::add_links(const Vector& y, double factor, Vector& sum) const {
  for (const SkewProgram::Link& link : program_.links) {
    sum[link.maximizer_row] += factor * link.value * y[link.minimizer_row];
    sum[link.minimizer_row] -= factor * link.value * y[link.maximizer_row];
  }
}

/// The matrix is E (z / s) E' - S.
void InteriorPoint::factor(const Control& control) {
  const int columns = columns_of(program_);
  ratios_.resize(columns);
  cost_misses_.resize(columns);
  row_misses_ = program_.right_side;
  add_links(point_.y, -1, row_misses_);
  std::fill_n(values_.begin(), point_.y.size(), 0);
  for (int j = 0; j < columns; ++j) {
    ratios_[j] = point_.z[j] / (point_.s[j] + tuning::proximal_weight * point_.z[j]);
    cost_misses_[j] = column_times(j, point_.y) - point_.s[j];
    add_column(j, -point_.z[j], row_misses_);
    for (std::size_t e = program_.starts[j]; e < program_.starts[j + 1]; ++e)
      values_[program_.entries[e].row] += ratios_[j] * program_.entries[e].value * program_.entries[e].value;
  }
  auto value = values_.begin();
  for (int i = 0; i < count(point_.y); ++i, ++value)
    *value = -cost_sign(side_of_row(i)) * ((1 + tuning::relative_shift) * *value + tuning::shift);
  for (const SkewProgram::Link& link : program_.links) *value++ = -link.value;
  for_pairs(program_, [&](int j, const auto& a, const auto& b) {
    *value++ = -cost_sign(side_of_column(j)) * ratios_[j] * a.value * b.value;
  });
  ldl_.factor(values_, tuning::shift / 2, tuning::lost_pivot, control);
}

/// Newton's direction that changes each z s by its entry of `products`, and with `mends` also meets the equations.
InteriorPoint::Iterate InteriorPoint::direction(const Vector& products, bool mends, int refinements,
                                                const Control& control) const {
  const int columns = columns_of(program_);
  Iterate step{Vector(columns), mends ? cost_misses_ : Vector(columns), Vector(point_.y.size())};
  for (int j = 0; j < columns; ++j) step.z[j] = ratios_[j] * (products[j] / point_.z[j] - step.s[j]);
  for (int round = 0; round <= refinements; ++round) {
    control.check();
    Vector change = mends ? row_misses_ : Vector(point_.y.size());
    add_links(step.y, -1, change);
    for (int j = 0; j < columns; ++j) add_column(j, -step.z[j], change);
    if (round > 0 && largest_magnitude(change) < tuning::refined_share * gap() / columns) break;
    for (int i = 0; i < program_.first_minimizer_row; ++i) change[i] = -change[i];
    ldl_.solve(change);
    for (int i = 0; i < count(change); ++i) step.y[i] += change[i];
    for (int j = 0; j < columns; ++j) {
      const double rise = column_times(j, change);
      step.s[j] += rise;
      step.z[j] -= ratios_[j] * rise;
    }
  }
  add_scaled(columns, tuning::proximal_weight, step.z.data(), step.s.data());
  return step;
}

InteriorPoint::Steps InteriorPoint::longest_steps(const Iterate& direction) const {
  Steps steps{1, 1};
  for (int j = 0; j < count(point_.z); ++j) {
    double& own = steps[side_of_column(j)];
    double& other = steps[opponent(side_of_column(j))];
    if (point_.z[j] + own * direction.z[j] < 0) own = -point_.z[j] / direction.z[j];
    if (point_.s[j] + other * direction.s[j] < 0) other = -point_.s[j] / direction.s[j];
  }
  return steps;
}

Vector InteriorPoint::products_after(const Iterate& direction, const Steps& steps) const {
  Vector products(point_.z.size());
  for (int j = 0; j < count(products); ++j) {
    const Role side = side_of_column(j);
    products[j] = (point_.z[j] + steps[side] * direction.z[j]) * (point_.s[j] + steps[opponent(side)] * direction.s[j]);
  }
  return products;
}

/// Pulls the products that a longer step would leave far from the target back towards it, while that lengthens the
/// step.
void InteriorPoint::centre(Iterate& step, double target, const Control& control) const {
  Steps steps = longest_steps(step);
  for (int round = 0; round < tuning::correctors; ++round) {
    if (std::min(steps.maximizer, steps.minimizer) > tuning::long_step) return;
    const auto longer = [](double length) { return std::min(1.0, length + tuning::step_gain); };
    Vector products = products_after(step, {longer(steps.maximizer), longer(steps.minimizer)});
    const double most = target * tuning::product_spread;
    for (double& product : products)
      product = std::max(std::clamp(product, target / tuning::product_spread, most) - product, -most);
    Iterate trial = direction(products, false, 0, control);
    for (const auto part : {&Iterate::z, &Iterate::s, &Iterate::y})
      add_scaled(count(step.*part), 1, (step.*part).data(), (trial.*part).data());
    const Steps reached = longest_steps(trial);
    if (reached.maximizer + reached.minimizer <= steps.maximizer + steps.minimizer) return;
    step = std::move(trial);
    steps = reached;
  }
}

bool InteriorPoint::iterate(const Control& control) {
  control.spend(effort());
  factor(control);
  const int columns = columns_of(program_);
  Vector products(columns);
  for (int j = 0; j < columns; ++j) products[j] = -point_.z[j] * point_.s[j];
  const Iterate predictor = direction(products, true, 0, control);
  const Steps reach = longest_steps(predictor);
  const double target = std::pow(total(products_after(predictor, reach)) / gap(), 3) * gap() / columns;
  // The second-order term is that of a full step, and misleads where the predictor gets nowhere near one.
  const double trust = std::min(1.0, std::min(reach.maximizer, reach.minimizer) / tuning::trusted_step);
  for (int j = 0; j < columns; ++j) products[j] += target - trust * predictor.z[j] * predictor.s[j];
  Iterate step = direction(products, true, tuning::refinements, control);
  centre(step, target, control);

  Steps steps = longest_steps(step);
  if (!std::isfinite(total(step.y)) || std::max(steps.maximizer, steps.minimizer) < tuning::stalled_step) return false;
  for (const Role role : both_roles) steps[role] *= tuning::boundary_share;
  for (int j = 0; j < columns; ++j) {
    point_.z[j] += steps[side_of_column(j)] * step.z[j];
    point_.s[j] += steps[opponent(side_of_column(j))] * step.s[j];
  }
  for (int i = 0; i < count(point_.y); ++i) point_.y[i] += steps[opponent(side_of_row(i))] * step.y[i];
  return true;
}

}  // namespace motzkin::flow
