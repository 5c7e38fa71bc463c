#include <fmt/core.h>

#include "base/support/count.hpp"
#include "method/certify/orbits.hpp"
#include "method/hierarchy/relaxed_game.hpp"
#include "method/oracle/tuning.hpp"
#include "numeric/linalg/threads.hpp"
#include "solve/engines/cell_prover.hpp"
#include "solve/engines/cell_tuning.hpp"
#include "solve/engines/engines.hpp"
#include "solve/tuning.hpp"

namespace motzkin {
namespace {

/// A lone player without expectations needs one point, which is no work for a master.
bool may_need_mixtures(const SharedProblem& problem) {
  const auto has_rows = [&](Role role) { return !problem.saddle.sides[role].rows.empty(); };
  return !problem.is_one_sided() || std::ranges::any_of(both_roles, has_rows);
}

/// Other finite games have tables, whose engine ends with a fraction.
bool is_large_binary_game(const ReducedProblem& reduced) {
  int largest = 0;
  for (const Role role : both_roles) {
    const PresolvedSide& side = reduced.presolved.sides[role];
    for (const Domain& domain : side.domains) {
      if (count(domain.choices()) != domain.size()) return false;
      largest = std::max(largest, domain.size());
    }
    if (std::ranges::any_of(side.moments, [](const Moment& moment) { return moment.monomial.degree() > 2; }))
      return false;
  }
  return largest >= oracle::tuning::least_indicators_for_cuts;
}

/// Rounds go on until the searches show no gap. Global best responses then prove the bounds, or supply what was missed.
class CellOracle : public Engine {
 public:
  explicit CellOracle(SharedProblem& problem)
      : problem_(problem), control_(problem.control), precision_{.gap = problem.options.gap} {}

  std::optional<Estimate> estimate() override;
  Step step(double allowance) override;
  const char* method() const override { return "oracle"; }
  const char* description() const override { return "the oracle method on ellipsoids"; }

  void report(Result& result) const override {
    if (prover_) result.oracle = prover_->report();
  }

 private:
  double spent() const { return spent_ + control_.effort() - step_start_; }
  double allowed_loss() const { return precision_.allowed_loss(*reduced_, generation_->value()); }
  bool is_closing() const {
    return has_converged_ || generation_->gap() <= cell_engine_tuning::closing_losses * allowed_loss();
  }
  void examine();
  void run_rounds(double deadline);
  CellProver::Outcome prove(Role role, double patience);
  void prove_news();
  void close();
  Step advance(double deadline);

