#include <fmt/core.h>

#include <cmath>

#include "method/certify/certify.hpp"
#include "method/certify/equilibrium.hpp"
#include "method/certify/orbits.hpp"
#include "method/hierarchy/fit.hpp"
#include "method/hierarchy/tuning.hpp"
#include "solve/engines/engines.hpp"
#include "solve/engines/order_schedule.hpp"
#include "solve/tuning.hpp"

namespace motzkin {
namespace {

class HierarchyEngine : public Engine {
 public:
  explicit HierarchyEngine(SharedProblem& problem)
      : problem_(problem), control_(problem.control), random_(problem.options.seed) {}

  std::optional<Estimate> estimate() override;
  Step step(double allowance) override;
  const char* method() const override { return "hierarchy"; }
  const char* description() const override { return "the hierarchy"; }
  bool lacks_value() const override { return !levels_.empty() && !levels_.back().value; }
  bool is_awaited() const override { return is_asked_for() && levels_.empty(); }
  void report(Result& result) const override { result.hierarchy = levels_; }

 private:
  bool is_asked_for() const { return problem_.options.method == Method::Hierarchy; }
  const ReducedProblem& relaxed_problem() const {
    return problem_.purpose.classic != nullptr ? problem_.purpose.classic->reduced() : *reduced_;
  }
  void start();
  bool is_covered_by_trees() const;
  double gap() const;
  void solve_level();
  HierarchyLevel& record(const hierarchy::RelaxedGame& game, double start);
  void bound_directly(const hierarchy::RelaxedGame& game, const PerRole<hierarchy::Recovery>& recoveries);
  void bound_through_own_relaxations(const hierarchy::RelaxedGame& game, PerRole<hierarchy::Recovery> recoveries);
  std::optional<hierarchy::Proposal> restricted(Role role, const hierarchy::Recovery& recovery,
                                                const hierarchy::SideRelaxation& replies, double value);
  bool finish_exactly(const PerRole<std::optional<hierarchy::Proposal>>& proposals,
                      const PerRole<hierarchy::Recovery>& recoveries);
  void prove(const std::optional<hierarchy::Proposal>& proposal);

