#include "method/hierarchy/measure_relaxation.hpp"

#include <algorithm>

#include "base/support/count.hpp"

namespace motzkin::hierarchy {
namespace {

double multiple_bytes(double multiples) { return 500 * multiples; }

/// A polynomial's moment, exactly, as a linear polynomial whose symbols are the program's variables.
Polynomial exact_moment(const Polynomial& polynomial, const MomentIndex& moments) {
  Polynomial linear;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const int variable = moments.variable(monomial);
    linear.add(variable == sdp::constant_term ? Monomial() : Monomial{variable}, coefficient);
  }
  return linear;
}

sdp::Affine as_row(const Polynomial& linear, double mass) {
  sdp::Affine row{{}, mass * to_double(linear.constant())};
  for (const auto& [monomial, coefficient] : linear.terms()) {
    if (!monomial.is_one()) row.terms.push_back({monomial[0], to_double(coefficient)});
  }
  return row;
}

}  // namespace

MeasureRelaxation::MeasureRelaxation(const Domain& domain, const std::vector<Permutation>& permutations,
                                     const RelaxationSpec& spec, std::optional<double> mass, sdp::Side& program,
                                     const Control& control)
    : MeasureRelaxation({domain, permutations, spec.order, program.variables(), mass, control}, permutations, spec,
                        program, control) {}

MeasureRelaxation::MeasureRelaxation(MomentIndex moments, const std::vector<Permutation>& permutations,
                                     const RelaxationSpec& spec, sdp::Side& program, const Control& control)
    : moments_(std::move(moments)), localizers_(localizer_orbits(localizers(moments_, spec, control), permutations)) {
  program.add_variables(moments_.variables());
  for (LocalizerOrbit& orbit : localizers_) orbit.add_to(program, moments_, spec.remove_kernels, control);
  add_multiples(program.equalities, control);
}

void MeasureRelaxation::add_multiples(std::vector<sdp::Affine>& rows, const Control& control) {
  const Domain& domain = moments_.domain();
  std::map<Polynomial, int> known;
  const auto add = [&](int e, const Polynomial& equality, const Monomial& factor) {
    control.check();
    const Polynomial moment = exact_moment(domain.product(Polynomial(factor, 1), equality), moments_);
    if (moment.is_zero()) return;
    const auto [place, is_new] = known.try_emplace(normalised_equality(moment), count(multiples_));
    if (is_new) {
      multiples_.push_back({count(rows), {}});
      rows.push_back(as_row(place->first, moments_.known_mass()));
    }
    const Rational ratio = place->first.terms().begin()->second / moment.terms().begin()->second;
    multiples_[place->second].members.push_back({e, factor, to_double(ratio)});
  };
  for (const Clique& clique : moments_.cover().cliques) {
    for (const int e : clique.equalities) {
      const int degree = domain.equalities()[e].degree();
      const Polynomial equality = domain.lifted(domain.equalities()[e], degree);
      if (equality.is_zero()) continue;
      for (const Monomial& factor :
           monomials_up_to(domain, clique.coordinates, 2 * moments_.order() - degree, multiple_bytes, control))
        add(e, equality, factor);
    }
  }
  for (const int e : moments_.cover().mean_equalities) add(e, domain.equalities()[e], {});
}

Identity MeasureRelaxation::identity(const sdp::SideSolution& solution, double scale) const {
  Identity identity;
  for (const LocalizerOrbit& orbit : localizers_) {
    for (Gram& gram : orbit.grams(solution, scale)) identity.grams.push_back(std::move(gram));
  }
  for (const MultipleOrbit& orbit : multiples_) {
    for (Identity::Multiple multiple : orbit.members) {
      multiple.coefficient *= scale * solution.equality_duals[orbit.row] / count(orbit.members);
      identity.multiples.push_back(std::move(multiple));
    }
  }
  return identity;
}

int constraint_degree(const Domain& domain) { return constraint_degree(domain, dense_cover(domain).cliques[0]); }

int constraint_degree(const Domain& domain, const Clique& clique) {
  int degree = 0;
  for (const int i : clique.inequalities) degree = std::max(degree, domain.inequalities()[i].polynomial.degree());
  for (const int e : clique.equalities) degree = std::max(degree, domain.equalities()[e].degree());
  return degree;
}

}  // namespace motzkin::hierarchy
