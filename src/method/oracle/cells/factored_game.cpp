#include "method/oracle/cells/factored_game.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/support/count.hpp"
#include "method/hierarchy/fit.hpp"
#include "method/oracle/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::oracle {
namespace {

/// Visits the entries of the matrix whose sum is a moment. On the simplex, a factor that a monomial lacks is the sum of
/// all coordinates.
template <class Visit>
void for_each_entry(const Monomial& monomial, int order, Visit visit) {
  const auto first = [&](int k) { return k < monomial.degree() ? monomial[k] : 0; };
  const auto end = [&](int k) { return k < monomial.degree() ? monomial[k] + 1 : order; };
  for (int j = first(0); j < end(0); ++j) {
    for (int i = first(1); i < end(1); ++i) visit(i, j);
  }
}

double squared_length(const std::vector<Matrix>& matrices) {
  double sum = 0;
  for (const Matrix& matrix : matrices) sum += dot(matrix.values(), matrix.values());
  return sum;
}

}  // namespace

bool FactoredGame::applies(const ReducedProblem& reduced) {
  for (const Role role : both_roles) {
    const ReducedSide& side = reduced.sides[role];
    for (int m = 0; m < side.measures(); ++m) {
      const bool is_bare = side.domain(m).is_homogeneous() && side.measure(m).conditions.size() == 1;
      if (!side.is_scalar(m) && !is_bare) return false;
    }
  }
  return reduced.symmetries.empty();
}

FactoredGame::FactoredGame(const ReducedProblem& reduced, Random& random, const Control& control)
    : reduced_(reduced), control_(control) {
  for (const Role role : both_roles) {
    const ReducedSide& side = reduced.sides[role];
    for (int m = 0; m < side.measures(); ++m) {
      const int order = side.domain(m).size();
      const int columns = cell_tuning::atoms_per_order * order;
      std::vector<Vector> atoms;
      for (int a = 0; a < columns; ++a) {
        Vector& atom = atoms.emplace_back(side.feasible_set(m).random_point(random));
        for (double& entry : atom) entry /= std::sqrt(columns);
      }
      const Matrix factor = from_columns(atoms, std::max(order, 1));
      states_[role].matrices.push_back(product(factor, factor, Op::Plain, Op::Transposed));
      factors_[role].emplace_back(factor);
    }
    states_[opponent(role)].prices.resize(side.rows().size());
    for (const ReducedRow& row : side.rows()) {
      control.check();
      Vector costs(side.moments());
      for (const sdp::Term& term : row.excess.terms) costs[term.variable] = term.coefficient;
      const double length = std::sqrt(squared_length(forms(role, costs)));
      row_scales_[role].push_back(length > 0 ? 1 / length : 0);
    }
  }
  length_ = cell_tuning::splitting_step / norm_of_coupling(random);
}

std::vector<Matrix> FactoredGame::forms(Role role, const Vector& costs) const {
  const ReducedSide& side = reduced_.sides[role];
  std::vector<Matrix> all;
  for (int m = 0; m < side.measures(); ++m) {
    const int order = std::max(side.domain(m).size(), 1);
    Matrix& form = all.emplace_back(order, order);
    for (const int moment : side.moments_of(m)) {
      for_each_entry(side.representative(moment).monomial, order, [&](int i, int j) {
        form(i, j) += costs[moment] / 2;
        form(j, i) += costs[moment] / 2;
      });
    }
  }
  return all;
}

FactoredGame::Signal FactoredGame::signal(Role role, const State& state) const {
  const ReducedSide& side = reduced_.sides[role];
  Signal seen{Vector(side.moments()), state.prices};
  for (int moment = 0; moment < side.moments(); ++moment) {
    const Matrix& matrix = state.matrices[side.representative(moment).measure];
    for_each_entry(side.representative(moment).monomial, matrix.rows(),
                   [&](int i, int j) { seen.moments[moment] += matrix(i, j); });
  }
  return seen;
}

