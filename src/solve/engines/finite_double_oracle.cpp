#include <fmt/core.h>

#include "base/support/count.hpp"
#include "method/certify/table_proofs.hpp"
#include "method/flow/flow_method.hpp"
#include "method/oracle/column_generation.hpp"
#include "method/oracle/table_pricing.hpp"
#include "method/symmetry/table_symmetry.hpp"
#include "solve/engines/engines.hpp"
#include "solve/tuning.hpp"

namespace motzkin {
namespace {

/// It lays out the tables, plans each side's exact best response, and then generates columns. Where that is slow and
/// both responses are dynamic programs, it takes turns with a linear program over their arcs.
class FiniteDoubleOracle : public Engine {
 public:
  explicit FiniteDoubleOracle(SharedProblem& problem) : problem_(problem), control_(problem.control) {}

  std::optional<Estimate> estimate() override {
    using namespace solve_tuning;
    if (is_out_of_reach_) return std::nullopt;
    Estimate next{.effort = is_planned_ ? response_effort_ : plan_effort_};
    if (!game_) next.effort += tables_effort();
    next.least_effort = is_planned_ ? response_effort_ / model_error : 0;
    const bool has_no_rival =
        is_planned_ && response_effort_ < quick_response && (problem_.bounds.are_both_known() || spent_ < next_report_);
    next.weight = has_no_rival || spent_ + next.effort < tables_head_start ? 0 : tables_weight;
    if (game_ && !is_planned_ && !is_sure_)
      next.weight = spent_ < first_plan_effort && plan_effort_ <= first_plan_effort ? 0 : 1;
    return next;
  }

  Step step(double allowance) override {
    const double start = control_.effort();
    const Step step = is_planned_ ? generate(start + std::min(allowance, next_report_ - spent_)) : prepare();
    spent_ += control_.effort() - start;
    if (step == Step::Preliminary && generation_ && spent_ >= next_report_) {
      prove_centres(control_);
      next_report_ = solve_tuning::report_growth * (spent_ + setup_effort()) - setup_effort();
    }
    return step;
  }

  const char* method() const override { return "oracle"; }
  const char* description() const override { return "the oracle method on the tables of a finite game"; }
  bool lacks_value() const override { return lacks_value_; }
  bool is_awaited() const override { return (is_planned_ || is_sure_) && !problem_.bounds.are_equal(); }

  void report(Result& result) const override {
    if (!generation_) return;
    result.oracle = {.rounds = generation_->rounds()};
    for (const Role role : both_roles) {
      result.oracle->points[role] = count(generation_->master().columns(role));
      result.oracle->responses[role] = pricing_->description(role);
    }
  }

 private:
  using Outcome = oracle::ColumnGeneration::Outcome;

  double tables_effort() const {
    double terms = 0;
    for (const auto& part : problem_.saddle.payoff) terms += count(part.second.terms());
    return solve_tuning::tables_effort_per_term * terms;
  }

  /// The tables, and about as much for their symmetries. The user waits through that too.
  double setup_effort() const { return 2 * tables_effort(); }

  Step prepare() {
    try {
      game_ ? plan() : lay_out();
    } catch (const OutOfEffort& shortage) {
      plan_effort_ = shortage.needed();
    } catch (const Stopped&) {
      control_.check();
      is_out_of_reach_ = true;  // that is no news to the user, since the other engines expand only what is there
      game_.reset();
    }
    return Step::Preliminary;
  }

  void lay_out() {
    game_.emplace(problem_.saddle, control_);
    is_sure_ = true;
    for (const Role role : both_roles) {
      const std::optional<double> effort = finite::planning_effort((*game_)[role].domain);
      is_sure_ = is_sure_ && effort.has_value();
      plan_effort_ += effort.value_or(0);
    }
    plan_effort_ = std::max(plan_effort_, solve_tuning::first_plan_effort);
  }

  void plan() {
    problem_.begin_stage("planning best responses");
    const double most_effort = (is_sure_ ? solve_tuning::model_error : 1) * plan_effort_;
    response_effort_ = 0;
    for (const Role role : both_roles)
      response_effort_ += game_.value().minimiser(role, control_, most_effort).seconds();
    is_planned_ = true;
  }

