#include "method/convex/pseudocosts.hpp"

#include <algorithm>
#include <cmath>

#include "method/convex/tuning.hpp"

namespace motzkin::convex {

std::optional<Fractional> Fractional::of(int variable, double value, const Interval& range) {
  if (!(std::abs(value - std::round(value)) > tuning::integrality)) return std::nullopt;
  const Rational below = std::floor(value);
  if (!range.contains(below) || !range.contains(below + 1)) return std::nullopt;
  return Fractional{variable, below, value - std::floor(value)};
}

Interval Fractional::side(Interval range, bool up) const {
  up ? range.lower = below + 1 : range.upper = below;
  return range;
}

void Pseudocosts::learn(const Fractional& split, bool up, double rise) {
  for (Record* record : {&records_[split.variable][up], &overall_}) {
    record->total += std::max(rise, 0.0) / std::max(split.distance(up), tuning::integrality);
    ++record->samples;
  }
}

double Pseudocosts::expected_rise(const Fractional& split, bool up) const {
  const Record& own = records_[split.variable][up];
  const Record& record = own.samples > 0 ? own : overall_;
  return split.distance(up) * (tuning::least_pseudocost + record.total / std::max(record.samples, 1));
}

std::optional<double> Pseudocosts::tried_score(const Fractional& split, const Guess& guess, Guide& guide) {
  const Interval range = guide.box()[split.variable];
  double score = 1;
  for (const bool up : {false, true}) {
    guide.set_range(split.variable, split.side(range, up));
    const std::optional<double> cost = guide.try_cost(tuning::trial_pivots);
    guide.set_range(split.variable, range);
    guide.start_from(guess.basis);
    if (!cost) return std::nullopt;
    learn(split, up, *cost - guess.cost);
    score *= split.distance(up) * tuning::least_pseudocost + std::max(*cost - guess.cost, 0.0);
  }
  return score;
}

Fractional Pseudocosts::choose(std::vector<Fractional> candidates, const Guess& guess, Guide& guide) {
  std::ranges::stable_sort(candidates, std::greater(), [&](const Fractional& split) { return expected_score(split); });
  const int enough_samples = guide.is_linear() ? tuning::reliable_samples : 1;
  const Fractional* best = &candidates.front();
  double best_score = 0;
  int idle_trials = candidates.size() > 1 && guess.kind == Guess::Kind::Optimal ? 0 : tuning::most_idle_trials;
  for (const Fractional& candidate : candidates) {
    if (idle_trials == tuning::most_idle_trials) break;
    const auto& [down, up] = records_[candidate.variable];
    const bool is_tried = std::min(down.samples, up.samples) < enough_samples;
    const std::optional<double> score = is_tried ? tried_score(candidate, guess, guide) : expected_score(candidate);
    if (!score) return candidate;
    idle_trials = *score > best_score ? 0 : idle_trials + 1;
    if (*score <= best_score) continue;
    best_score = *score;
    best = &candidate;
  }
  return *best;
}

}  // namespace motzkin::convex
