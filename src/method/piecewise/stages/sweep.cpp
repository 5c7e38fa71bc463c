#include "method/piecewise/stages/sweep.hpp"

#include "base/support/count.hpp"
#include "check/piecewise/stages/basic_response.hpp"
#include "method/piecewise/stages/tuning.hpp"
#include "numeric/lp/sparse_program.hpp"

namespace motzkin::piecewise {
namespace {

using BasisFlags = std::vector<char>;

BasisFlags slack_basis(const WorstCaseProblem& problem) {
  BasisFlags flags(2 * problem.columns.size() + problem.rows.size());
  std::fill_n(flags.begin() + count(problem.columns), problem.rows.size(), 1);
  return flags;
}

/// Makes the first the second.
BasisChange move_basis(BasisFlags& from, const BasisFlags& to) {
  BasisChange change;
  for (int k = 0; k < count(from); ++k) {
    if (from[k] != to[k]) change.push_back(k);
  }
  from = to;
  return change;
}

struct ExactOptimum {
  BasisFlags basis;
  Rational value;
};

/// At a vertex, the columns between their ends are determined by the tight rows.
std::optional<ExactOptimum> exact_optimum(const WorstCaseProblem& problem, const SecondStage& stage,
                                          const Control& control) {
  const int columns = count(problem.columns);
  const int rows = count(problem.rows);
  lp::SparseProgram program;
  for (int i = 0; i < rows; ++i) program.rows.push_back({{}, stage.needs[i], problem.rows[i].equality});
  for (int k = 0; k < columns; ++k) {
    const WorstCaseProblem::Column& column = problem.columns[k];
    program.columns.push_back({-stage.cost(k), column.is_free ? std::nullopt : std::optional<Rational>(0),
                               column.upper && stage.is_ray ? std::optional<Rational>(0) : column.upper});
    for (const auto& [row, coefficient] : column.entries) program.rows[row].terms.emplace_back(k, coefficient);
  }
  const std::optional<lp::Solution> solution = lp::seek_exactly(program, control);
  if (!solution) return std::nullopt;
  ExactOptimum optimum{BasisFlags(2 * columns + rows), stage.gain - solution->objective};
  std::vector<Rational> lacking = stage.needs;
  for (int k = 0; k < columns; ++k) {
    const Rational& amount = solution->values[k];
    if (amount == 0) continue;
    optimum.basis[problem.columns[k].upper == amount ? columns + rows + k : k] = 1;
    for (const auto& [row, coefficient] : problem.columns[k].entries) lacking[row] -= coefficient * amount;
  }
  for (int i = 0; i < rows; ++i) optimum.basis[columns + i] = static_cast<char>(lacking[i] != 0);
  return optimum;
}

/// Offers points ever further along a ray, until one is clearly the best.
void follow_ray(Point point, const Point& ray, Responder& responder, Leaders& leaders) {
  const double before = leaders.best();
  Rational step = 1;
  for (const Rational& entry : point) step = std::max<Rational>(step, abs(entry));
  for (int s = 0; s < stage_tuning::ray_steps && leaders.best() <= before + 1 + std::abs(before); ++s) {
    for (int j = 0; j < count(point); ++j) point[j] += step * ray[j];
    leaders.offer(responder.value(rounded(point)), rounded(point), &point);
    step *= stage_tuning::ray_growth;
  }
}

}  // namespace

Sweep::Sweep(const RoundedProblem& problem, const Candidates& candidates, const Region& region, Responder& responder,
             Leaders& leaders, double enough, const Control& control) {
  BasisFlags last = slack_basis(problem.exact);
  double last_effort = HUGE_VAL;
  is_complete_ = candidates.for_each(region, HUGE_VAL, [&](const Point& point, const Point* ray) {
    const Reals near = rounded(point);
    const Reals direction = ray != nullptr ? rounded(*ray) : Reals();
    double value = responder.value(near, ray != nullptr ? &direction : nullptr);
    BasisFlags basis;
    if (std::isnan(value)) {
      std::optional<ExactOptimum> optimum =
          exact_optimum(problem.exact, SecondStage(problem.exact, point, ray), control);
      value = optimum ? to_double(optimum->value) : HUGE_VAL;
      if (optimum) basis = std::move(optimum->basis);
      is_clear_.push_back(ray == nullptr);
    } else if (value < HUGE_VAL) {
      basis = responder.basis();
      is_clear_.push_back(responder.is_clearly_feasible(basis));
    }
    if (ray == nullptr) {
      leaders.offer(value, near, &point);
      highest_ = std::max(highest_, value);
    } else if (value > stage_tuning::rounding) {
      follow_ray(point, *ray, responder, leaders);
      highest_ = HUGE_VAL;
    }
    if (has_no_bound()) return false;
    bases_.push_back(move_basis(last, basis));
    if (highest_ > enough) last_effort = std::min(last_effort, control.effort() + stage_tuning::sweep_overrun);
    return control.effort() < last_effort;
  });
}

bool Sweep::confirm(const RoundedProblem& problem, const Candidates& candidates, const Region& region, Leaders& leaders,
                    const Control& control) {
  if (std::ranges::all_of(is_clear_, std::identity())) return true;
  BasicResponse response(problem.exact);
  BasisFlags proposed = slack_basis(problem.exact);
  BasisFlags last = proposed;
  std::vector<BasisChange> confirmed;
  const bool holds = candidates.for_each(region, HUGE_VAL, [&](const Point& point, const Point* ray) {
    const int b = count(confirmed);
    response.change(bases_[b]);
    for (const int k : bases_[b]) proposed[k] ^= 1;
    std::optional<ExactOptimum> repaired;
    if (!is_clear_[b]) {
      control.check();
      control.spend(stage_tuning::confirmation_effort(count(problem.needs)));
      const SecondStage stage(problem.exact, point, ray);
      const std::optional<Rational> value = response.value(stage, control);
      if (!value || (ray != nullptr && *value > 0)) {
        repaired = exact_optimum(problem.exact, stage, control);
        if (!repaired && ray == nullptr) leaders.offer(HUGE_VAL, rounded(point), &point);
        if (!repaired || (ray != nullptr && repaired->value > 0)) return false;
      }
    }
    confirmed.push_back(move_basis(last, repaired ? repaired->basis : proposed));
    return true;
  });
  if (!holds) {
    highest_ = HUGE_VAL;
    return false;
  }
  bases_ = std::move(confirmed);
  is_clear_.clear();
  return true;
}

}  // namespace motzkin::piecewise
