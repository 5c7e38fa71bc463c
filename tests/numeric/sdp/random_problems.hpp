#pragma once

#include <random>
#include <utility>
#include <vector>

#include "numeric/sdp/problem.hpp"

// Seeded problems whose answer is known by construction.
namespace motzkin::sdp {

struct Shape {
  int variables = 0;
  std::vector<int> blocks;
  int inequalities = 0;
  int equalities = 0;
  int coupled = 0;
  int free = 0;  ///< so many of the variables are in no block and no inequality
  double density = 0.4;
  int window = 0;  ///< if positive, each block, row and coupled variable meets only so many variables in a run
};

struct Planted {
  Problem problem;
  double value = 0;
};

class RandomProblems {
 public:
  explicit RandomProblems(unsigned seed) : engine_(seed) {}

  Shape shape();
  /// Draws a saddle point with complementary slacks and duals, and then the constants and costs that it fits.
  Planted with_optimum(const PerRole<Shape>& shapes);
  /// A minimizer whose constraints have a combination that reads 0 >= 1.
  Problem infeasible(const Shape& shape);
  /// A feasible minimizer with one more variable, which only adds to the slacks and lowers the cost.
  Problem unbounded(const Shape& shape);

 private:
  double number() { return std::uniform_real_distribution<double>(-1, 1)(engine_); }
  int below(int bound) { return std::uniform_int_distribution<int>(0, bound - 1)(engine_); }
  bool chance(double probability) { return std::bernoulli_distribution(probability)(engine_); }

  Affine row_through(const Vector& point, std::pair<int, int> range, double density);
  std::pair<int, int> range_within(int variables, int window);
  std::vector<int> some_of(int variables, int number);
  Side planted_side(const Shape& shape, Vector& point);
  void plant_block(int size, const Shape& shape, const Vector& point, Side& side);

  std::mt19937 engine_;
};

}  // namespace motzkin::sdp
