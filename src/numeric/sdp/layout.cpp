#include "numeric/sdp/layout.hpp"

#include <cmath>
#include <numeric>

#include "base/support/count.hpp"
#include "numeric/linalg/column_basis.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/sdp/solver.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {
namespace {

/// In a type whose range holds the square of any double.
long double square(double number) { return static_cast<long double>(number) * number; }

double root_or_one(long double squares) { return squares > 0 ? static_cast<double>(std::sqrt(squares)) : 1; }

Rows scaled_rows(const std::vector<Affine>& rows, const std::vector<int>& renumbered) {
  Rows scaled;
  for (int r = 0; r < count(rows); ++r) {
    Affine row = rows[r];
    for (Term& term : row.terms) term.variable = renumbered[term.variable];
    row.merge();
    long double squares = 0;
    for (const Term& term : row.terms) squares += square(term.coefficient);
    scaled.scale.push_back(1 / root_or_one(squares));
    scaled.rows.emplace_back().add_multiple(scaled.scale.back(), row);
    scaled.source.push_back(r);
  }
  return scaled;
}

Rows selected(const Rows& all, const std::vector<int>& kept) {
  Rows rows;
  for (const int r : kept) {
    rows.rows.push_back(all.rows[r]);
    rows.source.push_back(all.source[r]);
    rows.scale.push_back(all.scale[r]);
  }
  return rows;
}

/// Keeps independent equalities, and looks for a contradiction among the rest. The problem has `stated` of them.
void reduce_equalities(SideLayout& side, int stated, const Control& control) {
  const Rows all = std::move(side.equalities);
  const int rows = count(all.rows);
  Matrix normals(side.variables(), rows);
  Vector constants;
  for (int r = 0; r < rows; ++r) {
    for (const Term& term : all.rows[r].terms) normals(term.variable, r) = term.coefficient;
    constants.push_back(all.rows[r].constant);
  }
  const ColumnBasis basis(std::move(normals), tuning::dependent_equality, &control);
  side.equalities = selected(all, basis.columns());
  if (count(side.equalities.rows) == rows) return;

  const Vector duals = basis.misfit(constants);
  if (largest_magnitude(duals) <= tuning::consistent_equalities * (1 + largest_magnitude(constants))) return;
  side.contradiction.emplace(stated);
  for (int r = 0; r < rows; ++r) (*side.contradiction)[all.source[r]] = duals[r] * all.scale[r];
}

/// Keeps the equalities that have terms, and looks for a contradiction among the rest.
void take_equalities(const Rows& all, SideLayout& side) {
  std::vector<int> kept;
  double largest = 0;
  for (const Affine& row : all.rows) largest = std::max(largest, std::abs(row.constant));
  for (int r = 0; r < count(all.rows); ++r) {
    if (!all.rows[r].terms.empty()) {
      kept.push_back(r);
    } else if (!side.contradiction && std::abs(all.rows[r].constant) > tuning::consistent_equalities * (1 + largest)) {
      side.contradiction.emplace(all.rows.size())[r] = -all.rows[r].constant;
    }
  }
  side.equalities = selected(all, kept);
}

/// Entries count by the size of their block cubed, so that the order suits the block that costs the most.
void order_variables(const Problem& problem, Role role, SideLayout& layout) {
  const Side& side = problem.sides[role];
  Vector density(side.variables());
  for (const Block& block : side.blocks) {
    const double weight = std::pow(block.size, 3);
    for (const auto& [variable, row, column, value] : block.entries) {
      if (variable != constant_term && value != 0) density[variable] += row == column ? weight : 2 * weight;
    }
  }
  for (const Affine& row : side.inequalities) {
    for (const Term& term : row.terms) density[term.variable] += term.coefficient != 0 ? 1 : 0;
  }
  for (const Coupling& entry : problem.coupling) density[entry.variable[role]] = 0;
  layout.source.resize(side.variables());
  std::iota(layout.source.begin(), layout.source.end(), 0);
  std::stable_sort(layout.source.begin(), layout.source.end(), [&](int a, int b) { return density[a] > density[b]; });
  layout.interior =
      static_cast<int>(std::count_if(density.begin(), density.end(), [](double entries) { return entries > 0; }));
}

Vector column_lengths(const SideLayout& side) {
  std::vector<long double> squares(side.variables());
  for (const BlockLayout& block : side.blocks) {
    for (const BlockLayout::Slot& slot : block.slots) {
      for (int e = slot.first_entry; e < slot.end_entry; ++e)
        squares[slot.variable] += 2.0L * block.entry_weight[e] * block.entry_value[e];
    }
  }
  for (const Rows* rows : {&side.inequalities, &side.equalities}) {
    for (const Affine& row : rows->rows) {
      for (const Term& term : row.terms) squares[term.variable] += square(term.coefficient);
    }
  }
  Vector lengths(side.variables());
  std::ranges::transform(squares, lengths.begin(), root_or_one);
  return lengths;
}

double constant_length(const SideLayout& side) {
  double squares = 0;
  for (const BlockLayout& block : side.blocks) squares += dot(block.constant, block.constant);
  for (const Rows* rows : {&side.inequalities, &side.equalities}) {
    for (const Affine& row : rows->rows) squares += row.constant * row.constant;
  }
  return std::sqrt(squares);
}

void plan_assembly(SideLayout& side) {
  constexpr int few_blocks = 4;
  constexpr int few_slots = 256;
  for (const BlockLayout& block : side.blocks) {
    std::optional<Factoring> factoring = factor_block(block, std::max(700, side.variables() / 3));
    if (!factoring && count(side.blocks) > few_blocks && count(block.slots) <= few_slots)
      factoring = trivial_factoring(block);
    side.assembly_cost += factoring ? factoring->cost : block.schur_cost();
    side.factorings.push_back(std::move(factoring));
  }
  for (const Affine& row : side.inequalities.rows) {
    side.assembly_cost += side.is_dense(row) ? std::pow(side.variables(), 2) / 16 : std::pow(count(row.terms), 2);
  }
  side.assembly_cost += std::pow(side.variables(), 2) / 2;
}

/// Renumbers the side's part of the coupling too.
SideLayout lay_out_side(const Problem& problem, Role role, std::vector<Coupling>& coupling, const Control& control) {
  const Side& side = problem.sides[role];
  SideLayout layout;
  order_variables(problem, role, layout);
  std::vector<int> renumbered(side.variables());
  for (int i = 0; i < side.variables(); ++i) {
    renumbered[layout.source[i]] = i;
    layout.cost.push_back(side.cost[layout.source[i]]);
  }
  for (Coupling& entry : coupling) entry.variable[role] = renumbered[entry.variable[role]];
  for (const Block& block : side.blocks) {
    if (count(layout.blocks) % tuning::blocks_between_checks == tuning::blocks_between_checks - 1) control.check();
    layout.blocks.push_back(lay_out_block(block, renumbered));
  }

  const Rows inequalities = scaled_rows(side.inequalities, renumbered);
  std::vector<int> binding;  // 0 >= 0 is true, but has no interior
  for (int r = 0; r < count(inequalities.rows); ++r) {
    if (!inequalities.rows[r].terms.empty() || inequalities.rows[r].constant < 0) binding.push_back(r);
  }
  layout.inequalities = selected(inequalities, binding);
  take_equalities(scaled_rows(side.equalities, renumbered), layout);
  plan_assembly(layout);
  return layout;
}

}  // namespace

