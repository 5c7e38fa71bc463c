#include "model/piecewise/feasibility.hpp"

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"

namespace motzkin::piecewise {

void put_response(const LinearProgram& form, const Point& response, const Symbols& symbols, Substitution& at) {
  if (response.size() != form.variables.size()) throw Refuted("a response has the wrong length");
  at.set(form.variables, response);
  const auto is_in_range = [&](int v) { return symbols.ranges()[form.variables[v]].contains(response[v]); };
  const auto holds = [&](const Condition& condition) {
    return holds_throughout(condition, at.value(condition.polynomial));
  };
  if (!std::ranges::all_of(all_indices(count(response)), is_in_range) || !std::ranges::all_of(form.conditions, holds))
    throw Inconclusive("a response is not feasible");
}

}  // namespace motzkin::piecewise
