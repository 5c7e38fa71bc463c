#include "method/piecewise/cells/spread.hpp"

#include <random>

#include "base/support/count.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::piecewise {
namespace {

/// Each linear factor on these variables alone: its value at the mean, and its slope along each axis.
std::vector<Vector> walls_of(const FloatCell& cell, const std::vector<int>& variables, const Vector& mean,
                             const std::vector<Vector>& axes) {
  std::vector<int> factors = all_indices(count(cell.conditions));
  for (const int v : variables) {
    if (std::isfinite(cell.lower[v])) factors.push_back(cell.end_factor(v, false));
    if (std::isfinite(cell.upper[v])) factors.push_back(cell.end_factor(v, true));
  }
  std::vector<Vector> walls;
  for (const int index : factors) {
    const Quadratic factor = cell.factor(index);
    const auto is_own = [&](const sdp::Entry& entry) {
      return entry.row == 0 || std::ranges::binary_search(variables, entry.row - 1);
    };
    if (!is_linear(factor) || !std::ranges::all_of(factor, is_own) ||
        (index < count(cell.conditions) && cell.conditions[index].equality))
      continue;
    Vector& wall = walls.emplace_back(axes.size() + 1);
    for (const sdp::Entry& entry : factor) {
      const auto i = std::ranges::lower_bound(variables, entry.row - 1) - variables.begin();
      wall[0] += entry.value * (entry.row == 0 ? 1 : mean[i]);
      for (int k = 0; k < count(axes) && entry.row > 0; ++k) wall[k + 1] += entry.value * axes[k][i];
    }
  }
  return walls;
}

/// Two points on each axis. Each column is the root of a weight times (1, the point along the axes).
std::optional<Matrix> pairs_on_axes(const std::vector<Vector>& walls, int axes, bool must_fit) {
  Matrix columns(axes + 1, 2 * axes);
  for (int k = 1; k <= axes; ++k) {
    std::array<double, 2> room{cell_tuning::far_distance, cell_tuning::far_distance};  // below and above
    for (const Vector& wall : walls) {
      double& side = room.at(wall[k] < 0 ? 1 : 0);
      if (wall[k] != 0) side = std::min(side, std::max(wall[0], 0.0) / std::abs(wall[k]));
    }
    const double variance = axes;
    if (room[0] * room[1] < variance && must_fit) return std::nullopt;
    // The near point has the weight, and so keeps to its wall.
    const int near = room[0] <= room[1] ? 0 : 1;
    const double inner = std::max(std::min(std::sqrt(variance), room.at(near)), variance / cell_tuning::far_distance);
    const std::array<double, 2> distances{inner, variance / inner};
    for (int i = 0; i < 2; ++i) {
      const double root = std::sqrt(distances.at(1 - i) / (distances[0] + distances[1]) / axes);
      columns(0, 2 * k - 2 + i) = root;
      columns(k, 2 * k - 2 + i) = root * distances.at(i) * (i == near ? -1 : 1);
    }
  }
  return columns;
}

/// The nearest matrix with orthonormal rows.
Matrix polar_factor(const Matrix& matrix) {
  const Spectrum spectrum = symmetric_eigen(product(matrix, matrix, Op::Plain, Op::Transposed));
  Matrix turned = product(spectrum.vectors, matrix, Op::Transposed);
  for (int j = 0; j < turned.columns(); ++j) {
    for (int i = 0; i < turned.rows(); ++i)
      turned(i, j) /= std::sqrt(std::max(spectrum.values[i], cell_tuning::cancellation * spectrum.values[0]));
  }
  return product(spectrum.vectors, turned);
}

/// Any columns with orthonormal rows have the right moments. Alternating projections turn them until each lies within
/// the walls, as Groetzner and Duer factor a completely positive matrix.
Matrix turned_into_walls(std::vector<Vector> walls, int axes, const Control& control) {
  walls.emplace_back(axes + 1)[0] = 1;
  for (Vector& wall : walls) {
    const double length = std::sqrt(dot(wall, wall));
    for (double& entry : wall) entry = length > 0 ? entry / length : 0;
  }
  const Matrix normals = from_columns(walls, axes + 1);
  std::mt19937 random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the start only has to be generic
  Matrix columns(axes + 1, 3 * axes + 2);
  for (double& entry : columns.values()) entry = static_cast<double>(random() % 2001) / 1000 - 1;
  for (int j = 0; j < columns.columns(); ++j) columns(0, j) = 1;
  Matrix previous = columns = polar_factor(columns);
  double last_error = HUGE_VAL;
  for (int round = 0, run = 0; round < cell_tuning::most_rotations; ++round, ++run) {
    control.check();
    control.spend(cell_tuning::effort_per_entry * count(columns.values()));
    Matrix ahead = columns;
    for (int e = 0; e < count(ahead.values()); ++e)
      ahead.values()[e] += run / (run + 3.0) * (columns.values()[e] - previous.values()[e]);
    Matrix depths = product(normals, ahead, Op::Transposed);
    for (double& depth : depths.values()) depth = std::min(depth, 0.0);
    const double error = largest_magnitude(depths.values());
    if (error < cell_tuning::rotated_error && run == 0) break;
    if (error < cell_tuning::rotated_error || error > last_error) run = -1;
    last_error = error;
    const Matrix push = product(normals, depths);
    for (int e = 0; e < count(ahead.values()); ++e) ahead.values()[e] -= push.values()[e] * 2 / count(walls);
    previous = std::exchange(columns, polar_factor(ahead));
  }
  return columns;
}

std::vector<WeightedPlace> atoms_of(const Matrix& columns, const Vector& mean, const std::vector<Vector>& axes) {
  std::vector<WeightedPlace> atoms;
  for (int j = 0; j < columns.columns(); ++j) {
    const Vector column(columns.column(j), columns.column(j) + columns.rows());
    const double root = std::max(column[0], std::sqrt(dot(column, column)) / cell_tuning::far_distance);
    if (!(root > 0)) continue;
    WeightedPlace& atom = atoms.emplace_back(WeightedPlace{root * root, mean});
    for (int k = 0; k < count(axes); ++k) {
      for (int i = 0; i < count(mean); ++i) atom.place[i] += column[k + 1] / root * axes[k][i];
    }
  }
  return atoms;
}

}  // namespace

