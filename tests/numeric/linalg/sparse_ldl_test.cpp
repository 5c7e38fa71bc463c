#include "numeric/linalg/sparse_ldl.hpp"

#include <gtest/gtest.h>

#include <random>

#include "base/support/count.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin {
namespace {

/// A matrix with random signs and entries, made quasi-definite by a dominant diagonal that is spread over repeats.
class QuasiDefinite {
 public:
  QuasiDefinite(int order, unsigned seed) : engine_(seed) {
    for (int row = 0; row < order; ++row) {
      signs.push_back(pick(2) == 0 ? 1 : -1);
      add(row, row, signs[row]);
    }
  }

  int pick(int choices) { return static_cast<int>(engine_() % choices); }

  void join(int row, int column) {
    if (row == column) return;
    const double value = std::uniform_real_distribution<double>(-1, 1)(engine_);
    add(row, column, value);
    for (const int end : {row, column}) add(end, end, signs[end] * std::abs(value));
  }

  void expect_solved() {
    const Control control;
    SparseLdl ldl(places, signs, control);
    for (int round = 0; round < 2; ++round) {
      for (double& value : values) value *= 2;
      EXPECT_EQ(ldl.factor(values, 1e-12, 1, control), 0);
      Vector residual(signs.size());
      for (double& entry : residual) entry = pick(19) - 9;
      Vector x = residual;
      ldl.solve(x);
      for (int k = 0; k < count(places); ++k) {
        const auto [row, column] = places[k];
        residual[row] -= values[k] * x[column];
        if (row != column) residual[column] -= values[k] * x[row];
      }
      EXPECT_LT(largest_magnitude(residual), 1e-10);
    }
  }

  std::vector<SparseLdl::Place> places;
  std::vector<int> signs;
  Vector values;

 private:
  void add(int row, int column, double value) {
    places.push_back({row, column});
    values.push_back(value);
  }

  std::mt19937 engine_;
};

TEST(SparseLdl, SolvesRandomPatternsOfEveryDensity) {
  for (const int order : {0, 1, 2, 7, 40, 300}) {
    for (const int per_row : {0, 1, 2, 5, 200}) {
      QuasiDefinite matrix(order, order + per_row);
      for (int k = 0; k < order * per_row; ++k) matrix.join(matrix.pick(order), matrix.pick(order));
      matrix.expect_solved();
    }
  }
}

TEST(SparseLdl, KeepsAChainWithDenseRowsSparse) {
  constexpr int order = 5000;
  QuasiDefinite matrix(order, 1);
  for (int row = 3; row < order; ++row) {
    for (const int column : {0, 1, row - 1}) matrix.join(row, column);
  }
  matrix.expect_solved();
  EXPECT_LT(SparseLdl(matrix.places, matrix.signs, Control()).effort(), 0.01);
}

TEST(SparseLdl, SolvesManyRowsThatShareTheirColumns) {
  QuasiDefinite matrix(500, 2);
  for (int row = 150; row < 500; ++row) {
    for (int column = row % 2; column < 150; ++column) matrix.join(column, row);
  }
  matrix.expect_solved();
}

TEST(SparseLdl, ReplacesPivotsThatAreSmallOrOfTheWrongSign) {
  const Control control;
  SparseLdl ldl({{0, 0}, {1, 1}, {3, 3}}, {1, -1, -1, 1}, control);
  EXPECT_EQ(ldl.factor({2, 5, 1e-9}, 1e-8, 4, control), 3);
  Vector x{8, 8, 8, 8};
  ldl.solve(x);
  EXPECT_EQ(x, (Vector{4, -2, -2, 2}));
}

TEST(SparseLdl, RefusesAFactorPastTheMemoryBudget) {
  QuasiDefinite matrix(3000, 3);
  for (int k = 0; k < 30000; ++k) matrix.join(matrix.pick(3000), matrix.pick(3000));
  Options options;
  options.memory_limit = 1e6;
  EXPECT_THROW(SparseLdl(matrix.places, matrix.signs, Control(options)), Stopped);
}

}  // namespace
}  // namespace motzkin
