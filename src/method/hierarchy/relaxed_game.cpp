#include "method/hierarchy/relaxed_game.hpp"

#include <algorithm>
#include <cmath>

#include "method/hierarchy/tuning.hpp"
#include "numeric/sdp/solver.hpp"

namespace motzkin::hierarchy {

double Precision::allowed_loss(const ReducedProblem& reduced, double value) const {
  return std::max(gap, tuning::least_gap) / 5 * std::max(std::min(1.0, reduced.scale), std::abs(value));
}

sdp::Solution Precision::solve(const ReducedProblem& reduced, const sdp::Problem& problem,
                               const Control& control) const {
  const sdp::Settings settings{.tolerance = tolerance,
                               .acceptable = std::max(10 * tolerance, tuning::least_acceptable_error),
                               .unit = std::min(1.0, 1 / reduced.scale),
                               .threads = threads,
                               .charges_residual = charges_residual};
  sdp::Solution solution = sdp::solve(problem, settings, control);
  control.check();
  return solution;
}

std::optional<double> value_of(const ReducedProblem& reduced, const sdp::Solution& solution) {
  const bool is_ray = solution.status == sdp::Status::Falls || solution.status == sdp::Status::Rises;
  const double value = reduced.scale * (solution.quality.lower + solution.quality.upper) / 2;
  if (is_ray || !(solution.quality.error() < tuning::useless_error) || !std::isfinite(value)) return std::nullopt;
  return value;
}

RelaxedGame::RelaxedGame(const ReducedProblem& game, const PerRole<RelaxationSpec>& specs, const Precision& precision,
                         const Control& control)
    : reduced(game),
      sides{{game.sides.maximizer, specs.maximizer, control}, {game.sides.minimizer, specs.minimizer, control}},
      solution(precision.solve(game, couple(game, {&sides.maximizer.formulation(), &sides.minimizer.formulation()}),
                               control)),
      value(value_of(game, solution)) {
  if (!value) return;
  for (const Role role : both_roles) {
    moments[role] = sides[role].formulation().moments_at(solution.sides[role]);
    prices[role] = sides[role].formulation().prices_at(solution.sides[role], game.scale);
  }
}

}  // namespace motzkin::hierarchy
