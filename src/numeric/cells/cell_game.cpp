#include "numeric/cells/cell_game.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "base/support/count.hpp"
#include "numeric/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::cells {
namespace {

void solve_cholesky(const Matrix& factor, Vector& x) {
  const int n = count(x);
  for (int j = 0; j < n; ++j) {
    x[j] /= factor(j, j);
    add_scaled(n - j - 1, -x[j], factor.column(j) + j + 1, x.data() + j + 1);
  }
  for (int j = n - 1; j >= 0; --j)
    x[j] = (x[j] - dot(n - j - 1, factor.column(j) + j + 1, x.data() + j + 1)) / factor(j, j);
}

}  // namespace

CellGame::CellGame(PerRole<Side> sides, int coupled, PerRole<Vector> targets, const Control& control)
    : sides_(std::move(sides)), coupled_(coupled), targets_(std::move(targets)) {
  constexpr double matrices = 8;  // with those in the moments, which can be four times as large
  const double order = std::max(sides_.maximizer.features(), sides_.minimizer.features());
  control.require_memory(matrices * sizeof(double) * order * order, "the Newton system of the oracle method");
  for (const Role role : both_roles) {
    const int features = sides_[role].features();
    targets_[role].insert(targets_[role].begin(), coupled, 0);
    multipliers_[role] = multiplier_steps_[role] = Vector(features);
    factors_[role] = Matrix(features, features);
  }
  inverse_ = scratch_ = factors_.minimizer;
}

template <class Visit>
void CellGame::for_each_cell(Visit visit) const {
  for (const Role role : both_roles) {
    for (const std::unique_ptr<Cell>& cell : sides_[role].cells()) visit(*cell);
  }
}

template <class Visit>
void CellGame::visit_costs(Role role, Visit visit) {
  sides_[role].distribute(multipliers_[role], [&](Cell& cell, Vector& costs) {
    for (double& cost : costs) cost = -cost;
    costs[0] += cell.mass_cost;
    visit(cell, costs);
  });
}

void CellGame::loosen(double cost_error, double widening) {
  PerRole<double> usual_mass;
  for (const Role role : both_roles) {
    // The square of the sum of the roots over the sum is about the number of cells in use.
    double total = 0;
    double roots = 0;
    for (const std::unique_ptr<Cell>& cell : sides_[role].cells()) {
      total += std::abs(cell->values()[0]);
      roots += std::sqrt(std::abs(cell->values()[0]));
    }
    usual_mass[role] = total > 0 ? total * total / (roots * roots) : 1.0 / (1 + count(sides_[role].cells()));
  }
  const double product = widening * cost_error * std::min(usual_mass.maximizer, usual_mass.minimizer);
  for (const Role role : both_roles) {
    const double ratio = usual_mass[role] / std::max(tuning::usual_cost, cost_error);
    visit_costs(role, [&](Cell& cell, const Vector& costs) { cell.centre(costs, product, ratio); });
  }
}

PerRole<Vector> CellGame::residuals(double length) const {
  PerRole<Vector> residual = targets_;
  for (const Role role : both_roles) {
    const Role other = opponent(role);
    const Vector image = sides_[role].image(length);
    add_scaled(count(image), -1, image.data(), residual[role].data());
    for (int f = 0; f < coupled_; ++f)
      residual[role][f] += cost_sign(role) * (multipliers_[other][f] + length * multiplier_steps_[other][f]);
  }
  return residual;
}

double CellGame::complementarity(double length) const {
  double sum = 0;
  for_each_cell([&](const Cell& cell) { sum += cell.complementarity(length); });
  return sum;
}

/// Returns the largest residual.
double CellGame::linearise() {
  const PerRole<Vector> residual = residuals(0);
  double largest = 0;
  for (const Role role : both_roles) {
    largest = std::max(largest, largest_magnitude(residual[role]));
    visit_costs(role, [&](Cell& cell, const Vector& costs) { largest = std::max(largest, cell.linearise(costs)); });
  }
  return largest;
}

bool CellGame::factor(const Control& control) {
  for (const Role role : {Role::Minimizer, Role::Maximizer}) {
    Matrix& normal = factors_[role];
    const int n = normal.rows();
    sides_[role].form_normal_matrix(normal, control);
    for (int j = 0; j < coupled_ && role == Role::Maximizer; ++j)
      add_scaled(coupled_ - j, 1, &inverse_(j, j), &normal(j, j));
    for (int j = 0; j < n; ++j) normal(j, j) += tuning::proximal_weight + pivot_share_ * normal(j, j);
    if (!cholesky(n, n, view(normal), &control)) return false;
    if (role == Role::Minimizer) invert_from_cholesky(n, read(normal), view(scratch_), view(inverse_));
    control.check();
  }
  return true;
}

