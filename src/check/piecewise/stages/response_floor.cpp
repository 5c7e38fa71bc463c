#include "check/piecewise/stages/response_floor.hpp"

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "check/piecewise/stages/basic_response.hpp"
#include "check/piecewise/stages/rule_frame.hpp"

namespace motzkin::piecewise {
namespace {

using Highest = std::optional<Rational>;  // empty for no candidate

Highest check_bases(const WorstCaseProblem& problem, const Candidates& candidates, const Region& region,
                    const std::vector<BasisChange>& bases, const Control& control) {
  if (!candidates.are_finite()) throw Refuted("a worst case need not lie at a vertex here, so bases show nothing");
  BasicResponse basis(problem);
  Highest highest;
  int next = 0;
  const bool is_complete = candidates.for_each(region, HUGE_VAL, [&](const Point& point, const Point* ray) {
    control.check();
    if (next == count(bases)) return false;
    basis.change(bases[next++]);
    Highest value = basis.value(SecondStage(problem, point, ray), control);
    if (!value) throw Inconclusive("a basis gives no feasible response");
    if (ray != nullptr && *value > 0) throw Inconclusive("a response lets the payoff grow along a ray");
    if (ray == nullptr && highest < value) highest = std::move(value);
    return true;
  });
  if (!is_complete || next < count(bases)) throw Refuted("a region needs one basis for each of its candidates");
  return highest;
}

Highest check_tree(const WorstCaseProblem& problem, const std::vector<ResponseBranch>& tree, const Control& control) {
  if (problem.is_empty) return std::nullopt;
  const Candidates candidates(problem, control);
  std::vector<Region> waiting{candidates.whole_set()};
  Highest highest;
  for (const ResponseBranch& branch : tree) {
    control.check();
    if (waiting.empty()) throw Refuted("a tree of responses has more branches than regions");
    const Region region = std::move(waiting.back());
    waiting.pop_back();
    if (branch.split) {
      const std::optional<std::vector<Region>> parts = candidates.parts(region, *branch.split);
      if (!parts) throw Refuted("a tree of responses has a split that is not allowed");
      waiting.insert(waiting.end(), parts->rbegin(), parts->rend());
    } else if (branch.rule) {
      const Highest ceiling = RuleFrame(problem, region).ceiling(*branch.rule, control);
      if (!ceiling) throw Inconclusive("a rule is not shown to be feasible, with a finite cost");
      highest = std::max(highest, ceiling);
    } else {
      highest = std::max(highest, check_bases(problem, candidates, region, branch.bases, control));
    }
  }
  if (!waiting.empty()) throw Refuted("a tree of responses leaves out a region");
  return highest;
}

}  // namespace

LeastCost check_responses(const ReplyProblem& problem, const ResponseFloor& floor, const Control& control) {
  if (!faces_one_point(problem)) throw Refuted("responses bound the reply to one point only");
  if (count(floor.trees) != problem.measures()) throw Refuted("a floor needs one tree for each measure");
  Rational total;
  for (int m = 0; m < problem.measures(); ++m) {
    const Highest highest = check_tree(as_worst_case(problem, m, control), floor.trees[m], control);
    if (!highest) return {.infeasible = true};
    total -= *highest;
  }
  return {.cost = total / problem.measures()};
}

}  // namespace motzkin::piecewise