  void start() {
    const Options& options = problem_.options;
    pricing_.emplace(game_.value(),
                     options.symmetry ? symmetry::table_symmetries(*game_, control_) : std::vector<Permutation>(),
                     options.seed, control_);
    generation_.emplace(*pricing_, options.threads, control_);
    if (flow::FlowMethod::applies(*game_, control_)) flows_.emplace(*pricing_, *generation_, control_);
  }

  void prove_centres(const Control& control) {
    const Stopwatch stopwatch(control_, problem_.proof_seconds);
    for (const Role role : both_roles)
      problem_.offer(certify::certify(pricing_.value(), role, generation_.value().centre(role), control));
  }

  bool are_flows_due() const { return flows_ && flows_->is_due(); }

  Step follow_flows(double deadline) {
    problem_.begin_stage("flows");
    try {
      do {
        flows_.value().step([&](Checked proof) { problem_.offer(std::move(proof)); });
      } while (are_flows_due() && control_.effort() < deadline);
      if (flows_.value().has_ended()) flows_.reset();
    } catch (const Stopped&) {
      control_.check();
      flows_.reset();  // for want of memory
    }
    return problem_.bounds.are_equal() ? Step::Complete : Step::Preliminary;
  }

  Outcome converge(double deadline) {
    oracle::ColumnGeneration& generation = generation_.value();
    const double tolerance = solve_tuning::table_gain * pricing_.value().scale();
    for (;;) {
      const double start = control_.effort();
      const Outcome outcome = generation.round({tolerance, tolerance});
      if (flows_) flows_->note_round(control_.effort() - start);
      if (outcome != Outcome::Grown) return outcome;
      if (!problem_.purpose.side_question)
        control_.show_bounds(generation.bound(Role::Maximizer), generation.bound(Role::Minimizer));
      problem_.begin_stage(fmt::format("round {}", generation.rounds()));
      if (control_.effort() >= deadline || are_flows_due()) return outcome;
    }
  }

  Step generate(double deadline) {
    if (!generation_) start();
    try {
      if (are_flows_due()) return follow_flows(deadline);
      const Outcome outcome = converge(deadline);
      if (outcome == Outcome::Grown) return Step::Preliminary;
      lacks_value_ = outcome == Outcome::Stuck || generation_.value().master().is_strained();
      if (lacks_value_) {
        if (outcome == Outcome::Stuck || !generation_->widen())
          give_up("the oracle method found no strategies that meet the constraints");
        return Step::Complete;
      }
      problem_.begin_stage("exact equilibrium");
      const Stopwatch stopwatch(control_, problem_.proof_seconds);
      if (problem_.offer(certify::exact_equilibrium(pricing_.value(), generation_->master(), control_)))
        return Step::Complete;
    } catch (const Stopped&) {
      prove_centres(control_.with_grace());
      throw;
    }
    prove_centres(control_);
    lacks_value_ = true;
    give_up("the points that the oracle method found do not meet the expectations exactly");
    return Step::Complete;
  }

  SharedProblem& problem_;
  Control& control_;
  std::optional<finite::TableGame> game_;
  std::optional<oracle::TablePricing> pricing_;
  std::optional<oracle::ColumnGeneration> generation_;
  std::optional<flow::FlowMethod> flows_;
  bool is_sure_ = false;  // that a plan is within the limits
  bool is_planned_ = false;
  bool is_out_of_reach_ = false;
  bool lacks_value_ = false;
  double plan_effort_ = 0;
  double response_effort_ = 0;
  double spent_ = 0;
  double next_report_ = std::clamp(solve_tuning::tables_report_share * control_.seconds_left(),
                                   solve_tuning::first_report, solve_tuning::latest_tables_report) -
                        setup_effort();
};

}  // namespace

std::unique_ptr<Engine> finite_double_oracle(SharedProblem& problem) {
  const bool applies = problem.options.method != Method::Hierarchy && finite::TableGame::fits(problem.saddle);
  return applies ? std::make_unique<FiniteDoubleOracle>(problem) : nullptr;
}

}  // namespace motzkin
