#include "method/flow/flow_method.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/flow/cell_costs.hpp"
#include "method/flow/tuning.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/linalg/threads.hpp"

namespace motzkin::flow {
namespace {

double gap_of(const InteriorPoint::Iterate& point) { return dot(point.z, point.s); }

/// Tapia's indicators: as the gap falls, a z that ends positive keeps its size while its s falls with the gap. Sets the
/// other z to 0, and returns whether each case is clear.
bool identify_support(Vector& z, const Vector& s, const InteriorPoint::Iterate& earlier) {
  bool is_clear = true;
  for (int j = 0; j < count(z); ++j) {
    const double indicator = z[j] / earlier.z[j] * earlier.s[j] / s[j];
    is_clear = is_clear && std::max(indicator, 1 / indicator) >= tuning::clear_indicator;
    if (indicator < 1) z[j] = 0;
  }
  return is_clear;
}

}  // namespace

bool FlowMethod::applies(const finite::TableGame& game, const Control& control) {
  return std::ranges::all_of(both_roles, [&](Role role) {
    const std::optional<finite::DynamicProgram>& plan = game.minimiser(role, control).plan();
    return plan && plan->stages.size() > 1;
  });
}

/// A guess at the effort that it still needs, which gets better as the program takes shape.
double FlowMethod::outlook() const {
  if (run_ && run_->solver) return std::max(tuning::usual_iterations - run_->iterations, 1) * run_->solver->effort();
  double effort = 0;
  for (const Role role : both_roles) {
    effort += run_ ? tuning::usual_iterations * tuning::iteration_effort_per_arc * count(run_->networks[role].arcs())
                   : tuning::network_effort_per_arc * game_.minimiser(role, control_).work();
  }
  return effort;
}

void FlowMethod::note_round(double effort) {
  const std::optional<double> lower = generation_.bound(Role::Maximizer);
  const std::optional<double> upper = generation_.bound(Role::Minimizer);
  share_.note_round(effort, lower && upper ? std::optional(*upper - *lower) : std::nullopt);
}

bool FlowMethod::is_due() const {
  const double needed = spent_ + outlook();
  // Column generation has no centre just after it has started again.
  if (has_ended_ || needed >= share_.most_effort() || generation_.centre(Role::Maximizer).atoms.empty()) return false;
  const bool is_under_way = run_ && run_->iterations > 0;
  if (!is_under_way && (outlook() > control_.seconds_left() || generation_.master().is_strained())) return false;
  if (!run_ || needed <= share_.least_effort()) return true;
  double progress = 0;
  for (const Role role : both_roles) {
    // Symmetry saves points, but makes the rounds more degenerate. So it counts by its root.
    const finite::CellOrbits& orbits = pricing_.orbits(role);
    const double cells =
        count(run_->networks[role].cells()) * std::sqrt(1.0 * count(orbits.members) / count(orbits.labels));
    progress = std::max(progress, count(generation_.master().strategy(role).atoms) / cells);
  }
  return needed <= share_.effort(progress);
}

/// What its strategies so far use, and what comes closest to a best response to the opponent's centre.
Restriction FlowMethod::first_restriction(Role role) const {
  Restriction restriction(game_[role].domain.tables, game_.minimiser(role, control_).plan().value());
  for (const oracle::MixedStrategy& strategy : {generation_.master().strategy(role), generation_.centre(role)}) {
    for (const auto& atom : strategy.atoms) {
      restriction.allow_budgets_of(oracle::TablePricing::assignment_of(*atom.first));
      for (const sdp::Term& term : atom.first->moments) {
        if (restriction.allows_cell(pricing_.orbits(role).members[term.variable][0])) continue;
        for (const int cell : pricing_.orbits(role).members[term.variable]) restriction.allow_cell(cell);
      }
    }
  }
  restriction.widen_windows(0);

  const oracle::MixedStrategy& centre = generation_.centre(opponent(role));
  const std::vector<int>& labels = pricing_.orbits(opponent(role)).labels;
  std::vector<int> cells;
  Vector probabilities;
  for (int cell = 0; cell < count(labels); ++cell) {
    if (centre.moments[labels[cell]] == 0) continue;
    cells.push_back(cell);
    probabilities.push_back(centre.moments[labels[cell]]);
  }
  Vector prices(game_[role].rows.size());
  for (int r = 0; r < count(centre.prices); ++r) {
    const std::vector<int>& members = pricing_.shape(role).rows[r].members;
    for (const int member : members) prices[member] = centre.prices[r] / count(members);
  }
  restriction.allow_best_cells(reduced_costs(game_, role, cells, probabilities, prices, control_), tuning::first_growth,
                               control_);
  return restriction;
}

void FlowMethod::start() {
  run_.reset();
  run_ = std::make_unique<Run>(
      Run{.networks = {Network(restrictions_->maximizer, control_), Network(restrictions_->minimizer, control_)},
          .priced_gap = tuning::first_priced_gap});
  double bytes = 0;
  for (const Role role : both_roles) {
    const Network& network = run_->networks[role];
    const std::vector<finite::Scope>& scopes = game_[opponent(role)].domain.tables.scopes();
    const double kernel_row = 1.0 * sizeof(long) * std::ranges::max(scopes, {}, &finite::Scope::size).size;
    bytes += kernel_row * count(network.cells()) + tuning::bytes_per_arc * count(network.arcs());
  }
  control_.require_memory(bytes, "the flows of a dynamic program");
}

/// Of all of each side's cells, against the opponent's flow.
PerRole<Vector> FlowMethod::present_costs(const Run& run) const {
  const InteriorPoint::Iterate& point = run.solver.value().point();
  const FlowProgram& program = run.program.value();
  PerRole<Vector> costs;
  for (const Role role : both_roles) {
    const Network& other = run.networks[opponent(role)];
    costs[role] = reduced_costs(game_, role, other.cells(), other.marginals(program.on_arcs(opponent(role), point.z)),
                                program.prices(role, point.y), control_);
  }
  return costs;
}

/// Whether a side gains more than the gap outside its network. Then the restrictions have grown.
bool FlowMethod::outgrows_restrictions(const Run& run, double gap) {
  const double tolerance = std::max(gap, tuning::least_violation) * pricing_.scale();
  PerRole<Restriction>& restrictions = *restrictions_;
  const PerRole<Vector> costs = present_costs(run);
  PerRole<double> inside;
  PerRole<double> gains;
  for (const Role role : both_roles) {
    Vector own_costs;
    for (const int cell : run.networks[role].cells()) own_costs.push_back(costs[role][cell]);
    inside[role] = run.networks[role].shortest_path(own_costs).cost;
    gains[role] = inside[role] - restrictions[role].least_cost(costs[role], true, control_);
  }
  if (std::max(gains.maximizer, gains.minimizer) <= tolerance) return false;
  bool lacks_cells = false;
  for (const Role role : both_roles) {
    const double by_budgets = inside[role] - restrictions[role].least_cost(costs[role], false, control_);
    restrictions[role].widen_windows(by_budgets > tolerance / 2 ? tuning::most_widening : tuning::least_widening);
    lacks_cells = lacks_cells || gains[role] - by_budgets > tolerance / 2;
  }
  // What one side takes in, the other will have to answer.
  for (const Role role : both_roles) {
    if (lacks_cells) restrictions[role].allow_best_cells(costs[role], tuning::least_growth, control_);
  }
  return true;
}

bool FlowMethod::try_proofs(const Run& run, const Vector& support, const Offer& offer) const {
  const FlowProgram& program = run.program.value();
  const auto flow_of = [&](Role role) {
    return Flow{run.networks[role], program.on_arcs(role, support),
                program.prices(opponent(role), run.solver.value().point().y), program.tight_rows(role, support)};
  };
  return prove(game_, {flow_of(Role::Maximizer), flow_of(Role::Minimizer)}, offer, control_);
}

void FlowMethod::iterate(Run& run, const Offer& offer) {
  InteriorPoint& solver = run.solver.value();
  if (run.iterations++ == 0) ++starts_;
  run.earlier.push_back(solver.point());
  const bool has_moved = solver.iterate(control_);
  while (run.earlier.size() > 1 && gap_of(run.earlier[1]) > tuning::indicator_fall * solver.gap())
    run.earlier.erase(run.earlier.begin());
  const double gap = run.program.value().relative_gap(solver.gap());
  if (gap < std::max(run.priced_gap, tuning::exact_gap)) {
    run.priced_gap = gap / tuning::fall_between_pricings;
    if (starts_ < tuning::most_starts && outgrows_restrictions(run, gap)) return start();
  }

  const bool is_last = !has_moved || run.iterations == tuning::most_iterations || gap < tuning::finest_gap;
  if (gap < (is_last ? tuning::useless_gap : tuning::exact_gap)) {
    Vector support = solver.point().z;
    if (identify_support(support, solver.point().s, run.earlier.front()) || is_last) {
      ++run.tries;
      has_ended_ = try_proofs(run, support, offer);
    }
  }
  if (has_ended_ || (!is_last && run.tries < tuning::tries_per_start)) return;
  has_ended_ = ++failures_ == tuning::failed_starts;
  if (has_ended_) return;
  // A reply outside may tie with the best by chance, and then rounding makes it better.
  const PerRole<Vector> costs = present_costs(run);
  for (const Role role : both_roles) {
    (*restrictions_)[role].widen_windows(tuning::most_widening);
    (*restrictions_)[role].allow_best_cells(costs[role], tuning::least_growth, control_);
  }
  start();
}

void FlowMethod::step(const Offer& offer) {
  const ThreadScope one_thread(1);  // the dense blocks are too small to share
  const double before = control_.effort();
  if (starts_ == 0 && !(run_ && run_->solver) && generation_.rounds() > tuning::stale_rounds * rounds_seen_) {
    rounds_seen_ = generation_.rounds();
    restrictions_ = std::make_unique<PerRole<Restriction>>(
        PerRole<Restriction>{first_restriction(Role::Maximizer), first_restriction(Role::Minimizer)});
    start();
  } else if (!run_->solver) {
    run_->solver.emplace(run_->program.emplace(game_, run_->networks, pricing_.scale()).build(control_), control_);
  } else {
    iterate(*run_, offer);
  }
  spent_ += control_.effort() - before;
}

}  // namespace motzkin::flow
