#include "io/files/digest.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/support/count.hpp"
#include "io/tuning.hpp"

namespace motzkin {

std::optional<std::vector<Atom>> without_negligible(const std::vector<Atom>& atoms) {
  std::vector<double> reach;
  for (const Atom& atom : atoms) {
    if (atom.weight < tuning::negligible_weight) continue;
    reach.resize(std::max(reach.size(), atom.point.size()), 1);
    for (int i = 0; i < count(atom.point); ++i) reach[i] = std::max(reach[i], std::abs(atom.point[i]));
  }
  // A light atom far beyond the others may be what explains a variance.
  const auto is_heavy = [&](const Atom& atom) {
    double farthest = 1;
    for (int i = 0; i < std::min(count(reach), count(atom.point)); ++i)
      farthest = std::max(farthest, std::abs(atom.point[i]) / reach[i]);
    return atom.weight * farthest * farthest >= tuning::negligible_weight;
  };
  if (reach.empty() || std::ranges::all_of(atoms, is_heavy)) return std::nullopt;
  std::vector<Atom> heavy;
  std::ranges::copy_if(atoms, std::back_inserter(heavy), is_heavy);
  return heavy;
}

std::vector<Price> principal_prices(const std::vector<Price>& prices, std::size_t most) {
  std::vector<int> places = all_indices(count(prices));
  std::ranges::stable_sort(places, std::greater(), [&](int p) {
    const bool is_covariance = prices[p].row.starts_with("covariance of ");
    return std::tuple(p + 1 == count(prices), !is_covariance, std::abs(prices[p].price));
  });
  places.resize(std::min(most, places.size()));
  std::ranges::sort(places);
  std::vector<Price> principal;
  principal.reserve(places.size());
  for (const int p : places) principal.push_back(prices[p]);
  return principal;
}

}  // namespace motzkin
