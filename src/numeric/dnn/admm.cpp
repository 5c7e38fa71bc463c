#include "numeric/dnn/admm.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "numeric/dnn/tuning.hpp"

namespace motzkin::dnn {
namespace {

double distance(const Packed& first, const Packed& second) {
  double square = 0;
#pragma omp simd reduction(+ : square)
  for (std::size_t e = 0; e < first.size(); ++e) square += (first[e] - second[e]) * (first[e] - second[e]);
  return std::sqrt(square);
}

}  // namespace

Admm::Admm(Packed cost, const Face& face, const Iterate& start)
    : cost_(std::move(cost)),
      order_(face.order()),
      polyhedron_(order_),
      cone_(face),
      penalty_(start.penalty),
      point_(start.moments),
      moments_(start.moments),
      feasible_(start.moments) {
  add_scaled(count(point_), -1 / penalty_, start.slack.data(), point_.data());
}

/// As in PDLP, the penalty moves towards the distance that S has gone lately over that of Y. While one of them stands
/// still that says little, so it stays near |S| / |Y|.
double Admm::balanced_penalty() {
  Iterate now = iterate();
  const Packed zero(point_.size());
  const double of_sizes = distance(now.slack, zero) / distance(now.moments, zero);
  const double of_moves = last_.moments.empty() ? NAN
                                                : tuning::penalty_ratio * distance(now.slack, last_.slack) /
                                                      distance(now.moments, last_.moments);
  last_ = std::move(now);
  if (!std::isnormal(of_sizes) || !std::isnormal(of_moves)) return penalty_;
  const double wanted = std::clamp(of_moves, tuning::lowest_balance * of_sizes, tuning::highest_balance * of_sizes);
  const double factor = std::clamp(std::sqrt(wanted / penalty_), 1 / tuning::penalty_jump, tuning::penalty_jump);
  return std::clamp(factor * penalty_, tuning::least_penalty, tuning::most_penalty);
}

/// Returns the old one over the new.
double Admm::set_penalty(double penalty) {
  const double stretch = penalty_ / penalty;
  penalty_ = penalty;
  for (int e = 0; e < count(point_); ++e) point_[e] = moments_[e] + stretch * (point_[e] - moments_[e]);
  polyhedron_.scale_multipliers(stretch);
  return stretch;
}

void Admm::step() {
  const double weight = 1 / penalty_;
  for (int e = 0; e < count(point_); ++e) feasible_[e] = 2 * moments_[e] - point_[e] - weight * cost_[e];
  polyhedron_.project(feasible_, tuning::sweeps);
  for (int e = 0; e < count(point_); ++e) point_[e] += tuning::relaxation * (feasible_[e] - moments_[e]);
}

void Admm::run_cycle(const Control& control) {
  cone_.project(point_, moments_, control);
  const double stretch = cycles_++ % tuning::balance_cycles == 0 ? set_penalty(balanced_penalty()) : 1;
  cone_.linearise_at(point_, moments_, stretch);
  step();
  for (int s = 1; s < tuning::cycle_steps; ++s) {
    control.check();
    cone_.project_linearly(point_, moments_);
    step();
  }
  control.spend(tuning::cycle_steps * tuning::step_effort(order_, factor().columns(), polyhedron_.terms()));
}

Packed Admm::lagrangian() const {
  Packed form = cost_;
  polyhedron_.subtract_multiples(form, penalty_);
  return form;
}

Iterate Admm::iterate() const {
  Iterate now{moments_, moments_, penalty_};
  for (int e = 0; e < count(point_); ++e) now.slack[e] = penalty_ * (moments_[e] - point_[e]);
  return now;
}

}  // namespace motzkin::dnn
