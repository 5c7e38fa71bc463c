#include "numeric/sdp/solver.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/linalg/threads.hpp"
#include "numeric/sdp/iterate.hpp"
#include "numeric/sdp/rebase.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {
namespace {

/// The size of each variable's cost, whatever the opponent does within the unit box.
Vector cost_magnitudes(const Layout& layout, Role role) {
  Vector magnitudes = layout.sides[role].cost;
  for (double& magnitude : magnitudes) magnitude = std::abs(magnitude);
  for (const auto& [variable, value] : layout.coupling)
    magnitudes[variable[role]] = std::max(magnitudes[variable[role]], std::abs(value));
  return magnitudes;
}

/// Multiples of the identity, large enough to dominate a solution. The rule is SDPT3's.
SidePoint<double> starting_point(const Layout& layout, Role role, double scale) {
  const SideLayout& side = layout.sides[role];
  const Vector costs = cost_magnitudes(layout, role);
  SidePoint<double> point{Vector(side.variables()), Vector(side.equalities.rows.size())};
  for (const BlockLayout& block : side.blocks) {
    double dual = std::max(10.0, std::sqrt(block.size));
    double slack = std::max(dual, std::sqrt(dot(block.constant, block.constant)));
    for (const BlockLayout::Slot& slot : block.slots) {
      const int entries = slot.end_entry - slot.first_entry;
      const double length =
          std::sqrt(2 * dot(entries, &block.entry_weight[slot.first_entry], &block.entry_value[slot.first_entry]));
      dual = std::max(dual, block.size * (1 + costs[slot.variable]) / (1 + length));
      slack = std::max(slack, length);
    }
    Matrix& matrix = point.block_duals.emplace_back(block.size, block.size);
    for (int i = 0; i < block.size; ++i) matrix(i, i) = scale * dual;
    Vector& packed = point.block_slacks.emplace_back();
    for (const Position& position : block.positions)
      packed.push_back(position.row == position.column ? scale * slack : 0);
  }
  double dual = std::max(10.0, std::sqrt(count(side.inequalities.rows)));
  double slack = dual;
  for (const Affine& row : side.inequalities.rows) {
    slack = std::max(slack, std::abs(row.constant));
    for (const Term& term : row.terms) dual = std::max(dual, costs[term.variable]);
  }
  point.row_duals.assign(side.inequalities.rows.size(), scale * dual);
  point.row_slacks.assign(side.inequalities.rows.size(), scale * slack);
  return point;
}

Vector original_duals(const Rows& rows, const Vector& duals, std::size_t original_count) {
  Vector original(original_count);
  for (int r = 0; r < count(duals); ++r) original[rows.source[r]] = duals[r] * rows.scale[r];
  return original;
}

SideSolution original_solution(const Side& side, const SideLayout& layout, SidePoint<double> point) {
  SideSolution solution{Vector(side.variables()), std::move(point.block_duals),
                        original_duals(layout.inequalities, point.row_duals, side.inequalities.size()),
                        original_duals(layout.equalities, point.equality_duals, side.equalities.size())};
  for (int i = 0; i < count(point.variables); ++i) solution.variables[layout.source[i]] = point.variables[i];
  return solution;
}

/// The ray that is zero but for duals of a role's equalities.
Solution contradiction_ray(const Problem& problem, Role role, const Vector& equality_duals) {
  Solution ray{.status = role == Role::Maximizer ? Status::Falls : Status::Rises};
  for (const Role each : both_roles) {
    const Side& side = problem.sides[each];
    ray.sides[each] = {Vector(side.variables()), {}, Vector(side.inequalities.size()), Vector(side.equalities.size())};
    for (const Block& block : side.blocks) ray.sides[each].block_duals.emplace_back(block.size, block.size);
  }
  ray.sides[role].equality_duals = equality_duals;
  return ray;
}

/// A matrix that only just factors in double precision may not be definite at all.
Iterate safely_interior(Iterate iterate, const Layout& layout) {
  for (const Role role : both_roles) {
    for (int b = 0; b < count(layout.sides[role].blocks); ++b) {
      const BlockLayout& block = layout.sides[role].blocks[b];
      const double factor = 1 + tuning::diagonal_raise * block.size;
      for (int p = 0; p < count(block.positions); ++p) {
        const auto [row, column] = block.positions[p];
        if (row != column) continue;
        iterate[role].block_slacks[b][p] *= factor;
        iterate[role].block_duals[b](row, row) *= factor;
      }
    }
  }
  return iterate;
}

Run run_from_start(const Layout& layout, const Settings& settings, const Control& control) {
  return run_in_double(layout,
                       {starting_point(layout, Role::Maximizer, settings.start_scale),
                        starting_point(layout, Role::Minimizer, settings.start_scale)},
                       settings, control);
}

/// Takes out the data that a ray of the role's group outgrows: the role's constants and its opponent's costs. The rays
/// stay the same, but the group now meets them exactly once it is feasible, rather than in the limit.
Layout homogeneous(Layout layout, Role role) {
  SideLayout& side = layout.sides[role];
  for (BlockLayout& block : side.blocks) std::ranges::fill(block.constant, 0.0);
  for (Rows* rows : {&side.inequalities, &side.equalities}) {
    for (Affine& row : rows->rows) row.constant = 0;
  }
  side.constant_length = 0;
  std::ranges::fill(layout.sides[opponent(role)].cost, 0.0);
  return layout;
}

/// Replaces a run that stalled on its way to a ray by that ray, if there is one. Since no solution is in sight, the ray
/// may be a little less exact.
void pursue_ray(const Layout& layout, Settings settings, const Control& control, Run& run) {
  settings.ray_tolerance = tuning::rough_ray_tolerance;
  const double suspicious =
      run.quality.error() > tuning::far_error ? tuning::suspicious_defect_far : tuning::suspicious_defect_near;
  for (const Role role : both_roles) {
    if (run.status != Status::Stalled || run.least_ray_defect[role] > suspicious) continue;
    Run search = run_from_start(homogeneous(layout, role), settings, control);
    search.iterations = run.iterations += search.iterations;
    if (search.status == (role == Role::Maximizer ? Status::Rises : Status::Falls)) run = std::move(search);
  }
}

/// A run that never comes near feasibility has often begun far inside the scale of its solution.
void start_wider(const Layout& layout, Settings settings, const Control& control, Run& run) {
  if (run.status != Status::Stalled || run.quality.error() < tuning::restart_error) return;
  settings.start_scale *= tuning::restart_scale;
  Run wider = run_from_start(layout, settings, control);
  wider.iterations = run.iterations += wider.iterations;
  if (wider.status != Status::Stalled || wider.quality.error() < run.quality.error()) run = std::move(wider);
}

bool is_worth_extending(const Run& run, double work, const Settings& settings) {
  if (run.status != Status::Stalled) return false;
  return work <= (run.quality.error() > settings.acceptable ? tuning::bearable_in_extended : tuning::cheap_in_extended);
}

Solution solve_as_given(const Problem& problem, const Settings& settings, const Control& control) {
  const Layout layout(problem, settings, control);
  for (const Role role : both_roles) {
    if (const auto& duals = layout.sides[role].contradiction) return contradiction_ray(problem, role, *duals);
  }

  const double work = layout.system_cost() + 3 * layout.step_cost();
  const ThreadScope threads(work < tuning::least_work_for_threads ? 1 : settings.threads);
  Run run = run_from_start(layout, settings, control);
  pursue_ray(layout, settings, control, run);
  start_wider(layout, settings, control, run);
  Solution solution{.iterations = run.iterations};
  control.spend(tuning::double_effort(run.iterations, work));
  if (is_worth_extending(run, work, settings) &&
      2 * (layout.system_bytes() + cone_bytes(problem)) <= control.memory_budget()) {
    Run finish = run_in_extended(layout, safely_interior(run.last_sound.value_or(run.best), layout), settings, control);
    solution.iterations += finish.iterations;
    control.spend(tuning::extended_effort(finish.iterations, work));
    if (finish.status != Status::Stalled || finish.quality.error() < run.quality.error()) run = std::move(finish);
  }
  solution.status = run.status;
  solution.quality = run.quality;
  for (const Role role : both_roles) {
    solution.sides[role] = original_solution(problem.sides[role], layout.sides[role], std::move(run.best[role]));
  }
  return solution;
}

}  // namespace

double schur_bytes(double variables) { return sizeof(double) * variables * variables; }

double block_bytes(double size) {
  constexpr double dense_copies = 16;
  return dense_copies * sizeof(double) * size * size;
}

double cone_bytes(const Problem& problem) {
  double bytes = 0;
  for (const Role role : both_roles) {
    for (const Block& block : problem.sides[role].blocks)
      bytes += block_bytes(block.size) + 3.0 * sizeof(Entry) * count(block.entries);
  }
  return bytes;
}

Solution solve(const Problem& problem, const Settings& settings, const Control& control) {
  control.require_memory(cone_bytes(problem), "the semidefinite program");
  const std::optional<Rebased> rebased = rebase(problem);
  Solution solution = solve_as_given(rebased ? rebased->problem : problem, settings, control);
  if (rebased) rebased->restore(solution);
  return solution;
}

}  // namespace motzkin::sdp
