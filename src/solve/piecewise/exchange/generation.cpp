#include "solve/piecewise/exchange/generation.hpp"

#include <numeric>

#include "base/support/count.hpp"
#include "method/piecewise/exchange/tuning.hpp"
#include "numeric/linalg/dense.hpp"
#include "solve/piecewise/exchange/tuning.hpp"

namespace motzkin::piecewise {

Generation::Generation(const StatedGame& game, Replier& nature, Decision decision, const Vector& weights,
                       double tolerance, const Control& control)
    : game_(game),
      nature_(nature),
      decision_(std::move(decision)),
      tolerance_(tolerance),
      control_(control),
      program_(nature.support, control),
      start_(in_doubles(decision_.point)) {
  const Party& party = game.parties[opponent(nature.role)];
  const Support& support = nature.support;
  for (int v = 0; v < count(start_) && decision_.extent != nullptr; ++v) {
    if (game.symbols[party.variables[v]].integer) continue;
    moving_.push_back(v);
    program_.add_variable(0, {}, {});
  }
  double size = 0;
  for (int c = 0; c < count(weights) && decision_.cost != nullptr; ++c) {
    const double cost = weights[c] > 0 && support[c].is_atom ? (*decision_.cost)(start_, support[c].decimals) : 0;
    if (std::isfinite(cost)) size += weights[c] * std::abs(cost);
  }
  unit_ = std::ldexp(1, std::ilogb(std::max(size, 1.0)));
  best_ = optimum_ = {Vector(moving_.size()), Vector(support.party().rows.size())};
  set_caps();
  if (!moving_.empty() && !party.conditions.empty()) {
    std::vector<Polynomial> polynomials;
    for (const Condition& condition : party.conditions) polynomials.push_back(condition.polynomial);
    conditions_.emplace(game.symbols, polynomials);
    add_conditions(best_, true);
  }
  for (int c = 0; c < count(weights); ++c) {
    if (weights[c] <= 0) continue;
    program_.add_cut(cut_at(c, best_).value_or(PricedProgram::Cut{c, -exchange_tuning::penalty}));
  }
}

void Generation::set_caps() {
  program_.cap_prices(decision_.cost == nullptr ? 1 : widening_ * exchange_tuning::first_price_cap);
  const double cap = widening_ * exchange_tuning::first_move_cap;
  for (int k = 0; k < count(moving_); ++k) {
    const Extent& extent = *decision_.extent;
    const int v = moving_[k];
    program_.set_range(k, std::max((extent.lower[v] - start_[v]) / extent.units[v], -cap),
                       std::min((extent.upper[v] - start_[v]) / extent.units[v], cap));
  }
}

Vector Generation::point_of(const Query& query) const {
  Vector point = start_;
  for (int k = 0; k < count(moving_); ++k) point[moving_[k]] += query.moves[k] * decision_.extent->units[moving_[k]];
  return point;
}

Replier::Pricing Generation::pricing_of(const Query& query, double raise) const {
  Replier::Pricing pricing{query.prices, raise, decision_.cost != nullptr};
  for (double& price : pricing.prices) price = std::abs(price) > exchange_tuning::least_weight ? unit_ * price : 0;
  return pricing;
}

/// Nothing: nature cannot afford that point.
std::optional<PricedProgram::Cut> Generation::cut_at(int column, const Query& query) {
  PricedProgram::Cut cut{column};
  const Support::Column& own = nature_.support[column];
  if (!own.is_atom || decision_.cost == nullptr) return cut;
  Vector slopes;
  if (!moving_.empty()) {
    cut.constant = (*decision_.cost)(point_of(query), own.decimals, &slopes) / unit_;
  } else {
    if (!costs_.contains(column)) costs_[column] = (*decision_.cost)(start_, own.decimals) / unit_;
    cut.constant = costs_[column];
  }
  if (cut.constant == HUGE_VAL) return PricedProgram::Cut{column, exchange_tuning::penalty};
  if (!std::isfinite(cut.constant)) return std::nullopt;
  for (const int v : moving_) cut.slopes.push_back(slopes[v] * decision_.extent->units[v] / unit_);
  cut.constant -= dot(cut.slopes, query.moves);
  return cut;
}

/// The deepest on each measure. The query's cost rises to what these columns show.
bool Generation::add_cuts(const std::vector<int>& columns, Query& query) {
  const Support& support = nature_.support;
  const double least = std::max(exchange_tuning::least_excess, tolerance_ * std::max(1.0, std::abs(value())) / unit_);
  Vector levels(support.masses().size(), -HUGE_VAL);
  std::vector<std::pair<double, PricedProgram::Cut>> cuts;
  for (const int column : columns) {
    control_.check();
    std::optional<PricedProgram::Cut> cut = cut_at(column, query);
    if (!cut) continue;
    if (const int m = support[column].measure; m != Support::massless) {
      const double moved = cut->slopes.empty() ? 0 : dot(cut->slopes, query.moves);
      levels[m] = std::max(levels[m], cut->constant + moved + dot(support[column].rows, query.prices));
    }
    if (const double excess = program_.excess(*cut); excess > least) cuts.emplace_back(-excess, *std::move(cut));
  }
  control_.spend(count(columns) * (exchange_tuning::line_effort + exchange_tuning::term_effort * count(query.prices)));
  query.cost = dot(levels, support.masses());
  std::ranges::stable_sort(cuts, {}, [](const auto& entry) { return entry.first; });
  const int most =
      1 + std::max(exchange_tuning::least_new_cuts, count(query.prices) / 2 + count(moving_) / 4) / count(levels);
  std::map<int, int> added;
  for (const auto& entry : cuts) {
    if (added[support[entry.second.column].measure]++ <= most) program_.add_cut(entry.second);
  }
  return !cuts.empty();
}

/// The tangents of the conditions that the query breaks, or at first of all.
bool Generation::add_conditions(const Query& query, bool is_first) {
  if (!conditions_) return false;
  const Party& party = game_.parties[opponent(nature_.role)];
  Vector values(game_.symbols.size());
  put(point_of(query), party.variables, values);
  conditions_->update(values);
  bool has_added = false;
  for (int c = 0; c < count(party.conditions); ++c) {
    const double value = conditions_->outputs()[c](values);
    if (!is_first && (value >= 0 || party.conditions[c].equality)) continue;
    Vector chosen(c + 1);
    chosen[c] = 1;
    const Vector gradient = conditions_->gradient(chosen, values);
    Vector slopes;
    for (const int v : moving_) slopes.push_back(gradient[party.variables[v]] * decision_.extent->units[v]);
    const double size = largest_magnitude(slopes);
    if (size == 0 || (!is_first && -value <= std::max(exchange_tuning::least_excess, tolerance_ / 16) * size)) continue;
    for (double& slope : slopes) slope /= size;
    program_.add_row(slopes, dot(slopes, query.moves) - value / size, party.conditions[c].equality);
    has_added = true;
  }
  return has_added;
}

/// While the known points cut, a search waits until the rest has had as much effort. With a recourse, all of them are
/// evaluated only as a last resort.
bool Generation::separate(Query query, bool is_last_resort) {
  Support& support = nature_.support;
  std::vector<int> columns = support.add_slack(query.prices);
  query.prices = support.allowed(std::move(query.prices));
  const bool is_dear = game_.recourse && !moving_.empty();
  std::ranges::copy(is_dear && !is_last_resort ? program_.columns() : all_indices(support.size()),
                    std::back_inserter(columns));
  std::ranges::sort(columns);
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  const bool is_outside = add_conditions(query, false);
  bool has_cut = add_cuts(columns, query);
  if (!has_cut || control_.effort() >= search_due_) {
    const double start = control_.effort();
    std::vector<Mixture> opposing;
    if (decision_.cost != nullptr) {
      Point point = decision_.point;
      const Vector moved = point_of(query);
      for (const int v : moving_) {
        const Interval& range = game_.symbols.ranges()[game_.parties[opponent(nature_.role)].variables[v]];
        point[v] = tidy_number(moved[v], decision_.extent->units[v], exchange_tuning::weight_bits);
        if (!range.contains(point[v])) point[v] = range.lower > point[v] ? *range.lower : range.upper.value();
      }
      opposing.push_back({{0, 1, std::move(point)}});
    }
    const int known = support.size();
    nature_.search(opposing, pricing_of(query, tolerance_ * std::max(1.0, std::abs(value()))), weights());
    search_due_ = 2 * control_.effort() - start;
    std::vector<int> found(support.size() - known);
    std::iota(found.begin(), found.end(), known);
    const double before = query.cost;
    has_cut = add_cuts(found, query) || has_cut;
    query.cost = std::max(query.cost, before);
  }
  if (!is_outside && (!has_cut || query.cost < best_.cost)) best_ = std::move(query);
  return has_cut || is_outside;
}

/// Once a wider box has gained nothing, by convexity none would.
bool Generation::widens() {
  constexpr double edge = 0.999;
  const bool is_capped = largest_magnitude(optimum_.prices) > edge * widening_ * exchange_tuning::first_price_cap ||
                         largest_magnitude(optimum_.moves) > edge * widening_ * exchange_tuning::first_move_cap;
  if (!is_capped || widening_ > exchange_tuning::last_cap ||
      value() >= narrower_value_ - tolerance_ * std::max(1.0, std::abs(value())))
    return false;
  narrower_value_ = value();
  widening_ *= exchange_tuning::cap_growth;
  set_caps();
  return true;
}

Generation::State Generation::advance() {
  program_.drop_idle_cuts();
  if (!program_.solve()) return State::Failed;
  optimum_ = {program_.variables(), program_.prices(), program_.value()};
  // Cuts that move nothing are lost in the solver's own tolerance.
  const bool is_stuck = last_optimum_ && last_optimum_->moves == optimum_.moves &&
                        last_optimum_->prices == optimum_.prices && last_optimum_->cost == optimum_.cost;
  last_optimum_ = optimum_;
  const bool is_feasible = decision_.cost == nullptr && optimum_.cost >= -exchange_tuning::least_excess;
  if (!is_stuck && !is_feasible) {
    if (std::isfinite(best_.cost) && decision_.cost != nullptr) {
      if (++rounds_ % exchange_tuning::rounds_of_trust == 0) {
        best_.cost = HUGE_VAL;
        if (separate(best_, false)) return State::Working;
      }
      Query query = optimum_;
      for (auto part : {&Query::moves, &Query::prices}) {
        for (int k = 0; k < count(query.*part); ++k)
          (query.*part)[k] += exchange_tuning::smoothing * ((best_.*part)[k] - (query.*part)[k]);
      }
      if (separate(std::move(query), false)) return State::Working;
    }
    if (separate(optimum_, true)) return State::Working;
  }
  best_ = optimum_;
  if (!widens()) return State::Converged;
  last_optimum_.reset();
  return State::Working;
}

bool Generation::take(const std::vector<int>& columns) {
  Query query = optimum_;
  const bool has_cut = add_cuts(columns, query);
  if (has_cut) best_.cost = std::max(best_.cost, query.cost);
  return has_cut;
}

}  // namespace motzkin::piecewise
