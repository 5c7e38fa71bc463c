#include "numeric/cells/factored_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/support/count.hpp"
#include "numeric/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::cells {

void FactoredMatrix::project(Matrix& target, const Control& control) {
  const int order = factor_.rows();
  Matrix rest = target;
  add_product(order, order, factor_.columns(), -1, read(factor_), Op::Plain, read(factor_), Op::Transposed, view(rest));
  const double rest_size = std::sqrt(dot(rest.values(), rest.values()) / order);
  const double least_square = tuning::lightest_column * rest_size;
  Vector next(order);
  std::vector<int> support;
  double entries = 0;
  for (int sweep = 0; sweep < tuning::factor_sweeps; ++sweep) {
    control.check();
    for (int a = 0; a < factor_.columns(); ++a) {
      double* column = factor_.column(a);
      std::ranges::fill(next, 0);
      for (int j = 0; j < order; ++j) {
        if (column[j] != 0) add_scaled(order, column[j], rest.column(j), next.data());
      }
      const double square = dot(order, column, column);
      const double length = 1 / (tuning::column_damping * square + tuning::rest_damping * rest_size);
      for (int i = 0; i < order; ++i) next[i] = std::max(0.0, column[i] + length * next[i]);
      const double next_square = dot(next, next);
      if (!(next_square > 0)) continue;
      const double stretch = std::sqrt(std::max(1.0, least_square / next_square));
      support.clear();
      for (int i = 0; i < order; ++i) {
        next[i] *= stretch;
        if (next[i] != 0 || column[i] != 0) support.push_back(i);
      }
      for (const int j : support) {
        double* entry = rest.column(j);
        for (const int i : support) entry[i] += column[i] * column[j] - next[i] * next[j];
      }
      std::ranges::copy(next, column);
      entries += count(support);
    }
  }
  add_scaled(order * order, -1, rest.data(), target.data());
  control.spend(tuning::projection_effort(order, factor_.columns(), entries));
}

/// Two columns a and b become the principal vector of a a' + b b', which loses the smaller eigenvalue.
void FactoredMatrix::take_in(const std::vector<Vector>& directions) {
  const int order = factor_.rows();
  const Matrix gram = product(factor_, factor_, Op::Transposed, Op::Plain);
  std::vector<std::tuple<double, int, int>> pairs;
  for (int b = 0; b < gram.rows(); ++b) {
    for (int a = 0; a < b; ++a)
      pairs.emplace_back((gram(a, a) + gram(b, b) - std::hypot(gram(a, a) - gram(b, b), 2 * gram(a, b))) / 2, a, b);
  }
  std::ranges::sort(pairs);
  std::vector<bool> is_changed(gram.rows());
  auto direction = directions.begin();
  for (const auto& [loss, a, b] : pairs) {
    if (direction == directions.end()) break;
    if (is_changed[a] || is_changed[b]) continue;
    is_changed[a] = is_changed[b] = true;
    const double angle = std::atan2(2 * gram(a, b), gram(a, a) - gram(b, b)) / 2;
    const double length = std::sqrt(tuning::lightest_column * (gram(a, a) + gram(b, b)) / dot(*direction, *direction));
    for (int i = 0; i < order; ++i) {
      factor_(i, a) = std::cos(angle) * factor_(i, a) + std::sin(angle) * factor_(i, b);
      factor_(i, b) = length * (*direction)[i];
    }
    ++direction;
  }
}

}  // namespace motzkin::cells
