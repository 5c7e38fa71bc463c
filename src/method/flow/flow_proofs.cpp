#include "method/flow/flow_proofs.hpp"

#include <algorithm>

#include "base/support/count.hpp"
#include "check/saddle/table_guarantee.hpp"
#include "method/certify/certify.hpp"
#include "method/certify/orbits.hpp"
#include "method/flow/exact_play.hpp"
#include "method/flow/tuning.hpp"

namespace motzkin::flow {
namespace {

bool has_negative_weight(const lp::Play& play) { return *std::ranges::min_element(play.weights) < 0; }

class FlowProver {
 public:
  FlowProver(const finite::TableGame& game, const PerRole<Flow>& flows, const Offer& offer, const Control& control)
      : game_(game), flows_(flows), offer_(offer), control_(control) {
    for (const Role role : both_roles)
      mixtures_[role] = mixture_with(flows[role].network, flows[role].network.marginals(flows[role].flows), control);
  }

  int dimension() const { return std::min(mixtures_.maximizer.spanning, mixtures_.minimizer.spanning); }

  /// The mixture, as it is but for its own rows.
  void prove_closely(Role role) const { proved_bound(role, play_against(role, {})); }

  std::optional<Rational> prove_exactly(Role role) {
    const PathMixture& other = mixtures_[opponent(role)];
    const std::vector<finite::Assignment> replies(other.points.begin(), other.points.begin() + other.spanning);
    std::optional<lp::Play> play = play_against(role, replies);
    if (play && has_negative_weight(*play) && refit(role, play->weights)) play = play_against(role, replies);
    return proved_bound(role, play);
  }

 private:
  std::optional<lp::Play> play_against(Role role, std::vector<finite::Assignment> replies) const {
    Face face{std::move(replies), {flows_.maximizer.tight_rows, flows_.minimizer.tight_rows}};
    return exact_play(game_, role, mixtures_[role], flows_[role].prices, std::move(face), control_);
  }

  /// Exact weights give the marginals to full precision, and those need only a tiny change of a new mixture.
  bool refit(Role role, const std::vector<Rational>& weights) {
    const std::vector<int>& cells = flows_[role].network.cells();
    Vector marginals(cells.size());
    std::vector<bool> used(cells.size());
    for (int p = 0; p < count(weights); ++p) {
      for (const finite::Scope& scope : game_[role].domain.tables.scopes()) {
        const auto place = std::ranges::lower_bound(cells, scope.cell(mixtures_[role].points[p])) - cells.begin();
        marginals[place] += weights[p].get_d();
        used[place] = true;
      }
    }
    if (std::ranges::count(used, true) != std::ranges::count_if(marginals, [](double p) { return p > 0; }))
      return false;
    mixtures_[role] = mixture_with(flows_[role].network, marginals, control_);
    return true;
  }

  std::optional<Rational> proved_bound(Role role, const std::optional<lp::Play>& play) const {
    if (!play || has_negative_weight(*play)) return std::nullopt;
    Guarantee guarantee{.role = role, .prices = play->prices, .floors = {{.exhaustive = true}}};
    for (int r = 0; r < count(guarantee.prices); ++r) {
      if (guarantee.prices[r] < 0 && !game_.saddle().sides[opponent(role)].rows[r].equality) guarantee.prices[r] = 0;
    }
    for (int p = 0; p < count(play->weights); ++p) {
      if (play->weights[p] > 0)
        guarantee.atoms.push_back({0, play->weights[p], game_.point_at(role, mixtures_[role].points[p])});
    }
    certify::tidy(guarantee, game_.saddle());
    const auto on_tables = [&](const Guarantee& stated) { return check_guarantee(game_, stated, control_); };
    std::optional<Checked> proof = certify::checked(std::move(guarantee), on_tables, control_);
    if (!proof) return std::nullopt;
    std::optional<Rational> bound = proof->secured.bound;
    offer_(*std::move(proof));
    return bound;
  }

  const finite::TableGame& game_;
  const PerRole<Flow>& flows_;
  const Offer& offer_;
  const Control& control_;
  PerRole<PathMixture> mixtures_;
};

}  // namespace

bool prove(const finite::TableGame& game, PerRole<Flow> flows, const Offer& offer, const Control& control) {
  for (const Role role : both_roles) {
    flows[role].network.keep_support(flows[role].flows);
    if (flows[role].flows.empty()) return false;
  }
  FlowProver prover(game, flows, offer, control);
  const bool is_slow = tuning::exact_effort(prover.dimension()) > control.seconds_left();
  for (const Role role : both_roles) {
    if (is_slow) prover.prove_closely(role);
  }
  const std::optional<Rational> lower = prover.prove_exactly(Role::Maximizer);
  if (lower && lower == prover.prove_exactly(Role::Minimizer)) return true;
  for (const Role role : both_roles) {
    if (!is_slow) prover.prove_closely(role);
  }
  return false;
}

}  // namespace motzkin::flow
