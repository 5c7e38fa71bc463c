#include "method/flow/exact_play.hpp"

#include <algorithm>
#include <set>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/flow/tuning.hpp"
#include "model/finite/strategies.hpp"
#include "numeric/lp/sparse_system.hpp"

namespace motzkin::flow {
namespace {

/// Equations for the change of a play. The unknowns are the weights of the spanning points, and then the prices.
class FaceEquations {
 public:
  FaceEquations(const finite::TableGame& game, Role role, const PathMixture& mixture, const lp::Play& start,
                const Control& control)
      : game_(game), role_(role), control_(control), cells_(mixture.spanning) {
    const finite::Tables& tables = game[role].domain.tables;
    for (const finite::Scope& scope : tables.scopes()) {
      std::set<int> locals;
      for (int p = 0; p < mixture.spanning; ++p)
        locals.insert(cells_[p].emplace_back(scope.cell(mixture.points[p])) - scope.offset);
      cells_in_use_.emplace_back(locals.begin(), locals.end());
    }
    std::vector<finite::WeightedAssignment> atoms;
    atoms.reserve(mixture.points.size());
    for (int p = 0; p < count(mixture.points); ++p) atoms.push_back({mixture.points[p], start.weights[p]});
    strategy_ = finite::probabilities(tables, finite::cell_orbits(game, role, {}).value(), atoms);
    opposing_costs_ = finite::reduced_costs(game, opponent(role), strategy_, start.prices, control);
  }

  lp::Equation own_row(const std::map<int, Rational>& integrand, const Rational& bound) const {
    lp::Equation equation{.right_side = bound - finite::integral(integrand, strategy_)};
    for (int p = 0; p < count(cells_); ++p) {
      Rational value;
      for (const int cell : cells_[p]) {
        if (const auto term = integrand.find(cell); term != integrand.end()) value += term->second;
      }
      if (value != 0) equation.terms[p] = std::move(value);
    }
    return equation;
  }

  lp::Equation tie(const finite::Assignment& first, const finite::Assignment& second,
                   const std::vector<bool>& priced) const {
    const finite::TableGame::Player& other = game_[opponent(role_)];
    finite::CellValues difference{std::vector<mpz_class>(other.domain.tables.cells())};
    mpz_class sum;
    for (const finite::Scope& scope : other.domain.tables.scopes()) {
      ++difference.numerators[scope.cell(first)];
      --difference.numerators[scope.cell(second)];
      sum += opposing_costs_.numerators[scope.cell(first)] - opposing_costs_.numerators[scope.cell(second)];
    }
    const finite::CellValues costs = game_.costs(role_, difference, control_, &cells_in_use_);
    lp::Equation equation{.right_side = fraction(sum * costs.denominator, opposing_costs_.denominator)};
    for (int p = 0; p < count(cells_); ++p) {
      sum = 0;
      for (const int cell : cells_[p]) {
        if (sgn(costs.numerators[cell]) != 0) sum += costs.numerators[cell];
      }
      if (sum != 0) equation.terms.emplace_hint(equation.terms.end(), p, sum);
    }
    for (int r = 0; r < count(priced); ++r) {
      const Rational value = priced[r] ? finite::integral(other.rows[r], difference) : 0;
      if (value != 0) equation.terms[count(cells_) + r] = value * costs.denominator;
    }
    control_.spend(tuning::tie_effort_per_entry * count(cells_) * count(cells_in_use_));
    return equation;
  }

 private:
  const finite::TableGame& game_;
  Role role_;
  const Control& control_;
  std::vector<std::vector<int>> cells_;         // by spanning point
  std::vector<std::vector<int>> cells_in_use_;  // by scope
  finite::CellValues strategy_;
  finite::CellValues opposing_costs_;
};

}  // namespace

std::optional<lp::Play> exact_play(const finite::TableGame& game, Role role, const PathMixture& mixture,
                                   const Vector& prices, Face face, const Control& control) {
  const std::vector<bool>& priced = face.tight_rows[opponent(role)];
  lp::Play play;
  for (const double weight : mixture.weights) play.weights.push_back(dyadic(weight, tuning::weight_bits));
  for (int r = 0; r < count(prices); ++r) play.prices.emplace_back(priced[r] ? prices[r] : 0);

  const FaceEquations writer(game, role, mixture, play, control);
  std::vector<lp::Equation> equations{writer.own_row({{0, 1}}, 1)};
  for (int r = 0; r < count(game[role].rows); ++r) {
    if (face.tight_rows[role][r])
      equations.push_back(writer.own_row(game[role].rows[r], game.saddle().sides[role].rows[r].bound));
  }
  // Neighbours differ least, so their ties are the sparsest.
  std::ranges::sort(face.replies);
  double terms = 0;
  for (int q = 1; q < count(face.replies); ++q) {
    terms += count(equations.emplace_back(writer.tie(face.replies[q - 1], face.replies[q], priced)).terms);
    control.require_memory(tuning::bytes_per_exact_term * terms, "an exact equilibrium");
  }

  const std::optional<std::vector<Rational>> changes =
      lp::solve_sparse(std::move(equations), mixture.spanning + count(prices), lp::Pivots::Stable, control);
  if (!changes) return std::nullopt;
  for (int p = 0; p < mixture.spanning; ++p) play.weights[p] += (*changes)[p];
  for (int r = 0; r < count(prices); ++r) play.prices[r] += (*changes)[mixture.spanning + r];
  return play;
}

}  // namespace motzkin::flow