std::vector<WeightedPlace> atoms_with_moments(const FloatCell& cell, const std::vector<int>& variables,
                                              const Vector& mean, Matrix covariance, double noise,
                                              const Control& control) {
  const int size = count(variables);
  const Spectrum spectrum =
      size == 1 ? Spectrum{covariance.values(), from_columns({{1}}, 1)} : symmetric_eigen(std::move(covariance));
  std::vector<Vector> axes;
  for (int k = 0; k < size && spectrum.values[k] > noise; ++k) {
    Vector& axis = axes.emplace_back(spectrum.vectors.column(k), spectrum.vectors.column(k) + size);
    for (double& entry : axis) entry *= std::sqrt(spectrum.values[k]);
  }
  if (axes.empty()) return {{1, mean}};
  const std::vector<Vector> walls = walls_of(cell, variables, mean, axes);
  const std::optional<Matrix> pairs = pairs_on_axes(walls, count(axes), axes.size() > 1);
  return atoms_of(pairs ? *pairs : turned_into_walls(walls, count(axes), control), mean, axes);
}

std::vector<WeightedPlace> atoms_on_line(const FloatCell& cell, const std::vector<int>& variables, const Vector& mean,
                                         Vector axis, double variance) {
  for (double& entry : axis) entry *= std::sqrt(variance);
  const std::optional<Matrix> pair = pairs_on_axes(walls_of(cell, variables, mean, {axis}), 1, true);
  return pair ? atoms_of(*pair, mean, {axis}) : std::vector<WeightedPlace>();
}

}  // namespace motzkin::piecewise
