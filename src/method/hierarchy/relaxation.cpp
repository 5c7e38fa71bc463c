#include "method/hierarchy/relaxation.hpp"

#include <algorithm>

#include "base/support/count.hpp"

namespace motzkin::hierarchy {

SideRelaxation::SideRelaxation(const ReducedSide& side, const RelaxationSpec& spec, const Control& control)
    : spec_(spec), measures_(side.measures()) {
  formulation_.moments.resize(side.moments());
  for (int m = 0; m < side.measures(); ++m) add_measure(side, m, control);
  formulation_.add_rows(side.rows());
}

void SideRelaxation::add_measure(const ReducedSide& side, int measure, const Control& control) {
  const Interval& range = side.measure(measure).mass;
  const std::optional<double> mass = range.is_point() ? std::optional(to_double(*range.lower)) : std::nullopt;
  const Domain& domain = side.domain(measure);
  sdp::Side& program = formulation_.program;
  if (mass == 0.0) return;
  if (side.is_scalar(measure) && domain.inequalities().empty() && domain.equalities().empty()) {
    formulation_.moments[measure] = mass ? sdp::Affine{{}, *mass} : sdp::Affine{{{program.add_variables(1), 1}}, 0};
    return;
  }
  if (const auto cover = spec_.sparse ? spec_.sparse->measures[measure] : nullptr) {
    MomentIndex sparse(domain, cover, spec_.order, program.variables(), mass, control);
    const MomentIndex& index =
        measures_[measure].emplace(std::move(sparse), std::vector<Permutation>(), spec_, program, control).moments();
    // The cliques need not be symmetric, so an orbit has the mean of its members' moments.
    for (const int moment : side.moments_of(measure)) {
      const std::vector<Monomial>& members = (*spec_.sparse->orbits)[moment];
      for (const Monomial& member : members)
        formulation_.moments[moment].add_multiple(1.0 / count(members), index.moment(member));
    }
    return;
  }
  const MomentIndex& index =
      measures_[measure].emplace(domain, side.permutations(measure), spec_, mass, program, control).moments();
  for (const int moment : side.moments_of(measure)) {
    formulation_.moments[moment] = index.moment(side.representative(moment).monomial);
  }
}

Identity SideRelaxation::identity(int measure, const sdp::SideSolution& solution, double scale) const {
  const std::optional<MeasureRelaxation>& part = measures_[measure];
  return part ? part->identity(solution, scale) : Identity();
}

int lowest_order(const ReducedSide& side) {
  int degree = 1;
  for (int moment = 0; moment < side.moments(); ++moment) {
    degree = std::max(degree, side.representative(moment).monomial.degree());
  }
  for (int m = 0; m < side.measures(); ++m) degree = std::max(degree, constraint_degree(side.domain(m)));
  return (degree + 1) / 2;
}

}  // namespace motzkin::hierarchy
