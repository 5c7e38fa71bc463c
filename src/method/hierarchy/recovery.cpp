#include "method/hierarchy/recovery.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/support/count.hpp"
#include "method/hierarchy/fit.hpp"
#include "method/hierarchy/flatness.hpp"
#include "method/hierarchy/mean_covariance.hpp"
#include "method/hierarchy/sparse_recovery.hpp"
#include "method/hierarchy/support_search.hpp"
#include "method/hierarchy/tuning.hpp"
#include "method/local_search/descent.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::hierarchy {
namespace {

Fit fit_of_moments(const ReducedSide& side, int measure, const Vector& moments, const Control& control) {
  std::vector<Fit::Target> targets;
  for (const int moment : side.moments_of(measure)) targets.push_back({{{{moment, 1}}, -moments[moment]}});
  return {side, {measure}, std::move(targets), control};
}

bool tidy(Fit& fit, const ReducedSide& side, int measure, const Vector& moments,
          const MomentTolerance& moment_tolerance) {
  // The side's own rows feel a mismatch too, whatever the opponent does.
  const double most = tuning::harmless_mismatch * std::max(1.0, moments[measure]);
  return fit.tidy(moment_tolerance.safe_distance(), [&](const Vector& residual) {
    Vector mismatch(side.moments());
    for (int i = 0; i < count(residual); ++i) mismatch[side.moments_of(measure)[i]] = residual[i];
    return largest_magnitude(residual) <= most && moment_tolerance.allows(mismatch);
  });
}

class MeasureRecovery {
 public:
  MeasureRecovery(const RelaxedGame& game, Role role, int measure, const MomentIndex& index, const Vector& costs,
                  Random& random, const Control& control)
      : side_(game.reduced.sides[role]),
        measure_(measure),
        feasible_set_(side_.feasible_set(measure)),
        moments_(index, game.solution.sides[role].variables),
        accuracy_(game.solution.quality.error()),
        cost_(side_.polynomial(measure, costs)),
        random_(random),
        control_(control),
        fit_(fit_of_moments(side_, measure, game.moments[role], control)) {}

  void run(const Vector& moments, const MomentTolerance& moment_tolerance, Recovery& recovery) {
    const Flatness flatness = test_flatness(moments_, lowest_order(side_), accuracy_, control_);
    recovery.add(flatness);
    const double mass = moments_({});
    if (!(mass > 0)) return;
    // The moments themselves are no better than this.
    const double goal = std::max(moment_tolerance.safe_distance(), accuracy_ * mass);

    const int t = flatness.degree.value_or(moments_.order());
    offer(extract_atoms(moments_, t, flatness.ranks[t - 1], random_, control_), false);
    fit_.polish(goal);
    if (!tidy(fit_, side_, measure_, moments, moment_tolerance)) {
      offer(fallback_points(), !feasible_set_.domain().is_finite());
      fit_.refine(goal, random_);
      if (!tidy(fit_, side_, measure_, moments, moment_tolerance) && fit_.error() > 100 * goal) recovery.loose = true;
    }

    recovery.mixture.insert(recovery.mixture.end(), fit_.mixture().begin(), fit_.mixture().end());
    recovery.misfit = std::max(recovery.misfit, fit_.error() / std::max(1.0, mass));
    std::sort(seen_.begin(), seen_.end());
    for (auto& [cost, point] : seen_) recovery.spares.push_back(std::move(point));
  }

 private:
  std::vector<Vector> fallback_points() {
    const Domain& domain = feasible_set_.domain();
    const int most = std::max(100, 4 * count(side_.moments_of(measure_)));
    std::vector<Vector> assignments;
    if (!domain.choices().empty()) assignments = search_support(moments_, accuracy_, most, random_, control_);
    if (domain.is_finite() && !assignments.empty()) return assignments;
    std::vector<Vector> points = gaussian_draws(mean_covariance_of(moments_), 16 + 2 * domain.size(), random_);
    const int draws = count(points);
    for (int a = 0; a < count(assignments); ++a) {
      for (const int real : domain.reals()) assignments[a][real] = points[a % draws][real];
      points.push_back(std::move(assignments[a]));
    }
    return points;
  }

