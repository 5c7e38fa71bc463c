#include "method/hierarchy/marginals.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <span>

#include "base/support/count.hpp"
#include "method/hierarchy/tuning.hpp"
#include "numeric/linalg/nonnegative.hpp"
#include "numeric/sdp/solver.hpp"

namespace motzkin::hierarchy {
namespace {

using Outcome = Marginal::Outcome;

int place_in(const Clique& clique, int coordinate) {
  return static_cast<int>(std::ranges::lower_bound(clique.coordinates, coordinate) - clique.coordinates.begin());
}

class MarginalSearch {
 public:
  MarginalSearch(const MomentIndex& index, const Vector& solution, const std::vector<Monomial>& priced, double accuracy,
                 Random& random, const Control& control)
      : index_(index),
        domain_(index.domain()),
        solution_(solution),
        priced_(priced),
        accuracy_(accuracy),
        random_(random),
        control_(control),
        is_assigned_(domain_.size()),
        point_(domain_.size()) {}

  Marginals run(int lowest_order) && {
    bool is_flat = true;
    found_.flatness = {.ranks = std::vector(index_.order() + 1, 1), .spectra = std::vector<Vector>(index_.order() + 1)};
    for (const Clique& clique : index_.cover().cliques) {
      const MomentSequence moments(index_, solution_, clique);
      const Flatness flatness = test_flatness(moments, lowest_order, accuracy_, control_);
      is_flat = is_flat && flatness.degree;
      if (flatness.ranks.back() >= found_.flatness.ranks.back()) found_.flatness = flatness;
      add_marginal(clique, [&](int real) { return values_of_real(real, moments, flatness); });
    }
    for (const Clique& variable : index_.cover().linear_variables)
      add_marginal(variable, [&](int real) { return Vector{mean({real})}; });
    found_.flatness.degree = is_flat ? std::optional(index_.order()) : std::nullopt;
    return std::move(found_);
  }

 private:
  double mean(const Monomial& monomial) const {
    return index_.moment(monomial).evaluate(solution_) / index_.moment({}).evaluate(solution_);
  }

  Vector values_of_real(int real, const MomentSequence& of_clique, const Flatness& flatness) {
    const double centre = mean({real});
    const double variance = mean({real, real}) - centre * centre;
    if (!(variance > tuning::point_variance)) return {centre};
    const int order = index_.order();
    const Clique alone{{real}};
    const MomentSequence moments(index_, solution_, alone);
    const int rank = std::max(2, test_flatness(moments, 1, accuracy_, control_).ranks.back());
    Vector values;
    if (rank > order && flatness.degree && flatness.ranks[*flatness.degree] > order) {
      for (const Vector& atom :
           extract_atoms(of_clique, *flatness.degree, flatness.ranks[*flatness.degree], random_, control_))
        values.push_back(atom[place_in(of_clique.clique(), real)]);
    } else {
      for (const Vector& node : extract_atoms(moments, order, rank, random_, control_)) values.push_back(node[0]);
      // Gauss's nodes leave the highest moment too low, and the ends of the range make up for that.
      if (rank > order)
        values.insert(values.end(), {-1, 1, centre - std::sqrt(variance), centre + std::sqrt(variance)});
    }
    if (values.empty()) values.push_back(centre);
    for (double& value : values) value = std::clamp(value, -1.0, 1.0);
    std::ranges::sort(values);
    values.erase(
        std::unique(values.begin(), values.end(), [](double a, double b) { return b - a < tuning::point_variance; }),
        values.end());
    return values;
  }

  /// Each with its probability, and without those that are noise.
  std::vector<Outcome> values_of_integer(const std::vector<int>& indicators) const {
    std::vector<Outcome> values{{Vector(indicators.size()), 1}};
    for (int i = 0; i < count(indicators); ++i) {
      values.push_back({Vector(indicators.size()), mean({indicators[i]})});
      values.back().values[i] = 1;
      values[0].probability -= values.back().probability;
    }
    std::ranges::stable_sort(values, std::greater(), &Outcome::probability);
    while (count(values) > 1 && !(values.back().probability > tuning::least_probability)) values.pop_back();
    return values;
  }

  /// The parent's points, as far as they lie in the clique.
  std::vector<Outcome> inherited(const Marginal& marginal) const {
    const Clique& clique = *marginal.clique;
    if (clique.parent < 0) return {{Vector(clique.coordinates.size()), 1}};
    const Marginal& parent = found_.all[clique.parent];
    std::map<Vector, double> merged;
    for (const auto& group : parent.outcomes) {
      for (const Outcome& outcome : group.second) {
        Vector values(clique.coordinates.size());
        for (const int c : marginal.shared) values[place_in(clique, c)] = outcome.values[place_in(*parent.clique, c)];
        merged[values] += outcome.probability;
      }
    }
    std::vector<Outcome> outcomes;
    outcomes.reserve(merged.size());
    for (const auto& [values, probability] : merged) outcomes.push_back({values, probability});
    return outcomes;
  }

  template <class ValuesOfReal>
  void add_marginal(const Clique& clique, ValuesOfReal values_of) {
    control_.check();
    Marginal marginal{&clique};
    std::ranges::copy_if(clique.coordinates, std::back_inserter(marginal.shared),
                         [&](int c) { return is_assigned_[c]; });
    std::vector<Outcome> outcomes = inherited(marginal);
    for (const std::vector<int>& variable : by_variable(domain_, clique.coordinates)) {
      if (is_assigned_[variable[0]]) continue;
      for (const int c : variable) is_assigned_[c] = true;
      std::vector<Outcome> values;
      if (domain_[variable[0]].is_indicator()) {
        values = values_of_integer(variable);
      } else {
        for (const double value : values_of(variable[0])) values.push_back({{value}, 1});
      }
      outcomes = extended(clique, outcomes, variable, values);
    }
    for (Outcome& outcome : outcomes) {
      Vector key;
      for (const int c : marginal.shared) key.push_back(outcome.values[place_in(clique, c)]);
      marginal.outcomes[key].push_back(std::move(outcome));
    }
    found_.all.push_back(std::move(marginal));
  }

