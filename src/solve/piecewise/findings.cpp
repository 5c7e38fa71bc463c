#include "solve/piecewise/findings.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/refuted.hpp"
#include "check/saddle/verified_result.hpp"
#include "method/piecewise/response.hpp"

namespace motzkin::piecewise {

ReplyBound Findings::offer(Role role, StatedGuarantee guarantee) {
  const Stopwatch stopwatch(control, proof_seconds_);
  ReplyBound shown;
  try {
    shown = check_guarantee(game, role, guarantee, control.with_grace());
  } catch (const Inconclusive&) {
    return shown;
  } catch (const Refuted& refuted) {
    control.show_remark(std::string("the checker refused a proof: ") + refuted.what());
    return shown;
  }
  if (!shown.is_endless && !(bounds_[role].least < shown.least)) return shown;
  bounds_[role] = shown;
  proof_.guarantees[role] = std::move(guarantee);
  if (game.committed == role) proof_.reply.clear();
  const std::optional<Rational> lower = bound(Role::Maximizer);
  const std::optional<Rational> upper = bound(Role::Minimizer);
  control.show_bounds(lower ? std::optional(round_down(*lower)) : std::nullopt,
                      upper ? std::optional(round_up(*upper)) : std::nullopt);
  return shown;
}

bool Findings::is_settled() const {
  if (std::ranges::any_of(both_roles,
                          [&](Role role) { return bounds_[role].least.infeasible || bounds_[role].is_endless; }))
    return true;
  const std::optional<Rational> lower = bound(Role::Maximizer);
  const std::optional<Rational> upper = bound(Role::Minimizer);
  return lower && upper && bounds_meet(*lower, *upper, options.gap);
}

void Findings::choose_reply(const Control& in_time) {
  const Role role = game.committed.value();
  const Role nature = opponent(role);
  if (game.parties[role].is_present && !bound(role)) return;
  const Point point = bound(role) ? guarantee(role).value().strategies[0][0].point : Point();
  std::vector<const Mixture*> replies;
  if (!proof_.reply.empty()) replies.push_back(&proof_.reply);
  for (std::size_t s = 0; bound(nature) && s < guarantee(nature).value().strategies.size(); ++s)
    replies.push_back(&guarantee(nature).value().strategies[s]);
  if (replies.empty() || (replies.size() == 1 && !game.recourse)) return;
  const Mixture* worst = nullptr;
  std::optional<Outcome> best;
  for (const Mixture* reply : replies) {
    std::optional<Outcome> outcome = outcome_of(game, point, *reply, in_time);
    if (!outcome || (best && cost_sign(nature) * (outcome->payoff - best->payoff) >= 0)) continue;
    best = std::move(outcome);
    worst = reply;
  }
  if (!best) return;
  proof_.responses = std::move(best->responses);
  const bool is_first = bound(nature) && worst == guarantee(nature).value().strategies.data();
  proof_.reply = is_first ? Mixture() : Mixture(*worst);
}

Result Findings::result() && {
  Result result;
  {
    const Stopwatch stopwatch(control, proof_seconds_);
    try {
      if (game.committed) choose_reply(control.with_grace());
    } catch (const Stopped&) {
      proof_.reply.clear();
    }
    result = shown_result(game, proof_, bounds_, options.gap, Control());
  }
  if (proof_.guarantees.maximizer || proof_.guarantees.minimizer)
    result.certificate.piecewise = std::make_shared<const PiecewiseProof>(std::move(proof_));
  result.proof_seconds = proof_seconds_;
  return result;
}

}  // namespace motzkin::piecewise
