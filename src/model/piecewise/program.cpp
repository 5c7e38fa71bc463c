#include "model/piecewise/program.hpp"

#include <span>

#include "base/algebra/integer_multiple.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "model/piecewise/feasibility.hpp"
#include "model/piecewise/parts/counterpart.hpp"

namespace motzkin::piecewise {
namespace {

/// It takes the responses of its atoms off the front.
Polynomial cost_against(const ReplyProblem& problem, const Mixture& mixture, std::span<const Point>& responses,
                        Program& program, const Control& control) {
  const StatedGame& game = problem.game;
  Polynomial stated = problem.stated_cost();
  const LinearProgram none;
  const bool is_answered = problem.has_recourse() && !responses.empty();
  if (is_answered && responses.size() < mixture.size()) throw Refuted("each atom needs a response");
  const LinearProgram& recourse = problem.has_recourse() && !is_answered ? game.recourse.value()[problem.role] : none;
  const LinearProgram& answered = is_answered ? game.recourse.value()[opponent(problem.role)] : none;
  stated.add_multiple(cost_sign(problem.role), recourse.value + answered.value);
  // Weights can be long fractions with one denominator, which is cheaper to take out.
  std::vector<Rational> weights;
  for (const ExactAtom& atom : mixture) weights.push_back(atom.weight);
  const IntegerMultiple whole = integer_multiple(weights);
  Polynomial cost;
  for (int a = 0; a < count(mixture); ++a) {
    control.check();
    Substitution at(program.symbols);
    at.set(game.parties[opponent(problem.role)].variables, mixture[a].point);
    if (is_answered) put_response(answered, responses[a], game.symbols, at);
    for (const Symbol variable : recourse.variables)
      at.set(variable, Polynomial::symbol(program.symbols.add_variable("", false, game.symbols.ranges()[variable])));
    for (const Condition& condition : recourse.conditions)
      program.conditions.push_back({at(condition.polynomial), condition.equality, condition.text});
    cost.add_multiple(whole.entries[a], at(stated));
  }
  if (is_answered) responses = responses.subspan(mixture.size());
  return fraction(1, whole.factor) * cost;
}

/// Returns the costs whose greatest is the worst case, if the counterpart takes the payoff.
std::vector<Polynomial> add_counterpart(const ReplyProblem& problem, Program& program, const Control& control) {
  const StatedGame& game = problem.game;
  const Counterpart counterpart(game);
  for (int c = 0; c < count(game.robust); ++c) {
    control.check();
    if (!counterpart.takes_constraint(c)) continue;
    for (Polynomial& least : counterpart.least_values(game.robust[c].polynomial, program.symbols, program.conditions))
      program.conditions.push_back({std::move(least), false, game.robust[c].text});
  }
  if (!counterpart.takes_payoff()) return {};
  std::vector<Polynomial> costs = counterpart.least_values(-problem.stated_cost(), program.symbols, program.conditions);
  for (Polynomial& cost : costs) cost = -cost;
  return costs;
}

}  // namespace

Polynomial ReplyProblem::stated_cost() const {
  if (constraint) return game.robust.at(*constraint).polynomial;
  return opposing.empty() ? Polynomial() : Rational(cost_sign(role)) * game.payoff;
}

Program reply_program(const ReplyProblem& problem, int measure, const Control& control,
                      const std::vector<Point>& responses) {
  const StatedGame& game = problem.game;
  const Party& party = game.parties[problem.role];
  Program program{game.symbols, party.variables, party.conditions, {}};
  for (const Witness& witness : problem.witnesses) {
    control.check();
    Substitution at(program.symbols);
    at.set(game.parties[opponent(problem.role)].variables, witness.point);
    const Condition& robust = game.robust.at(witness.constraint);
    program.conditions.push_back({at(robust.polynomial), false, robust.text});
  }
  std::vector<Polynomial> costs;
  if (problem.has_counterpart) costs = add_counterpart(problem, program, control);
  if (costs.empty()) {
    std::span<const Point> unused = responses;
    for (const Mixture& mixture : problem.opposing)
      costs.push_back(cost_against(problem, mixture, unused, program, control));
  }
  if (costs.size() == 1) program.cost = std::move(costs[0]);
  if (costs.size() > 1) program.cost = program.symbols.apply(Meaning::Kind::Max, std::move(costs));
  if (problem.constraint) return program;
  Substitution at(program.symbols);
  if (!party.samples.empty()) at.set(party.sample_symbols, party.samples[measure]);
  for (int r = 0; r < count(party.rows); ++r) {
    if (problem.prices[r] != 0) program.cost.add_multiple(-problem.prices[r], at(party.rows[r].integrand));
  }
  return program;
}

Substitution at_atom(Symbols& symbols, const Party& party, const ExactAtom& atom) {
  Substitution at(symbols);
  at.set(party.variables, atom.point);
  if (!party.samples.empty()) at.set(party.sample_symbols, party.samples.at(atom.measure));
  return at;
}

}  // namespace motzkin::piecewise
