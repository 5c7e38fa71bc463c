#include "method/flow/path_mixture.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <random>

#include "base/support/count.hpp"
#include "method/flow/path_basis.hpp"
#include "method/flow/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::flow {
namespace {

/// A path is independent of the others if it has a cost under the part of a random vector that they cannot fit.
void span_network(PathBasis& basis, const Vector& marginals, const Control& control) {
  std::mt19937_64 random(marginals.size());
  std::uniform_real_distribution<double> draw(-1, 1);
  Vector target(marginals.size());
  for (;;) {
    for (int cell = 0; cell < count(target); ++cell) target[cell] = draw(random) * std::sqrt(marginals[cell]);
    Vector error = basis.error(basis.step_for(basis.error(Vector(basis.paths().size()), target)), target);
    if (basis.add_best_path(error, tuning::independent_cost, control)) continue;
    for (double& entry : error) entry = -entry;
    if (!basis.add_best_path(error, tuning::independent_cost, control)) return;
  }
}

/// Weights with which the paths take at most that share of any cell's probability.
Vector small_weights(const std::vector<Network::Path>& paths, const Vector& marginals, double share) {
  std::vector<int> users(marginals.size());
  for (const Network::Path& path : paths) {
    for (const int cell : path.cells) ++users[cell];
  }
  Vector weights(paths.size(), 1);
  for (int p = 0; p < count(paths); ++p) {
    for (const int cell : paths[p].cells) weights[p] = std::min(weights[p], share * marginals[cell] / users[cell]);
  }
  return weights;
}

/// Moves to the best weights, and drops each path that reaches 0 on the way.
void descend(PathBasis& basis, Vector& weights, const Vector& target) {
  for (;;) {
    const Vector step = basis.step_for(basis.error(weights, target));
    double length = 1;
    int blocking = -1;
    for (int p = 0; p < count(step); ++p) {
      if (step[p] >= 0 || weights[p] + length * step[p] > 0) continue;
      length = -weights[p] / step[p];
      blocking = p;
    }
    for (int p = 0; p < count(step); ++p) weights[p] = std::max(0.0, weights[p] + length * step[p]);
    if (blocking < 0) return;
    basis.remove(blocking);
    weights.erase(weights.begin() + blocking);
  }
}

/// Returns whether the target was reached.
bool fit(PathBasis& basis, Vector& weights, const Vector& target, const Control& control) {
  descend(basis, weights, target);
  for (int round = 0; round < tuning::fit_rounds_per_cell * count(target); ++round) {
    if (!basis.add_best_path(basis.error(weights, target), tuning::least_path_gain, control)) break;
    weights.push_back(0);
    descend(basis, weights, target);
  }
  return largest_magnitude(basis.error(weights, target)) < tuning::fitted_error;
}

}  // namespace

PathMixture mixture_with(const Network& network, const Vector& marginals, const Control& control) {
  PathBasis span(network, marginals);
  span_network(span, marginals, control);
  PathMixture mixture{count(span.paths()), {}, Vector(span.paths().size())};
  std::map<finite::Assignment, int> places;
  for (const Network::Path& path : span.paths()) {
    places[path.assignment] = count(mixture.points);
    mixture.points.push_back(path.assignment);
  }
  for (int pass = 0; pass < 2; ++pass)
    add_scaled(mixture.spanning, 1, span.step_for(span.error(mixture.weights, marginals)).data(),
               mixture.weights.data());
  const Vector least = small_weights(span.paths(), marginals, tuning::spanning_shares.back());
  if (std::ranges::equal(mixture.weights, least, std::greater<>())) return mixture;

  PathBasis rest(network, marginals);
  Vector weights;
  for (const double share : tuning::spanning_shares) {
    mixture.weights = small_weights(span.paths(), marginals, share);
    Vector target = marginals;
    for (int p = 0; p < mixture.spanning; ++p) {
      for (const int cell : span.paths()[p].cells) target[cell] -= mixture.weights[p];
    }
    if (fit(rest, weights, target, control)) break;
  }
  for (int p = 0; p < count(weights); ++p) {
    const auto [place, is_new] = places.try_emplace(rest.paths()[p].assignment, count(mixture.points));
    if (is_new) mixture.points.push_back(place->first);
    mixture.weights.resize(mixture.points.size());
    mixture.weights[place->second] += weights[p];
  }
  return mixture;
}

}  // namespace motzkin::flow
