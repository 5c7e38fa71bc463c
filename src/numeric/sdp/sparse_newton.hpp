#pragma once

#include <omp.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "numeric/linalg/supernodal_factor.hpp"
#include "numeric/sdp/newton.hpp"
#include "numeric/sdp/pivot_rule.hpp"
#include "numeric/sdp/schur_batch.hpp"
#include "numeric/sdp/sparse_plan.hpp"

namespace motzkin::sdp {

/// Solves the Newton equations by L D L' of the matrix that SparsePlan describes.
template <class Real>
class SparseNewton : public NewtonSystem<Real> {
 public:
  SparseNewton(const SparsePlan& plan, const PerRole<SideState<Real>>& states)
      : plan_(plan), states_(states), factor_(*plan.shape), workers_(omp_get_max_threads()) {
    for (const Role role : both_roles) {
      const std::vector<BlockLayout>& blocks = states[role].layout().blocks;
      std::size_t entries = 0;
      for (int b = 0; b < count(blocks); ++b) {
        for (int slot = 0; slot < count(blocks[b].slots); ++slot) {
          if (slot % Batch::width == 0) strips_[role].push_back({b, slot, entries});
          entries += blocks[b].slots.size() - slot;
        }
      }
      of_blocks_[role].resize(entries);
    }
  }

  bool factor(double complementarity, const Control& control) override {
    for (const Role role : both_roles) form_blocks(role, control);
    return shift_.find([&](double shift) {
      assemble(complementarity);
      if (!plan_.links.empty()) matrix_ = factor_.entries();
      PivotRule<Real> rule(plan_.signs, plan_.shape->order(), measure(), shift);
      factor_.factor([&](const auto& column) { return rule.pivot(column.turns, column.entries); }, control);
      return rule.is_sound();
    });
  }

  void solve(PerRole<NewtonVector<Real>>& vectors) const override {
    std::vector<Real> all(plan_.signs.size());
    for (const Role role : both_roles) {
      auto& [variables, equalities] = vectors[role];
      const double sign = -cost_sign(role);
      std::vector<Real> weighted = equalities;
      for (int r = 0; r < count(weighted); ++r) weighted[r] *= weights_[role][r];
      add_row_multiples(states_[role].layout().equalities, weighted, variables);
      add_scaled(count(variables), sign, variables.data(), all.data() + plan_.sides[role].first_variable);
      add_scaled(count(equalities), sign, equalities.data(), all.data() + plan_.sides[role].first_equality);
    }
    solve_and_refine(all);
    for (const Role role : both_roles) {
      auto& [variables, equalities] = vectors[role];
      std::copy_n(all.begin() + plan_.sides[role].first_variable, variables.size(), variables.begin());
      for (int r = 0; r < count(equalities); ++r) equalities[r] = -all[plan_.sides[role].first_equality + r];
    }
  }

 private:
  using Batch = SchurBatch<Real>;

  /// The columns of a block's Schur matrix that are formed at once.
  struct Strip {
    int block;
    int first_slot;
    std::size_t first_entry;  // in of_blocks_
  };

  struct Worker {
    Batch batch;
    std::vector<Real> columns;
  };

  void form_blocks(Role role, const Control& control) {
    const bool is_long = plan_.system_cost > tuning::least_assembly_to_interrupt;
#pragma omp parallel for schedule(dynamic, 4) if (plan_.system_cost > tuning::least_assembly_for_threads)
    for (int s = 0; s < count(strips_[role]); ++s) {
      if (is_long && control.expired()) continue;
      const Strip& strip = strips_[role][s];
      const Cone<Real>& cone = states_[role].cones()[strip.block];
      const int slots = count(cone.block().slots);
      Worker& worker = workers_[omp_get_thread_num()];
      worker.columns.assign(static_cast<std::size_t>(slots) * Batch::width, Real(0));
      const View<Real> columns{worker.columns.data(), slots};
      worker.batch.add({cone.block(), read(cone.dual()), read(cone.slack_inverse())}, strip.first_slot,
                       Batch::Numbering::ByLane, columns);
      Real* next = of_blocks_[role].data() + strip.first_entry;
      for (int lane = 0; lane < std::min(Batch::width, slots - strip.first_slot); ++lane)
        next = std::copy(&columns(strip.first_slot + lane, lane), columns.column(lane + 1), next);
    }
    control.check();
  }

  /// Without links the matrix is definite, and its factor is as good as it gets.
  void solve_and_refine(std::vector<Real>& x) const {
    const std::vector<Real> right_side = x;
    factor_.solve(x);
    double last_error = HUGE_VAL;
    for (int round = 0; round < tuning::most_refinements && !matrix_.empty(); ++round) {
      std::vector<Real> residual = right_side;
      const double error = subtract_image(x, residual);
      if (error < tuning::refined_error * tuning::rounding_unit<Real> || !(error < last_error / 2)) break;
      last_error = error;
      factor_.solve(residual);
      add_scaled(count(x), 1, residual.data(), x.data());
    }
  }