/// The bounds of the rows count with the weight `constants`.
FactoredGame::State FactoredGame::slopes(Role role, const Signal& opposing, double constants) const {
  const Role other = opponent(role);
  Vector costs = reduced_.costs(role, opposing.moments);
  for (double& cost : costs) cost /= reduced_.scale;
  for (int r = 0; r < count(opposing.prices); ++r) {
    for (const sdp::Term& term : reduced_.sides[role].rows()[r].excess.terms)
      costs[term.variable] -= opposing.prices[r] * row_scales_[role][r] * term.coefficient;
  }
  State all{forms(role, costs), row_scales_[other]};
  for (int r = 0; r < count(all.prices); ++r) {
    const sdp::Affine& excess = reduced_.sides[other].rows()[r].excess;
    all.prices[r] *= excess.evaluate(opposing.moments) - (1 - constants) * excess.constant;
  }
  control_.spend(cell_tuning::splitting_effort(count(reduced_.payoff), count(costs)));
  return all;
}

/// By the power method.
double FactoredGame::norm_of_coupling(Random& random) const {
  constexpr int passes = 40;
  Role role = Role::Maximizer;
  Signal seen = signal(role, states_[role]);
  for (Vector* part : {&seen.moments, &seen.prices}) {
    for (double& entry : *part) entry = std::uniform_real_distribution<double>(-1, 1)(random);
  }
  double norm = 0;
  for (int pass = 0; pass < passes; ++pass) {
    control_.check();
    role = opponent(role);
    const State image = slopes(role, seen, 0);
    norm = std::sqrt(squared_length(image.matrices) + dot(image.prices, image.prices));
    if (norm == 0) return 1;
    seen = signal(role, image);
    for (Vector* part : {&seen.moments, &seen.prices}) {
      for (double& entry : *part) entry /= norm;
    }
  }
  return norm;
}

void FactoredGame::move(Role role, const Signal& opposing, double length) {
  State& state = states_[role];
  const State slope = slopes(role, opposing, 1);
  for (int m = 0; m < count(state.matrices); ++m) {
    Matrix& matrix = state.matrices[m];
    add_scaled(count(matrix.values()), -length, slope.matrices[m].data(), matrix.data());
    if (!reduced_.sides[role].is_scalar(m)) factors_[role][m].project(matrix, control_);
  }
  for (int r = 0; r < count(state.prices); ++r) {
    state.prices[r] -= length * slope.prices[r];
    if (!reduced_.sides[opponent(role)].rows()[r].equality) state.prices[r] = std::max(state.prices[r], 0.0);
  }
}

void FactoredGame::step() {
  const Signal before = signal(Role::Maximizer, states_.maximizer);
  move(Role::Maximizer, signal(Role::Minimizer, states_.minimizer), length_);
  Signal ahead = signal(Role::Maximizer, states_.maximizer);
  for (int f = 0; f < count(ahead.moments); ++f) ahead.moments[f] += ahead.moments[f] - before.moments[f];
  for (int r = 0; r < count(ahead.prices); ++r) ahead.prices[r] += ahead.prices[r] - before.prices[r];
  move(Role::Minimizer, ahead, length_);
}

void FactoredGame::take_in(Role role, const std::vector<Point>& replies) {
  const Mixture atoms = mixture(role);
  for (int m = 0; m < count(factors_[role]); ++m) {
    std::vector<Vector> directions;
    for (const Point& reply : replies) {
      if (reply.measure != m || count(directions) >= cell_tuning::renewed_share * factors_[role][m].factor().columns())
        continue;
      const auto is_near = [&](const WeightedPoint& atom) {
        return hierarchy::is_within(atom.point, reply, cell_tuning::same_atom);
      };
      if (std::ranges::none_of(atoms, is_near)) directions.push_back(reply.coordinates);
    }
    factors_[role][m].take_in(directions);
  }
}

Mixture FactoredGame::mixture(Role role) const {
  Mixture all;
  for (int m = 0; m < count(factors_[role]); ++m) {
    if (reduced_.sides[role].is_scalar(m)) all.push_back({{m, {}}, states_[role].matrices[m](0, 0)});
    const Matrix& factor = factors_[role][m].factor();
    for (int a = 0; a < factor.columns(); ++a) {
      Vector point(factor.column(a), factor.column(a + 1));
      const double sum = std::accumulate(point.begin(), point.end(), 0.0);
      for (double& entry : point) entry /= sum;
      if (sum > 0) all.push_back({{m, std::move(point)}, sum * sum});
    }
  }
  std::ranges::stable_sort(all, std::greater(), &WeightedPoint::weight);
  return all;
}

Vector FactoredGame::prices(Role role) const {
  Vector all = states_[opponent(role)].prices;
  for (int r = 0; r < count(all); ++r) all[r] *= row_scales_[role][r] * reduced_.scale;
  return all;
}

}  // namespace motzkin::oracle
