#include "method/hierarchy/sparse_recovery.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include "base/support/count.hpp"
#include "method/hierarchy/gluing.hpp"
#include "method/hierarchy/newton_polish.hpp"
#include "method/hierarchy/sparse_ladder.hpp"
#include "method/hierarchy/tuning.hpp"
#include "method/local_search/descent.hpp"
#include "method/local_search/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::hierarchy {
namespace {

/// Against no opponent and under no row, a mixture is no better than its best point.
bool needs_one_point(const ReducedProblem& reduced, Role role) {
  const ReducedSide& side = reduced.sides[role];
  const ReducedSide& opposing = reduced.sides[opponent(role)];
  return opposing.moments() == 1 && opposing.mass(0).is_point() && side.measures() == 1 &&
         std::ranges::all_of(side.rows(), [](const ReducedRow& row) { return row.members.empty(); });
}

/// The monomials of a measure that a row or the opponent's variables depend on.
std::vector<Monomial> priced_monomials(const RelaxedGame& game, Role role, int measure) {
  const ReducedSide& side = game.reduced.sides[role];
  std::vector<bool> is_priced(side.moments());
  for (const ReducedRow& row : side.rows()) {
    for (const sdp::Term& term : row.excess.terms) is_priced[term.variable] = true;
  }
  for (const ReducedProblem::Entry& entry : game.reduced.payoff) {
    if (!game.sides[opponent(role)].formulation().moments[entry.moment[opponent(role)]].terms.empty())
      is_priced[entry.moment[role]] = true;
  }
  std::vector<Monomial> priced;
  for (const int moment : side.moments_of(measure)) {
    if (is_priced[moment])
      std::ranges::copy((*game.sides[role].spec().sparse->orbits)[moment], std::back_inserter(priced));
  }
  std::ranges::sort(priced);
  return priced;
}

class SparseRecovery {
 public:
  SparseRecovery(const RelaxedGame& game, Role role, int measure, const Control& control)
      : side_(game.reduced.sides[role]),
        measure_(measure),
        feasible_set_(side_.feasible_set(measure)),
        index_(game.sides[role].measure(measure).value().moments()),
        solution_(game.solution.sides[role].variables),
        mass_(game.moments[role][measure]),
        cost_(side_.polynomial(measure,
                               game.reduced.reduced_costs(role, game.moments[opponent(role)], game.prices[role]))),
        control_(control),
        descent_effort_(local_search::descent_effort(feasible_set_, cost_)),
        last_effort_(control.effort() + tuning::polishing_share * sparse_effort(side_, game.sides[role].spec())) {
    const Domain& domain = feasible_set_.domain();
    if (domain.is_finite() || domain[0].kind == Coordinate::Kind::Barycentric) return;
    newton_.emplace(feasible_set_, cost_, control);
  }

  const MomentIndex& index() const { return index_; }

  /// Feasible points from the marginals and from the means, by rising reduced cost.
  std::vector<Point> best_points(const Marginals& marginals, Random& random) {
    const int size = feasible_set_.domain().size();
    std::vector<Vector> guesses{draw_point(marginals.all, size, nullptr), Vector(size)};
    for (int c = 0; c < size; ++c) guesses[1][c] = index_.moment({c}).evaluate(solution_) / mass_;
    feasible_set_.round_choices(guesses[1]);
    while (count(guesses) < tuning::glued_draws) guesses.push_back(draw_point(marginals.all, size, &random));

    std::set<Vector> tried;
    std::set<std::pair<double, Vector>> found;
    for (Vector& guess : guesses) {
      if (!tried.insert(guess).second) continue;
      const bool needed = found.empty() && count(tried) <= 2;
      if (feasible_set_.contains(guess)) found.emplace(cost_(guess), guess);
      std::optional<Vector> point = polished(guess, needed);
      if (!point) point = feasible_near(std::move(guess), needed);
      if (point) found.emplace(cost_(*point), *point);
    }
    std::vector<Point> points;
    points.reserve(found.size());
    for (const auto& item : found) points.push_back({measure_, item.second});
    return points;
  }

  /// Atoms that cannot be made feasible leave their weight to the others.
  Mixture glued(const Marginals& marginals) {
    const int most = marginals.is_loose ? tuning::atoms_when_loose
                                        : std::max(tuning::atoms_when_loose,
                                                   static_cast<int>(tuning::most_atom_moments / side_.moments()));
    std::vector<Marginal::Outcome> atoms = glue(marginals.all, feasible_set_.domain().size(), most, control_);
    std::ranges::stable_sort(atoms, std::greater(), &Marginal::Outcome::probability);
    Mixture mixture;
    double kept = 0;
    for (Marginal::Outcome& atom : atoms) {
      std::optional<Vector> point = feasible_near(std::move(atom.values), &atom == atoms.data());
      if (!point) continue;
      mixture.push_back({{measure_, *std::move(point)}, atom.probability});
      kept += atom.probability;
    }
    for (WeightedPoint& atom : mixture) atom.weight *= mass_ / kept;
    return mixture;
  }

