#include <fmt/core.h>

#include "base/support/count.hpp"
#include "method/certify/certify.hpp"
#include "method/certify/equilibrium.hpp"
#include "method/certify/orbits.hpp"
#include "method/oracle/column_generation.hpp"
#include "method/oracle/domain_pricing.hpp"
#include "solve/engines/engines.hpp"
#include "solve/tuning.hpp"

namespace motzkin {
namespace {

using Outcome = oracle::ColumnGeneration::Outcome;

std::vector<Point> points_of(const std::vector<oracle::ColumnPointer>& columns) {
  std::vector<Point> points;
  points.reserve(columns.size());
  for (const oracle::ColumnPointer& column : columns) points.push_back(column->point);
  return points;
}

/// Searches supply points until they find no better one. Global best responses then prove the bounds, or supply what
/// was missed.
class DoubleOracle : public Engine {
 public:
  explicit DoubleOracle(SharedProblem& problem)
      : problem_(problem), control_(problem.control), precision_{.gap = problem.options.gap} {}

  std::optional<Estimate> estimate() override {
    const double effort = problem_.setup_effort() + needed_patience_ +
                          (generation_ && generation_->rounds() == 0 ? pricing_->search_effort() : 0);
    const bool is_alone = problem_.options.method == Method::Oracle && !problem_.bounds.are_both_known();
    return Estimate{.effort = solve_tuning::cheap_effort + effort,
                    .weight = problem_.cells_lead ? solve_tuning::points_beside_cells_weight : 1,
                    .least_effort = is_alone ? 0 : effort / solve_tuning::model_error};
  }

  Step step(double allowance) override;
  const char* method() const override { return "oracle"; }
  const char* description() const override { return "the oracle method"; }
  bool lacks_value() const override { return lacks_value_; }
  void report(Result& result) const override;

 private:
  /// How far a proof may go.
  struct Reach {
    double patience = 0;
    double deadline = 0;
  };

  /// What the best responses of one proof came to.
  struct Responses {
    std::vector<Point> better_points;
    bool is_cut_short = false;
    bool are_exhaustive = true;
    double needed_patience = 0;
  };

  double spent() const { return spent_ + control_.effort() - step_start_; }
  void start();
  void adopt_shared_points();
  Step advance(double deadline);
  Outcome converge(double deadline);
  bool set_margins();
  bool finish_exactly();
  void prove_globally(double deadline);
  Responses prove(Role role, const oracle::MixedStrategy& strategy, const Reach& reach, const Control& control);
  std::vector<FloorProof> floors(Role role, const certify::ExactStrategy& opposing, const Reach& reach,
                                 Responses& responses, const Control& control);
  double target(Role role, int measure, const Polynomial& cost) const;
  void prove_centres(double patience, const Control& control);
  std::array<Role, 2> cheaper_proof_first() const;
  double slack(Role role) const;

