#include "solve/piecewise/exchange/first_strategy.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/exchange/tuning.hpp"
#include "solve/piecewise/exchange/tuning.hpp"
#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {

void FirstStrategy::begin() {
  generation_.emplace(findings_.game, side_, Decision(), Vector(side_.support.size(), 1), 0, findings_.control);
}

bool FirstStrategy::find_point(double most_effort) {
  Support& support = side_.support;
  const auto has_atom = [&] {
    return std::ranges::any_of(all_indices(support.size()), [&](int c) { return support[c].is_atom; });
  };
  Symbols symbols = findings_.game.symbols;
  if (support.party().samples.empty()) {
    if (std::optional<Point> centre = exact_point(symbols, support.party(), support.extent(), support.extent().centre))
      support.add({0, 1, *std::move(centre)});
  }
  if (!has_atom()) {
    const Replier::Pricing none{Vector(support.party().rows.size())};
    const bool is_final = side_.secure({}, none, {.slack = tuning::gap_share, .most_effort = most_effort}).is_final;
    if (!has_atom()) return !is_final && !findings_.is_settled();
  }
  begin();
  return true;
}

/// The points that are known cannot meet the rows. First each row is left out in turn, for good if that remains so.
bool FirstStrategy::explain(double most_effort) {
  Generation& generation = generation_.value();
  const int rows = count(side_.support.party().rows);
  if (sifts_ && rows > 1 && rows <= exchange_tuning::most_sifted_rows && sifted_ < rows) {
    generation.cap_price(rows - 1 - sifted_++, 0);
    is_on_trial_ = true;
    return true;
  }
  const double depth = -generation.value();
  const Replier::Answer answer =
      side_.secure({}, generation.pricing_of(generation.best(), depth / 4), {depth / 4, 0, most_effort});
  if (findings_.is_settled()) return false;
  if (sifts_ && sifted_ > 0) {
    sifts_ = false;
    begin();
    return true;
  }
  return generation.take(answer.columns) || !answer.is_final;
}

bool FirstStrategy::advance(double most_effort) {
  if (!generation_) return find_point(most_effort);
  const Generation::State state = generation_->advance();
  if (state != Generation::State::Converged) return state == Generation::State::Working;
  const bool is_feasible = generation_->value() >= -exchange_tuning::least_excess;
  if (std::exchange(is_on_trial_, false) && is_feasible) {
    generation_->cap_price(count(side_.support.party().rows) - sifted_, 1);
    return true;
  }
  if (!is_feasible) return explain(most_effort);
  if (sifts_ && sifted_ > 0) {
    sifts_ = false;
    begin();
    return true;
  }
  weights_ = generation_->weights();
  mixture_ = side_.support.mixture(weights_);
  return false;
}

}  // namespace motzkin::piecewise
