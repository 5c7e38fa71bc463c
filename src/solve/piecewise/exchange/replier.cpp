#include "solve/piecewise/exchange/replier.hpp"

#include "base/support/count.hpp"

namespace motzkin::piecewise {

Replier::Replier(Findings& findings, Role own_role)
    : role(own_role),
      support(findings.game, role, findings.control),
      findings_(findings),
      oracles_({findings.game, role, std::nullopt, findings.options, findings.control}) {}

std::vector<int> Replier::search(const std::vector<Mixture>& opposing, const Pricing& pricing, const Vector& weights) {
  const std::vector<Rational> prices = support.exact_prices(pricing.prices, pricing.raise, pricing.raises_zeros);
  const std::vector<Witness> none;
  std::vector<int> columns = support.add_slack(pricing.prices);
  for (const ExactAtom& atom :
       oracles_.search({findings_.game, role, opposing, prices, none}, support.rough_mixture(weights)))
    columns.push_back(support.add(atom));
  return columns;
}

Replier::Answer Replier::secure(StatedGuarantee guarantee, const Pricing& pricing, const Demand& demand) {
  guarantee.prices = support.exact_prices(pricing.prices, pricing.raise, pricing.raises_zeros);
  Answer answer;
  for (ProvedReply& reply : oracles_.prove(reply_problem(findings_.game, opponent(role), guarantee), demand)) {
    for (const ExactAtom& atom : reply.points) answer.columns.push_back(support.add(atom));
    answer.is_final = reply.is_final;
    if (!reply.floor) continue;
    guarantee.floor = *std::move(reply.floor);
    findings_.offer(opponent(role), guarantee);
  }
  return answer;
}

void Replier::report(OracleRun& run) const {
  if (!support.party().is_present) return;
  run.points[role] = support.size();
  run.responses[role] = oracles_.description();
  run.nodes += oracles_.nodes();
}

}  // namespace motzkin::piecewise