  /// At an optimum the atoms minimise the reduced cost, so a descent refines them.
  std::vector<Point> descended(const Mixture& mixture) {
    std::vector<Point> points;
    for (const WeightedPoint& atom : mixture) {
      if (auto end = polished(atom.point.coordinates, false)) points.push_back({measure_, *std::move(end)});
    }
    return points;
  }

 private:
  bool can_afford(double effort) const { return control_.effort() + effort <= last_effort_; }

  /// By the general descent where its projections are cheap, since it moves integers too. Else by Newton's method.
  /// Polishing and repairs get a limited effort, unless a point is `needed`.
  std::optional<Vector> polished(const Vector& start, bool needed) {
    const bool prefers_newton = newton_ && tuning::newton_advantage * newton_->effort() < descent_effort_;
    if (!needed && !can_afford(prefers_newton ? newton_->effort() : descent_effort_)) return std::nullopt;
    return prefers_newton ? newton_->minimise(start) : local_search::descend(feasible_set_, cost_, start, control_);
  }

  std::optional<Vector> feasible_near(Vector point, bool needed) {
    control_.check();
    if (feasible_set_.contains(point)) return point;
    const double projection = descent_effort_ / local_search::tuning::most_gradient_steps;
    const bool prefers_newton = newton_ && newton_->effort() < tuning::newton_advantage * projection;
    if (!needed && !can_afford(prefers_newton ? newton_->effort() : projection)) return std::nullopt;
    if (prefers_newton) return newton_->repair(std::move(point));
    control_.spend(projection);
    if (Vector projected = point; feasible_set_.project(projected, 0, &control_)) return projected;
    return feasible_set_.domain().choices().empty() ? std::nullopt : polished(point, needed);
  }

  const ReducedSide& side_;
  int measure_;
  const FeasibleSet& feasible_set_;
  const MomentIndex& index_;
  const Vector& solution_;
  double mass_;
  RealPolynomial cost_;
  const Control& control_;
  double descent_effort_;
  double last_effort_;
  std::optional<NewtonPolish> newton_;
};

/// The solution's error is relative to the objective, and spread over all cliques.
double accuracy_of_clique(const sdp::Quality& quality, const CliqueCover& cover) {
  return quality.error() * std::min(1.0, std::max(1.0, std::abs(quality.lower)) / std::max(1, count(cover.cliques)));
}

}  // namespace

void recover_sparse_measure(const RelaxedGame& game, Role role, int measure, const MomentTolerance& moment_tolerance,
                            Random& random, const Control& control, Recovery& recovery) {
  const ReducedSide& side = game.reduced.sides[role];
  const double mass = game.moments[role][measure];
  recovery.is_glued = true;
  if (!(mass > tuning::least_probability)) return;
  SparseRecovery search(game, role, measure, control);
  const Marginals marginals = find_marginals(
      search.index(), game.solution.sides[role].variables, priced_monomials(game, role, measure), lowest_order(side),
      accuracy_of_clique(game.solution.quality, search.index().cover()), random, control);
  recovery.add(marginals.flatness);

  const bool is_single = needs_one_point(game.reduced, role);
  Mixture mixture;
  if (!is_single) {
    mixture = without_light_atoms(side, search.glued(marginals), moment_tolerance);
  } else if (const std::vector<Point> points = search.best_points(marginals, random); !points.empty()) {
    mixture = {{points[0], mass}};
  }
  Vector mismatch = side.moments_at(mixture);
  for (const int moment : side.moments_of(measure)) mismatch[moment] -= game.moments[role][moment];
  const double misfit = largest_magnitude(mismatch) / std::max(1.0, mass);
  const bool breaks_row = !is_single && std::ranges::any_of(side.rows(), [&](const ReducedRow& row) {
    return std::abs(row.excess.evaluate(mismatch) - row.excess.constant) >
           tuning::loose_mismatch * (1 + std::abs(row.excess.constant));
  });
  for (double& entry : mismatch) entry /= tuning::loose_loss;
  const bool is_loose =
      mixture.empty() || breaks_row || (misfit > tuning::loose_mismatch && !moment_tolerance.allows(mismatch));
  if (is_loose && !is_single) {
    std::ranges::move(search.best_points(marginals, random), std::back_inserter(recovery.spares));
    std::ranges::move(search.descended(mixture), std::back_inserter(recovery.spares));
  }
  recovery.mixture.insert(recovery.mixture.end(), mixture.begin(), mixture.end());
  recovery.misfit = std::max(recovery.misfit, misfit);
  recovery.loose = recovery.loose || is_loose;
}

}  // namespace motzkin::hierarchy
