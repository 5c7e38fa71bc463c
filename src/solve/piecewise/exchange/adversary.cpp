#include "solve/piecewise/exchange/adversary.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/response.hpp"
#include "model/piecewise/pressure.hpp"
#include "solve/piecewise/oracles/dissector.hpp"
#include "solve/piecewise/plain_solve.hpp"

namespace motzkin::piecewise {
namespace {

/// Whether the committed side has reals, and nothing in its problem is plainly not convex in them. Without rows, exact
/// copies of a recourse serve better than its cuts.
bool suits_cuts(const StatedGame& game) {
  const Role role = game.committed.value();
  const Party& party = game.parties[role];
  const Party& nature = game.parties[opponent(role)];
  const Symbols& symbols = game.symbols;
  if (!game.robust.empty() || !nature.is_present ||
      (game.recourse && (nature.rows.empty() || game.recourse_role != role)))
    return false;
  const auto is_own_real = [&](Symbol v) {
    return !symbols[v].integer && std::ranges::binary_search(party.variables, v);
  };
  const auto is_curved_equality = [&](const Condition& condition) {
    return condition.equality && (condition.polynomial.degree() > 1 || !symbols.is_smooth(condition.polynomial));
  };
  if (std::ranges::none_of(party.variables, is_own_real) || std::ranges::any_of(party.conditions, is_curved_equality))
    return false;
  const std::vector<Pressure> pressures =
      pressures_of(symbols, Rational(cost_sign(role)) * game.payoff, party.conditions);
  return std::ranges::none_of(all_indices(symbols.size()), [&](Symbol symbol) {
    return pressures[symbol].up && std::ranges::any_of(symbols.variables_in(Polynomial::symbol(symbol)), is_own_real);
  });
}

}  // namespace

Adversary::Adversary(Findings& findings, Pace& pace)
    : findings_(findings),
      game_(findings.game),
      role_(game_.committed.value()),
      pace_(pace),
      nature_(findings, opponent(role_)),
      first_(findings, nature_),
      cost_(game_, role_, findings.control) {
  if (suits_cuts(game_)) extent_.emplace(game_.symbols, game_.parties[role_]);
}

bool Adversary::prepare() { return first_.advance(pace_.patience()); }

double Adversary::best_cost() const {
  const std::optional<Rational> bound = findings_.bound(role_);
  return bound ? cost_sign(role_) * to_double(*bound) : HUGE_VAL;
}

void Adversary::begin(StatedGuarantee guarantee, double level, bool wants_proof) {
  guarantee_ = std::move(guarantee);
  level_ = level;
  wants_proof_ = wants_proof;
  moves_ = extent_ && !wants_proof;
  generation_.reset();
  weights_.resize(nature_.support.size());
  for (int c = 0; c < count(first_.weights()); ++c) weights_[c] = std::max(weights_[c], first_.weights()[c]);
}

Adversary::Outcome Adversary::advance() {
  ++rounds_;
  return nature_.support.party().rows.empty() && !moves_ ? meet_by_points() : meet_by_distributions();
}

/// Floating point picks the worst. It cannot tell whether a recourse is just feasible, so exact solves then decide.
bool Adversary::add_worst(const Point& point, const std::vector<int>& columns, double level) {
  const Vector decimals = in_doubles(point);
  int worst = -1;
  double highest = -HUGE_VAL;
  for (const int c : columns) {
    const double cost = cost_(decimals, nature_.support[c].decimals);
    if (cost > highest) std::tie(highest, worst) = std::pair(cost, c);
  }
  const auto scenario = [&](int c) { return Mixture{{0, 1, nature_.support[c].point}}; };
  const auto is_new = [&](int c) {
    return std::ranges::none_of(findings_.scenarios, [&](const Mixture& known) {
      return known.size() == 1 && known[0].point == nature_.support[c].point;
    });
  };
  if (worst >= 0 && findings_.bound(role_) && findings_.guarantee(role_).value().strategies[0][0].point == point &&
      highest >= best_cost() - 2 * pace_.slack(highest))
    findings_.set_reply(scenario(worst));
  if (worst < 0 || highest <= level + pace_.slack(level) || !is_new(worst)) {
    const auto is_unanswered = [&](int c) {
      return is_new(c) && !outcome_of(game_, point, scenario(c), findings_.control);
    };
    if (!game_.recourse || columns.empty() || !is_unanswered(columns[0])) return false;
    worst = columns[0];
  }
  weights_.resize(nature_.support.size());
  weights_[worst] = 1;
  findings_.scenarios.push_back(scenario(worst));
  return true;
}

void Adversary::probe(const Point& point, double level) {
  if (!nature_.support.party().rows.empty()) return;
  begin({.strategies = {{{0, 1, point}}}}, level, false);
  add_worst(point, nature_.search(guarantee_.strategies, {}, weights_), level);
}

/// A proof is due where the search has found nothing, and otherwise now and then, for a bound along the way.
Adversary::Outcome Adversary::meet_by_points() {
  const Point& point = guarantee_.strategies[0][0].point;
  const bool has_cut = !wants_proof_ && add_worst(point, nature_.search(guarantee_.strategies, {}, weights_), level_);
  if (has_cut && !pace_.reports()) return Outcome::Cut;
  const double slack = pace_.slack(level_);
  const Replier::Answer answer = nature_.secure(
      guarantee_, {},
      has_cut ? Demand{slack, -HUGE_VAL, pace_.report_effort()} : Demand{slack, -level_ - slack, pace_.patience()});
  if (add_worst(point, answer.columns, level_) || has_cut) return Outcome::Cut;
  return answer.is_final ? Outcome::Stuck : Outcome::Working;
}

/// In the sum of the distances, with the same whole values.
std::optional<Point> Adversary::nearest_point(const Vector& point) {
  const Party& party = game_.parties[role_];
  const Extent& extent = extent_.value();
  Program program{game_.symbols, party.variables, party.conditions};
  if (std::optional<Point> exact = exact_point(program.symbols, party, extent, point)) return exact;
  for (int v = 0; v < count(point); ++v) {
    const Polynomial offset = Polynomial::symbol(party.variables[v]) - Polynomial(Rational(point[v]));
    if (program.symbols[party.variables[v]].integer) program.conditions.push_back({offset, true});
    program.cost.add_multiple(Rational(1 / extent.units[v]), program.symbols.apply(Meaning::Kind::Norm, {offset}));
  }
  PlainAnswer answer = solve_plainly(program, std::nullopt, findings_.options,
                                     exchange_tuning::rough_share * pace_.gap(), pace_.patience(), findings_.control);
  return answer.points.empty() ? std::nullopt : std::optional(std::move(answer.points[0]));
}

/// For the generation's best decision and prices.
std::optional<Replier::Answer> Adversary::secure(double most_effort) {
  const Generation& generation = generation_.value();
  StatedGuarantee guarantee = guarantee_;
  if (moves_) {
    std::optional<Point> point = nearest_point(generation.point_of(generation.best()));
    if (!point) return std::nullopt;
    guarantee.strategies[0][0].point = *std::move(point);
  }
  const double cost = generation.cost_of(generation.best());
  const double slack = pace_.slack(generation.value());
  const double start = pace_.spent();
  Replier::Answer answer = nature_.secure(std::move(guarantee), generation.pricing_of(generation.best(), slack / 2),
                                          {slack, -cost - 2 * slack, most_effort});
  proof_due_ = 2 * pace_.spent() - start;
  return answer;
}

/// The other bound along the way.
void Adversary::bound_by(Mixture mixture) {
  StatedGuarantee guarantee{.strategies = findings_.scenarios, .witnesses = findings_.witnesses};
  guarantee.strategies.push_back(std::move(mixture));
  const Program program = reply_program(reply_problem(game_, nature_.role, guarantee), 0, findings_.control);
  Dissector dissector(findings_.options, findings_.control);
  guarantee.floor.dissections.push_back(
      dissector.solve(program, {.relative = tuning::gap_share * pace_.gap()}, pace_.report_effort()).proof);
  findings_.offer(nature_.role, std::move(guarantee));
}

Adversary::Outcome Adversary::meet_by_distributions() {
  if (!generation_) {
    generation_.emplace(game_, nature_,
                        Decision{&cost_, guarantee_.strategies[0][0].point, moves_ ? &extent_.value() : nullptr},
                        weights_, exchange_tuning::rough_share * pace_.gap(), findings_.control);
  }
  const Generation::State state = generation_->advance();
  if (state == Generation::State::Failed) return conclude();
  if (state == Generation::State::Working) {
    if (!pace_.reports()) return Outcome::Working;
    if (std::isfinite(generation_->best().cost)) secure(pace_.report_effort());
    if (std::optional<Mixture> mixture = nature_.support.mixture(generation_->weights())) bound_by(*std::move(mixture));
    return Outcome::Working;
  }
  const double value = generation_->value();
  const double slack = pace_.slack(value);
  // A point that its scenario cuts off is proved only as long as that takes half of the effort.
  if (value < best_cost() - slack && (value <= level_ + 2 * slack || moves_ || pace_.spent() >= proof_due_)) {
    const std::optional<Replier::Answer> answer = secure(pace_.patience());
    if (findings_.is_settled() || (answer && best_cost() <= value + 2 * slack)) return conclude();
    if (answer && (generation_->take(answer->columns) || !answer->is_final)) return Outcome::Working;
  }
  return conclude();
}

Adversary::Outcome Adversary::conclude() {
  const Generation& generation = generation_.value();
  weights_ = generation.weights();
  std::optional<Mixture> mixture = weights_.empty() ? std::nullopt : nature_.support.mixture(weights_);
  double cost = mixture ? 0 : -HUGE_VAL;
  const Vector point = in_doubles(guarantee_.strategies[0][0].point);
  for (const ExactAtom& atom : mixture.value_or(Mixture()))
    cost += to_double(atom.weight) * cost_(point, in_doubles(atom.point));
  if (mixture && std::abs(generation.value() - best_cost()) <= 2 * pace_.slack(generation.value()))
    findings_.set_reply(*mixture);
  if (cost > level_ + pace_.slack(level_) / 2 || (mixture && findings_.scenarios.empty())) {
    findings_.scenarios.push_back(*std::move(mixture));
    return Outcome::Cut;
  }
  if (!moves_) return Outcome::Stuck;
  // The game may not be convex after all.
  if (++failed_moves_ >= exchange_tuning::most_stalls) extent_.reset();
  begin(std::move(guarantee_), level_, true);
  return Outcome::Working;
}

/// A point leaves the first one in its far coordinates. A distribution spreads about its mean, which keeps linear rows.
void Adversary::try_escape() {
  if (findings_.bound(role_) || findings_.scenarios.empty() || guarantee_.strategies.empty() || !first()) return;
  const Extent& extent = nature_.support.extent();
  Escape escape{findings_.scenarios.back()};
  Point origin(extent.units.size());
  for (const ExactAtom& atom : escape.atoms.size() > 1 ? escape.atoms : first().value()) {
    for (int v = 0; v < count(origin); ++v) origin[v] += atom.weight * atom.point[v];
  }
  for (const ExactAtom& atom : escape.atoms) {
    Point& direction = escape.directions.emplace_back(origin.size());
    for (int v = 0; v < count(origin); ++v) {
      const auto is_far = [&](const ExactAtom& any) {
        return std::abs(to_double(any.point[v] - origin[v])) > exchange_tuning::escaping_distance * extent.units[v];
      };
      if (std::ranges::any_of(escape.atoms, is_far)) direction[v] = atom.point[v] - origin[v];
    }
  }
  StatedGuarantee guarantee = guarantee_;
  guarantee.escape = std::move(escape);
  findings_.offer(role_, std::move(guarantee));
}

void Adversary::report(OracleRun& run) const {
  run.rounds += rounds_;
  nature_.report(run);
}

}  // namespace motzkin::piecewise
