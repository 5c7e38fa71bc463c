#include "model/presolve/presolved_problem.hpp"

#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "model/presolve/expander.hpp"
#include "model/presolve/implied.hpp"

namespace motzkin {
namespace {

int moment_of(PresolvedSide& side, int measure, const Monomial& monomial) {
  const auto [known, is_new] = side.moment_index.try_emplace({measure, monomial}, count(side.moments));
  if (is_new) side.moments.push_back(known->first);
  return known->second;
}

PresolvedSide domain_side(const SymbolTable& symbols, const Side& side, const Control& control, bool presolve) {
  PresolvedSide presolved_side;
  for (int m = 0; m < count(side.measures); ++m) {
    presolved_side.domains.emplace_back(symbols, side.measures[m], control,
                                        presolve ? Domain::Style::Presolved : Domain::Style::Literal);
    presolved_side.masses.push_back(implied_mass(side, m));
    moment_of(presolved_side, m, {});
  }
  for (const Row& row : side.rows) {
    LinearForm& form = presolved_side.rows.emplace_back();
    for (const auto& [m, integrand] : row.integrands) {
      const Polynomial expanded = Expander(symbols, presolved_side.domains[m], control).expand_alone(integrand);
      for (const auto& [monomial, coefficient] : expanded.terms())
        form[moment_of(presolved_side, m, monomial)] = coefficient;
    }
  }
  return presolved_side;
}

}  // namespace

Rational evaluate(const LinearForm& form, const std::vector<Rational>& values) {
  // The values often share a long denominator, and reducing each partial sum would take most of the time.
  mpz_class numerator = 0;
  mpz_class denominator = 1;
  for (const auto& [index, coefficient] : form) {
    if (values[index] == 0) continue;
    const Rational term = coefficient * values[index];
    if (mpz_divisible_p(denominator.get_mpz_t(), term.get_den_mpz_t()) == 0) {
      const mpz_class factor = term.get_den() / gcd(denominator, term.get_den());
      numerator *= factor;
      denominator *= factor;
    }
    numerator += term.get_num() * (denominator / term.get_den());
  }
  return fraction(numerator, denominator);
}

PresolvedProblem::PresolvedProblem(Saddle problem, const Control& control, bool presolve) : saddle(std::move(problem)) {
  for (const Role role : both_roles) sides[role] = domain_side(saddle.symbols, saddle.sides[role], control, presolve);
  for (const auto& [measures, polynomial] : saddle.payoff) {
    Expander expander(saddle.symbols, sides.maximizer.domains[measures.first], sides.minimizer.domains[measures.second],
                      control);
    for (const auto& [monomials, coefficient] : expander.expand(polynomial)) {
      payoff.push_back({{moment_of(sides.maximizer, measures.first, monomials.first),
                         moment_of(sides.minimizer, measures.second, monomials.second)},
                        coefficient});
    }
  }
}

double expanded_terms(const Saddle& saddle) {
  const SymbolTable& symbols = saddle.symbols;
  std::vector<double> sizes;  // of each symbol's own expansion
  for (Symbol s = 0; s < symbols.size(); ++s) {
    const Interval& range = symbols[s].range;
    double size = symbols[s].is_table() || range.is_point() ? 1 : 2;
    if (symbols[s].integer && range.is_bounded()) size = std::max(1.0, to_double(*range.upper - *range.lower));
    for (const Symbol argument : symbols[s].arguments) size *= sizes[argument] + 1;
    sizes.push_back(size);
  }
  double terms = 0;
  const auto add = [&](const Polynomial& polynomial) {
    for (const auto& term : polynomial.terms()) {
      const Monomial& monomial = term.first;
      double product = 1;
      // Each further power of a symbol adds about one term for each that the others make.
      for (int i = 0; i < monomial.degree(); ++i)
        product *= i > 0 && monomial[i] == monomial[i - 1] ? 1 + 1.0 / i : sizes[monomial[i]];
      terms += product;
    }
  };
  for (const auto& part : saddle.payoff) add(part.second);
  for (const Role role : both_roles) {
    for (const Measure& measure : saddle.sides[role].measures) {
      for (const Symbol variable : measure.variables) terms += sizes[variable];
      for (const Condition& condition : measure.conditions) add(condition.polynomial);
    }
    for (const Row& row : saddle.sides[role].rows) {
      for (const auto& part : row.integrands) add(part.second);
    }
  }
  return terms;
}

std::optional<std::vector<int>> moment_orbits(const PresolvedSide& side, const std::vector<Permutation>& symmetries) {
  Partition orbits(count(side.moments));
  for (const Permutation& symmetry : symmetries) {
    std::vector<Permutation> images;
    for (const Domain& domain : side.domains) {
      std::optional<Permutation> image = domain.coordinate_permutation(symmetry);
      if (!image) return std::nullopt;
      images.push_back(std::move(*image));
    }
    for (const auto& [moment, index] : side.moment_index) {
      const auto target = side.moment_index.find({moment.measure, moment.monomial.renamed(images[moment.measure])});
      if (target == side.moment_index.end()) return std::nullopt;
      orbits.unite(index, target->second);
    }
  }
  return orbits.labels();
}

}  // namespace motzkin
