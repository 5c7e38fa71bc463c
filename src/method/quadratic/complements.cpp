#include "method/quadratic/complements.hpp"

#include <algorithm>

#include "base/support/count.hpp"

namespace motzkin::quadratic {
namespace {

int lower_end(const Domain& domain, int c) { return domain[c].kind == Coordinate::Kind::Interval ? -1 : 0; }

/// A constraint on two coordinates that fails at one corner votes for a spelling in which both are 1 there. Any longer
/// one votes for the stated spelling.
void vote(const Domain& domain, const Polynomial& polynomial, bool is_equality, std::vector<Rational>& point,
          std::vector<int>& votes) {
  const std::vector<Symbol> coordinates = polynomial.symbols();
  if (count(coordinates) != 2) {
    for (const Symbol c : coordinates) votes[c] -= count(coordinates) > 2 ? 1 : 0;
    return;
  }
  std::vector<int> failing;
  for (int corner = 0; corner < 4; ++corner) {
    for (int k = 0; k < 2; ++k) point[coordinates[k]] = (corner >> k & 1) == 1 ? 1 : lower_end(domain, coordinates[k]);
    if (const int sign = sgn(polynomial.evaluate(point)); sign < 0 || (is_equality && sign > 0))
      failing.push_back(corner);
  }
  for (int k = 0; k < 2 && count(failing) == 1; ++k) votes[coordinates[k]] += (failing[0] >> k & 1) == 1 ? -1 : 1;
}

/// Whether each product outweighs the slope of one of its coordinates, at the corner where all are 1.
bool penalises_zeros(const Domain& domain, const Polynomial& cost) {
  const auto is_mixed = [](const Monomial& monomial) { return monomial.degree() == 2 && monomial[0] != monomial[1]; };
  if (std::ranges::any_of(cost.terms(), [&](const auto& term) { return is_mixed(term.first) && term.second < 0; }))
    return false;
  std::vector<Rational> slopes(domain.size());  // from end to end
  for (const auto& [monomial, coefficient] : cost.terms()) {
    if (monomial.is_one() || (monomial.degree() == 2 && !is_mixed(monomial) && lower_end(domain, monomial[0]) < 0))
      continue;
    slopes[monomial[0]] += coefficient;
    if (is_mixed(monomial)) slopes[monomial[1]] += coefficient;
  }
  return cost.degree() == 2 && std::ranges::all_of(cost.terms(), [&](const auto& term) {
           const auto outweighs = [&](int k) {
             return term.second * (1 - lower_end(domain, term.first[1 - k])) >= slopes[term.first[k]];
           };
           return !is_mixed(term.first) || outweighs(0) || outweighs(1);
         });
}

}  // namespace

std::vector<int> chosen_complements(const Domain& domain, const Polynomial& cost, const Control& control) {
  std::vector<int> votes(domain.size(), penalises_zeros(domain, cost) ? 1 : 0);
  std::vector<Rational> point(domain.size());
  for (const Inequality& inequality : domain.inequalities()) {
    control.check();
    if (inequality.kind != Inequality::Kind::Ball) vote(domain, inequality.polynomial, false, point, votes);
  }
  for (const Polynomial& equality : domain.equalities()) vote(domain, equality, true, point, votes);
  // A real under linear constraints has no conflicts, and neither has what it is tied to.
  for (const Inequality& inequality : domain.inequalities()) {
    const std::vector<Symbol> tied =
        inequality.polynomial.degree() == 1 ? inequality.polynomial.symbols() : std::vector<Symbol>();
    if (count(tied) < 2 || std::ranges::all_of(tied, [&](Symbol c) { return domain[c].is_indicator(); })) continue;
    for (const Symbol c : tied) votes[c] = 0;
  }
  std::vector<int> complements;
  for (int c = 0; c < domain.size(); ++c) {
    if (votes[c] > 0 && domain[c].kind != Coordinate::Kind::Barycentric) complements.push_back(c);
  }
  return complements;
}

}  // namespace motzkin::quadratic
