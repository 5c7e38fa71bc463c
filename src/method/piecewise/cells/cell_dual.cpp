#include "method/piecewise/cells/cell_dual.hpp"

#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "method/piecewise/cells/tuning.hpp"

namespace motzkin::piecewise {

CellDual::CellDual(const FloatCell& cell, bool with_products, ConicProgram& program) : size_(cell.size()) {
  Quadratic rest = cell.cost;
  for (int c = 0; c < count(cell.conditions); ++c) {
    if (!cell.conditions[c].is_range && !cell.conditions[c].quadratic.empty()) subtract(cell, c, -1, rest, program);
  }
  for (const std::vector<Quadratic>& cone : cell.cones) {
    std::vector<Affine> rows;
    cones_.emplace_back();
    for (const Quadratic& entries : cone) {
      const int variable = cones_.back().emplace_back(program.add_variable());
      rows.push_back(term(variable));
      for (const sdp::Entry& entry : entries) rest.push_back({variable, entry.row, entry.column, -entry.value});
    }
    const bool were_in_cost_units = program.set_in_cost_units(false);
    program.add_cone(rows);
    program.set_in_cost_units(were_in_cost_units);
  }
  std::vector<bool> is_curved(size_);
  for (const sdp::Entry& entry : rest) {
    if (entry.column > 0) is_curved[entry.row - 1] = is_curved[entry.column - 1] = true;
  }
  for (int v = 0; v < size_; ++v) {
    const bool has_lower = is_curved[v] && std::isfinite(cell.lower[v]);
    const bool has_upper = is_curved[v] && std::isfinite(cell.upper[v]);
    if (has_lower) subtract(cell, cell.end_factor(v, false), -1, rest, program);
    if (has_upper) subtract(cell, cell.end_factor(v, true), -1, rest, program);
    if (has_lower && has_upper && !with_products)
      subtract(cell, cell.end_factor(v, false), cell.end_factor(v, true), rest, program);
  }
  if (with_products) subtract_products(cell, is_curved, rest, program);
  merge(rest);
  std::vector<Affine> slopes(size_ + 1);
  for (const auto& [variable, row, column, value] : rest) {
    if (row > 0 && is_curved[row - 1]) continue;
    variable < 0 ? void(slopes[row].constant += value) : slopes[row].terms.push_back({variable, value});
  }
  value_ = std::move(slopes[0]);
  for (int v = 0; v < size_; ++v) {
    if (!is_curved[v]) add_flat(cell, v, std::move(slopes[v + 1]), program);
  }
  add_curved(is_curved, rest, program);
  value_.merge();
}

void CellDual::subtract(const FloatCell& cell, int first, int second, Quadratic& rest, ConicProgram& program) {
  const int variable = program.add_variable();
  multiples_.push_back({first, second, variable});
  const Quadratic other = second < 0 ? Quadratic{{.value = 1}} : cell.factor(second);
  for (const sdp::Entry& left : cell.factor(first)) {
    for (const sdp::Entry& right : other)
      rest.push_back({variable, std::max(left.row, right.row), second < 0 ? left.column : std::min(left.row, right.row),
                      -left.value * right.value});
  }
  const auto is_equality = [&](int index) {
    return index >= 0 && index < count(cell.conditions) && cell.conditions[index].equality;
  };
  if (is_equality(first) || is_equality(second)) return;
  const bool were_in_cost_units = program.set_in_cost_units(false);
  program.add_row(term(variable));
  program.set_in_cost_units(were_in_cost_units);
}

void CellDual::subtract_products(const FloatCell& cell, const std::vector<bool>& is_curved, Quadratic& rest,
                                 ConicProgram& program) {
  std::vector<int> factors;
  for (const Multiple& multiple : multiples_) {
    const auto is_fit = [&](const sdp::Entry& entry) {
      return entry.column == 0 && (entry.row == 0 || is_curved[entry.row - 1]);
    };
    if (std::ranges::all_of(cell.factor(multiple.first), is_fit)) factors.push_back(multiple.first);
  }
  for (int i = 0; i < count(factors); ++i) {
    if (factors[i] < count(cell.conditions) && cell.conditions[factors[i]].equality)
      subtract(cell, factors[i], factors[i], rest, program);
    for (int j = 0; j < i; ++j) subtract(cell, factors[j], factors[i], rest, program);
  }
}

void CellDual::add_flat(const FloatCell& cell, int v, Affine slope, ConicProgram& program) {
  const bool has_lower = std::isfinite(cell.lower[v]);
  const bool has_upper = std::isfinite(cell.upper[v]);
  Flat& flat = flats_.emplace_back(Flat{v, -1,
                                        has_lower   ? cell.lower[v]
                                        : has_upper ? cell.upper[v]
                                                    : 0,
                                        has_lower || !has_upper ? 1.0 : -1.0});
  const double width = cell.upper[v] - cell.lower[v];
  if (slope.terms.empty() && std::isfinite(width)) flat.end = slope.constant < 0 ? cell.upper[v] : cell.lower[v];
  value_.add_multiple(flat.end, slope);
  if (width <= cell_tuning::cancellation * (1 + std::abs(flat.end)) ||
      (slope.terms.empty() && (std::isfinite(width) || slope.constant == 0)))
    return;
  if (std::isfinite(width)) {
    const Affine shortfall = term(program.add_variable());
    program.add_row(shortfall);
    slope.add_multiple(1, shortfall);
    value_.add_multiple(-width, shortfall);
  }
  Affine row;
  row.add_multiple(flat.direction, slope);
  // Every sample has the same rays.
  const bool is_free = !has_lower && !has_upper;
  flat.row = std::isfinite(width) ? program.add_row(std::move(row))
                                  : program.add_row_once(std::move(row), is_free).value_or(-1);
}

void CellDual::add_curved(const std::vector<bool>& is_curved, const Quadratic& rest, ConicProgram& program) {
  Partition linked(size_);
  for (const sdp::Entry& entry : rest) {
    if (entry.column > 0) linked.unite(entry.row - 1, entry.column - 1);
  }
  const std::vector<int> labels = linked.labels();
  const std::vector<std::vector<int>> parts = members_by_label(labels);
  std::vector<int> places(size_ + 1);
  std::vector<sdp::Block> blocks;
  for (const std::vector<int>& part : parts) {
    blocks.push_back({count(part) + 1});
    for (int i = 0; i < count(part); ++i) places[part[i] + 1] = i + 1;
  }
  for (const auto& [variable, row, column, value] : rest) {
    if (row > 0)
      blocks[labels[row - 1]].entries.push_back(
          {variable, places[row], places[column], row == column ? value : value / 2});
  }
  for (int k = 0; k < count(parts); ++k) {
    if (!is_curved[parts[k][0]]) continue;
    const int level = program.add_variable();
    value_.add_multiple(1, term(level));
    blocks[k].entries.push_back({level, 0, 0, -1});
    curved_.emplace_back(parts[k], program.add_block(std::move(blocks[k])));
  }
}

Multipliers CellDual::multipliers(const ConicProgram::Solution& solution) const {
  Multipliers found;
  for (const auto& [first, second, variable] : multiples_)
    found.multiples.push_back({first, second, solution.variables[variable]});
  for (const std::vector<int>& cone : cones_) {
    found.cones.emplace_back();
    for (const int variable : cone) found.cones.back().push_back(solution.variables[variable]);
  }
  return found;
}

CellMoments CellDual::moments(const ConicProgram::Solution& solution, double mass) const {
  CellMoments moments{mass, Vector(size_)};
  for (const auto& [variable, row, end, direction] : flats_)
    moments.first[variable] = mass * end + (row < 0 ? 0 : direction * solution.duals[row](0, 0));
  for (const auto& [part, block] : curved_) {
    const Matrix& dual = solution.duals[block];
    Matrix second(count(part), count(part));
    for (int i = 0; i < count(part); ++i) {
      moments.first[part[i]] = dual(i + 1, 0);
      for (int j = 0; j < count(part); ++j) second(i, j) = dual(i + 1, j + 1);
    }
    moments.second.emplace_back(part, std::move(second));
  }
  return moments;
}

}  // namespace motzkin::piecewise