  /// Takes the matrix times x off a right side. Returns the mean of Oettli and Prager's backward error over the rows.
  double subtract_image(const std::vector<Real>& x, std::vector<Real>& sums) const {
    Vector bulks(sums.size());
    const auto subtract = [&](int row, const Real& term) {
      sums[row] -= term;
      bulks[row] += std::abs(approx(term));
    };
    const std::vector<int>& order = plan_.shape->order();
    for (const Supernodes::Node& node : plan_.shape->nodes()) {
      const std::span<const int> turns = plan_.shape->rows(node);
      const View<const Real> panel{matrix_.data() + node.first_entry, node.height};
      for (int j = 0; j < node.width; ++j) {
        const int column = order[turns[j]];
        subtract(column, panel(j, j) * x[column]);
        for (int i = j + 1; i < node.height; ++i) {
          if (approx(panel(i, j)) == 0) continue;
          subtract(order[turns[i]], panel(i, j) * x[column]);
          subtract(column, panel(i, j) * x[order[turns[i]]]);
        }
      }
    }
    double total = 0;
    for (int k = 0; k < count(sums); ++k) {
      const double miss = std::abs(approx(sums[k]));
      if (miss > 0) total += miss / (miss + bulks[k]);
    }
    return total / count(sums);
  }

  Real& diagonal(int unknown) { return factor_.entries()[plan_.offsets[unknown]]; }

  void assemble(double complementarity) {
    std::vector<Real>& entries = factor_.entries();
    std::ranges::fill(entries, Real(0));
    const std::size_t* offset = plan_.offsets.data() + plan_.signs.size();
    for (const SparsePlan::Link& link : plan_.links) entries[*offset++] += link.value;
    const auto fold = [&](const std::vector<Term>& terms, const Real& weight) {
      for (int j = 0; j < count(terms); ++j) {
        const Real factor = weight * terms[j].coefficient;
        for (int i = j; i < count(terms); ++i) entries[*offset++] += factor * terms[i].coefficient;
      }
    };
    for (const Role role : both_roles) {
      const SideLayout& side = states_[role].layout();
      const SidePoint<Real>& point = states_[role].point();
      const SparsePlan::Unknowns& unknowns = plan_.sides[role];
      const double sign = -cost_sign(role);
      for (const Real& entry : of_blocks_[role]) entries[*offset++] += sign > 0 ? entry : -entry;
      for (int r = 0; r < count(side.inequalities.rows); ++r) {
        if (unknowns.of_inequality[r] == SparsePlan::none) {
          fold(side.inequalities.rows[r].terms, sign * point.row_duals[r] / point.row_slacks[r]);
        } else {
          diagonal(unknowns.of_inequality[r]) = -sign * point.row_slacks[r] / point.row_duals[r];
        }
      }
      const auto curvature = [&](int variable) { return sign * approx(diagonal(unknowns.first_variable + variable)); };
      weights_[role].clear();
      for (int r = 0; r < count(side.equalities.rows); ++r)
        weights_[role].push_back(unknowns.folds_equality[r] ? equality_weight(side.equalities.rows[r], curvature) : 0);
      for (int r = 0; r < count(side.equalities.rows); ++r) {
        if (unknowns.folds_equality[r]) fold(side.equalities.rows[r].terms, sign * weights_[role][r]);
      }
      const double floor = states_[role].curvature_floor(complementarity);
      for (int j = 0; j < side.variables(); ++j)
        diagonal(unknowns.first_variable + j) += sign * floor * std::pow(side.lengths[j], 2);
    }
  }

  /// A variable's unit is the curvature that average duals and slacks would give it. A row's follows from those.
  std::vector<PivotScale> measure() {
    std::vector<PivotScale> scales(plan_.signs.size());
    for (int k = 0; k < count(scales); ++k) scales[k].diagonal = std::abs(approx(diagonal(k)));
    for (const Role role : both_roles) {
      const SideLayout& side = states_[role].layout();
      const SparsePlan::Unknowns& unknowns = plan_.sides[role];
      PivotScale* variables = scales.data() + unknowns.first_variable;
      const double curvature = states_[role].average_curvature();
      for (int j = 0; j < side.variables(); ++j) variables[j].unit = curvature * std::pow(side.lengths[j], 2);
      const auto measure_row = [&](const Affine& row, PivotScale& scale) {
        for (const Term& term : row.terms) scale.unit += std::pow(term.coefficient, 2) / variables[term.variable].unit;
      };
      for (int r = 0; r < count(side.inequalities.rows); ++r) {
        if (unknowns.of_inequality[r] != SparsePlan::none)
          measure_row(side.inequalities.rows[r], scales[unknowns.of_inequality[r]]);
      }
      for (int r = 0; r < count(side.equalities.rows); ++r) {
        measure_row(side.equalities.rows[r], scales[unknowns.first_equality + r]);
        scales[unknowns.first_equality + r].may_be_dependent = true;
      }
    }
    return scales;
  }

  const SparsePlan& plan_;
  const PerRole<SideState<Real>>& states_;
  SupernodalFactor<Real> factor_;
  std::vector<Real> matrix_;     // as the factor's entries were before the elimination
  std::vector<Worker> workers_;  // by thread
  PerRole<std::vector<Strip>> strips_;
  PerRole<std::vector<Real>> of_blocks_;  // the lower triangles of their Schur matrices
  PerRole<Vector> weights_;               // of the equalities
  DiagonalShift<Real> shift_;
};

}  // namespace motzkin::sdp
