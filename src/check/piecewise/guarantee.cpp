#include "check/piecewise/guarantee.hpp"

#include "base/algebra/integer_multiple.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "base/support/spelling.hpp"
#include "check/piecewise/parts/near_point.hpp"
#include "model/piecewise/ambiguity.hpp"
#include "model/piecewise/parts/counterpart.hpp"

namespace motzkin::piecewise {
namespace {

IntegerMultiple weights_of(const Mixture& mixture) {
  std::vector<Rational> weights;
  weights.reserve(mixture.size());
  for (const ExactAtom& atom : mixture) weights.push_back(atom.weight);
  return integer_multiple(weights);
}

void check_robust_constraints(const StatedGame& game, Role role, const StatedGuarantee& guarantee,
                              const Control& control) {
  if (guarantee.robust.size() != game.robust.size()) throw Refuted("each robust constraint needs a floor");
  for (int c = 0; c < count(game.robust); ++c) {
    const LeastCost least = check_floor(reply_problem(game, role, guarantee, c), guarantee.robust[c], control).least;
    if (least < LeastCost{.cost = Rational(0)})
      throw Inconclusive("the point is not shown to meet " + quote(game.robust[c].text) + " everywhere");
  }
}

ReplyBound check_near_point(const StatedGame& game, Role role, const StatedGuarantee& guarantee,
                            const Control& control) {
  if (game.committed != role || game.parties[opponent(role)].is_present || game.recourse)
    throw Refuted("only a lone player without a recourse may miss an equality");
  if (guarantee.strategies.size() != 1 || guarantee.strategies[0].size() != 1 || guarantee.strategies[0][0].weight != 1)
    throw Refuted("a point that misses an equality must stand alone");
  const std::optional<Box> box = box_near(game.symbols, game.parties[role], guarantee.strategies[0][0].point, control);
  if (!box) throw Inconclusive("no feasible point is shown to lie next to the point");
  return {{.cost = enclose(Rational(cost_sign(opponent(role))) * game.payoff, *box).lower}};
}

}  // namespace

std::vector<Interval> row_means(const StatedGame& game, Role role, const Mixture& mixture, const Control& control) {
  const Party& party = game.parties[role];
  std::vector<Interval> means(party.rows.size(), exactly(0));
  if (means.empty()) return means;
  Symbols symbols = game.symbols;
  const IntegerMultiple weights = weights_of(mixture);
  // Rows in the variables alone share the means of their monomials, which are summed by denominator.
  std::map<Monomial, std::map<mpz_class, mpz_class>> moments;
  std::vector<int> others;
  for (int r = 0; r < count(means); ++r) {
    const Polynomial& integrand = party.rows[r].integrand;
    if (!std::ranges::includes(party.variables, integrand.symbols())) {
      others.push_back(r);
      continue;
    }
    for (const auto& [monomial, coefficient] : integrand.terms()) moments.try_emplace(monomial);
  }
  std::vector<Rational> values(symbols.size());
  for (int a = 0; a < count(mixture); ++a) {
    control.check();
    for (int v = 0; v < count(party.variables); ++v) values[party.variables[v]] = mixture[a].point.at(v);
    for (auto& [monomial, sums] : moments) {
      const Rational value = monomial.evaluate(values);
      mpz_addmul(sums[value.get_den()].get_mpz_t(), weights.entries[a].get_mpz_t(), value.get_num_mpz_t());
    }
    if (others.empty()) continue;
    Substitution at = at_atom(symbols, party, mixture[a]);
    for (const int r : others) {
      Interval value = at.value(party.rows[r].integrand);
      if (!value.is_point()) {
        // Roots with unrelated denominators would make the sum ever longer.
        const Rational grid = power_of_two(100);
        value = {floor_of(value.lower.value() * grid) / grid, ceiling_of(value.upper.value() * grid) / grid};
      }
      means[r] = means[r] + Rational(weights.entries[a]) * value;
    }
  }
  std::map<Monomial, Rational> totals;
  for (const auto& [monomial, sums] : moments) {
    for (const auto& [denominator, sum] : sums) totals[monomial] += fraction(sum, denominator);
  }
  for (int r = 0; r < count(means); ++r) {
    if (!std::ranges::binary_search(others, r)) {
      for (const auto& [monomial, coefficient] : party.rows[r].integrand.terms())
        means[r] = means[r] + exactly(coefficient * totals[monomial]);
    }
    means[r] = fraction(1, weights.factor) * means[r];
  }
  return means;
}

void check_mixture(const StatedGame& game, Role role, const Mixture& mixture, const Control& control) {
  const Party& party = game.parties[role];
  Symbols symbols = game.symbols;
  const IntegerMultiple weights = weights_of(mixture);
  std::vector<mpz_class> masses(party.measures());
  for (int a = 0; a < count(mixture); ++a) {
    control.check();
    const ExactAtom& atom = mixture[a];
    if (atom.measure < 0 || atom.measure >= party.measures())
      throw Refuted("an atom belongs to no measure of the model");
    if (atom.weight <= 0) throw Refuted("the weight of an atom is not positive");
    if (const std::optional<std::string> fault = breach(symbols, party, atom.point))
      throw Inconclusive("an atom " + *fault);
    masses[atom.measure] += weights.entries[a];
  }
  if (std::ranges::any_of(masses, [&](const mpz_class& mass) { return mass * party.measures() != weights.factor; }))
    throw Refuted("the weights do not add up to 1, in equal shares for the samples");
  if (const std::optional<std::string> fault = breach(party, row_means(game, role, mixture, control), control))
    throw Inconclusive("the distribution " + *fault);
}

ReplyProblem reply_problem(const StatedGame& game, Role role, const StatedGuarantee& guarantee,
                           std::optional<int> constraint) {
  return {game,       opponent(role),           guarantee.strategies, guarantee.prices, guarantee.witnesses,
          constraint, guarantee.has_counterpart};
}

ReplyBound check_guarantee(const StatedGame& game, Role role, const StatedGuarantee& guarantee,
                           const Control& control) {
  const bool faces_commitment = game.committed == opponent(role);
  if (!faces_commitment && (guarantee.strategies.size() > 1 || !guarantee.witnesses.empty()))
    throw Refuted("only the opponent of a committed side has several strategies, or witnesses");
  // Duality needs a set that is not empty.
  if (guarantee.has_counterpart && (!faces_commitment || guarantee.strategies.empty()))
    throw Refuted("a counterpart needs a strategy against a committed side");
  if (guarantee.is_near) return check_near_point(game, role, guarantee, control);
  for (const Mixture& mixture : guarantee.strategies) check_mixture(game, role, mixture, control);
  Symbols symbols = game.symbols;
  for (const Witness& witness : guarantee.witnesses) {
    if (witness.constraint < 0 || witness.constraint >= count(game.robust))
      throw Refuted("a witness names no robust constraint");
    if (const std::optional<std::string> fault = breach(symbols, game.parties[role], witness.point))
      throw Inconclusive("a witness " + *fault);
  }
  if (game.committed == role && !guarantee.strategies.empty()) {
    if (guarantee.strategies[0].size() != 1) throw Refuted("a pure player mixes");
    check_robust_constraints(game, role, guarantee, control);
  }
  if (guarantee.escape) {
    if (game.committed != role || guarantee.strategies.empty()) throw Refuted("an escape needs a committed point");
    check_mixture(game, opponent(role), guarantee.escape->atoms, control);
    check_escape(game, opponent(role), *guarantee.escape, control);
    return {.is_endless = true};
  }
  ReplyBound bound = check_floor(reply_problem(game, role, guarantee), guarantee.floor, control);
  if (guarantee.strategies.empty()) {
    if (!(LeastCost{.cost = Rational(0)} < bound.least)) throw Inconclusive("the proof leaves room for a strategy");
    return {{.infeasible = true}};
  }
  // Any other opponent may have a better strategy than these.
  bound.is_endless = bound.is_endless && faces_commitment &&
                     (!game.parties[role].is_present || (guarantee.has_counterpart && Counterpart(game).takes_all()));
  return bound;
}

}  // namespace motzkin::piecewise
