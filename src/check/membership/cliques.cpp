#include "check/membership/cliques.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "check/membership/clique_search.hpp"
#include "check/saddle/floor.hpp"

namespace motzkin::membership {
namespace {

void require_cover(const IntegerMatrix& matrix, const RankOne& cover, const Control& control) {
  if (count(cover.vector) != matrix.order() || cover.weight < 0)
    throw Refuted("the cover needs a weight >= 0, and one entry for each index");
  for (int i = 0; i < matrix.order(); ++i) {
    control.check();
    if (matrix(i, i) <= 0 || cover.vector[i] < 0) throw Refuted("the cover needs entries >= 0 and a positive diagonal");
    // With c v_i = p / q and v_j = r / s, the test is m_ij q s + p r >= 0.
    const Rational row = cover.weight * cover.vector[i];
    mpz_class sum;
    for (int j = 0; j < i; ++j) {
      if (matrix(i, j) >= 0) continue;
      sum = matrix(i, j) * row.get_den();
      sum *= cover.vector[j].get_den();
      mpz_addmul(sum.get_mpz_t(), row.get_num_mpz_t(), cover.vector[j].get_num_mpz_t());
      if (sum < 0) throw Refuted("the cover leaves a negative entry");
    }
  }
}

/// The largest number of which all the weights are multiples, unless that is very small.
Rational common_unit(const std::vector<Rational>& weights) {
  Rational finest = power_of_two(-40);
  Rational unit = 0;
  for (const Rational& weight : weights) {
    unit = fraction(gcd(unit.get_num(), weight.get_num()), lcm(unit.get_den(), weight.get_den()));
    if (unit != 0 && unit < finest) return finest;
  }
  return unit == 0 ? finest : unit;
}

}  // namespace

Cliques::Cliques(const Core& core, const RankOne& cover, const Control& control) : core_(core) {
  require_cover(core.matrix(), cover, control);
  std::vector<Rational> weights;
  for (int i = 0; i < core.order(); ++i) {
    const Rational square = cover.weight * cover.vector[i] * cover.vector[i];
    weights.emplace_back(square / (square + core.matrix()(i, i)));
  }
  const Rational unit = common_unit(weights);
  for (const Rational& weight : weights) weights_.push_back(ceiling_of(weight / unit).get_si());
  capacity_ = floor_of(1 / unit).get_si();
  strict_capacity_ = ceiling_of(1 / unit).get_si() - 1;
}

Cliques::Outcome Cliques::search(const Family& family, bool strict, const Control& control,
                                 std::int64_t most_nodes) const {
  std::int64_t room = capacity(strict);
  for (const int i : family.chosen) room -= weights_[i];
  if (room < 0) return {false, family.chosen, 0};
  CliqueSearch search(
      family.open, weights_, [&](int i, int j) { return core_.conflict(i, j); }, control);
  const CliqueSearch::Outcome end = search.run(room, most_nodes, control);
  Outcome outcome{end == CliqueSearch::Outcome::NoneHeavy, {}, search.nodes()};
  if (end != CliqueSearch::Outcome::Heavy) return outcome;
  outcome.heavy = family.chosen;
  outcome.heavy.insert(outcome.heavy.end(), search.chosen().begin(), search.chosen().end());
  return outcome;
}

}  // namespace motzkin::membership
