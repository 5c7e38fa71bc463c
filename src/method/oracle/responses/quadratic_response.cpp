#include "base/support/count.hpp"
#include "method/oracle/responses/best_response.hpp"
#include "method/oracle/tuning.hpp"
#include "method/quadratic/branch_and_cut.hpp"

namespace motzkin::oracle {
namespace {

/// While the cost stays the same, the tree goes on where it stopped.
class QuadraticResponse : public BestResponse {
 public:
  explicit QuadraticResponse(const FeasibleSet& feasible_set) : feasible_set_(feasible_set) {}

  std::optional<ProvedResponse> prove(const ProofRequest& request, Random& random, const Control& control) override {
    const int size = feasible_set_.domain().size();
    const BoundGoal& goal = request.goal;
    if (request.cost.degree() != 2 || count(request.cost.terms()) < tuning::least_terms_per_indicator * size ||
        !std::isfinite(goal.target + goal.slack))
      return std::nullopt;
    ProvedResponse response{.method = "branch and cut"};
    try {
      if (!search_ || cost_ != request.cost || goal.target > target_) {
        search_.emplace(feasible_set_, request.cost, random(), control);
        cost_ = request.cost;
      }
      search_->aim_at(target_ = goal.target, goal.slack / 2);
      response.nodes = -search_->nodes();
      grow(request, response, control);
    } catch (const Stopped&) {
      if (!search_) return std::nullopt;
    }
    response.nodes += search_->nodes();
    const std::optional<Rational> level = search_->level(control.with_grace());
    if (!level) return search_->has_ended() ? std::nullopt : std::optional(cut_short(std::move(response)));
    response.proof.quadratic = search_->proof();
    response.floor = to_double(*level);
    control.spend(search_->checking_effort());
    return search_->has_ended() ? response : cut_short(std::move(response));
  }

 private:
  static ProvedResponse cut_short(ProvedResponse response) {
    response.is_cut_short = true;
    return response;
  }

  void grow(const ProofRequest& request, ProvedResponse& response, const Control& control) {
    quadratic::BranchAndCut& search = search_.value();
    const double end_of_root = control.effort() + request.patience;
    while (!search.has_ended() &&
           control.effort() < std::max(request.deadline, search.is_root_bounded() ? 0 : end_of_root)) {
      if (search.step(control.with_reserve(search.closing_seconds())) &&
          search.points().least_cost() < request.goal.target + request.goal.slack / 2)
        return response.better_points.push_back(search.points().best().value());
    }
  }

  const FeasibleSet& feasible_set_;
  Polynomial cost_;
  double target_ = 0;
  std::optional<quadratic::BranchAndCut> search_;
};

}  // namespace

std::unique_ptr<BestResponse> quadratic_response(const ResponseSet& set) {
  const Domain& domain = set.domain();
  const bool applies =
      domain.size() >= (domain.is_finite() ? tuning::least_indicators_for_cuts : tuning::least_reals_for_cuts) &&
      domain.size() <= quadratic::BranchAndCut::most_coordinates;
  // On a simplex of reals the copositivity test is quicker, and has shorter proofs.
  if (!applies || (!domain.is_finite() && simplex_response(set))) return nullptr;
  return std::make_unique<QuadraticResponse>(set.feasible_set);
}

}  // namespace motzkin::oracle
