#include <cfloat>
#include <cmath>

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "check/saddle/atoms.hpp"
#include "check/saddle/nearness.hpp"
#include "check/saddle/termwise.hpp"
#include "method/certify/certify.hpp"
#include "method/local_search/player_search.hpp"
#include "method/local_search/tuning.hpp"
#include "numeric/linalg/dense.hpp"
#include "solve/engines/engines.hpp"
#include "solve/tuning.hpp"

namespace motzkin {
namespace {

/// Each player gets one point, sought against the other's. Where there is no other, later steps go on with the search.
class FirstBounds : public Engine {
 public:
  explicit FirstBounds(SharedProblem& problem) : problem_(problem), saddle_(problem.saddle) {}

  std::optional<Estimate> estimate() override {
    if (problem_.options.method == Method::Hierarchy) {
      if (work_ > 0 || problem_.bounds.are_both_known()) return std::nullopt;
      return Estimate{solve_tuning::first_bounds_beside_hierarchy};
    }
    if (work_ == 0) return Estimate{solve_tuning::cheap_effort};
    const bool goes_on =
        (problem_.is_one_sided() && !problem_.purpose.side_question) || !problem_.bounds.are_both_known();
    // Where time was set aside and the gap is wide, a better point may still be all that can be had.
    const bool has_time = std::isfinite(problem_.control.seconds_left()) && !problem_.purpose.side_question &&
                          problem_.bounds.are_both_known() && !problem_.bounds.meet(solve_tuning::wide_gap);
    if (!goes_on || (!has_time && work_ > solve_tuning::search_patience * work_at_last_gain_)) return std::nullopt;
    const double effort = local_search::tuning::term_effort * work_;
    // A missing point is urgent, but only once the other engines have had their first turn at it.
    if (!problem_.bounds.are_both_known())
      return Estimate{.effort = effort + 2 * solve_tuning::cheap_effort, .may_wait = true};
    return Estimate{.effort = effort, .weight = solve_tuning::later_search_weight, .may_wait = true};
  }

  Step step(double /*allowance*/) override {
    problem_.begin_stage("local search");
    work_ == 0 ? start() : go_on();
    return Step::Preliminary;
  }

  const char* method() const override { return "local-search"; }
  const char* description() const override { return "local search"; }

 private:
  /// The value of each variable that is nearest to 0.
  Vector origin() const {
    Vector point(saddle_.symbols.size());
    for (Symbol s = 0; s < count(point); ++s) {
      const Interval& range = saddle_.symbols[s].range;
      if (range.is_bounded()) point[s] = to_double(std::clamp<Rational>(0, *range.lower, *range.upper));
    }
    return point;
  }

  /// A side without variables comes first, since its bound needs no search.
  void start() {
    const Role first = saddle_.sides.minimizer.measures[0].variables.empty() ? Role::Minimizer : Role::Maximizer;
    Vector point = origin();
    for (const Role role : {first, opponent(first)}) {
      local_search::PlayerSearch& search =
          searches_[role].emplace(saddle_, role, point, problem_.options.seed, problem_.control);
      const double work = solve_tuning::least_first_work + solve_tuning::first_passes * search.terms();
      work_at_last_gain_ = work_ = std::max(work_, work);
      if (std::optional<Vector> found = search.search(work)) prove(role, point = *std::move(found));
    }
  }

  void go_on() {
    const int gains = problem_.bounds.gains();
    for (const Role role : both_roles) {
      if (!problem_.is_one_sided() && problem_.bounds.bound(role)) continue;
      if (const std::optional<Vector> found = searches_[role].value().search(work_)) prove(role, *found);
    }
    work_ = std::min(2 * work_, DBL_MAX);
    if (problem_.bounds.gains() > gains) work_at_last_gain_ = work_;
  }

  std::vector<Rational> in_rationals(const Measure& measure, const Vector& values) const {
    std::vector<Rational> point;
    for (const Symbol variable : measure.variables) {
      const Interval& range = saddle_.symbols[variable].range;
      const double reach =
          solve_tuning::simple_fraction_reach * std::min(1.0, to_double(range.upper.value() - range.lower.value()));
      const Rational value =
          simple_fraction_near(values[variable], reach, solve_tuning::simple_denominator).value_or(values[variable]);
      point.push_back(std::clamp(value, *range.lower, *range.upper));
    }
    return point;
  }

  bool is_feasible(const Guarantee& guarantee) const {
    const Side& side = saddle_.sides[guarantee.role];
    std::vector<Rational> values(saddle_.symbols.size());
    for (int i = 0; i < count(guarantee.atoms[0].point); ++i)
      values[side.measures[0].variables[i]] = guarantee.atoms[0].point[i];
    const auto holds = [&](const Polynomial& polynomial, const Rational& bound, bool equality) {
      const Rational value = saddle_.symbols.evaluate(polynomial, values);
      return equality ? value == bound : value >= bound;
    };
    return std::ranges::all_of(side.measures[0].conditions,
                               [&](const Condition& c) { return holds(c.polynomial, 0, c.equality); }) &&
           std::ranges::all_of(side.rows,
                               [&](const Row& row) { return holds(row.integrands.at(0), row.bound, row.equality); });
  }

  void prove(Role role, const Vector& values) {
    const Control& control = problem_.control;
    const Stopwatch stopwatch(control, problem_.proof_seconds);
    if (!are_finite(values)) return;
    Guarantee guarantee{.role = role,
                        .atoms = {{0, 1, in_rationals(saddle_.sides[role].measures[0], values)}},
                        .floors = {{.termwise = true}}};
    if (!is_feasible(guarantee)) {
      try {
        guarantee.atoms = feasible_nearby(saddle_, guarantee, control).atoms;
        if (!is_feasible(guarantee) && check_atoms(saddle_, guarantee, control))
          guarantee.radius = feasible_nearby(saddle_, guarantee, control).radius;
      } catch (const Refuted&) {
        return;  // a point of local search is only a guess
      }
      if (!guarantee.radius && !is_feasible(guarantee)) return;
    }
    control.spend(solve_tuning::termwise_effort_per_term * searches_[role].value().terms());
    const auto termwise = [&](const Guarantee& proof) { return check_termwise(saddle_, proof, control); };
    problem_.offer(certify::checked(std::move(guarantee), termwise, control));
  }

  SharedProblem& problem_;
  const Saddle& saddle_;
  PerRole<std::optional<local_search::PlayerSearch>> searches_;
  double work_ = 0;  // of the next step, and about that of all before it
  double work_at_last_gain_ = 0;
};

}  // namespace

std::unique_ptr<Engine> first_bounds(SharedProblem& problem) {
  const bool applies =
      std::ranges::all_of(both_roles, [&](Role role) { return is_bounded_player(problem.saddle, role); });
  return applies ? std::make_unique<FirstBounds>(problem) : nullptr;
}

}  // namespace motzkin
