#include "solve/engines/convex_engine.hpp"

#include <algorithm>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "solve/engines/convex_tuning.hpp"
#include "solve/engines/quadratic_shape.hpp"
#include "solve/tuning.hpp"

namespace motzkin {

namespace {

double root_effort(const ConvexGame& game) {
  double terms = count(game.couplings);
  double variables = 0;
  double conditions = game.lone_player ? 0 : game.players.minimizer.size();
  for (const Role role : both_roles) {
    const ConvexProgram& player = game.players[role];
    terms += count(player.cost.terms());
    for (const Condition& condition : player.conditions) terms += count(condition.polynomial.terms());
    variables += player.size();
    conditions += count(player.conditions);
  }
  return convex_tuning::root_effort(terms, variables, conditions);
}

}  // namespace

ConvexEngine::ConvexEngine(ConvexGame game, const Options& options, Control& control)
    : game_(std::move(game)),
      options_(options),
      control_(control),
      is_tight_(root_effort(game_) > convex_tuning::safe_share * control.seconds_left()) {
  if (game_.lone_player && !game_.has_wide_integers)
    head_start_of_others_ = head_start_on_graph(game_.players[*game_.lone_player], root_effort(game_));
}

std::optional<Estimate> ConvexEngine::estimate() {
  if (has_ended_) return std::nullopt;
  return Estimate{may_overrun() || control_.effort() < head_start_of_others_ ? solve_tuning::cheap_effort : 0};
}

Step ConvexEngine::work(double allowance, const std::function<bool()>& advance, const std::function<void()>& show) {
  has_begun_ = true;
  const double end = control_.effort() + allowance;
  for (bool is_spent = false; advance(); is_spent = control_.effort() > end) {
    if (control_.effort() >= next_show_) {
      show();
      next_show_ = control_.effort() + std::min(control_.effort() / 2, solve_tuning::longest_silence);
    }
    if (is_spent) return Step::Preliminary;
  }
  has_ended_ = true;
  return Step::Complete;
}

void ConvexEngine::show_bounds(const PerRole<std::optional<Rational>>& bounds, const std::string& stage) {
  control_.show_bounds(bounds.maximizer ? std::optional(round_down(*bounds.maximizer)) : std::nullopt,
                       bounds.minimizer ? std::optional(round_up(*bounds.minimizer)) : std::nullopt);
  control_.begin_stage(stage);
}

std::optional<Result> ConvexEngine::checked_in_time(
    const std::function<Result(double, const Control&)>& checked) const {
  if (has_refused_ || !has_begun_) return std::nullopt;
  const double start = control_.seconds();
  std::optional<Result> result;
  try {
    try {
      if (is_settled()) result = checked(HUGE_VAL, control_.with_grace());
    } catch (const Stopped&) {
      result.reset();
    }
    if (!result) result = checked(solve_tuning::checkable_effort, Control());
  } catch (const Refuted& refuted) {
    control_.show_remark(std::string("the checker refused a proof: ") + refuted.what());
    return std::nullopt;
  }
  if (result->status == Status::Limit && !result->lower && !result->upper) result->certificate = {};
  result->proof_seconds = control_.seconds() - start;
  result->method = method();
  return result;
}

}  // namespace motzkin
