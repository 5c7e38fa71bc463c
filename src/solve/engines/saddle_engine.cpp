#include "solve/engines/saddle_engine.hpp"

#include <algorithm>

#include "check/saddle/termwise.hpp"
#include "model/lowering/lower.hpp"
#include "solve/engines/convex_tuning.hpp"
#include "solve/engines/engines.hpp"
#include "solve/tuning.hpp"

namespace motzkin {

namespace {

/// A moment matrix tightens a convex relaxation where whole variables are multiplied.
bool gains_from_moments(const ConvexGame& game) {
  return std::ranges::any_of(both_roles, [&](Role role) {
    const ConvexProgram& player = game.players[role];
    const auto has_whole_product = [&](const Polynomial& polynomial) {
      return std::ranges::any_of(polynomial.terms(), [&](const auto& term) {
        return term.first.degree() == 2 && player.is_integer(term.first[0]) && player.is_integer(term.first[1]);
      });
    };
    return has_whole_product(player.cost) ||
           std::ranges::any_of(player.conditions, has_whole_product, &Condition::polynomial);
  });
}

}  // namespace

std::optional<Estimate> SaddleEngine::estimate() {
  using namespace solve_tuning;
  if (has_ended_ || (convex_ != nullptr && convex_->game().has_wide_integers && !convex_->has_refused()))
    return std::nullopt;
  if (is_alone()) return Estimate();
  if (!helps_ && convex_->has_begun()) helps_ = may_help(true);
  if (helps_ == false) return std::nullopt;
  const bool has_head_start = control_.effort() < convex_->head_start_of_others();
  const bool goes_first =
      has_head_start || (convex_->may_overrun() && may_help(false) && !(mixed_ && mixed_->bounds().are_both_known()) &&
                         control_.effort() < convex_tuning::first_bounds_share * control_.seconds_left());
  if (!mixed_) return Estimate{cheap_effort, goes_first ? 0 : general_weight};
  if (!convex_->may_overrun() && !has_head_start) mixed_->value().admit(finite_double_oracle);
  const std::optional<Portfolio::Turn> turn = mixed_->has_ended() ? std::nullopt : mixed_->value().next();
  if (!turn) return std::nullopt;
  Estimate next = turn->estimate;
  next.weight = next.weight < 1 ? tables_beside_tree_weight : general_weight;
  if (goes_first) next.weight = 0;
  return next;
}

/// The search for a pure player's point cannot pause, and an unbounded player has neither first bounds nor tables.
bool SaddleEngine::may_help(bool narrows) const {
  const ConvexGame& game = convex_->game();
  return !game.pure_player() && std::ranges::all_of(both_roles, [&](Role role) {
    const ConvexProgram& player = game.players[role];
    return is_bounded(player.box()) ||
           (narrows && is_bounded(player.narrowed(player.narrowing_steps()).value_or(Box())));
  });
}

void SaddleEngine::lower_model() {
  Saddle saddle = lower(model_, presolver_, control_);
  if (options_.relaxation == Relaxation::Classic)
    classic_ = std::make_unique<hierarchy::ClassicForm>(model_, options_.symmetry, true, control_);
  if (committing_side(saddle)) {
    commitment_.emplace(saddle, presolver_, options_, classic_.get(), control_);
  } else {
    const Purpose purpose{.classic = classic_.get(),
                          .has_better_rival = !is_alone() && !gains_from_moments(convex_->game())};
    mixed_.emplace(std::move(saddle), options_, purpose, control_);
  }
}

bool SaddleEngine::trades_points() const {
  return convex_ != nullptr && mixed_ && convex_->game().lone_player &&
         is_bounded_player(mixed_->saddle(), convex_->game().lone_player.value());
}

void SaddleEngine::trade_points() {
  if (!trades_points()) return;
  const Role role = convex_->game().lone_player.value();
  SharedProblem& problem = mixed_.value().value().problem();
  if (const std::optional<Checked>& own = problem.bounds[role]) convex_->offer(own->guarantee.atoms.at(0).point);
  const Guarantee guarantee{.role = role, .atoms = {{0, 1, convex_->best_point()}}, .floors = {{.termwise = true}}};
  if (!guarantee.atoms[0].point.empty() && std::exchange(traded_, guarantee.atoms[0].point) != guarantee.atoms[0].point)
    problem.offer(Checked{guarantee, check_termwise(problem.saddle, guarantee, control_)});
}

Step SaddleEngine::step(double allowance) {
  if (!mixed_ && !commitment_) {
    lower_model();
    return Step::Preliminary;
  }
  trade_points();
  if (!is_alone()) {
    mixed_.value().turn(convex_->may_overrun() ? solve_tuning::cheap_effort : allowance);
    trade_points();
    has_ended_ = mixed_->has_ended() && mixed_->result().status != Status::Limit;
    return Step::Preliminary;
  }
  if (mixed_) {
    for (const auto make : saddle_engines) mixed_->value().admit(make);
    mixed_->run();
  } else {
    commitment_.value().run();
  }
  has_ended_ = true;
  give_up(mixed_ ? mixed_->ending() : commitment_->ending());
  return Step::Complete;
}

std::optional<Result> SaddleEngine::result() const {
  if (!mixed_ && !commitment_) return std::nullopt;
  const double start = control_.seconds();
  Result result = mixed_ ? mixed_->result() : commitment_->result();
  if (!result.certificate.empty()) result.certificate.presolve = presolver_.choices();
  result.proof_seconds = (mixed_ ? mixed_->proof_seconds() : commitment_->proof_seconds()) + control_.seconds() - start;
  return result;
}

}  // namespace motzkin
