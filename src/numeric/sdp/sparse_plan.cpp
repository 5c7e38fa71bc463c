#include "numeric/sdp/sparse_plan.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "numeric/linalg/minimum_degree.hpp"
#include "numeric/sdp/layout.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {
namespace {

/// Tells the rows that are short, or whose variables all meet in one block anyway.
class FoldingRule {
 public:
  FoldingRule(const SideLayout& side, int short_row)
      : side_(side), short_row_(short_row), blocks_of_(side.variables()) {
    for (int b = 0; b < count(side.blocks); ++b) {
      for (const BlockLayout::Slot& slot : side.blocks[b].slots) blocks_of_[slot.variable].push_back(b);
    }
  }

  bool folds(const Affine& row) const {
    if (count(row.terms) <= short_row_) return true;
    const Term& rarest =
        *std::ranges::min_element(row.terms, {}, [&](const Term& term) { return blocks_of_[term.variable].size(); });
    return std::ranges::any_of(blocks_of_[rarest.variable], [&](int b) {
      return std::ranges::all_of(row.terms, [&](const Term& term) {
        return std::ranges::binary_search(side_.blocks[b].slots, term.variable, {}, &BlockLayout::Slot::variable);
      });
    });
  }

 private:
  const SideLayout& side_;
  int short_row_;
  std::vector<std::vector<int>> blocks_of_;
};

void number_unknowns(const SideLayout& side, Role role, int short_row, SparsePlan& plan) {
  const int sign = -cost_sign(role);
  SparsePlan::Unknowns& unknowns = plan.sides[role];
  const int first = unknowns.first_variable = count(plan.signs);
  plan.signs.resize(first + side.variables(), sign);
  plan.is_hollow.resize(plan.signs.size(), true);
  const auto add_row = [&](const Affine& row, bool is_hollow) {
    const int unknown = count(plan.signs);
    plan.signs.push_back(-sign);
    plan.is_hollow.push_back(is_hollow);
    for (const Term& term : row.terms)
      plan.links.push_back({{unknown, first + term.variable}, sign * term.coefficient});
    return unknown;
  };
  for (const BlockLayout& block : side.blocks) {
    for (const BlockLayout::Slot& slot : block.slots) plan.is_hollow[first + slot.variable] = false;
  }
  const FoldingRule rule(side, short_row);
  for (const Affine& row : side.inequalities.rows) {
    unknowns.of_inequality.push_back(rule.folds(row) ? SparsePlan::none : add_row(row, false));
    if (unknowns.of_inequality.back() != SparsePlan::none) continue;
    for (const Term& term : row.terms) plan.is_hollow[first + term.variable] = false;
  }
  unknowns.first_equality = count(plan.signs);
  for (const Affine& row : side.equalities.rows) {
    add_row(row, true);
    unknowns.folds_equality.push_back(rule.folds(row));
  }
}

/// Visits the slots of each block and the terms of each folded row, with the number of their side's first variable.
template <class Visit>
void for_each_dense_part(const Layout& layout, const SparsePlan& plan, Visit visit) {
  for (const Role role : both_roles) {
    const SideLayout& side = layout.sides[role];
    const SparsePlan::Unknowns& unknowns = plan.sides[role];
    for (const BlockLayout& block : side.blocks) visit(block.slots, unknowns.first_variable);
    for (int r = 0; r < count(side.inequalities.rows); ++r) {
      if (unknowns.of_inequality[r] == SparsePlan::none)
        visit(side.inequalities.rows[r].terms, unknowns.first_variable);
    }
    for (int r = 0; r < count(side.equalities.rows); ++r) {
      if (unknowns.folds_equality[r]) visit(side.equalities.rows[r].terms, unknowns.first_variable);
    }
  }
}

std::vector<MatrixPlace> places_of(const Layout& layout, const SparsePlan& plan, std::size_t number) {
  std::vector<MatrixPlace> places;
  places.reserve(number);
  for (int k = 0; k < count(plan.signs); ++k) places.push_back({k, k});
  for (const SparsePlan::Link& link : plan.links) places.push_back(link.place);
  for_each_dense_part(layout, plan, [&](const auto& items, int first) {
    for (int j = 0; j < count(items); ++j) {
      for (int i = j; i < count(items); ++i) places.push_back({first + items[i].variable, first + items[j].variable});
    }
  });
  return places;
}

/// Moves each hollow unknown behind its neighbours that are not. It then has a pivot without any regularisation.
std::vector<int> with_hollow_delayed(std::vector<int> order, const SymmetricPattern& pattern, const SparsePlan& plan) {
  std::vector<int> keys(order.size());
  for (int k = 0; k < count(order); ++k) keys[order[k]] = 2 * k;
  for (const int unknown : order) {
    if (!plan.is_hollow[unknown]) continue;
    for (const int other : pattern.neighbours(unknown)) {
      if (!plan.is_hollow[other]) keys[unknown] = std::max(keys[unknown], keys[other] + 1);
    }
  }
  std::ranges::stable_sort(order, {}, [&](int unknown) { return keys[unknown]; });
  return order;
}

std::unique_ptr<const Supernodes> shape_of(const SymmetricPattern& pattern, const SparsePlan& plan, double most_effort,
                                           const Control& control) {
  const std::vector<int> order = minimum_degree_order(pattern);
  auto shape = std::make_unique<const Supernodes>(pattern, order, control, most_effort);
  if (shape->effort() > most_effort) return nullptr;
  const std::vector<int> delayed = with_hollow_delayed(order, pattern, plan);
  if (delayed == order) return shape;
  const double bearable = std::min(
      most_effort, tuning::price_of_stability * shape->effort() + tuning::seconds_per_cycle * tuning::free_stability);
  auto stable = std::make_unique<const Supernodes>(pattern, delayed, control, bearable);
  return stable->effort() <= bearable ? std::move(stable) : std::move(shape);
}

/// The plan that folds the rows of at most so many terms, or null if it would cost more than that.
std::shared_ptr<const SparsePlan> plan_with(const Layout& layout, int short_row, double most_cost,
                                            const Control& control) {
  auto plan = std::make_shared<SparsePlan>();
  for (const Role role : both_roles) number_unknowns(layout.sides[role], role, short_row, *plan);
  for (const auto& [variable, value] : layout.coupling) {
    plan->links.push_back({{plan->sides.maximizer.first_variable + variable.maximizer,
                            plan->sides.minimizer.first_variable + variable.minimizer},
                           -value});
  }
  double places = count(plan->signs) + count(plan->links);
  double widest = 0;
  for_each_dense_part(layout, *plan, [&](const auto& items, int /*first*/) {
    places += count(items) * (count(items) + 1.0) / 2;
    widest = std::max<double>(widest, count(items));
  });
  plan->system_cost = tuning::cycles_per_place * places;
  for (const Role role : both_roles) {
    for (const BlockLayout& block : layout.sides[role].blocks) plan->system_cost += block.schur_cost();
  }
  const double left_to_factor = most_cost - plan->system_cost;
  if (left_to_factor < tuning::cholesky_cost(widest)) return nullptr;

  control.require_memory(tuning::bytes_per_place * places, "the semidefinite program");
  const std::vector<MatrixPlace> all = places_of(layout, *plan, static_cast<std::size_t>(places));
  control.check();
  const SymmetricPattern pattern(count(plan->signs), all);
  control.check();
  plan->shape = shape_of(pattern, *plan, tuning::seconds_per_cycle * left_to_factor, control);
  if (!plan->shape) return nullptr;
  plan->offsets = plan->shape->offsets(all);
  plan->system_cost += plan->shape->effort() / tuning::seconds_per_cycle;
  plan->solve_cost =
      (plan->links.empty() ? 1 : 4) * (2 * static_cast<double>(plan->shape->entries()) + 40.0 * count(plan->signs));
  return plan;
}

bool has_row_of_middle_length(const SideLayout& side) {
  const auto is_between = [](const Affine& row) {
    return count(row.terms) > tuning::short_row && count(row.terms) <= tuning::longest_folded_row;
  };
  return std::ranges::any_of(side.inequalities.rows, is_between) ||
         std::ranges::any_of(side.equalities.rows, is_between);
}

}  // namespace

double SparsePlan::bytes() const {
  return sizeof(double) * static_cast<double>((links.empty() ? 1 : 2) * shape->entries() + 2 * offsets.size());
}

std::shared_ptr<const SparsePlan> plan_sparse_system(const Layout& layout, double dense_cost, const Control& control) {
  if (dense_cost < tuning::least_cost_for_sparse) return nullptr;
  const double most_cost = dense_cost / tuning::sparse_advantage;
  auto lean = plan_with(layout, tuning::short_row, most_cost, control);
  if (!lean || lean->links.size() == layout.coupling.size() ||
      std::ranges::none_of(both_roles, [&](Role role) { return has_row_of_middle_length(layout.sides[role]); }))
    return lean;
  const double bearable = tuning::price_of_stability * lean->system_cost + tuning::free_stability;
  const auto stable = plan_with(layout, tuning::longest_folded_row, std::min(most_cost, bearable), control);
  return stable ? stable : lean;
}

}  // namespace motzkin::sdp