void CellGame::solve_factored(PerRole<Vector>& right_side) const {
  Vector eliminated = right_side.minimizer;
  solve_cholesky(factors_.minimizer, eliminated);
  add_scaled(coupled_, -1, eliminated.data(), right_side.maximizer.data());
  solve_cholesky(factors_.maximizer, right_side.maximizer);
  add_scaled(coupled_, 1, right_side.maximizer.data(), right_side.minimizer.data());
  solve_cholesky(factors_.minimizer, right_side.minimizer);
}

void CellGame::find_step(double product, double correction) {
  for_each_cell([&](Cell& cell) { cell.aim(product, correction); });
  for (const Role role : both_roles) std::ranges::fill(multiplier_steps_[role], 0);
  for (int pass = 0; pass <= (product > 0 ? tuning::refinements : 0); ++pass) {
    PerRole<Vector> change = residuals(1);
    solve_factored(change);
    for (const Role role : both_roles) {
      add_scaled(count(change[role]), 1, change[role].data(), multiplier_steps_[role].data());
      sides_[role].distribute(change[role], [](Cell& cell, const Vector& fall) { cell.lower_costs(fall); });
    }
  }
}

double CellGame::longest_step(double most) const {
  constexpr double shortest = 1e-6;
  double length = most;
  for_each_cell([&](Cell& cell) {
    while (length > 0 && !cell.allows(length)) length = length < shortest ? 0 : length * tuning::step_resolution;
  });
  return length;
}

double CellGame::solve(double cost_error, double tolerance, const Control& control) {
  loosen(cost_error, 1);
  int loosenings = 0;
  int degree = 0;
  for_each_cell([&](const Cell& cell) { degree += cell.degree(); });
  const double effort = factor_effort({sides_.maximizer.features(), sides_.minimizer.features()}) +
                        sides_.maximizer.step_effort() + sides_.minimizer.step_effort();
  pivot_share_ = tuning::least_pivot_share;
  double least_error = HUGE_VAL;
  double least_residual = HUGE_VAL;
  for (int step = 0, idle = 0;; ++step) {
    control.check();
    const double residual = linearise();
    const double gap = complementarity(0);
    const double error = std::max(gap, residual);
    const bool gains = error < (1 - tuning::least_gain) * least_error ||
                       (residual > tolerance && residual < (1 - tuning::least_gain) * least_residual);
    idle = gains ? 0 : idle + 1;
    least_error = gains ? error : least_error;
    least_residual = std::min(least_residual, residual);
    if (!(error > tolerance) || idle == tuning::most_idle_steps || step == tuning::most_steps) return error;

    for (control.spend(effort); !factor(control); control.spend(effort)) {
      pivot_share_ *= tuning::pivot_share_growth;
      if (pivot_share_ > tuning::largest_pivot_share) return error;
    }
    find_step(0, 0);
    const double reach = longest_step(1);
    const double share = std::min(1.0, complementarity(reach) / gap);
    // A gap far below the tolerance would only cost precision, and leave the prices less central.
    find_step(std::max(share * share * gap, tolerance / 4) / degree,
              std::min(1.0, std::pow(tuning::correction_per_reach * reach, 2)));
    const double length = tuning::to_boundary * longest_step(1 / tuning::to_boundary);
    if (length < tuning::shortest_step && residual > tolerance && step < tuning::steps_of_start &&
        loosenings < tuning::most_loosenings) {
      loosen(cost_error, std::pow(tuning::loosening, ++loosenings));
      std::tie(step, idle, least_error, least_residual) = std::tuple(-1, 0, HUGE_VAL, HUGE_VAL);
      continue;
    }
    if (length == 0) return error;
    for_each_cell([&](Cell& cell) { cell.advance(length); });
    for (const Role role : both_roles)
      add_scaled(count(multipliers_[role]), length, multiplier_steps_[role].data(), multipliers_[role].data());
  }
}

double CellGame::factor_effort(const PerRole<int>& features) {
  return tuning::dense_effort_per_multiplication *
         (std::pow(features.maximizer, 3) / 6 + std::pow(features.minimizer, 3) / 2);
}

}  // namespace motzkin::cells