  SharedProblem& problem_;
  Control& control_;
  Control rounds_control_;  // ends early enough for a proof
  hierarchy::Precision precision_;
  std::shared_ptr<const ReducedProblem> reduced_;
  std::unique_ptr<oracle::CellGeneration> generation_;
  std::unique_ptr<CellProver> prover_;
  bool applies_ = true;
  bool has_converged_ = false;
  double first_effort_ = 0;
  double spent_ = 0;
  double step_start_ = 0;
  double next_report_ = solve_tuning::first_report;
  double gap_to_halve_ = HUGE_VAL;
  double spent_at_gain_ = 0;
  int tightenings_ = 0;
};

std::optional<Estimate> CellOracle::estimate() {
  using namespace cell_engine_tuning;
  if (!applies_) return std::nullopt;
  if (!reduced_) {
    const double setup = problem_.setup_effort();
    return Estimate{.effort = setup + head_start_of_others, .least_effort = setup / solve_tuning::model_error};
  }
  const double effort = generation_ ? 0 : first_effort_;
  const double idleness = std::max(1.0, spent_ / (patience * spent_at_gain_ + least_patience + first_effort_));
  return Estimate{.effort = effort + lead * head_start_of_others / (idleness * idleness),
                  .weight = std::min(idleness * idleness / lead, idlest_weight),
                  .least_effort = effort / solve_tuning::model_error};
}

void CellOracle::examine() {
  prover_.reset();
  generation_.reset();
  has_converged_ = false;
  reduced_ = problem_.reduced();
  const auto fits = [&](Role role) { return oracle::is_quadratic_on_polytopes(reduced_->sides[role]); };
  applies_ = (!reduced_->is_finite() || is_large_binary_game(*reduced_)) && std::ranges::all_of(both_roles, fits);
  if (applies_) first_effort_ = oracle::CellGeneration::first_effort(*reduced_);
}

void CellOracle::run_rounds(double deadline) {
  while (!is_closing() && control_.effort() < deadline && spent() < next_report_) {
    problem_.begin_stage(fmt::format("round {} on ellipsoids", generation_->rounds() + 1));
    has_converged_ = !generation_->round(allowed_loss());
    if (!(generation_->gap() < gap_to_halve_)) continue;
    gap_to_halve_ = generation_->gap() / 2;
    spent_at_gain_ = spent();
  }
}

CellProver::Outcome CellOracle::prove(Role role, double patience) {
  const double gap = generation_->gap();
  // While the other side has no candidate, the gap is taken to be as large as the payoff.
  const double early =
      cell_engine_tuning::early_loss_share * std::min(gap, std::max(reduced_->scale, std::abs(generation_->value())));
  const CellProver::Outcome outcome =
      prover_->prove(role, std::max(allowed_loss() / 2, has_converged_ && std::isinf(gap) ? 0 : early), patience);
  has_converged_ = has_converged_ && !outcome.is_refuted;
  return outcome;
}

void CellOracle::prove_news() {
  const double patience =
      std::max(cell_engine_tuning::least_report_patience, cell_engine_tuning::report_share * spent());
  for (const Role role : both_roles) {
    if (prover_->has_news(role)) prove(role, patience);
  }
}

void CellOracle::close() {
  problem_.begin_stage("global best responses");
  const double patience = std::max(cell_engine_tuning::first_patience, spent());
  bool may_gain = false;
  for (const Role role : both_roles) {
    const CellProver::Outcome outcome = prove(role, patience);
    may_gain = may_gain || outcome.is_cut_short || outcome.is_refuted;
    if (outcome.is_refuted && !is_closing()) break;
  }
  if (may_gain || problem_.bounds.meet(problem_.options.gap)) return;
  precision_.gap /= 4;
  has_converged_ = false;
  if (++tightenings_ > 2) give_up("the oracle method on ellipsoids has converged, but its proofs leave a gap");
}

Step CellOracle::advance(double deadline) {
  rounds_control_ = control_;
  if (!generation_) {
    generation_ = std::make_unique<oracle::CellGeneration>(*reduced_, problem_.options.seed, rounds_control_);
    prover_ = std::make_unique<CellProver>(problem_, *reduced_, *generation_);
  }
  rounds_control_ =
      control_.with_reserve(cell_engine_tuning::reserved_proofs * prover_->seconds() + generation_->longest_pause());
  try {
    run_rounds(deadline);
  } catch (const Stopped& stop) {
    give_up(rounds_control_.expired() ? "no method could gain more within the time limit" : stop.what());
    rounds_control_ = control_;
    prove_news();
    control_.check();
    return Step::Preliminary;
  }
  rounds_control_ = control_;
  if (is_closing()) {
    close();
    return Step::Complete;
  }
  if (spent() >= next_report_) {
    const double begin = spent();
    prove_news();
    spent_at_gain_ += spent() - begin;
    next_report_ = cell_engine_tuning::report_growth * spent();
  }
  return Step::Preliminary;
}

Step CellOracle::step(double allowance) {
  step_start_ = control_.effort();
  problem_.cells_lead = false;
  Step step = Step::Preliminary;
  const ThreadScope threads(ThreadScope::resolve(problem_.options.threads));
  try {
    if (reduced_) step = advance(step_start_ + allowance);
  } catch (const certify::OrbitsTooLong&) {
    problem_.drop_symmetry();
    examine();
  }
  if (!reduced_) examine();
  spent_ = spent();
  problem_.cells_lead = !ending() && generation_ && std::isfinite(generation_->gap());
  return step;
}

}  // namespace

std::unique_ptr<Engine> cell_oracle(SharedProblem& problem) {
  const bool applies = problem.options.method != Method::Hierarchy && may_need_mixtures(problem);
  return applies ? std::make_unique<CellOracle>(problem) : nullptr;
}

}  // namespace motzkin
