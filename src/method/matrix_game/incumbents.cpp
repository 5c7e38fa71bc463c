#include "method/matrix_game/incumbents.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/matrix_game/tuning.hpp"

namespace motzkin::matrix_games {

Incumbents::Incumbents(const ScaledArray& array, Control& control)
    : array_(array), control_(control), payoffs_(array, 0) {
  const double seconds = tuning::writing_grace + tuning::writing_share * std::max(control.seconds_left(), 0.0);
  most_entries_ = std::min({2.0 * payoffs_.rows() * payoffs_.columns(), seconds / tuning::writing_seconds_per_entry,
                            tuning::atom_share * control.memory_budget() / tuning::atom_bytes});
  control.set_aside(tuning::writing_seconds_per_entry * most_entries_ - tuning::writing_grace);

  PerRole<Vector> worst{{}, Vector(payoffs_.columns(), -HUGE_VAL)};
  for (int i = 0; i < payoffs_.rows(); ++i) {
    const Vector row = payoffs_.row(i);
    worst.maximizer.push_back(std::ranges::min(row));
    for (int j = 0; j < count(row); ++j) worst.minimizer[j] = std::max(worst.minimizer[j], row[j]);
  }
  for (const Role role : both_roles) {
    const auto safest = std::ranges::min_element(worst[role], {}, [&](double x) { return cost_sign(role) * x; });
    safest_[role] = {static_cast<int>(safest - worst[role].begin())};
    best_[role] = {Vector(worst[role].size()), *safest};
    best_[role].weights[safest_[role][0]] = 1;
  }
  pure_ = best_;
}

Incumbents::Candidate Incumbents::judged(Role role, Vector weights) const {
  const Vector replies = payoffs_against(payoffs_, role, weights);
  return {std::move(weights), role == Role::Maximizer ? std::ranges::min(replies) : std::ranges::max(replies)};
}

void Incumbents::offer(Role role, Vector weights, std::optional<double> secured) {
  Candidate candidate = secured ? Candidate{std::move(weights), *secured} : judged(role, std::move(weights));
  if (cost_sign(role) * candidate.secured < cost_sign(role) * best_[role].secured) best_[role] = std::move(candidate);
}

void Incumbents::show_bounds() const {
  PerRole<std::optional<double>> bounds;
  for (const Role role : both_roles) {
    if (!(std::abs(best_[role].secured) < tuning::largest_interior_payoff)) continue;
    const double bound = to_double(array_.shift + array_.centre + array_.unit * best_[role].secured);
    if (std::isfinite(bound)) bounds[role] = bound;
  }
  control_.show_bounds(bounds.maximizer, bounds.minimizer);
}

Mixture Incumbents::mixture(Role role) const {
  Vector weights = best_[role].weights;
  const int strategies = count(weights);
  const double gap = std::clamp(best_.minimizer.secured - best_.maximizer.secured, 0.0, 1.0);
  std::vector<int> order = all_indices(strategies);
  std::ranges::stable_sort(order, std::greater(), [&](int i) { return weights[i]; });
  double total = weights[order[0]];
  for (int rank = 1; rank < strategies; ++rank) {
    double& weight = weights[order[rank]];
    if (weight <= tuning::dropped_share * gap / strategies || 2.0 * rank * strategies >= most_entries_) weight = 0;
    total += weight;
  }
  for (double& weight : weights) weight /= total;
  const Candidate thinned = judged(role, std::move(weights));
  const bool gains = cost_sign(role) * thinned.secured < cost_sign(role) * pure_[role].secured;

  // The heaviest takes what rounding leaves.
  const Vector& chosen = gains ? thinned.weights : pure_[role].weights;
  Mixture mixture;
  for (const double weight : chosen) mixture.push_back(dyadic(weight, tuning::weight_bits));
  const Rational rest = 1 - std::accumulate(mixture.begin(), mixture.end(), Rational());
  *std::ranges::max_element(mixture) += rest;
  return mixture;
}

}  // namespace motzkin::matrix_games
