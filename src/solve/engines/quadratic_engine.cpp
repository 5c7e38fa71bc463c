#include "base/support/count.hpp"
#include "method/certify/certify.hpp"
#include "method/certify/rational_point.hpp"
#include "method/certify/tuning.hpp"
#include "method/quadratic/branch_and_cut.hpp"
#include "solve/engines/engines.hpp"
#include "solve/engines/quadratic_shape.hpp"
#include "solve/engines/quadratic_tuning.hpp"
#include "solve/tuning.hpp"

namespace motzkin {
namespace {

/// Branch and cut for a lone player. Its tree lives on from one turn to the next, and each turn ends with a proof.
class QuadraticEngine : public Engine {
 public:
  QuadraticEngine(SharedProblem& problem, const QuadraticShape& shape)
      : problem_(problem), control_(problem.control), shape_(shape), role_(shape.role) {}

  std::optional<Estimate> estimate() override {
    using namespace quadratic_tuning;
    if (search_ && (search_->has_ended() || control_.seconds_left() <= search_->closing_seconds())) return std::nullopt;
    const double effort = search_ ? 0 : problem_.setup_effort() + first_bound_effort(shape_.coordinates);
    return Estimate{.effort = effort + head_start_of_others,
                    .weight = weight(),
                    .least_effort = effort / solve_tuning::model_error,
                    .may_wait = shape_.is_on_simplex};
  }

  Step step(double allowance) override {
    // An interrupt leaves no time to check a large tree, so its proof is renewed whenever the effort has doubled.
    const double begin = control_.effort();
    const double end = begin + std::min(allowance, std::max(spent_, quadratic_tuning::first_turn));
    problem_.begin_stage("branch and cut");
    if (!search_) start();
    aim();
    try {
      do {
        if (search_->step(control_.with_reserve(search_->closing_seconds()))) offer_point();
      } while (!search_->has_ended() && control_.effort() < end && !problem_.bounds.meet(problem_.options.gap));
    } catch (const Stopped&) {
      offer_bound(control_.with_grace());
      if (control_.seconds_left() > search_->closing_seconds()) throw;
      return Step::Preliminary;
    }
    offer_bound(control_.with_grace());
    spent_ += control_.effort() - begin;
    return search_->has_ended() ? Step::Complete : Step::Preliminary;
  }

  const char* method() const override { return "oracle"; }
  const char* description() const override { return "branch and cut"; }

  void report(Result& result) const override {
    if (!search_) return;
    OracleRun& run = result.oracle.emplace(OracleRun{.rounds = 1, .nodes = search_->nodes()});
    run.points[role_] = problem_.bounds[role_] ? 1 : 0;
    run.responses[role_] = "tabu search and branch and cut";
  }

 private:
  double weight() const {
    using namespace quadratic_tuning;
    if (shape_.is_on_simplex) return simplex_weight;
    const double terms = shape_.products + shape_.conflicts.pairs;
    if (terms < least_products_per_coordinate * shape_.coordinates) return sparse_weight;
    if (shape_.products == 0 && !shape_.conflicts.are_graph) return even_weight;
    // Without a point there may be none, which only the others can prove.
    if (!problem_.bounds.are_both_known()) return even_weight;
    if (!shape_.has_constrained_reals) return dense_weight;
    return shape_.switches > 0 && !problem_.purpose.has_better_rival ? even_weight : reals_weight;
  }

  void start() {
    const PresolvedProblem& presolved = problem_.presolved();
    control_.spend(problem_.setup_effort());
    const ReducedSide& side = reduced_.emplace(presolved, std::vector<Permutation>()).sides[role_];
    problem_.bounds.shrink_unit(reduced_->scale);
    const Polynomial cost = reduced_costs(presolved, opponent(role_), {1}, {})[0];
    search_.emplace(side.feasible_set(0), cost, problem_.options.seed, control_);
    if (!problem_.options.symmetry) search_->forgo_symmetry();
    const quadratic::UnitProgram& program = search_->program();
    cost_step_ = program.step();
    shape_.has_constrained_reals = program.has_constrained_reals();
  }

  /// No point costs between the best one and a step less, so a floor just above that is as good.
  void aim() {
    using namespace quadratic_tuning;
    const std::optional<Rational> held = problem_.bounds.bound(role_);
    if (!held) return;
    const Rational best = cost_sign(role_) * *held;
    const double gap = std::clamp(problem_.options.gap, finest_gap, 1.0);
    const Rational allowed = gap / (1 + gap) * std::max<Rational>(abs(best), problem_.bounds.unit().value_or(0));
    const Rational slack = cost_step_ > allowed ? Rational(step_slack * cost_step_) : gap_slack * allowed;
    search_.value().aim_at(best - std::max(cost_step_, allowed) + slack, slack);
  }

  void offer(Guarantee guarantee, const Control& control) {
    const Stopwatch stopwatch(control_, problem_.proof_seconds);
    control_.spend(solve_tuning::termwise_effort_per_term * (shape_.products + shape_.conflicts.pairs));
    problem_.offer(certify::checked(reduced_.value().presolved, std::move(guarantee), control));
  }

  void offer_point() {
    const quadratic::PointSearch& points = search_.value().points();
    const ReducedSide& side = reduced_.value().sides[role_];
    for (const double reach : {certify::tuning::coarse_reach, certify::tuning::fine_reach}) {
      const std::optional<Rational> held = problem_.bounds.bound(role_);
      const double cost = points.least_cost();
      if (held && cost_sign(role_) * to_double(*held) <= cost + quadratic_tuning::finest_gap * std::abs(cost)) break;
      if (const auto point = certify::rational_point(side, {0, points.best().value()}, reach, false, control_))
        offer({.role = role_, .atoms = {{0, 1, side.domain(0).point_at(point->coordinates)}}, .floors = {{}}},
              control_);
    }
    aim();
  }

  void offer_bound(const Control& control) {
    const Role other = opponent(role_);
    const std::optional<Rational> level = search_.value().level(control);
    const std::optional<Rational> held = problem_.bounds.bound(other);
    if (!level || (held && *level <= cost_sign(role_) * *held)) return;
    Guarantee guarantee{.role = other, .atoms = {{0, 1, {}}}, .floors = {{.quadratic = search_->proof()}}};
    control_.spend(search_->checking_effort());
    offer(std::move(guarantee), control);
  }

  SharedProblem& problem_;
  Control& control_;
  QuadraticShape shape_;
  Role role_;
  std::optional<ReducedProblem> reduced_;  // without symmetries
  Rational cost_step_;
  double spent_ = 0;
  std::optional<quadratic::BranchAndCut> search_;
};

}  // namespace

std::unique_ptr<Engine> branch_and_cut(SharedProblem& problem) {
  const std::optional<QuadraticShape> shape =
      problem.options.method == Method::Hierarchy ? std::nullopt : quadratic_shape(problem.saddle);
  return shape ? std::make_unique<QuadraticEngine>(problem, *shape) : nullptr;
}

}  // namespace motzkin
