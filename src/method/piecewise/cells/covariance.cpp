#include "method/piecewise/cells/covariance.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::piecewise {
namespace {

/// A positive definite matrix to the power 1/2 or -1/2.
std::optional<Matrix> root_of(const Matrix& matrix, double power) {
  const Spectrum spectrum = symmetric_eigen(matrix);
  if (!(spectrum.values.back() > 0)) return std::nullopt;
  Matrix scaled = spectrum.vectors;
  for (int k = 0; k < matrix.rows(); ++k) {
    for (int i = 0; i < matrix.rows(); ++i) scaled(i, k) *= std::pow(spectrum.values[k], power);
  }
  return product(scaled, spectrum.vectors, Op::Plain, Op::Transposed);
}

/// The light atoms around one.
std::optional<Mixture> fillers_around(const ExactAtom& base, const Moments& moments, const std::vector<Interval>& means,
                                      const Point& steps) {
  const int size = count(steps);
  Point first;
  for (int i = 0; i < size; ++i) first.push_back(-means[i].lower.value());
  Point squares(size);
  Mixture fillers;
  for (int i = 0, row = size; i < size; ++i) {
    for (int j = 0; j <= i; ++j, ++row) {
      const Rational lack = (means[row].lower.value() + (base.point[i] - moments.mean[i]) * means[j].lower.value() +
                             (base.point[j] - moments.mean[j]) * means[i].lower.value()) /
                            (steps[i] * steps[j]);
      if (i == j) squares[i] += lack;
      if (i == j || lack == 0) continue;
      ExactAtom& filler = fillers.emplace_back(ExactAtom{0, abs(lack), base.point});
      for (const auto& [v, side] : {std::pair(i, 1), std::pair(j, sgn(lack))}) {
        filler.point[v] += side * steps[v];
        first[v] -= side * steps[v] * filler.weight;
        squares[v] -= filler.weight;
      }
    }
  }
  for (int v = 0; v < size; ++v) {
    for (const int side : {-1, 1}) {
      ExactAtom& filler = fillers.emplace_back(ExactAtom{0, (squares[v] + side * first[v] / steps[v]) / 2, base.point});
      filler.point[v] += side * steps[v];
      if (filler.weight <= 0) return std::nullopt;
    }
  }
  return fillers;
}

}  // namespace

bool has_only_exact_moments(const Party& party) {
  const int size = count(party.variables);
  return party.moments && count(party.rows) == size + size * (size + 1) / 2 &&
         std::ranges::all_of(party.rows, [](const Expectation& row) { return row.kind == Expectation::Kind::Equal; });
}

std::optional<std::vector<FloatAtom>> with_moments_fitted(const Moments& moments, std::vector<FloatAtom> atoms) {
  const int size = count(moments.mean);
  double mass = 0;
  for (const FloatAtom& atom : atoms) mass += atom.weight;
  Vector mean(size);
  Vector deviations;
  for (int i = 0; i < size; ++i) {
    deviations.push_back(std::sqrt(moments.covariance[i][i].get_d()));
    for (const FloatAtom& atom : atoms) mean[i] += atom.weight / mass * atom.point[i];
    if (!(deviations[i] > 0)) return std::nullopt;
  }
  Matrix present(size, size);
  Matrix wanted(size, size);
  for (FloatAtom& atom : atoms) {
    atom.weight /= mass;
    for (int i = 0; i < size; ++i) atom.point[i] = (atom.point[i] - mean[i]) / deviations[i];
  }
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) {
      for (const FloatAtom& atom : atoms) present(i, j) += atom.weight * atom.point[i] * atom.point[j];
      wanted(i, j) = i == j ? 1 - cell_tuning::covariance_sliver
                            : moments.covariance[i][j].get_d() / (deviations[i] * deviations[j]);
    }
  }
  const std::optional<Matrix> whitening = root_of(present, -0.5);
  const std::optional<Matrix> colouring = root_of(wanted, 0.5);
  if (!whitening || !colouring) return std::nullopt;
  const Matrix map = product(*colouring, *whitening);
  for (FloatAtom& atom : atoms) {
    atom.point = product(map, atom.point);
    for (int i = 0; i < size; ++i) atom.point[i] = moments.mean[i].get_d() + deviations[i] * atom.point[i];
  }
  return atoms;
}

std::optional<Mixture> with_moments_filled(Symbols& symbols, const Party& party, const Frame& frame, Mixture mixture,
                                           const std::vector<Interval>& means) {
  std::ranges::stable_sort(mixture, std::greater(), &ExactAtom::weight);
  Point steps;
  for (const Symbol variable : party.variables) steps.push_back(power_of_two(std::ilogb(frame.spread(variable)) - 1));
  for (int a = 0; a < std::min(count(mixture), cell_tuning::most_filled_atoms); ++a) {
    const std::optional<Mixture> fillers = fillers_around(mixture[a], party.moments.value(), means, steps);
    if (!fillers || std::ranges::any_of(*fillers, [&](const ExactAtom& atom) {
          return breach(symbols, party, atom.point).has_value();
        }))
      continue;
    for (const ExactAtom& filler : *fillers) mixture[a].weight -= filler.weight;
    if (mixture[a].weight <= 0) return std::nullopt;
    mixture.insert(mixture.end(), fillers->begin(), fillers->end());
    return mixture;
  }
  return std::nullopt;
}

}  // namespace motzkin::piecewise
