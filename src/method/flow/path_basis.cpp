#include "method/flow/path_basis.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "method/flow/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::flow {
namespace {

double sum_over(const Network::Path& path, const Vector& values) {
  double sum = 0;
  for (const int cell : path.cells) sum += values[cell];
  return sum;
}

}  // namespace

PathBasis::PathBasis(const Network& network, const Vector& probabilities) : network_(network) {
  for (const double probability : probabilities)
    importance_.push_back(probability > tuning::least_probability ? 1 / probability : 0);
}

Vector PathBasis::error(const Vector& weights, const Vector& target) const {
  Vector error(target.size());
  for (int p = 0; p < count(paths_); ++p) {
    for (const int cell : paths_[p].cells) error[cell] += weights[p];
  }
  for (int cell = 0; cell < count(error); ++cell) error[cell] = importance_[cell] * (error[cell] - target[cell]);
  return error;
}

void PathBasis::forward_solve(Vector& values) const {
  for (int p = 0; p < count(paths_); ++p)
    values[p] = (values[p] - dot(p, factor_[p].data(), values.data())) / factor_[p][p];
}

Vector PathBasis::step_for(const Vector& error) const {
  Vector step;
  for (const Network::Path& path : paths_) step.push_back(-sum_over(path, error));
  forward_solve(step);
  for (int p = count(paths_) - 1; p >= 0; --p) {
    step[p] /= factor_[p][p];
    add_scaled(p, -step[p], factor_[p].data(), step.data());
  }
  return step;
}

bool PathBasis::add_best_path(const Vector& error, double least_gain, const Control& control) {
  control.check();
  control.spend(tuning::path_effort(count(network_.arcs()), count(paths_), network_.stages()));
  Network::Path path = network_.shortest_path(error);
  if (-path.cost <= least_gain) return false;
  Vector column(importance_.size());
  for (const int cell : path.cells) column[cell] = importance_[cell];
  Vector row;
  for (const Network::Path& other : paths_) row.push_back(sum_over(other, column));
  forward_solve(row);
  const double length = sum_over(path, column);
  const double rest = length - dot(row, row);
  if (rest <= tuning::dependent_path * length) return false;
  row.push_back(std::sqrt(rest));
  factor_.push_back(std::move(row));
  paths_.push_back(std::move(path));
  return true;
}

void PathBasis::remove(int path) {
  paths_.erase(paths_.begin() + path);
  factor_.erase(factor_.begin() + path);
  // Givens rotations make the factor triangular again. Each row takes those of the rows before it, and then sets its
  // own.
  std::vector<std::pair<double, double>> rotations;
  for (int p = path; p < count(factor_); ++p) {
    Vector& row = factor_[p];
    double carried = row[path];
    for (int k = path; k < p; ++k) {
      const auto [cosine, sine] = rotations[k - path];
      row[k] = cosine * carried + sine * row[k + 1];
      carried = cosine * row[k + 1] - sine * carried;
    }
    row[p] = std::hypot(carried, row[p + 1]);
    rotations.emplace_back(carried / row[p], row[p + 1] / row[p]);
    row.pop_back();
  }
}

}  // namespace motzkin::flow
