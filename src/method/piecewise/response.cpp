#include "method/piecewise/response.hpp"

#include "base/support/count.hpp"
#include "numeric/lp/sparse_program.hpp"

namespace motzkin::piecewise {

std::optional<Point> solve_recourse(const StatedGame& game, Role side, Substitution& at, const Control& control) {
  const LinearProgram& form = game.recourse.value()[side];
  if (form.variables.empty()) return Point();
  const auto column_of = [&](const Monomial& monomial) {
    const int column = monomial.degree() == 1 ? monomial[0] - form.variables[0] : -1;
    return column < count(form.variables) ? column : -1;
  };
  lp::SparseProgram program;
  const Polynomial value = at(form.value);
  for (const Symbol variable : form.variables) {
    const Interval& range = game.symbols.ranges()[variable];
    program.columns.push_back({-cost_sign(side) * value.coefficient({variable}), range.lower, range.upper});
  }
  for (const Condition& condition : form.conditions) {
    const Polynomial linear = at(condition.polynomial);
    lp::SparseProgram::Row& row =
        program.rows.emplace_back(lp::SparseProgram::Row{{}, -linear.constant(), condition.equality});
    for (const auto& [monomial, coefficient] : linear.terms()) {
      if (monomial.is_one()) continue;
      if (column_of(monomial) < 0) return std::nullopt;  // an irrational norm
      row.terms.emplace_back(column_of(monomial), coefficient);
    }
  }
  std::optional<lp::Solution> solution = lp::seek_exactly(program, control);
  return solution ? std::optional(std::move(solution->values)) : std::nullopt;
}

std::optional<Outcome> outcome_of(const StatedGame& game, const Point& point, const Mixture& reply,
                                  const Control& control) {
  const Role role = game.committed.value();
  Symbols symbols = game.symbols;
  Outcome outcome;
  for (const ExactAtom& atom : reply) {
    control.check();
    Substitution at = at_atom(symbols, game.parties[opponent(role)], atom);
    at.set(game.parties[role].variables, point);
    Interval value = at.value(game.payoff);
    if (game.recourse) {
      Response& response = outcome.responses.emplace_back();
      for (const Role side : both_roles) {
        std::optional<Point> optimum = solve_recourse(game, side, at, control);
        if (!optimum) return std::nullopt;
        response[side] = *std::move(optimum);
      }
      const LinearProgram& form = (*game.recourse)[game.recourse_role];
      Substitution solved(symbols);
      solved.set(form.variables, response[game.recourse_role]);
      value = value + solved.value(at(form.value));
    }
    outcome.payoff += to_double(atom.weight * value.lower.value());
  }
  return outcome;
}

}  // namespace motzkin::piecewise
