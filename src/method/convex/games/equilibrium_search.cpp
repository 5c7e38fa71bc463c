#include "method/convex/games/equilibrium_search.hpp"

#include <algorithm>

#include "base/support/count.hpp"
#include "method/convex/games/decomposition.hpp"
#include "method/convex/games/lack_of_value.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {

/// A mixture of whole points pays for its variance wherever they are squared.
bool EquilibriumSearch::applies(const ConvexGame& game) {
  return has_convex_couplings(game) && std::ranges::all_of(both_roles, [&](Role role) {
           return !game.players[role].has_integers() || game.faces_linear_opponent(opponent(role));
         });
}

Guarantee EquilibriumSearch::guarantee_of(Role role, std::vector<ExactAtom> atoms) const {
  const bool must_commit = game_.pure_player() == role && game_.players[role].has_integers();
  std::ranges::stable_sort(atoms, std::greater(), &ExactAtom::weight);
  return {.question = must_commit ? Question::Randomised : Question::Value, .role = role, .atoms = std::move(atoms)};
}

void EquilibriumSearch::offer(std::optional<Checked> checked) {
  if (!checked || !checked->secured.bound) return;
  const Role role = checked->guarantee.role;
  if (checked->guarantee.question == Question::Infeasibility) return refutation_.push_back(*std::move(checked));
  if (!best_[role] || cost_sign(role) * *checked->secured.bound < cost_sign(role) * best_[role]->secured.bound.value())
    best_[role] = std::move(checked);
}

bool EquilibriumSearch::tighten(Role role, const ExactAtom& rest) {
  if (++hull_tries_[role] > (rest.weight < tuning::hopeful_rest ? tuning::most_hull_tries : tuning::sure_hull_tries))
    return false;
  if (!hulls_[role]) hulls_[role] = std::make_unique<HullCuts>(game_.players[role], control_);
  const std::vector<Condition> cuts = hulls_[role]->exclude(rest.point);
  std::vector<Condition>& conditions = (tightened_ ? *tightened_ : tightened_.emplace(game_)).players[role].conditions;
  conditions.insert(conditions.end(), cuts.begin(), cuts.end());
  return !cuts.empty();
}

/// A mean that does not split brings cuts, or starts the player's pool.
std::optional<std::vector<ExactAtom>> EquilibriumSearch::atoms_of(Role role, const std::vector<Rational>& mean) {
  const ConvexProgram& player = game_.players[role];
  means_[role].assign(mean.begin(), mean.begin() + player.size());
  if (const std::optional<Points>& pool = pools_[role]) {
    std::vector<ExactAtom> atoms;
    for (int k = 0; k < count(*pool); ++k) {
      if (mean[player.size() + k] != 0) atoms.push_back({0, mean[player.size() + k], (*pool)[k]});
    }
    return atoms;
  }
  Decomposition parts = decompose(relaxation().players[role], mean, control_);
  if (parts.is_complete) return std::move(parts.atoms);
  if (!game_.is_linear()) return std::nullopt;
  master_.reset();
  has_changed_ = true;
  if (!is_generating() && tighten(role, parts.rest)) return std::nullopt;
  Points& pool = pools_[role].emplace();
  for (ExactAtom& atom : parts.atoms) pool.push_back(std::move(atom.point));
  next_report_ = control_.effort() + tuning::first_report;
  if (!pool.empty()) return std::nullopt;
  challenges_.push_back({denial_of(role), game_.reply_program(role, {}, {})});
  challenges_.back().guarantee.prices.resize(game_.expectations[role].size());
  return std::nullopt;
}

