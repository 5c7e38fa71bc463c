#include "base/support/count.hpp"
#include "method/piecewise/stages/rule_program.hpp"

// What the dual of a rule's program says of the worst case.
namespace motzkin::piecewise {

/// The mean of the monomial times the price of the line, which for the objective is 1.
double RuleProgram::moment(int line, const Monomial& monomial) const {
  const auto number = monomial_numbers_.find(monomial);
  if (number == monomial_numbers_.end() || number->second >= count(equations_[line])) return 0;
  const int e = equations_[line][number->second];
  return e < 0 ? 0 : moments_[e];
}

Reals RuleProgram::mean_point() const {
  Reals point;
  for (int j = 0; j < problem_.coordinates; ++j) {
    const auto& [lower, upper] = frame_.ranges()[j];
    point.push_back(std::clamp(moment(frame_.objective(), {j}), lower ? to_double(*lower) : -HUGE_VAL,
                               upper ? to_double(*upper) : HUGE_VAL));
  }
  return point;
}

Reals RuleProgram::mean_prices() const {
  Reals prices;
  for (int i = 0; i < count(problem_.rows); ++i) prices.push_back(moment(i, Monomial()));
  return prices;
}

Reals RuleProgram::spreads() const {
  const Reals values = RoundedProblem(problem_).with_functions(mean_point());
  Reals spreads(problem_.coordinates);
  for (const auto& [line, need] : needs_) {
    const double price = moment(line, Monomial());
    for (const auto& [monomial, coefficient] : (line == frame_.objective() ? payoff_ : need).terms()) {
      const double excess = coefficient.get_d() * (moment(line, monomial) - price * monomial.evaluate(values));
      for (const Symbol j : problem_.symbols.variables_in(Polynomial(monomial, 1))) spreads[j] += excess;
    }
  }
  for (double& spread : spreads) spread = std::abs(spread);
  return spreads;
}

}  // namespace motzkin::piecewise
