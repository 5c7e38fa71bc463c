#include "method/hierarchy/flatness.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/hierarchy/measure_relaxation.hpp"
#include "method/hierarchy/tuning.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/sdp/solver.hpp"

namespace motzkin::hierarchy {

int numerical_rank(const Vector& eigenvalues, double accuracy) {
  if (eigenvalues.empty() || eigenvalues[0] <= 0) return 0;
  const double noise = std::max(accuracy, tuning::least_eigenvalue_noise);
  const double floor = noise * eigenvalues[0];
  const double stray = 10 * std::sqrt(noise) * eigenvalues[0];
  int rank = count(eigenvalues);
  double widest = 0;
  for (int r = 1; r <= count(eigenvalues); ++r) {
    const double next = r < count(eigenvalues) ? std::max(eigenvalues[r], floor) : floor;
    if (next > stray || eigenvalues[r - 1] / next <= widest) continue;
    widest = eigenvalues[r - 1] / next;
    rank = r;
  }
  return rank;
}

Flatness test_flatness(const MomentSequence& moments, int lowest, double accuracy, const Control& control) {
  const int reach = std::max(1, (constraint_degree(moments.domain(), moments.clique()) + 1) / 2);
  const bool has_mass = moments({}) > 100 * accuracy;
  Flatness flatness;
  for (int t = 0; t <= moments.order(); ++t) {
    const std::vector<Monomial> basis =
        monomials_up_to(moments.domain(), moments.clique().coordinates, t, sdp::block_bytes, control);
    flatness.spectra.push_back(has_mass ? symmetric_eigen(moments.matrix(basis), false).values : Vector());
    flatness.ranks.push_back(numerical_rank(flatness.spectra.back(), accuracy));
    if (!flatness.degree && t >= std::max(lowest, reach) && flatness.ranks[t] == flatness.ranks[t - reach])
      flatness.degree = t;
  }
  return flatness;
}

std::vector<Vector> extract_atoms(const MomentSequence& moments, int t, int rank, Random& random,
                                  const Control& control) {
  const std::vector<Monomial> basis =
      monomials_up_to(moments.domain(), moments.clique().coordinates, t - 1, sdp::block_bytes, control);
  const Spectrum spectrum = symmetric_eigen(moments.matrix(basis));
  rank = std::min(rank, count(basis));
  while (rank > 0 && spectrum.values[rank - 1] <= 0) --rank;
  if (rank == 0) return {};
  Matrix whitening(count(basis), rank);
  for (int j = 0; j < rank; ++j) {
    for (int i = 0; i < count(basis); ++i) whitening(i, j) = spectrum.vectors(i, j) / std::sqrt(spectrum.values[j]);
  }

  // In the whitened basis the multiplication matrices are symmetric, so a random mix of them has their eigenvectors.
  std::vector<Matrix> multiplications;
  Matrix mix(rank, rank);
  std::normal_distribution<double> normal;
  for (const int c : moments.clique().coordinates) {
    control.check();
    multiplications.push_back(product(whitening, product(moments.matrix(basis, {c}), whitening), Op::Transposed));
    const double share = normal(random);
    for (std::size_t e = 0; e < mix.values().size(); ++e) mix.values()[e] += share * multiplications.back().values()[e];
  }
  const Matrix joint = symmetric_eigen(std::move(mix)).vectors;
  std::vector<Vector> atoms(rank, Vector(multiplications.size()));
  for (int c = 0; c < count(multiplications); ++c) {
    const Matrix image = product(multiplications[c], joint);
    for (int a = 0; a < rank; ++a) {
      for (int i = 0; i < rank; ++i) atoms[a][c] += joint(i, a) * image(i, a);
    }
  }
  return atoms;
}

}  // namespace motzkin::hierarchy
