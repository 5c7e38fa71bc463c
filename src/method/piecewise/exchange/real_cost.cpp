#include "method/piecewise/exchange/real_cost.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "model/piecewise/recourse.hpp"

namespace motzkin::piecewise {
namespace {

std::vector<Polynomial> parts_of_cost(const StatedGame& game, Role role) {
  const Rational sign = cost_sign(role);
  std::vector<Polynomial> outputs{sign * game.payoff};
  if (!game.recourse) return outputs;
  const LinearProgram& recourse = (*game.recourse)[role];
  LinearParts value(sign * recourse.value, recourse.variables);
  outputs[0] += value.rest;
  for (int v = 0; v < count(recourse.variables); ++v) outputs.push_back(std::move(value.slopes[v]));
  for (const Condition& condition : recourse.conditions)
    outputs.push_back(LinearParts(condition.polynomial, recourse.variables).rest);
  return outputs;
}

}  // namespace

RealCost::RealCost(const StatedGame& game, Role role, const Control& control)
    : game_(game),
      role_(role),
      control_(control),
      tape_(game.symbols, parts_of_cost(game, role)),
      values_(game.symbols.size()) {
  if (game.recourse) load((*game.recourse)[role]);
}

/// The constant of each condition is a fixed column.
void RealCost::load(const LinearProgram& recourse) {
  const int size = count(recourse.variables);
  simplex_ = std::make_unique<lp::Simplex>(true);
  simplex_->add_columns(std::vector<lp::Simplex::Line>(size + recourse.conditions.size()));
  for (int v = 0; v < size; ++v) {
    const auto& [lower, upper] = game_.symbols.ranges()[recourse.variables[v]];
    simplex_->set_range(v, lower ? to_double(*lower) : -HUGE_VAL, upper ? to_double(*upper) : HUGE_VAL);
  }
  std::vector<lp::Simplex::Line> rows;
  for (const Condition& condition : recourse.conditions) {
    lp::Simplex::Line row{{1}, 0, condition.equality, {size + count(rows)}};
    for (const auto& [v, slope] : LinearParts(condition.polynomial, recourse.variables).slopes) {
      row.places.push_back(v);
      row.coefficients.push_back(to_double(game_.symbols.enclose(slope).lower.value_or(0)));
    }
    rows.push_back(std::move(row));
  }
  simplex_->add_rows(rows);
}

double RealCost::solve_recourse(Vector& weights) {
  const int size = count(game_.recourse.value()[role_].variables);
  for (int c = 0; c + 1 < count(tape_.outputs()); ++c) {
    const double number = tape_.outputs()[c + 1](values_);
    c < size ? simplex_->set_objective(c, -number) : simplex_->set_range(c, number, number);
  }
  if (simplex_->resolve(control_) != lp::Simplex::Ending::Optimal && !simplex_->solve(control_)) {
    control_.check();
    return role_ == game_.recourse_role ? HUGE_VAL : -HUGE_VAL;
  }
  std::copy_n(simplex_->values().begin(), size, std::back_inserter(weights));
  for (const double price : simplex_->prices()) weights.push_back(-price);
  return 0;
}

double RealCost::operator()(const Vector& own, const Vector& opposing, Vector* slopes) {
  const std::vector<Symbol>& variables = game_.parties[role_].variables;
  put(own, variables, values_);
  put(opposing, game_.parties[opponent(role_)].variables, values_);
  tape_.update(values_);
  control_.spend(tape_.effort() * (slopes != nullptr ? 3 : 1));
  double cost = tape_.outputs()[0](values_);
  Vector weights{1};
  if (simplex_) {
    if (const double endless = solve_recourse(weights); endless != 0) return endless;
    cost -= simplex_->objective();
  }
  if (slopes == nullptr) return cost;
  const Vector gradient = tape_.gradient(weights, values_);
  slopes->clear();
  for (const Symbol variable : variables) slopes->push_back(gradient[variable]);
  return cost;
}

}  // namespace motzkin::piecewise
