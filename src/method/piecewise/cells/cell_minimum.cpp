#include "method/piecewise/cells/cell_minimum.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::piecewise {
namespace {

/// constant + slopes . v + v' hessian v / 2
struct DenseQuadratic {
  DenseQuadratic(const Quadratic& quadratic, int size) : slopes(size), hessian(size, size) {
    for (const auto& [variable, row, column, value] : quadratic) {
      if (column == 0) {
        (row == 0 ? constant : slopes[row - 1]) += value;
        continue;
      }
      hessian(row - 1, column - 1) += value;
      hessian(column - 1, row - 1) += value;
      is_separable = is_separable && row == column;
    }
  }

  Vector gradient(const Vector& point) const {
    Vector sum = slopes;
    for (int j = 0; j < count(point); ++j) {
      for (int i = 0; i < count(point); ++i) sum[i] += hessian(i, j) * point[j];
    }
    return sum;
  }

  double constant = 0;
  Vector slopes;
  Matrix hessian;
  bool is_separable = true;
};

double least_on_line(double curvature, double slope, double lower, double upper) {
  const auto at = [&](double v) {
    if (std::isfinite(v)) return (curvature * v / 2 + slope) * v;
    return curvature < 0 || slope * v < 0 ? -HUGE_VAL : slope == 0 ? 0 : HUGE_VAL;
  };
  return curvature > 0 ? at(std::min(std::max(-slope / curvature, lower), upper)) : std::min(at(lower), at(upper));
}

/// The primal active-set method.
std::optional<CellMinimum> minimum_in_box(const FloatCell& cell, const DenseQuadratic& cost) {
  const int size = cell.size();
  Vector point(size);
  for (int v = 0; v < size; ++v) point[v] = std::min(std::max(0.0, cell.lower[v]), cell.upper[v]);
  std::vector<int> free = all_indices(size);
  for (int round = 0; round < 4 * size + 10; ++round) {
    Vector gradient = cost.gradient(point);
    Matrix hessian(count(free), count(free));
    Vector descent;
    for (int j = 0; j < count(free); ++j) {
      descent.push_back(-gradient[free[j]]);
      for (int i = 0; i < count(free); ++i) hessian(i, j) = cost.hessian(free[i], free[j]);
    }
    const std::optional<Vector> step = solve_definite(std::move(hessian), std::move(descent));
    if (!step) return std::nullopt;
    const auto end_of = [&](int i) { return (*step)[i] > 0 ? cell.upper[free[i]] : cell.lower[free[i]]; };
    double length = 1;
    int blocking = -1;
    for (int i = 0; i < count(free); ++i) {
      const double room = (*step)[i] == 0 ? 1 : (end_of(i) - point[free[i]]) / (*step)[i];
      if (room < length) std::tie(length, blocking) = std::pair(room, i);
    }
    for (int i = 0; i < count(free); ++i)
      point[free[i]] = i == blocking ? end_of(i) : point[free[i]] + length * (*step)[i];
    if (blocking >= 0) {
      free.erase(free.begin() + blocking);
      continue;
    }
    gradient = cost.gradient(point);
    CellMinimum minimum{cost.constant + (dot(gradient, point) + dot(cost.slopes, point)) / 2};
    const int were_free = count(free);
    for (int v = 0; v < size && count(free) == were_free; ++v) {
      if (std::ranges::find(free, v) != free.end()) continue;
      const bool is_upper = gradient[v] < 0;
      if (point[v] != (is_upper ? cell.upper[v] : cell.lower[v])) free.push_back(v);
      minimum.multipliers.multiples.push_back(
          {cell.end_factor(v, is_upper), -1, std::abs(gradient[v]) / cell.spreads[v]});
    }
    if (count(free) == were_free) return minimum;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Vector> solve_definite(Matrix matrix, Vector right_side) {
  const int size = matrix.rows();
  for (int j = 0; j < size; ++j) {
    if (!(matrix(j, j) > 0)) return std::nullopt;
    for (int k = j + 1; k < size; ++k) {
      const double factor = matrix(k, j) / matrix(j, j);
      right_side[k] -= factor * right_side[j];
      for (int i = k; i < size; ++i) matrix(i, k) -= factor * matrix(i, j);
    }
  }
  for (int j = size - 1; j >= 0; --j) {
    for (int i = j + 1; i < size; ++i) right_side[j] -= matrix(i, j) * right_side[i];
    right_side[j] /= matrix(j, j);
  }
  return right_side;
}

std::optional<CellMinimum> direct_minimum(const FloatCell& cell, const Control& control) {
  control.spend(cell_tuning::effort_per_entry * count(cell.cost));
  if (cell.is_empty()) return CellMinimum{HUGE_VAL};
  if (!cell.has_only_ranges()) return std::nullopt;
  const DenseQuadratic cost(cell.cost, cell.size());
  if (!cost.is_separable) return minimum_in_box(cell, cost);
  CellMinimum minimum{cost.constant};
  for (int v = 0; v < cell.size(); ++v)
    minimum.least += least_on_line(cost.hessian(v, v), cost.slopes[v], cell.lower[v], cell.upper[v]);
  return minimum;
}

CellMinimum minimum_of(const FloatCell& cell, bool with_products, const Control& control) {
  if (std::optional<CellMinimum> minimum = direct_minimum(cell, control)) return *std::move(minimum);
  ConicProgram program;
  const CellDual dual(cell, with_products, program);
  const ConicProgram::Solution solution = program.solve(dual.value(), std::nullopt, HUGE_VAL, 1, control);
  if (!(solution.error < cell_tuning::useless_error)) return {};
  return {solution.objective, dual.multipliers(solution)};
}

}  // namespace motzkin::piecewise