Layout::Layout(const Problem& problem, const Settings& settings, const Control& control)
    : coupling(problem.coupling), offset(problem.offset) {
  for (const Role role : both_roles) sides[role] = lay_out_side(problem, role, coupling, control);
  const bool must_be_sparse = settings.insists_on_sparse || system_bytes() > control.memory_budget();
  sparse = plan_sparse_system(*this, must_be_sparse ? HUGE_VAL : system_cost(), control);
  control.require_memory(system_bytes() + cone_bytes(problem), "the semidefinite program");
  for (const Role role : both_roles) {
    SideLayout& side = sides[role];
    // The sparse system bears dependent equalities, and finds a contradiction among them as a ray.
    if (!sparse) reduce_equalities(side, count(problem.sides[role].equalities), control);
    side.lengths = column_lengths(side);
    side.constant_length = constant_length(side);
  }
}

double Layout::system_bytes() const {
  if (sparse) return sparse->bytes();
  double bytes = 0;
  double border = 0;
  for (const Role role : both_roles) {
    const SideLayout& side = sides[role];
    bytes += schur_bytes(side.variables()) + 3.0 * sizeof(double) * side.variables() * count(side.equalities.rows);
    border += side.variables() - side.interior + std::min(count(side.equalities.rows), side.variables());
  }
  return bytes + sizeof(double) * border * border;
}

double Layout::system_cost() const {
  if (sparse) return sparse->system_cost;
  constexpr double multiplications_a_cycle = 8;
  double cost = 0;
  double border = 0;
  for (const Role role : both_roles) {
    const SideLayout& side = sides[role];
    const double equalities = std::min(count(side.equalities.rows), side.variables());
    cost += side.assembly_cost + tuning::cholesky_cost(side.variables()) +
            std::pow(side.variables(), 2) * equalities / multiplications_a_cycle;
    border += side.variables() - side.interior + equalities;
  }
  return cost + std::pow(border, 3) / 2 / multiplications_a_cycle + 10 * border * border;
}

double Layout::step_cost() const {
  double cost = 1000 + 2.0 * count(coupling) + (sparse ? sparse->solve_cost : 0);
  for (const Role role : both_roles) {
    const SideLayout& side = sides[role];
    if (!sparse) cost += std::pow(side.variables() + count(side.equalities.rows), 2);
    for (const BlockLayout& block : side.blocks) cost += block.step_cost();
    for (const Affine& row : side.inequalities.rows) cost += 60 + 4 * count(row.terms);
  }
  return cost;
}

}  // namespace motzkin::sdp
