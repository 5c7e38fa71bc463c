#pragma once

#include <fmt/format.h>

#include "check/saddle/exhaustive.hpp"
#include "check/saddle/guarantee.hpp"
#include "model/lowering/lower.hpp"
#include "motzkin/io.hpp"
#include "support/dice.hpp"

namespace motzkin::test {

/// A lone minimizer with the variables x0, x1, ... of one type, such as `"type": "binary"`.
inline Model lone_minimizer(int size, const std::string& type, const std::vector<std::string>& constraints,
                            const std::string& cost) {
  std::vector<std::string> names(size);
  for (int i = 0; i < size; ++i) names[i] = fmt::format("\"x{}\"", i);
  return parse_model(fmt::format(
      R"({{"version": 1, "kind": "game", "payoff": "{}",
          "minimizer": {{"variables": [{{"names": [{}], {}}}], "constraints": [{}]}}}})",
      cost, fmt::join(names, ","), type,
      constraints.empty() ? "" : fmt::format("\"{}\"", fmt::join(constraints, "\",\""))));
}

inline std::string random_linear(Dice& dice, int size, int least, int most) {
  std::string text = "0";
  for (int i = 0; i < size; ++i) text += fmt::format(" + ({})*x{}", dice.between(least, most), i);
  return text;
}

inline std::string random_quadratic(Dice& dice, int size) {
  std::string text = random_linear(dice, size, -9, 9);
  for (int i = 0; i < size; ++i) text += fmt::format(" + x{}*({})", i, random_linear(dice, i + 1, -9, 9));
  return text;
}

/// A model's domain and its cost there.
struct QuadraticProblem {
  explicit QuadraticProblem(const Model& model)
      : presolved(lower(model, presolver, control), control),
        domain(presolved.sides.minimizer.domains[0]),
        cost(reduced_costs(presolved, Role::Maximizer, {1}, {})[0]) {}

  /// By enumeration. Nothing: there is no feasible point.
  std::optional<Rational> minimum() const {
    const std::vector<FinitePoint> best = exact_minima(domain, cost, 1, control);
    return best.empty() ? std::nullopt : std::optional(best[0].value);
  }

  Control control;
  Presolver presolver;
  PresolvedProblem presolved;
  const Domain& domain;
  Polynomial cost;
};

/// Binary or small whole variables, with a knapsack, an equality, conflicts or a quadratic constraint, by the seed.
inline Model random_finite_program(unsigned seed, int size) {
  Dice dice(seed);
  const bool is_binary = seed % 4 != 3;
  if (!is_binary) size /= 2;
  std::vector<std::string> constraints;
  if (seed % 2 == 1) constraints.push_back(fmt::format("({})/7 <= {}/3", random_linear(dice, size, 0, 9), size));
  if (seed % 3 == 1) constraints.push_back(random_linear(dice, size, -1, 2) + " == 2");
  if (seed % 5 == 2) constraints.insert(constraints.end(), {"x0 + x1 + x2 <= 1", "x1*x3 == 0"});
  if (seed % 7 == 4) constraints.push_back(random_quadratic(dice, size) + " <= 5");
  return lone_minimizer(size, is_binary ? R"("type": "binary")" : R"("type": "integer", "lower": -1, "upper": 1)",
                        constraints, fmt::format("({})/3", random_quadratic(dice, size)));
}

}  // namespace motzkin::test
