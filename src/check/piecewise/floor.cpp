#include "check/piecewise/floor.hpp"

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "check/piecewise/cells/cell_floor.hpp"
#include "check/piecewise/stages/response_floor.hpp"
#include "check/saddle/audit.hpp"
#include "model/piecewise/ambiguity.hpp"
#include "model/piecewise/parts/parts.hpp"

namespace motzkin::piecewise {
namespace {

ReplyBound check_programs(const ReplyProblem& problem, const ProgramFloor& floor, const Control& control) {
  if (count(floor.proofs) != problem.measures()) throw Refuted("a floor needs one proof for each measure");
  if (floor.focus &&
      (floor.focus->point.size() != problem.game.parties[problem.role].variables.size() || floor.focus->margin < 0))
    throw Refuted("a focus needs a value for each variable, and a margin that is not negative");
  Rational total;
  for (int m = 0; m < problem.measures(); ++m) {
    const Program program =
        reply_program(problem, m, control, floor.focus ? floor.focus->responses : std::vector<Point>());
    const PlainProgram plain = as_plain_program(program, floor.focus, control);
    const Result shown = shown_by(plain.model, floor.proofs[m], control);
    if (shown.status == Status::Infeasible) return {{.infeasible = true}};
    // Responses only bound the recourse from below, so a cost that falls with them need not fall in truth.
    const bool is_exact = plain.is_exact && (!floor.focus || floor.focus->responses.empty());
    if (!shown.exact_lower) return {.is_endless = shown.status == Status::Unbounded && is_exact};
    total += *shown.exact_lower;
  }
  return {{.cost = total / problem.measures()}};
}

LeastCost check_dissections(const ReplyProblem& problem, const std::vector<Dissection>& dissections,
                            const Control& control) {
  if (count(dissections) != problem.measures()) throw Refuted("a floor needs one dissection for each measure");
  Rational total;
  for (int m = 0; m < problem.measures(); ++m) {
    LeastCost least = check_dissection(tidied(reply_program(problem, m, control), control), dissections[m], control);
    if (least.infeasible || !least.cost) return least;
    total += *least.cost;
  }
  return {.cost = total / problem.measures()};
}

}  // namespace

ReplyBound check_floor(const ReplyProblem& problem, const Floor& floor, const Control& control) {
  std::optional<Rational> priced = Rational(0);
  if (!problem.constraint) {
    const Party& party = problem.game.parties[problem.role];
    if (problem.prices.size() != party.rows.size())
      throw Refuted("there must be one price for each row of the opponent");
    priced = least_priced_sum(party, problem.prices, control);
    if (!priced) throw Inconclusive("a price has the wrong sign, or those of a covariance are not semidefinite");
  }
  ReplyBound bound;
  if (floor.programs) bound = check_programs(problem, *floor.programs, control);
  if (floor.cells) bound = {check_cells(problem, *floor.cells, control)};
  if (floor.responses) bound = {check_responses(problem, *floor.responses, control)};
  if (!floor.dissections.empty()) bound = {check_dissections(problem, floor.dissections, control)};
  if (bound.least.cost) *bound.least.cost += *priced;
  return bound;
}

}  // namespace motzkin::piecewise
