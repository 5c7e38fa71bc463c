#include "method/flow/flow_program.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "method/flow/cell_costs.hpp"
#include "method/flow/tuning.hpp"

namespace motzkin::flow {

FlowProgram::FlowProgram(const finite::TableGame& game, const PerRole<Network>& networks, double scale)
    : game_(game), networks_(networks), scale_(scale) {
  int columns = 0;
  for (const Role role : both_roles) {
    const Network& network = networks[role];
    Layout& layout = layouts_[role];
    layout.first_column = columns;
    columns += count(network.arcs());
    const std::vector<Row>& rows = game.saddle().sides[role].rows;
    for (int r = 0; r < count(rows); ++r) {
      double largest = 0;
      for (const auto& term : game[role].rows[r]) largest = std::max(largest, std::abs(term.second.get_d()));
      if (largest > 0 && !rows[r].follows_from_conditions)
        layout.expectations.push_back({r, 1 / largest, rows[r].equality ? -1 : columns++});
    }
    layout.first_node = rows_;
    layout.first_expectation = rows_ += network.nodes() - 1;  // the balance of the last node follows from the others
    layout.first_cell = rows_ += count(layout.expectations);
    layout.first_link = rows_ += count(network.cells());
    rows_ += count(networks[opponent(role)].cells());
    mass_ = std::max(mass_, tuning::mean_flow * count(network.arcs()) / network.stages());
  }
}

SkewProgram FlowProgram::build(const Control& control) const {
  SkewProgram program{layouts_.minimizer.first_node, layouts_.minimizer.first_column, Vector(rows_)};
  for (const Role role : both_roles) add_side(role, program);
  add_links(program, control);
  return program;
}

void FlowProgram::add_side(Role role, SkewProgram& program) const {
  const Network& network = networks_[role];
  const Layout& layout = layouts_[role];
  program.right_side[layout.first_node] = mass_;
  for (const auto& [first, end, arcs] : network.layers()) {
    if (end < network.nodes() && arcs > tuning::dense_layer * (end - first) * (end - first))
      program.blocks.emplace_back(layout.first_node + first, layout.first_node + end);
  }
  std::vector<std::vector<SkewProgram::Entry>> integrands(network.cells().size());
  for (int i = 0; i < count(layout.expectations); ++i) {
    const Expectation& row = layout.expectations[i];
    program.right_side[layout.first_expectation + i] =
        mass_ * row.scale * game_.saddle().sides[role].rows[row.row].bound.get_d();
    for (const auto& [cell, coefficient] : game_[role].rows[row.row]) {
      const auto place = std::ranges::lower_bound(network.cells(), cell);
      if (place == network.cells().end() || *place != cell) continue;
      integrands[place - network.cells().begin()].push_back(
          {layout.first_expectation + i, row.scale * coefficient.get_d()});
    }
  }
  std::vector<SkewProgram::Entry>& entries = program.entries;
  for (const Network::Arc& arc : network.arcs()) {
    entries.push_back({layout.first_node + arc.tail, 1});
    if (arc.head + 1 < network.nodes()) entries.push_back({layout.first_node + arc.head, -1});
    for (const int cell : network.cells_of(arc)) {
      entries.push_back({layout.first_cell + cell, 1});
      for (const SkewProgram::Entry& entry : integrands[cell]) {
        const auto first = entries.begin() + static_cast<std::ptrdiff_t>(program.starts.back());
        const auto known = std::ranges::find(first, entries.end(), entry.row, &SkewProgram::Entry::row);
        if (known != entries.end()) {
          known->value += entry.value;
        } else {
          entries.push_back(entry);
        }
      }
    }
    program.starts.push_back(entries.size());
  }
  for (int i = 0; i < count(layout.expectations); ++i) {
    if (layout.expectations[i].slack < 0) continue;
    entries.push_back({layout.first_expectation + i, -1});
    program.starts.push_back(entries.size());
  }
}

/// A row of K over the cells of the maximizer's network, as a share of the scale.
Vector FlowProgram::payoffs_against(int minimizer_cell) const {
  const std::vector<int>& cells = networks_.maximizer.cells();
  Vector payoffs(cells.size());
  for_terms_against(game_, Role::Maximizer, minimizer_cell,
                    [&](double factor, const finite::Scope& scope, const std::vector<long>& numerators) {
                      for (auto cell = std::ranges::lower_bound(cells, scope.offset);
                           cell != cells.end() && *cell < scope.offset + scope.size; ++cell) {
                        payoffs[cell - cells.begin()] -=
                            factor / scale_ * static_cast<double>(numerators[*cell - scope.offset]);
                      }
                    });
  return payoffs;
}

void FlowProgram::add_links(SkewProgram& program, const Control& control) const {
  const int own_cells = count(networks_.maximizer.cells());
  for (int j = 0; j < own_cells; ++j)
    program.links.push_back({layouts_.maximizer.first_cell + j, layouts_.minimizer.first_link + j, -1});
  const auto counts = [](double entry) { return std::abs(entry) > tuning::negligible_payoff; };
  Vector before(own_cells);
  for (int k = 0; k < count(networks_.minimizer.cells()); ++k) {
    control.check();
    control.require_memory(tuning::bytes_per_place * count(program.links), "the flows of a dynamic program");
    control.spend(tuning::link_effort_per_entry * own_cells);
    const Vector payoffs = payoffs_against(networks_.minimizer.cells()[k]);
    Vector differences = std::exchange(before, payoffs);
    for (int j = 0; j < own_cells; ++j) differences[j] = payoffs[j] - differences[j];
    const bool is_sparser = tuning::difference_gain * (std::ranges::count_if(differences, counts) + 1) <
                            std::ranges::count_if(payoffs, counts);
    const int row = layouts_.maximizer.first_link + k;
    program.links.push_back({row, layouts_.minimizer.first_cell + k, 1});
    if (is_sparser) program.links.push_back({row, layouts_.minimizer.first_cell + k - 1, -1});
    for (int j = 0; j < own_cells; ++j) {
      const double entry = is_sparser ? differences[j] : payoffs[j];
      if (counts(entry))
        program.links.push_back({row, layouts_.minimizer.first_link + j, -entry / mass_ * tuning::cost_unit});
    }
  }
}

double FlowProgram::relative_gap(double gap) const { return gap / mass_ / tuning::cost_unit; }

Vector FlowProgram::on_arcs(Role role, const Vector& columns) const {
  const auto first = columns.begin() + layouts_[role].first_column;
  return {first, first + count(networks_[role].arcs())};
}

Vector FlowProgram::prices(Role role, const Vector& multipliers) const {
  const Layout& layout = layouts_[role];
  Vector prices(game_[role].rows.size());
  for (int i = 0; i < count(layout.expectations); ++i) {
    const Expectation& row = layout.expectations[i];
    prices[row.row] = -multipliers[layout.first_expectation + i] * row.scale * scale_ / tuning::cost_unit;
  }
  return prices;
}

std::vector<bool> FlowProgram::tight_rows(Role role, const Vector& columns) const {
  std::vector<bool> tight(game_[role].rows.size());
  for (const Expectation& row : layouts_[role].expectations) tight[row.row] = row.slack < 0 || columns[row.slack] == 0;
  return tight;
}

}  // namespace motzkin::flow