  /// At an optimum the atoms minimise the reduced cost, so descending on it refines a guess.
  void offer(std::vector<Vector> guesses, bool also_descend) {
    std::set<Point> points;
    for (Vector& guess : guesses) {
      feasible_set_.round_choices(guess);
      Vector projected = guess;
      const bool feasible = feasible_set_.project(projected);
      if (feasible) points.insert({measure_, std::move(projected)});
      if (feasible && !also_descend) continue;
      if (auto end = local_search::descend(feasible_set_, cost_, std::move(guess), control_))
        points.insert({measure_, std::move(*end)});
    }
    for (const Point& point : points) seen_.emplace_back(cost_(point.coordinates), point);
    fit_.offer({points.begin(), points.end()});
  }

  const ReducedSide& side_;
  int measure_;
  const FeasibleSet& feasible_set_;
  MomentSequence moments_;
  double accuracy_;
  RealPolynomial cost_;
  Random& random_;
  const Control& control_;
  Fit fit_;
  std::vector<std::pair<double, Point>> seen_;
};

}  // namespace

void Recovery::add(const Flatness& flatness) {
  for (int t = 0; t < count(flatness.ranks); ++t) {
    ranks[t] += flatness.ranks[t];
    spectra[t].insert(spectra[t].end(), flatness.spectra[t].begin(), flatness.spectra[t].end());
    std::sort(spectra[t].rbegin(), spectra[t].rend());
  }
  flat = flat && flatness.degree;
}

Recovery recover(const RelaxedGame& game, Role role, const MomentTolerance& moment_tolerance, Random& random,
                 const Control& control) {
  const ReducedSide& side = game.reduced.sides[role];
  const Vector costs = game.reduced.reduced_costs(role, game.moments[opponent(role)], game.prices[role]);
  Recovery recovery{.ranks = std::vector<int>(game.sides[role].spec().order + 1)};
  recovery.spectra.resize(recovery.ranks.size());
  for (int m = 0; m < side.measures(); ++m) {
    const std::optional<MeasureRelaxation>& relaxed = game.sides[role].measure(m);
    if (side.is_scalar(m)) {
      recovery.mixture.push_back({{m, {}}, game.moments[role][m]});
    } else if (relaxed && relaxed->moments().is_sparse()) {
      recover_sparse_measure(game, role, m, moment_tolerance, random, control, recovery);
    } else if (relaxed) {
      MeasureRecovery(game, role, m, relaxed->moments(), costs, random, control)
          .run(game.moments[role], moment_tolerance, recovery);
    }
  }
  return recovery;
}

Mixture without_light_atoms(const ReducedSide& side, Mixture mixture, const MomentTolerance& moment_tolerance) {
  const Vector moments = side.moments_at(mixture);
  for (const double light : tuning::light_atoms) {
    Mixture heavy = mixture;
    std::erase_if(heavy, [&](const WeightedPoint& atom) {
      return !side.is_scalar(atom.point.measure) && atom.weight <= light * moments[atom.point.measure];
    });
    if (heavy.size() == mixture.size()) break;
    Vector masses(side.measures());
    for (const auto& [point, weight] : heavy) masses[point.measure] += weight;
    for (auto& [point, weight] : heavy) weight *= weight == 0 ? 1 : moments[point.measure] / masses[point.measure];
    Vector mismatch = side.moments_at(heavy);
    add_scaled(count(mismatch), -1, moments.data(), mismatch.data());
    if (largest_magnitude(mismatch) <= tuning::harmless_mismatch && moment_tolerance.allows(mismatch)) return heavy;
  }
  return mixture;
}

Mixture mixture_with(const ReducedSide& side, const Vector& moments, const std::vector<Point>& points,
                     const MomentTolerance& moment_tolerance, const Control& control) {
  Mixture mixture;
  for (int m = 0; m < side.measures(); ++m) {
    if (side.is_scalar(m)) {
      mixture.push_back({{m, {}}, moments[m]});
      continue;
    }
    std::vector<Point> own;
    std::copy_if(points.begin(), points.end(), std::back_inserter(own), [&](const Point& p) { return p.measure == m; });
    Fit fit = fit_of_moments(side, m, moments, control);
    fit.offer(own);
    tidy(fit, side, m, moments, moment_tolerance);
    mixture.insert(mixture.end(), fit.mixture().begin(), fit.mixture().end());
  }
  return mixture;
}

}  // namespace motzkin::hierarchy
