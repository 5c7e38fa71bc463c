#include "method/oracle/responses/best_response.hpp"

#include <algorithm>

#include "check/saddle/floor.hpp"
#include "method/oracle/tuning.hpp"

namespace motzkin::oracle {

BestResponses::BestResponses(const ResponseSet& set) : domain_(set.domain()) {
  for (const auto make :
       {exhaustive_response, simplex_response, linear_response, box_response, quadratic_response, general_response}) {
    if (std::unique_ptr<BestResponse> way = make(set)) ways_.push_back(std::move(way));
  }
}

std::vector<Vector> BestResponses::search(const SearchRequest& request, Random& random, const Control& control) {
  for (const std::unique_ptr<BestResponse>& way : ways_) {
    if (std::optional<std::vector<Vector>> points = way->search(request, random, control)) return *std::move(points);
  }
  return {};
}

ProvedResponse BestResponses::prove(ProofRequest request, Random& random, const Control& control) {
  // No integer point costs between the best one and a step less, so a floor just above that is as good.
  BoundGoal& goal = request.goal;
  const double step = domain_.is_finite() ? to_double(value_step(request.cost)) : 0;
  const bool rounds = tuning::step_slack * step > goal.slack;
  if (rounds) {
    goal.target += goal.slack - step + 2 * tuning::step_slack * step;
    goal.slack = tuning::step_slack * step;
  }

  ProvedResponse best{.is_cut_short = true, .needed_patience = HUGE_VAL};
  for (const std::unique_ptr<BestResponse>& way : ways_) {
    std::optional<ProvedResponse> found = way->prove(request, random, control);
    if (!found) continue;
    if (found->floor >= best.floor) {
      best.proof = std::move(found->proof);
      best.floor = found->floor;
      best.method = found->method;
    }
    best.better_points = std::move(found->better_points);
    best.is_cut_short = found->is_cut_short || best.needed_patience == 0;
    best.needed_patience = std::min(best.needed_patience, found->needed_patience);
    best.nodes += found->nodes;
    if (best.proof.quadratic) break;  // where that applies, the general tree is far slower
    if (!found->is_cut_short || !best.better_points.empty() || control.expired()) break;
    // The ways take turns, so the next one gets no longer than this one had.
    if (best.needed_patience == 0) request.deadline = std::min(request.deadline, control.effort() + request.patience);
  }
  best.is_cut_short = best.is_cut_short && best.floor < goal.target;
  best.proof.rounded = rounds && !best.proof.exhaustive;
  return best;
}

std::vector<Vector> with_random_starts(const SearchRequest& request, const FeasibleSet& feasible_set, double effort,
                                       Random& random) {
  constexpr int few = 2;
  const double many = 10 + 2 * feasible_set.domain().size();
  std::vector<Vector> starts = request.starts;
  for (int s = 0; s < few || (request.thorough && s < std::min(many, tuning::random_starts_effort / effort)); ++s)
    starts.push_back(feasible_set.random_point(random));
  return starts;
}

}  // namespace motzkin::oracle
