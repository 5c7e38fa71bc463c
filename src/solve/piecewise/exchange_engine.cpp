#include "method/piecewise/response.hpp"
#include "solve/piecewise/engines.hpp"
#include "solve/piecewise/oracles/oracles.hpp"
#include "solve/piecewise/scenario_master.hpp"
#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {
namespace {

/// Blankenship and Falk's exchange method: the best point against the scenarios so far, and then its worst case.
class ExchangeEngine : public Engine {
 public:
  explicit ExchangeEngine(Findings& findings)
      : findings_(findings),
        game_(findings.game),
        role_(game_.committed.value()),
        oracles_({game_, opponent(role_), std::nullopt, findings.options, findings.control}) {}

  std::optional<Estimate> estimate() override { return Estimate(); }
  const char* method() const override { return "oracle"; }
  const char* description() const override { return "the exchange method"; }

  Step step(double allowance) override {
    point_ ? meet_point(allowance) : choose_point(allowance);
    return Step::Complete;
  }

 private:
  void choose_point(double allowance) {
    PlainAnswer master = bound_commitment(findings_, findings_.scenarios, std::nullopt, std::min(patience_, allowance));
    if (master.status == Status::Limit) patience_ *= 2;
    if (master.points.empty())
      return master.status == Status::Limit ? void() : give_up("the exchange method found no point");
    point_ = std::move(master.points[0]);
    level_ = master.least && !findings_.scenarios.empty() ? to_double(*master.least) : -HUGE_VAL;
  }

  /// Adds the worst of the points, if it costs the committed side more than the scenarios do.
  bool add_scenario(const Mixture& points) {
    const ExactAtom* worst = nullptr;
    double highest = std::isfinite(level_) ? level_ + slack() : level_;
    for (const ExactAtom& atom : points) {
      const std::optional<Outcome> outcome = outcome_of(game_, point_.value(), {atom}, findings_.control);
      const double cost = outcome ? cost_sign(role_) * outcome->payoff : HUGE_VAL;
      if (cost <= highest) continue;
      highest = cost;
      worst = &atom;
    }
    if (worst == nullptr) return false;
    findings_.scenarios.push_back({*worst});
    point_.reset();
    return true;
  }

  double slack() const {
    return tuning::gap_share * findings_.options.gap * (std::isfinite(level_) ? std::max(1.0, std::abs(level_)) : 1);
  }

  void meet_point(double allowance) {
    StatedGuarantee guarantee{.strategies = {{{0, 1, point_.value()}}}};
    const ReplyProblem problem = reply_problem(game_, role_, guarantee);
    Mixture starts;
    for (const Mixture& scenario : findings_.scenarios) starts.push_back(scenario[0]);
    if (add_scenario(oracles_.search(problem, starts))) return;
    Mixture points;
    bool is_final = false;
    for (ProvedReply& reply : oracles_.prove(problem, {slack(), -level_ - slack(), std::min(patience_, allowance)})) {
      std::ranges::move(reply.points, std::back_inserter(points));
      is_final = reply.is_final;
      if (!reply.floor) continue;
      guarantee.floor = *std::move(reply.floor);
      findings_.offer(role_, guarantee);
    }
    if (add_scenario(points)) return;
    patience_ *= 2;
    if (is_final) give_up("the exchange method found no new point");
  }

  Findings& findings_;
  const StatedGame& game_;
  Role role_;
  Oracles oracles_;
  std::optional<Point> point_;
  double level_ = -HUGE_VAL;  // its cost against the scenarios
  double patience_ = 0.5;
};

}  // namespace

std::unique_ptr<Engine> exchange_engine(Findings& findings) {
  const StatedGame& game = findings.game;
  if (!game.committed || !game.parties[opponent(*game.committed)].rows.empty() || !game.robust.empty()) return nullptr;
  return std::make_unique<ExchangeEngine>(findings);
}

}  // namespace motzkin::piecewise