  SharedProblem& problem_;
  Control& control_;
  hierarchy::Precision precision_;
  std::shared_ptr<const ReducedProblem> reduced_;
  std::unique_ptr<oracle::DomainPricing> pricing_;
  std::unique_ptr<oracle::ColumnGeneration> generation_;
  double spent_ = 0;
  double step_start_ = 0;
  double next_report_ = solve_tuning::first_report;
  double needed_patience_ = 0;
  double seconds_of_centres_ = 0;  // their last proof
  int gains_seen_ = 0;
  bool is_proving_ = false;
  bool lacks_value_ = false;
  int tightenings_ = 0;
  int nodes_ = 0;
  PerRole<std::string> methods_;
};

void DoubleOracle::start() {
  generation_.reset();
  pricing_.reset();
  reduced_ = problem_.reduced();
  pricing_ = std::make_unique<oracle::DomainPricing>(*reduced_, problem_.options.seed, control_);
  generation_ = std::make_unique<oracle::ColumnGeneration>(*pricing_, problem_.options.threads, control_);
}

void DoubleOracle::adopt_shared_points() {
  for (const Role role : both_roles) {
    const std::optional<Checked>& best = problem_.bounds[role];
    if (!best) continue;
    std::vector<oracle::Column> columns;
    for (const ExactAtom& atom : best->guarantee.atoms) {
      Point point{atom.measure, {}};
      for (const Rational& value : reduced_->sides[role].domain(atom.measure).coordinates_of(atom.point))
        point.coordinates.push_back(value.get_d());
      columns.push_back(pricing_->column(role, std::move(point)));
    }
    generation_->add(role, std::move(columns));
  }
}

/// What a floor of the side's reduced costs may give away.
double DoubleOracle::slack(Role role) const {
  const ReducedSide& side = reduced_->sides[role];
  const Vector& moments = generation_->centre(role).moments;
  const double mass =
      moments.empty() ? 1 : std::max(hierarchy::reply_mass(side, moments), hierarchy::uncapped_mass(side, moments));
  return precision_.allowed_loss(*reduced_, generation_->value()) / mass /
         (hierarchy::has_uncapped_measure(side) ? 2 : 1);
}

/// Returns whether they changed enough to solve again.
bool DoubleOracle::set_margins() {
  constexpr double margin_over_slack = 2.5;  // a floor aims at twice the slack above 0
  oracle::Master::Settings settings = generation_->settings();
  bool changed = false;
  for (const Role role : both_roles) {
    const double wanted = margin_over_slack * slack(role);
    if (!hierarchy::has_uncapped_measure(reduced_->sides[role]) ||
        std::abs(settings.margin[role] - wanted) < wanted / 10)
      continue;
    // A mass that is free of cost runs to its cap under a margin, and must not drive the margin down.
    changed = changed || settings.margin[role] == 0 || tightenings_ > 0;
    settings.margin[role] = wanted;
  }
  if (changed) generation_->reset(settings);
  return changed;
}

/// A side's bound is a search over its opponent's points, and the longer one may last until a limit.
std::array<Role, 2> DoubleOracle::cheaper_proof_first() const {
  const PerRole<ReducedSide>& sides = reduced_->sides;
  const Role first = sides.maximizer.moments() < sides.minimizer.moments() ? Role::Minimizer : Role::Maximizer;
  return {first, opponent(first)};
}

Outcome DoubleOracle::converge(double deadline) {
  for (;;) {
    const Outcome outcome = generation_->round({slack(Role::Maximizer) / 4, slack(Role::Minimizer) / 4});
    if (outcome != Outcome::Grown || control_.effort() >= deadline || spent() >= next_report_) return outcome;
    problem_.begin_stage(fmt::format("round {}", generation_->rounds()));
  }
}

bool DoubleOracle::finish_exactly() {
  const Stopwatch stopwatch(control_, problem_.proof_seconds);
  const oracle::Master& master = generation_->master();
  return problem_.offer(certify::exact_equilibrium(
      *reduced_, {points_of(master.columns(Role::Maximizer)), points_of(master.columns(Role::Minimizer))}, control_));
}

/// Just below the least cost of the points so far.
double DoubleOracle::target(Role role, int measure, const Polynomial& cost) const {
  const RealPolynomial rounded_cost(cost);
  double least = HUGE_VAL;
  for (const oracle::ColumnPointer& column : generation_->master().columns(role)) {
    if (column->point.measure == measure) least = std::min(least, rounded_cost(column->point.coordinates));
  }
  // A positive floor gains nothing where the mass may be 0. Without a cap, it is the room for rounding.
  const Interval& mass = reduced_->sides[role].mass(measure);
  if (mass.lower <= Rational(0)) least = std::min(least, mass.upper ? 0 : 2 * slack(role));
  return (std::isfinite(least) ? least : 0) - slack(role);
}

/// Of the reduced costs of the side that replies.
std::vector<FloorProof> DoubleOracle::floors(Role role, const certify::ExactStrategy& opposing, const Reach& reach,
                                             Responses& responses, const Control& control) {
  const ReducedSide& side = reduced_->sides[role];
  const std::vector<Rational> costs =
      reduced_->reduced_costs(role, opposing.moments(reduced_->sides[opponent(role)]), opposing.prices);
  std::vector<FloorProof> proofs(side.measures());
  for (int m = 0; m < side.measures(); ++m) {
    if (side.is_scalar(m) || side.mass(m).upper == Rational(0)) continue;
    Polynomial cost = side.polynomial(m, costs);
    const oracle::BoundGoal goal{target(role, m, cost), slack(role), problem_.options.threads};
    oracle::ProvedResponse response =
        pricing_->prove(role, m, {std::move(cost), goal, reach.patience, reach.deadline}, control);
    for (Vector& point : response.better_points) responses.better_points.push_back({m, std::move(point)});
    responses.is_cut_short = responses.is_cut_short || response.is_cut_short;
    responses.are_exhaustive = responses.are_exhaustive && response.proof.exhaustive;
    responses.needed_patience = std::max(responses.needed_patience, response.needed_patience);
    nodes_ += response.nodes;
    methods_[role] = std::string("local search and ") + response.method;
    proofs[m] = std::move(response.proof);
  }
  return proofs;
}

DoubleOracle::Responses DoubleOracle::prove(Role role, const oracle::MixedStrategy& strategy, const Reach& reach,
                                            const Control& control) {
  Responses responses;
  if (strategy.moments.empty()) return responses;
  const Control grace = control_.with_grace();
  std::vector<Point> support;
  for (const auto& atom : strategy.atoms) support.push_back(atom.first->point);
  const double tolerance = slack(opponent(role)) / 4;
  const hierarchy::MomentTolerance moment_tolerance(*reduced_, role, tolerance);
  const hierarchy::Proposal proposal{
      role, hierarchy::mixture_with(reduced_->sides[role], strategy.moments, support, moment_tolerance, grace),
      strategy.prices, generation_->value(), tolerance};
  double search_seconds = 0;
  const auto prover = [&](const certify::ExactStrategy& exact) {
    const Stopwatch stopwatch(control_, search_seconds);
    return floors(opponent(role), exact, reach, responses, control);
  };
  control_.spend(solve_tuning::certify_effort_per_entry *
                 (1.0 * count(support) * reduced_->sides[role].moments() + count(reduced_->payoff)));
  const double begin = control_.seconds();
  problem_.offer(certify::certify(*reduced_, proposal, prover, grace));
  problem_.proof_seconds += control_.seconds() - begin - search_seconds;
  return responses;
}

/// By the roots of the trees alone.
void DoubleOracle::prove_centres(double patience, const Control& control) {
  const double begin = control_.seconds();
  for (const Role role : cheaper_proof_first()) prove(role, generation_->centre(role), {patience, 0}, control);
  seconds_of_centres_ = control_.seconds() - begin;
}

void DoubleOracle::prove_globally(double deadline) {
  problem_.begin_stage("global best responses");
  const PerRole<oracle::MixedStrategy> strategies{generation_->master().strategy(Role::Maximizer),
                                                  generation_->master().strategy(Role::Minimizer)};
  const double allowed = precision_.allowed_loss(*reduced_, generation_->value());
  const double patience =
      std::min(std::max({solve_tuning::first_patience, spent(), std::exchange(needed_patience_, 0)}),
               solve_tuning::model_error * control_.seconds_left());
  bool has_grown = false;
  bool is_cut_short = false;
  bool is_exhaustive = reduced_->is_finite();
  double needed = HUGE_VAL;
  for (const Role role : cheaper_proof_first()) {
    const std::optional<Rational> held = problem_.bounds.bound(role);
    if (held && cost_sign(role) * (to_double(*held) - generation_->value()) < 2 * allowed && !is_exhaustive) continue;
    // Once the strategies are known to change, a deep tree would be wasted.
    Responses responses = prove(role, strategies[role], {patience, has_grown ? 0 : deadline}, control_);
    control_.check();
    std::vector<oracle::Column> columns;
    for (Point& point : responses.better_points) columns.push_back(pricing_->column(opponent(role), std::move(point)));
    has_grown = generation_->add(opponent(role), std::move(columns)) || has_grown;
    is_cut_short = is_cut_short || responses.is_cut_short;
    is_exhaustive = is_exhaustive && responses.are_exhaustive;
    if (responses.is_cut_short) needed = std::min(needed, responses.needed_patience);
  }
  if (is_exhaustive && !problem_.bounds.are_equal() && finish_exactly()) return;
  if (has_grown || problem_.bounds.meet(problem_.options.gap)) return;
  if (is_cut_short) return void(needed_patience_ = needed);
  precision_.gap /= 4;
  if (++tightenings_ > 2) give_up("the oracle method has converged, but its rounding to a proof leaves a gap");
}

Step DoubleOracle::advance(double deadline) {
  is_proving_ = false;
  Outcome outcome = converge(deadline);
  lacks_value_ = outcome == Outcome::Stuck || (outcome == Outcome::Converged && generation_->master().is_strained());
  if (lacks_value_) {
    if (outcome == Outcome::Stuck || !generation_->widen())
      give_up("the oracle method found no strategies that meet the constraints at a finite value");
    return Step::Complete;
  }
  if (outcome == Outcome::Converged && set_margins()) outcome = converge(deadline);
  if (outcome == Outcome::Converged) {
    is_proving_ = true;
    prove_globally(deadline);
    next_report_ = std::max(next_report_, solve_tuning::report_growth * spent());
    return Step::Complete;
  }
  if (spent() >= next_report_) {
    // An uncapped mass gets a bound only from a closed tree.
    if (!hierarchy::has_uncapped_measure(reduced_->sides.maximizer) &&
        !hierarchy::has_uncapped_measure(reduced_->sides.minimizer))
      prove_centres(solve_tuning::report_share * spent(), control_);
    next_report_ = solve_tuning::report_growth * spent();
  }
  return control_.effort() >= deadline ? Step::Complete : Step::Preliminary;
}

Step DoubleOracle::step(double allowance) {
  step_start_ = control_.effort();
  Step step = Step::Preliminary;
  try {
    if (!generation_) {
      start();
      return step;
    }
    if (problem_.bounds.gains() != gains_seen_) adopt_shared_points();
    step = advance(step_start_ + allowance);
  } catch (const certify::OrbitsTooLong&) {
    problem_.drop_symmetry();
    start();
  } catch (const Stopped&) {
    // A root that is cut short still gives a weak bound, so it must leave time to check that.
    const bool is_worthwhile =
        !problem_.bounds.are_both_known() || (!is_proving_ && seconds_of_centres_ < solve_tuning::salvage_seconds);
    try {
      if (generation_ && is_worthwhile) prove_centres(solve_tuning::salvage_seconds / 2, control_.with_grace(0.5));
    } catch (const certify::OrbitsTooLong&) {
      // The bounds so far stand.
    }
    throw;
  }
  gains_seen_ = problem_.bounds.gains();
  spent_ = spent();
  return step;
}

void DoubleOracle::report(Result& result) const {
  if (!generation_) return;
  const oracle::Master& master = generation_->master();
  result.oracle = {generation_->rounds(),
                   {count(master.columns(Role::Maximizer)), count(master.columns(Role::Minimizer))},
                   methods_,
                   nodes_};
}

}  // namespace

std::unique_ptr<Engine> double_oracle(SharedProblem& problem) {
  return problem.options.method == Method::Hierarchy ? nullptr : std::make_unique<DoubleOracle>(problem);
}

}  // namespace motzkin
