#include "random_problems.hpp"

#include <algorithm>

#include "base/support/count.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::sdp {

Shape RandomProblems::shape() {
  Shape shape{.variables = 3 + below(12), .inequalities = below(12), .equalities = below(3)};
  for (int b = below(3); b >= 0; --b) shape.blocks.push_back(3 + below(8));
  shape.coupled = 1 + below(shape.variables);
  shape.free = below(shape.equalities + 1);
  return shape;
}

std::pair<int, int> RandomProblems::range_within(int variables, int window) {
  if (window == 0) return {0, variables};
  const int first = below(variables - window + 1);
  return {first, first + window};
}

Affine RandomProblems::row_through(const Vector& point, std::pair<int, int> range, double density) {
  Affine row;
  for (int i = range.first; i < range.second; ++i) {
    if (chance(density)) row.terms.push_back({i, number()});
  }
  row.constant = -row.evaluate(point);
  return row;
}

void RandomProblems::plant_block(int size, const Shape& shape, const Vector& point, Side& side) {
  Matrix symmetric(size, size);
  for_lower_triangle(size, [&](int i, int j) { symmetric(i, j) = symmetric(j, i) = number(); });
  const Matrix basis = symmetric_eigen(symmetric).vectors;
  const int slack_rank = below(size + 1);
  const auto range = range_within(shape.variables - shape.free, shape.window);
  Block& block = side.blocks.emplace_back(Block{size, {}});
  for_lower_triangle(size, [&](int i, int j) {
    double slack = 0;
    double dual = 0;
    for (int k = 0; k < size; ++k) (k < slack_rank ? slack : dual) += basis(i, k) * basis(j, k);
    const Affine cell = row_through(point, range, shape.density);
    block.entries.push_back({constant_term, i, j, slack + cell.constant});
    for (const Term& term : cell.terms) {
      block.entries.push_back({term.variable, j, i, term.coefficient});
      side.cost[term.variable] += (i == j ? 1 : 2) * dual * term.coefficient;
    }
  });
}

Side RandomProblems::planted_side(const Shape& shape, Vector& point) {
  Side side;
  side.add_variables(shape.variables);
  for (int i = 0; i < shape.variables; ++i) point.push_back(number());
  for (const int size : shape.blocks) plant_block(size, shape, point, side);
  const auto add_dual = [&](const Affine& row, double dual) {
    for (const Term& term : row.terms) side.cost[term.variable] += dual * term.coefficient;
  };
  for (int r = 0; r < shape.inequalities; ++r) {
    Affine& row = side.inequalities.emplace_back(
        row_through(point, range_within(shape.variables - shape.free, shape.window), shape.density));
    if (chance(0.3)) {
      add_dual(row, 1.5 + number());
    } else {
      row.constant += 1.5 + number();
    }
  }
  for (int r = 0; r < shape.equalities; ++r) {
    add_dual(side.equalities.emplace_back(row_through(point, range_within(shape.variables, shape.window), 0.8)),
             number());
  }
  return side;
}

std::vector<int> RandomProblems::some_of(int variables, int number) {
  std::vector<int> chosen = all_indices(variables);
  std::shuffle(chosen.begin(), chosen.end(), engine_);
  chosen.resize(number);
  return chosen;
}

Planted RandomProblems::with_optimum(const PerRole<Shape>& shapes) {
  Problem problem;
  PerRole<Vector> points;
  PerRole<std::vector<int>> coupled;
  for (const Role role : both_roles) {
    problem.sides[role] = planted_side(shapes[role], points[role]);
    coupled[role] = some_of(shapes[role].variables, shapes[role].coupled);
  }
  problem.offset = number();
  double value = problem.offset;
  for (const int z : coupled.minimizer) {
    for (const int y : coupled.maximizer) {
      if (shapes.minimizer.window > 0 && std::abs(y - z) > shapes.minimizer.window) continue;
      const double entry = number();
      problem.coupling.push_back({{y, z}, entry});
      problem.sides.maximizer.cost[y] += entry * points.minimizer[z];
      problem.sides.minimizer.cost[z] -= entry * points.maximizer[y];
      value += entry * points.maximizer[y] * points.minimizer[z];
    }
  }
  for (const Role role : both_roles) value += cost_sign(role) * dot(problem.sides[role].cost, points[role]);
  return {std::move(problem), value};
}

Problem RandomProblems::infeasible(const Shape& shape) {
  Problem problem = with_optimum({{}, shape}).problem;
  Side& side = problem.sides.minimizer;
  Affine last{{}, -1};  // -1 less the traces, which are nonnegative
  for (const Block& block : side.blocks) {
    for (const auto& [variable, row, column, value] : block.entries) {
      if (row != column) continue;
      last.add_multiple(-value, variable == constant_term ? Affine{{}, 1} : Affine{{{variable, 1}}, 0});
    }
  }
  for (const Affine& row : side.equalities) last.add_multiple(number(), row);
  side.inequalities.push_back(std::move(last));
  return problem;
}

Problem RandomProblems::unbounded(const Shape& shape) {
  Problem problem = with_optimum({{}, shape}).problem;
  Side& side = problem.sides.minimizer;
  const int variable = side.add_variables(1);
  side.cost[variable] = -1;
  for (Block& block : side.blocks) {
    for (int i = 0; i < block.size; ++i) block.entries.push_back({variable, i, i, 1.5 + number()});
  }
  return problem;
}

}  // namespace motzkin::sdp
