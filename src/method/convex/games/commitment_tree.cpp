#include "method/convex/games/commitment_tree.hpp"

#include <algorithm>

#include "base/support/count.hpp"
#include "check/convex/game.hpp"
#include "method/convex/curvatures.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {

bool CommitmentTree::applies(const ConvexGame& game) {
  const Role other = opponent(game.pure_player().value());
  return has_exact_counterpart(game, opponent(other)) ||
         (has_convex_couplings(game) && (!game.players[other].has_integers() || game.expectations[other].empty()));
}

CommitmentTree::CommitmentTree(const ConvexGame& game, const std::optional<Checked>& equilibrium, double gap,
                               const Control& control)
    : game_(game),
      role_(game.pure_player().value()),
      gap_(gap),
      control_(control),
      is_dualised_(has_exact_counterpart(game, role_)) {
  if (equilibrium && !is_dualised_) {
    scenarios_.push_back(equilibrium->guarantee.atoms);
  } else if (!is_dualised_) {
    if (std::optional<BestReply> any = best_reply(game, opponent(role_), {}, gap, control))
      scenarios_.push_back(std::move(any->atoms));
  }
  begin_attempt();
}

void CommitmentTree::begin_attempt() {
  auto attempt = std::make_unique<Attempt>(
      Attempt{is_dualised_ ? game_.counterpart(role_) : game_.against_scenarios(role_, scenarios_), count(scenarios_)});
  std::optional<ProgramProof> convexity =
      is_dualised_ || !scenarios_.empty() ? proof_of_convexity(attempt->program, control_) : std::nullopt;
  if (convexity) attempt->tree = std::make_unique<BoxTree>(attempt->program, *std::move(convexity), gap_ / 2, control_);
  if (attempt->tree && best_cost_) {
    std::vector<Rational> point = secured_[0].guarantee.atoms[0].point;
    point.emplace_back(*best_cost_ - game_.players[role_].cost.evaluate(point));
    attempt->tree->best().offer(point);
    attempt->secured_cost = best_cost_;
  }
  if (present_ && &strongest() == present_.get()) earlier_ = std::move(present_);
  present_ = std::move(attempt);
  restart_node_.reset();
}

bool CommitmentTree::step() {
  BoxTree* tree = present_->tree.get();
  const bool goes_on = tree != nullptr && tree->step_until_settled() && tree->ray().empty();
  nodes_ += goes_on ? 1 : 0;
  if (!goes_on || !best_cost_ || !is_dualised_) secure_best(control_);
  if (tree == nullptr || count(scenarios_) == present_->scenarios) return goes_on;
  if (!restart_node_) restart_node_ = 2 * tree->nodes() + tuning::nodes_after_scenario;
  if (goes_on && tree->nodes() < *restart_node_) return true;
  if (is_settled()) return false;
  begin_attempt();
  return true;
}

void CommitmentTree::secure_best(const Control& control) {
  const BoxTree* tree = present_->tree.get();
  if (tree == nullptr || tree->best().cost() == present_->secured_cost) return;
  const std::vector<Rational>& point = tree->best().point();
  Guarantee guarantee{.role = role_, .atoms = {{0, 1, {point.begin(), point.begin() + game_.players[role_].size()}}}};
  const Role other = opponent(role_);
  std::optional<BestReply> worst =
      best_reply(game_, other, game_.cost_against(other, guarantee.atoms), tuning::reply_gap_share * gap_, control);
  present_->secured_cost = tree->best().cost();
  const std::optional<Checked> committed =
      worst ? secured(game_, std::move(guarantee), std::move(worst->bound), control) : std::nullopt;
  if (!worst || !committed || !committed->secured.bound) return;
  const Checked reply = as_reply(game_, worst->atoms, committed->guarantee, control);
  if (!is_dualised_ && present_->secured_cost < Rational(cost_sign(role_) * reply.secured.bound.value()))
    scenarios_.push_back(std::move(worst->atoms));
  if (const Rational cost = cost_sign(role_) * *committed->secured.bound; !best_cost_ || cost < *best_cost_) {
    best_cost_ = cost;
    secured_ = {*committed, reply};
  }
}

bool CommitmentTree::is_settled() const {
  const LeastCost least = strongest().least();
  if (least.infeasible) return !is_dualised_ || is_bounded(game_.players[opponent(role_)].box());
  return least.cost && best_cost_ && bounds_meet(*least.cost, *best_cost_, gap_, game_.unit());
}

PerRole<std::optional<Rational>> CommitmentTree::bounds() const {
  PerRole<std::optional<Rational>> bounds;
  const std::optional<Rational>& best = is_dualised_ && present_->tree ? present_->tree->best().cost() : best_cost_;
  if (best) bounds[role_] = cost_sign(role_) * *best;
  if (const LeastCost least = strongest().least(); least.cost) bounds[opponent(role_)] = cost_sign(role_) * *least.cost;
  return bounds;
}

std::vector<Checked> CommitmentTree::evidence() const {
  std::vector<Checked> evidence = secured_;
  for (int s = 0; s < strongest().scenarios; ++s) {
    Guarantee scenario{.question = Question::Reply, .role = opponent(role_), .atoms = scenarios_[s]};
    VerifiedBound none = check_guarantee(game_, scenario, Control());
    evidence.push_back({std::move(scenario), std::move(none)});
  }
  return evidence;
}

ProgramProof CommitmentTree::proof(double most_effort) const {
  return strongest().tree ? strongest().tree->proof(most_effort) : ProgramProof();
}

}  // namespace motzkin::convex
