#include <gtest/gtest.h>

#include <algorithm>

#include "base/support/count.hpp"
#include "method/hierarchy/flatness.hpp"
#include "method/hierarchy/support_search.hpp"
#include "model/lowering/lower.hpp"
#include "model/presolve/presolved_problem.hpp"
#include "numeric/sdp/solver.hpp"

namespace motzkin {
namespace {

Domain domain_of(VariableType type, int most, const std::vector<Constraint>& constraints, int variables) {
  Player player{.variables = {{.type = type, .upper = Rational(most)}}, .constraints = constraints};
  for (int i = 0; i < variables; ++i) player.variables[0].names.push_back("x" + std::to_string(i));
  const std::vector<std::string>& names = player.variables[0].names;
  return PresolvedProblem(lower(Game{.players = {player, std::nullopt}, .payoff = {names.begin(), names.end()}}),
                          Control())
      .sides.maximizer.domains[0];
}

/// Random atoms, and their moments.
struct Planted {
  Planted(const Domain& domain, int order, int wanted, Random& random)
      : index(domain, std::vector<Permutation>(), order, 0, std::nullopt, control) {
    const FeasibleSet feasible_set(domain);
    while (count(atoms) < wanted) {
      Vector point = feasible_set.random_point(random);
      const auto is_near = [&](const Vector& other) { return distance(point, other) < 0.2; };
      if (feasible_set.project(point) && std::none_of(atoms.begin(), atoms.end(), is_near)) atoms.push_back(point);
    }
    values.resize(index.variables());
    for (const Vector& atom : atoms) {
      const double weight = 0.2 + std::uniform_real_distribution<double>()(random);
      for (const Monomial& monomial : hierarchy::monomials_up_to(domain, 2 * order, sdp::schur_bytes, control)) {
        values[index.variable(monomial)] += weight * monomial.evaluate(atom);
      }
    }
  }

  static double distance(const Vector& first, const Vector& second) {
    double most = 0;
    for (int i = 0; i < count(first); ++i) most = std::max(most, std::abs(first[i] - second[i]));
    return most;
  }

  void expect_among(const std::vector<Vector>& found) const {
    for (const Vector& atom : atoms) {
      EXPECT_TRUE(
          std::any_of(found.begin(), found.end(), [&](const Vector& point) { return distance(atom, point) < 1e-6; }));
    }
  }

  Control control;
  hierarchy::MomentIndex index;
  std::vector<Vector> atoms;
  Vector values;
};

TEST(Extraction, RandomAtomsComeBackFromTheirMoments) {
  Random random(5);
  const std::vector<Domain> domains{domain_of(VariableType::Real, 2, {}, 3),
                                    domain_of(VariableType::Real, 1, {"x0 + x1 + x2 + x3 == 1"}, 4),
                                    domain_of(VariableType::Integer, 2, {"x0 + x1 + x2 + x3 <= 4"}, 4)};
  for (int trial = 0; trial < 60; ++trial) {
    SCOPED_TRACE(trial);
    const Planted sample(domains[trial % 3], 3, 1 + trial % 5, random);
    const hierarchy::MomentSequence moments(sample.index, sample.values);
    const hierarchy::Flatness flatness = hierarchy::test_flatness(moments, 1, 1e-13, sample.control);
    const int t = flatness.degree.value();
    ASSERT_EQ(flatness.ranks[t], count(sample.atoms));
    sample.expect_among(hierarchy::extract_atoms(moments, t, flatness.ranks[t], random, sample.control));
  }
}

TEST(Extraction, EveryAtomSurvivesTheSearchWhenTheMomentsAreNotFlat) {
  Random random(6);
  const Domain domain = domain_of(VariableType::Binary, 1, {}, 8);
  for (int trial = 0; trial < 20; ++trial) {
    const Planted sample(domain, 2, 12 + trial % 5, random);
    const hierarchy::MomentSequence moments(sample.index, sample.values);
    EXPECT_FALSE(hierarchy::test_flatness(moments, 1, 1e-13, sample.control).degree);
    const std::vector<Vector> found = hierarchy::search_support(moments, 1e-13, 256, random, sample.control);
    sample.expect_among(found);
    EXPECT_LT(found.size(), 64);
  }
}

TEST(Extraction, TheRankIsAtTheGapAndNotAtAThreshold) {
  EXPECT_EQ(hierarchy::numerical_rank({1, 0.1, 1e-5, 1e-11}, 1e-10), 3);
  EXPECT_EQ(hierarchy::numerical_rank({1, 0.1, 1e-7, 1e-8, 1e-10}, 1e-10), 2);
  EXPECT_EQ(hierarchy::numerical_rank({1, 0.5, 0.01}, 1e-10), 3);
  EXPECT_EQ(hierarchy::numerical_rank({0, 0}, 1e-10), 0);
}

}  // namespace
}  // namespace motzkin
