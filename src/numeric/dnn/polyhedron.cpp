#include "numeric/dnn/polyhedron.hpp"

#include <cmath>
#include <utility>

#include "base/support/count.hpp"
#include "numeric/linalg/simd.hpp"

namespace motzkin::dnn {
namespace {

void add_row_multiple(const Row& row, double multiple, double* matrix) {
  for (const Row::Term& term : row.terms) matrix[term.index] += multiple * (term.coefficient * term.share);
}

}  // namespace

void Polyhedron::restrict_sign(int index, bool is_zero) {
  if (of_signs_.empty()) {
    lower_.assign(normal_.size(), -HUGE_VAL);
    upper_.assign(normal_.size(), HUGE_VAL);
    of_signs_.resize(normal_.size());
  }
  lower_[index] = 0;
  if (is_zero) upper_[index] = 0;
}

void Polyhedron::add(Row row) {
  double square = 0;
  for (const Row::Term& term : row.terms) square += term.coefficient * term.coefficient * term.share;
  steps_.push_back(square > 0 ? 1 / square : 0);
  terms_ += count(row.terms);
  add_row_multiple(row, row.multiplier, normal_.data());
  rows_.push_back(std::move(row));
}

void Polyhedron::keep(const std::vector<int>& rows) {
  terms_ = 0;
  for (int k = 0; k < count(rows); ++k) {
    std::swap(rows_[k], rows_[rows[k]]);
    steps_[k] = steps_[rows[k]];
    terms_ += count(rows_[k].terms);
  }
  rows_.resize(rows.size());
  steps_.resize(rows.size());
}

void Polyhedron::meet_signs(Packed& point) {
  simd::run([&, size = count(of_signs_)](auto /*width*/) {
#pragma omp simd
    for (int e = 0; e < size; ++e) {
      const double free = point[e] - of_signs_[e];
      const double lower = lower_[e];
      const double upper = upper_[e];
      const double raised = free < lower ? lower : free;
      point[e] = raised > upper ? upper : raised;
      of_signs_[e] = point[e] - free;
    }
  });
}

/// Rows that share entries converge far sooner in a random order. Knuth's congruence is random enough, and quick.
void Polyhedron::shuffle_rows() {
  if (order_.size() != rows_.size()) order_ = all_indices(count(rows_));
  for (std::size_t r = 1; r < order_.size(); ++r) {
    seed_ = seed_ * 6364136223846793005U + 1442695040888963407U;
    std::swap(order_[r], order_[(seed_ >> 32) * (r + 1) >> 32]);
  }
}

void Polyhedron::meet_rows(Packed& point) {
  for (const int r : order_) {
    Row& row = rows_[r];
    double value = row.constant;
    for (const Row::Term& term : row.terms) value += term.coefficient * point[term.index];
    const double wanted = row.multiplier - value * steps_[r];
    const double multiplier = row.is_equality ? wanted : std::max(wanted, 0.0);
    add_row_multiple(row, multiplier - row.multiplier, point.data());
    row.multiplier = multiplier;
  }
}

void Polyhedron::project(Packed& point, int sweeps) {
  for (int e = 0; e < count(point); ++e) point[e] += std::exchange(normal_[e], point[e]);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    shuffle_rows();
    meet_rows(point);
    meet_signs(point);
  }
  for (int e = 0; e < count(point); ++e) normal_[e] = point[e] - normal_[e];
  point[0] = 1;
}

void Polyhedron::scale_multipliers(double factor) {
  for (Row& row : rows_) row.multiplier *= factor;
  for (double& entry : of_signs_) entry *= factor;
  for (double& entry : normal_) entry *= factor;
}

void Polyhedron::subtract_multiples(Packed& form, double weight) const {
  for (int e = 0; e < count(of_signs_); ++e) form[e] -= weight * of_signs_[e];
  for (const Row& row : rows_) {
    form[0] -= weight * row.multiplier * row.constant;
    add_row_multiple(row, -weight * row.multiplier, form.data());
  }
}

}  // namespace motzkin::dnn
