#include <gtest/gtest.h>

#include "base/support/count.hpp"
#include "numeric/cells/basic_shares.hpp"
#include "numeric/cells/cell_game.hpp"
#include "numeric/cells/factored_matrix.hpp"
#include "numeric/linalg/dense.hpp"
#include "support/dice.hpp"

namespace motzkin::cells {
namespace {

void add_moments(const BallAtom& atom, Vector& moments) {
  const auto entry = [&](int i) { return i == 0 ? 1 : atom.point[i - 1]; };
  for (int j = 0; j <= count(atom.point); ++j) {
    for (int i = 0; i <= j; ++i) moments[unknown_at(i, j)] += atom.weight * entry(i) * entry(j);
  }
}

TEST(Cells, TheAtomsOfABallLieInItAndHaveItsMoments) {
  for (unsigned seed = 0; seed < 50; ++seed) {
    Dice dice(seed);
    const int order = dice.between(2, 6);
    Vector moments(unknowns_of(order));
    for (int a = dice.between(1, 8); a > 0; --a) {
      BallAtom atom{Vector(order - 1), dice.between(1, 9) / 4.0};
      for (double& entry : atom.point) entry = dice.between(-9, 9) / 10.0;
      const double length = std::max(1.0, std::sqrt(dot(atom.point, atom.point)));
      for (double& entry : atom.point) entry /= length;
      add_moments(atom, moments);
    }
    Vector rebuilt(moments.size());
    for (const BallAtom& atom : atoms_of(moments, order, 1e-13)) {
      EXPECT_LE(dot(atom.point, atom.point), 1 + 1e-12);
      add_moments(atom, rebuilt);
    }
    for (int e = 0; e < count(moments); ++e) EXPECT_NEAR(rebuilt[e], moments[e], 1e-9) << seed;
  }
}

/// One measure of mass 1 on [-1, 1], whose unknowns are its moments.
Side interval_side(std::vector<std::vector<sdp::Term>> features) {
  features.push_back({{0, 1}});
  Side side(3, std::move(features));
  std::unique_ptr<Cell> cell = ball(2);
  cell->image = {true, {0, 1, 2}, Matrix(3, 3)};
  for (int e = 0; e < 3; ++e) cell->image.entries(e, e) = 1;
  side.add(std::move(cell));
  return side;
}

TEST(Cells, OneHidesAtTheEndsFromOneWhoSeeksInTheMiddle) {
  // The payoff is (x - y)^2.
  const Control control;
  CellGame game({interval_side({{{2, 1}}, {{1, -2}}, {{0, 1}}}), interval_side({{{0, 1}}, {{1, 1}}, {{2, 1}}})}, 3,
                {{1}, {1}}, control);
  ASSERT_LE(game.solve(1, 1e-9, control), 1e-9);
  EXPECT_NEAR(game.multipliers(Role::Minimizer)[3], 1, 1e-8);
  EXPECT_NEAR(game.side(Role::Maximizer).cells()[0]->values()[2], 1, 1e-8);
  EXPECT_NEAR(game.side(Role::Minimizer).cells()[0]->values()[2], 0, 1e-8);
}

TEST(Cells, BasicSharesKeepTheSumOfColumnsOfAnySize) {
  Dice dice(1);
  Matrix columns(6, 40);
  for (int j = 0; j < 40; ++j) {
    for (int i = 0; i < 5; ++i) columns(i, j) = dice.between(-9, 9) * (j < 2 ? 1 : 1e-9);
    columns(5, j) = columns(0, j);
  }
  const Vector shares = basic_shares(columns, 2, Control());
  EXPECT_LE(std::ranges::count_if(shares, [](double share) { return share != 0; }), 7);
  EXPECT_GE(std::ranges::min(shares), 0);
  const Vector before = product(columns, Vector(40, 1));
  const Vector after = product(columns, shares);
  for (int i = 0; i < 6; ++i) EXPECT_NEAR(after[i], before[i], 1e-12);
}

TEST(Cells, AFactoredMatrixApproachesTheProjectionAndStaysNonnegative) {
  FactoredMatrix matrix(from_columns({{1, 0.5}, {0.25, 1}, {0.5, 0.5}}, 2));
  Matrix target;
  for (int step = 0; step < 200; ++step) {
    target = from_columns({{2, -1}, {-1, 3}}, 2);
    matrix.project(target, Control());
  }
  EXPECT_GE(std::ranges::min(matrix.factor().values()), 0);
  EXPECT_NEAR(target(0, 0), 2, 1e-3);
  EXPECT_NEAR(target(0, 1), 0, 1e-3);
  EXPECT_NEAR(target(1, 1), 3, 1e-3);
}

}  // namespace
}  // namespace motzkin::cells
