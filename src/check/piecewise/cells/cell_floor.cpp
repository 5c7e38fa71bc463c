#include "check/piecewise/cells/cell_floor.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "model/piecewise/cells/reply_diagrams.hpp"

namespace motzkin::piecewise {
namespace {

/// Bounds with unrelated denominators would make a sum over many samples ever longer.
Rational shortened(const Rational& bound) {
  constexpr std::size_t most_bits = 256;
  if (mpz_sizeinbase(bound.get_den_mpz_t(), 2) <= most_bits) return bound;
  const Rational unit = power_of_two_above(bound) * power_of_two(-static_cast<int>(most_bits / 2));
  return floor_of(bound / unit) * unit;
}

LeastCost least_over_measures(const Diagram& diagram, const ReplyProblem& problem, int measures,
                              const std::vector<CellProof>& proofs, const Control& control) {
  const auto place_of = [](const CellProof& proof) { return std::pair(proof.measure, proof.cell); };
  if (!std::ranges::is_sorted(proofs, {}, place_of)) throw Refuted("the cells are not in rising order");
  const CellProof none;
  Rational total;
  for (int m = 0; m < measures; ++m) {
    ExactDiagram exact = at_parameters(diagram, problem, m);
    LeastCost least = exact.shortest_path([&](int cell) {
      const auto proof = std::ranges::lower_bound(proofs, std::pair(m, cell), {}, place_of);
      return least_cost(exact.cell(cell),
                        proof != proofs.end() && place_of(*proof) == std::pair(m, cell) ? *proof : none, control);
    });
    if (!least.cost) return least;
    total = shortened(total + *least.cost);
  }
  return {.cost = total / measures};
}

}  // namespace

ExactDiagram at_parameters(const Diagram& diagram, const ReplyProblem& problem, int measure) {
  Box values = diagram.symbols.ranges();
  const auto set = [&](const std::vector<Symbol>& symbols, const Point& point) {
    for (int i = 0; i < count(symbols); ++i) values[symbols[i]] = exactly(point.at(i));
  };
  const Party& party = problem.game.parties[problem.role];
  set(problem.game.parties[opponent(problem.role)].variables, problem.opposing.at(0).at(0).point);
  set(diagram.prices, problem.prices);
  if (!party.samples.empty()) set(party.sample_symbols, party.samples[measure]);
  return {diagram, std::move(values)};
}

LeastCost check_cells(const ReplyProblem& problem, const CellFloor& floor, const Control& control) {
  if (problem.opposing.size() != 1 || problem.opposing[0].size() != 1 || !problem.witnesses.empty())
    throw Refuted("cells bound the reply to a single point");
  const std::optional<ReplyDiagrams> diagrams = reply_diagrams(problem.game, problem.role, problem.constraint, control);
  if (!diagrams) throw Refuted("the reply does not fall into cells");
  for (int r = 0; r < count(diagrams->cost.prices); ++r) {
    if (problem.prices[r] != 0 && !std::ranges::binary_search(diagrams->cost.parameters, diagrams->cost.prices[r]))
      throw Refuted("a row that the diagram leaves out has a price");
  }
  if (diagrams->rays &&
      least_over_measures(*diagrams->rays, problem, 1, floor.rays, control) < LeastCost{.cost = Rational(0)})
    throw Inconclusive("the recourse is not shown to be feasible everywhere");
  return least_over_measures(diagrams->cost, problem, problem.measures(), floor.cells, control);
}

}  // namespace motzkin::piecewise