void EquilibriumSearch::secure(Role role, std::vector<ExactAtom> atoms, Means& means) {
  const Role other = opponent(role);
  Guarantee guarantee = guarantee_of(role, std::move(atoms));
  std::optional<ReplyBound>& replies = means.sides[role].replies;
  if (!replies) {
    std::optional<RelaxedReply> reply = relaxed_reply(game_, other, game_.cost_against(other, guarantee.atoms),
                                                      tuning::reply_gap_share * gap_, control_);
    if (reply) offer(secured(game_, std::move(guarantee), std::move(reply->bound), control_));
  } else if (count(means.sides[other].point) == game_.players[other].size()) {
    if (hulls_[other]) hulls_[other]->derive_in(replies->proof);
    offer(secured(game_, std::move(guarantee), *std::move(replies), control_));
  } else if (!best_[role] || best_[role]->secured.bound != means.value) {
    guarantee.prices = std::move(replies->prices);
    ConvexProgram program = game_.reply_program(other, game_.cost_against(other, guarantee.atoms), guarantee.prices);
    challenges_.push_back({std::move(guarantee), std::move(program), Rational(cost_sign(other) * means.value.value())});
  }
}

void EquilibriumSearch::solve_exactly() {
  has_changed_ = false;
  std::optional<Means> means = is_generating() ? optimal_means(pooled_game(relaxation(), pools_), control_)
                                               : optimal_means(relaxation(), control_);
  if (!means && !is_generating()) refutation_ = lack_of_value(game_, gap_, control_);
  if (!means) return;
  for (const Role role : both_roles) {
    if (std::optional<std::vector<ExactAtom>> atoms = atoms_of(role, means->sides[role].point))
      secure(role, *std::move(atoms), *means);
  }
}

/// The best mixtures of the points so far, each against the opponent's relaxed set.
void EquilibriumSearch::report() {
  std::optional<Means> means = optimal_means(pooled_game(relaxation(), pools_), control_);
  for (const Role role : both_roles) {
    if (!means || !pools_[role]) continue;
    means->sides[role].replies.reset();
    secure(role, atoms_of(role, means->sides[role].point).value(), *means);
  }
  next_report_ = 2 * control_.effort();
}

void EquilibriumSearch::salvage(double most_effort, const Control& control) {
  if (challenges_.empty() || !challenges_.front().tree) return;
  const Challenge& challenge = challenges_.front();
  if (challenge.needed || challenge.tree->least().infeasible)
    offer(
        secured(game_, challenge.guarantee, {challenge.guarantee.prices, challenge.tree->proof(most_effort)}, control));
}

void EquilibriumSearch::advance_challenge() {
  Challenge& challenge = challenges_.front();
  const Role role = opponent(challenge.guarantee.role);
  if (!challenge.tree) {
    challenge.tree = std::make_unique<BoxTree>(challenge.program, ProgramProof(), 0, control_);
    for (const std::vector<Rational>& point : pools_[role].value()) challenge.tree->best().offer(point);
  }
  const Incumbent& best = challenge.tree->best();
  const bool goes_on = challenge.tree->step();
  ++nodes_;
  const bool is_beaten = best.cost() && (!challenge.needed || *best.cost() < *challenge.needed);
  if (goes_on && !is_beaten) return;
  salvage(is_beaten ? tuning::passing_proof_effort : HUGE_VAL, control_);
  if (is_beaten) {
    master_ ? void(master_->add(role, best.point())) : pools_[role]->push_back(best.point());
    has_changed_ = true;
  }
  challenges_.pop_front();
}

bool EquilibriumSearch::step() {
  if (!refutation_.empty() ||
      (best_.maximizer && best_.minimizer && best_.maximizer->secured.bound == best_.minimizer->secured.bound))
    return false;
  if (!challenges_.empty()) {
    advance_challenge();
    return true;
  }
  if (rounds_ > 0) {
    const auto is_empty = [&](Role role) { return pools_[role] && pools_[role]->empty(); };
    if (!has_changed_ || std::ranges::any_of(both_roles, is_empty)) return false;
    if (!master_ && is_generating()) master_.emplace(relaxation(), pools_, means_, control_);
  }
  ++rounds_;
  if (!master_ || !master_->round()) solve_exactly();
  if (master_ && challenges_.empty() && control_.effort() > next_report_) report();
  return true;
}

}  // namespace motzkin::convex