  /// Shares each point among the values of one more variable.
  std::vector<Outcome> extended(const Clique& clique, const std::vector<Outcome>& points,
                                const std::vector<int>& variable, const std::vector<Outcome>& values) {
    std::vector<Outcome> pairs;
    Vector weights;
    for (const Outcome& point : points) {
      for (const Outcome& value : values) {
        std::ranges::copy(value.values, pairs.emplace_back(point).values.begin() + place_in(clique, variable[0]));
        weights.push_back(value.probability);
      }
    }
    if (count(values) == 1) return pairs;
    if (clique.coordinates != variable || !domain_[variable[0]].is_indicator())
      weights = fitted_weights(clique, pairs, count(values), variable);

    std::vector<Outcome> kept;
    for (int first = 0; first < count(pairs); first += count(values)) {
      const std::span<double> own = std::span(weights).subspan(first, values.size());
      double& heaviest = *std::ranges::max_element(own);
      for (double& weight : own) {
        if (&weight != &heaviest && (weight < tuning::least_probability || count(points) >= tuning::most_outcomes))
          weight = 0;
      }
      heaviest = std::max(heaviest, tuning::least_probability);
      const double total = std::accumulate(own.begin(), own.end(), 0.0);
      for (int v = 0; v < count(own); ++v) {
        if (own[v] > 0)
          kept.push_back({std::move(pairs[first + v].values), pairs[first + v].probability * own[v] / total});
      }
    }
    return kept;
  }

  /// The clique's constraints whose variables all have values.
  std::vector<std::pair<RealPolynomial, bool>> decided_constraints(const Clique& clique) const {
    std::vector<std::pair<RealPolynomial, bool>> constraints;
    const auto add = [&](const Polynomial& polynomial, bool equality) {
      const std::vector<int> support = polynomial.symbols();
      if (std::ranges::all_of(support, [&](int c) { return is_assigned_[c]; }))
        constraints.emplace_back(RealPolynomial(polynomial), equality);
    };
    for (const int i : clique.inequalities) add(domain_.inequalities()[i].polynomial, false);
    for (const int e : clique.equalities) add(domain_.equalities()[e], true);
    return constraints;
  }

  double weight_of(const Monomial& monomial) const {
    if (std::ranges::binary_search(priced_, monomial)) return 1;
    return std::ranges::binary_search(index_.cover().used, monomial) ? tuning::used_moment_weight
                                                                     : tuning::unused_moment_weight;
  }

  /// The fit asks for the moments with the new variable, no violation, and the probability of each run of pairs.
  Vector fitted_weights(const Clique& clique, const std::vector<Outcome>& pairs, int run,
                        const std::vector<int>& variable) {
    std::vector<int> known;
    std::ranges::copy_if(clique.coordinates, std::back_inserter(known), [&](int c) { return is_assigned_[c]; });
    std::vector<Monomial> monomials = monomials_up_to(domain_, known, 2 * index_.order(), sdp::schur_bytes, control_);
    std::erase_if(monomials, [&](const Monomial& monomial) {
      return std::ranges::none_of(variable, [&](int c) { return monomial.power_of(c) > 0; });
    });
    Vector scales;
    Vector target;
    for (const Monomial& monomial : monomials) {
      scales.push_back(weight_of(monomial));
      target.push_back(scales.back() * mean(monomial));
    }
    target.push_back(0);
    for (int first = 0; first < count(pairs); first += run)
      target.push_back(tuning::marginal_weight * pairs[first].probability);

    const auto constraints = decided_constraints(clique);
    NonnegativeFit fit(target);
    for (int p = 0; p < count(pairs); ++p) {
      for (int i = 0; i < count(clique.coordinates); ++i) point_[clique.coordinates[i]] = pairs[p].values[i];
      Vector column(target.size());
      for (int m = 0; m < count(monomials); ++m) column[m] = scales[m] * monomials[m].evaluate(point_);
      for (const auto& [polynomial, equality] : constraints) {
        const double value = polynomial(point_);
        if ((equality ? std::abs(value) : -value) > tuning::clique_violation) column[monomials.size()] = 1;
      }
      column[monomials.size() + 1 + p / run] = tuning::marginal_weight;
      fit.add_column(std::move(column));
    }
    fit.solve(&control_);
    control_.spend(tuning::dense_effort(count(target), count(pairs)));
    for (int m = 0; m < count(monomials); ++m) {
      if (std::abs(fit.residual()[m]) > tuning::clique_misfit * std::max(scales[m], tuning::used_moment_weight))
        found_.is_loose = true;
    }
    return fit.weights();
  }

  const MomentIndex& index_;
  const Domain& domain_;
  const Vector& solution_;
  const std::vector<Monomial>& priced_;
  double accuracy_;
  Random& random_;
  const Control& control_;
  std::vector<bool> is_assigned_;  // by coordinate
  Vector point_;                   // scratch
  Marginals found_;
};

}  // namespace

Marginals find_marginals(const MomentIndex& index, const Vector& solution, const std::vector<Monomial>& priced,
                         int lowest_order, double accuracy, Random& random, const Control& control) {
  return MarginalSearch(index, solution, priced, accuracy, random, control).run(lowest_order);
}

}  // namespace motzkin::hierarchy
