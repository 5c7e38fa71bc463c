#include "numeric/conic/newton_system.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "numeric/conic/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::conic {

NewtonSystem::NewtonSystem(const Problem& problem, const Control& control)
    : problem_(problem), control_(control), signs_(problem.signs) {
  const int variables = count(signs_);
  for (const Cone& cone : problem.cones) signs_.insert(signs_.end(), cone.size, -cone.sign);
  int extra = count(signs_);
  for (const Cone& cone : problem.cones) {
    if (cone.size > 1) signs_.insert(signs_.end(), {cone.sign, -cone.sign});
  }
  for (int i = 0; i < count(signs_); ++i) add(i, i, i < extra ? 0 : signs_[i]);
  for (const Cone& cone : problem.cones) {
    if (cone.size == 1) continue;
    for (int i = 0; i < 2 * cone.size; ++i) add(extra + i % 2, variables + cone.first + i / 2, 0);
    extra += 2;
  }
  for (const auto& [first, second, coefficient] : problem.products)
    first == second ? void(values_[first] += 2 * coefficient) : add(first, second, coefficient);
  for (int r = 0; r < count(problem.rows); ++r) {
    for (const auto& [variable, coefficient] : problem.rows[r].terms) add(variables + r, variable, coefficient);
  }
  factor_.emplace(places_, signs_, control);
}

void NewtonSystem::add(int row, int column, double value) {
  places_.push_back({row, column});
  values_.push_back(value);
}

void NewtonSystem::factor(const Vector& sizes, const Vector& rotations) {
  double* expansion = values_.data() + signs_.size();
  for (int k = 0; k < count(problem_.cones); ++k) {
    const Cone& cone = problem_.cones[k];
    double* diagonal = &values_[problem_.signs.size() + cone.first];
    std::fill_n(diagonal, cone.size, cone.equality ? 0 : -cone.sign * sizes[k] * sizes[k]);
    if (cone.size == 1) continue;
    const double* w = &rotations[cone.first];
    const double square = 2 * w[0] * w[0] - 1;
    const double head = 0.5 / square;
    const double u_head = std::sqrt(square - head);
    const double v_tail = std::sqrt(2 * (1 + head)) / u_head;
    diagonal[0] *= head;
    for (int i = 0; i < cone.size; ++i) {
      *expansion++ = sizes[k] * (i == 0 ? u_head : 2 * w[0] / u_head * w[i]);
      *expansion++ = sizes[k] * (i == 0 ? 0 : v_tail * w[i]);
    }
  }
  Vector regularised = values_;
  for (int i = 0; i < count(signs_); ++i) regularised[i] += signs_[i] * tuning::regularisation;
  factor_.value().factor(regularised, tuning::least_pivot, tuning::replaced_pivot, control_);
  control_.spend(factor_->effort());
}

Vector NewtonSystem::residual(const Vector& right_side, const Vector& solution) const {
  Vector rest = right_side;
  for (int k = 0; k < count(places_); ++k) {
    const auto [row, column] = places_[k];
    rest[row] -= values_[k] * solution[column];
    if (row != column) rest[column] -= values_[k] * solution[row];
  }
  return rest;
}

Vector NewtonSystem::solve(Vector right_side) const {
  const std::size_t given = right_side.size();
  right_side.resize(signs_.size());
  const double enough = tuning::refined_residual * largest_magnitude(right_side);
  Vector solution(signs_.size());
  Vector rest = right_side;
  double error = HUGE_VAL;
  for (int round = 0; round <= tuning::most_refinements && error > enough; ++round) {
    control_.spend(factor_.value().solve_effort() + tuning::effort_per_entry * count(places_));
    Vector next = rest;
    factor_->solve(next);
    for (int i = 0; i < count(next); ++i) next[i] += solution[i];
    rest = residual(right_side, next);
    const double before = std::exchange(error, largest_magnitude(rest));
    if (round == 0 || error < before) solution = std::move(next);
    if (!(2 * error < before)) break;
  }
  solution.resize(given);
  return solution;
}

}  // namespace motzkin::conic