  SharedProblem& problem_;
  Control& control_;
  Random random_;
  std::shared_ptr<const ReducedProblem> reduced_;
  std::unique_ptr<OrderSchedule> schedule_;
  PerRole<bool> loose_;
  PerRole<bool> has_proved_;
  double idleness_ = 1;  // multiplies the weight of a sparse relaxation
  std::vector<HierarchyLevel> levels_;
};

void HierarchyEngine::start() {
  reduced_ = problem_.reduced();
  schedule_ = std::make_unique<OrderSchedule>(relaxed_problem(), problem_.options, !problem_.purpose.side_question);
}

/// Against no opponent, the root of the oracle method's tree reaches order 1 by a few cuts. Under an equality it needs
/// many, and is no quicker.
bool HierarchyEngine::is_covered_by_trees() const {
  const auto has_equality = [&](Role role) { return !reduced_->sides[role].domain(0).equalities().empty(); };
  return !is_asked_for() && problem_.is_one_sided() && std::ranges::none_of(both_roles, has_equality);
}

std::optional<Estimate> HierarchyEngine::estimate() {
  const double setup = problem_.setup_effort();
  if (!schedule_)
    return Estimate{.effort = setup, .least_effort = is_asked_for() ? 0 : setup / solve_tuning::model_error};
  const double effort = schedule_->effort(1);
  if (problem_.purpose.side_question && levels_.empty())
    return Estimate{effort, solve_tuning::first_order_in_node_weight};
  const double modelled = effort >= solve_tuning::cheap_effort && is_covered_by_trees() ? schedule_->effort(2) : effort;
  if (!schedule_->is_sparse() || is_asked_for()) return Estimate{modelled};
  const double weight =
      idleness_ * hierarchy::tuning::sparse_weight(schedule_->share_of_dense(), reduced_->is_finite());
  // However early its turn, the first bounds come before it.
  const bool waits = levels_.empty() && !problem_.bounds.are_both_known();
  return Estimate{modelled, waits ? std::max(weight, 1.01 * solve_tuning::cheap_effort / modelled) : weight};
}

double HierarchyEngine::gap() const {
  if (!problem_.bounds.are_both_known()) return HUGE_VAL;
  return to_double(problem_.bounds.bound(Role::Minimizer).value() - problem_.bounds.bound(Role::Maximizer).value());
}

Step HierarchyEngine::step(double /*allowance*/) {
  if (!schedule_) {
    start();
    return Step::Preliminary;
  }
  const double gap_before = gap();
  try {
    solve_level();
  } catch (const certify::OrbitsTooLong&) {
    problem_.drop_symmetry();
    start();
    solve_level();
  }
  if (schedule_->is_sparse() && !(gap() < hierarchy::tuning::clear_narrowing * gap_before))
    idleness_ *= hierarchy::tuning::idle_step_weight;
  if (!schedule_->climb(loose_, levels_.back().moments, control_)) give_up(schedule_->ending());
  return Step::Complete;
}

HierarchyLevel& HierarchyEngine::record(const hierarchy::RelaxedGame& game, double start) {
  HierarchyLevel level{.value = game.value,
                       .accuracy = game.solution.quality.error(),
                       .seconds = control_.seconds() - start,
                       .iterations = game.solution.iterations};
  for (const Role role : both_roles) {
    level.order[role] = game.sides[role].spec().order;
    level.moments[role] = game.sides[role].formulation().program.variables();
  }
  // Solving an order again, with more products or digits, replaces its entry.
  if (!levels_.empty() && levels_.back().order == level.order) {
    level.seconds += levels_.back().seconds;
    level.iterations += levels_.back().iterations;
    levels_.pop_back();
  }
  return levels_.emplace_back(std::move(level));
}

void HierarchyEngine::solve_level() {
  const PerRole<hierarchy::RelaxationSpec>& specs = schedule_->specs();
  const hierarchy::Precision precision = schedule_->precision();
  const std::string stage = fmt::format("{}order {},{}", schedule_->is_sparse() ? "sparse " : "", specs.maximizer.order,
                                        specs.minimizer.order);
  problem_.begin_stage(stage);
  const double start = control_.seconds();
  const ReducedProblem& relaxed = relaxed_problem();
  const hierarchy::RelaxedGame game(relaxed, specs, precision, control_);
  for (const Role role : both_roles) {
    if (specs[role].sparse) control_.spend(hierarchy::tuning::share_outside_solver * schedule_->effort(role, 1));
  }
  HierarchyLevel& level = record(game, start);
  loose_ = {true, true};
  if (!game.value) return;

  problem_.begin_stage(stage + ": atoms");
  PerRole<hierarchy::Recovery> recoveries;
  for (const Role role : both_roles) {
    const double mass = hierarchy::reply_mass(relaxed.sides[opponent(role)], game.moments[opponent(role)]);
    const hierarchy::MomentTolerance moment_tolerance(relaxed, role,
                                                      precision.allowed_loss(relaxed, game.value.value()) / mass);
    recoveries[role] = hierarchy::recover(game, role, moment_tolerance, random_, control_);
    level.ranks[role] = recoveries[role].ranks;
    level.spectra[role] = recoveries[role].spectra;
    level.flat[role] = recoveries[role].flat;
    loose_[role] = recoveries[role].loose;
  }
  problem_.begin_stage(stage + ": bounds");
  if (problem_.purpose.classic == nullptr) {
    bound_directly(game, recoveries);
  } else {
    bound_through_own_relaxations(game, std::move(recoveries));
  }
}

void HierarchyEngine::bound_directly(const hierarchy::RelaxedGame& game,
                                     const PerRole<hierarchy::Recovery>& recoveries) {
  const double value = game.value.value();
  const double allowed = schedule_->precision().allowed_loss(*reduced_, value);
  const auto is_near = [&](Role role, double bound) { return cost_sign(role) * (bound - value) <= 2 * allowed; };
  PerRole<std::optional<hierarchy::Proposal>> direct;
  PerRole<std::optional<hierarchy::Proposal>> first;
  PerRole<bool> is_direct;
  for (const Role role : both_roles) {
    direct[role] = hierarchy::direct_proposal(game, role, recoveries[role], schedule_->precision());
    is_direct[role] = !loose_[role] && is_near(role, direct[role]->bound) &&
                      !hierarchy::has_uncapped_measure(reduced_->sides[opponent(role)]);
    first[role] =
        is_direct[role] ? direct[role] : restricted(role, recoveries[role], game.sides[opponent(role)], value);
  }
  if (finish_exactly(first, recoveries)) return;
  for (const Role role : both_roles) prove(first[role]);
  for (const Role role : both_roles) {
    const std::optional<Rational> bound = problem_.bounds.bound(role);
    if (problem_.bounds.meet(problem_.options.gap) ||
        (bound && ((loose_[role] && has_proved_[role]) || is_near(role, to_double(*bound)))))
      continue;
    prove(is_direct[role] ? restricted(role, recoveries[role], game.sides[opponent(role)], value) : direct[role]);
  }
}

void HierarchyEngine::bound_through_own_relaxations(const hierarchy::RelaxedGame& game,
                                                    PerRole<hierarchy::Recovery> recoveries) {
  const auto relax = [&](Role role) {
    const ReducedSide& side = reduced_->sides[role];
    return hierarchy::SideRelaxation(
        side, {.order = std::max(game.sides[role].spec().order, hierarchy::lowest_order(side))}, control_);
  };
  const PerRole<hierarchy::SideRelaxation> own{relax(Role::Maximizer), relax(Role::Minimizer)};
  PerRole<std::optional<hierarchy::Proposal>> proposals;
  for (const Role role : both_roles) {
    problem_.purpose.classic->translate(recoveries[role], role, reduced_->sides[role], control_);
    proposals[role] = restricted(role, recoveries[role], own[opponent(role)], game.value.value());
  }
  if (finish_exactly(proposals, recoveries)) return;
  for (const Role role : both_roles) prove(proposals[role]);
}

std::optional<hierarchy::Proposal> HierarchyEngine::restricted(Role role, const hierarchy::Recovery& recovery,
                                                               const hierarchy::SideRelaxation& replies, double value) {
  return hierarchy::restricted_proposal(*reduced_, role, recovery, replies, value, schedule_->precision(), random_,
                                        control_);
}

/// Only a finite game whose bounds from the relaxation already meet is handed to the exact solver.
bool HierarchyEngine::finish_exactly(const PerRole<std::optional<hierarchy::Proposal>>& proposals,
                                     const PerRole<hierarchy::Recovery>& recoveries) {
  if (!reduced_->is_finite() || !proposals.maximizer || !proposals.minimizer) return false;
  const double size = std::max({1.0, std::abs(proposals.maximizer->bound), reduced_->scale});
  if (proposals.minimizer->bound - proposals.maximizer->bound >
      std::max(problem_.options.gap, solve_tuning::exact_stage_gap) * size)
    return false;
  const Stopwatch stopwatch(control_, problem_.proof_seconds);
  PerRole<std::vector<Point>> points{hierarchy::points_of(proposals.maximizer->mixture),
                                     hierarchy::points_of(proposals.minimizer->mixture)};
  if (problem_.offer(certify::exact_equilibrium(*reduced_, points, control_))) return true;
  for (const Role role : both_roles)
    points[role].insert(points[role].end(), recoveries[role].spares.begin(), recoveries[role].spares.end());
  return problem_.offer(certify::exact_equilibrium(*reduced_, points, control_));
}

void HierarchyEngine::prove(const std::optional<hierarchy::Proposal>& proposal) {
  if (!proposal) return;
  const Stopwatch stopwatch(control_, problem_.proof_seconds);
  std::optional<Checked> proof = certify::certify(*reduced_, *proposal, control_);
  has_proved_[proposal->role] = has_proved_[proposal->role] || proof.has_value();
  problem_.offer(std::move(proof));
}

}  // namespace

std::unique_ptr<Engine> moment_hierarchy(SharedProblem& problem) {
  return problem.options.method == Method::Oracle ? nullptr : std::make_unique<HierarchyEngine>(problem);
}

}  // namespace motzkin
