#include "method/piecewise/cells/float_cell.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/cells/tuning.hpp"

namespace motzkin::piecewise {

void merge(Quadratic& quadratic) {
  const auto key = [](const sdp::Entry& entry) { return std::tuple(entry.row, entry.column, entry.variable); };
  std::ranges::sort(quadratic, {}, key);
  std::size_t kept = 0;
  for (std::size_t first = 0, next = 0; first < quadratic.size(); first = next) {
    double sum = 0;
    double size = 0;
    for (; next < quadratic.size() && key(quadratic[next]) == key(quadratic[first]); ++next) {
      sum += quadratic[next].value;
      size += std::abs(quadratic[next].value);
    }
    if (std::abs(sum) <= cell_tuning::cancellation * size) continue;
    quadratic[kept] = quadratic[first];
    quadratic[kept++].value = sum;
  }
  quadratic.resize(kept);
}

bool FloatCell::is_empty() const {
  return std::ranges::any_of(all_indices(size()), [&](int v) {
    return lower[v] - upper[v] > cell_tuning::cancellation * (1 + std::abs(upper[v]));
  });
}

bool FloatCell::has_only_ranges() const { return cones.empty() && std::ranges::all_of(conditions, &Factor::is_range); }

Quadratic FloatCell::factor(int index) const {
  if (index < count(conditions)) return conditions[index].quadratic;
  const int v = (index - count(conditions)) / 2;
  const bool is_upper = index == end_factor(v, true);
  const double slope = is_upper ? -spreads[v] : spreads[v];
  return {{.value = -slope * (is_upper ? upper[v] : lower[v])}, {.row = v + 1, .value = slope}};
}

FloatCells::FloatCells(const Diagram& diagram, const Frame& frame, int measure, Parameters& parameters)
    : diagram_(diagram), parameters_(parameters) {
  for (const Block& block : diagram.blocks) {
    FloatCell& cell = blocks_.emplace_back();
    for (int v = 0; v < count(block.variables); ++v) {
      const double centre = cell.centres.emplace_back(frame.centre(block.variables[v], measure));
      const double spread = cell.spreads.emplace_back(frame.spread(block.variables[v]));
      const auto& [lower, upper] = block.ranges[v];
      cell.lower.push_back(lower ? (lower->get_d() - centre) / spread : -HUGE_VAL);
      cell.upper.push_back(upper ? (upper->get_d() - centre) / spread : HUGE_VAL);
    }
    cell.cost = placed(block.cost, cell, true);
    for (const sdp::Entry& entry : cell.cost) {
      if (entry.row == 0)
        constant_.add_multiple(entry.value, entry.variable < 0 ? Affine{.constant = 1} : term(entry.variable));
    }
    std::erase_if(cell.cost, [](const sdp::Entry& entry) { return entry.row == 0; });
    add_conditions(block.conditions, cell);
    for (const std::vector<Form>& cone : block.cones) {
      cell.cones.emplace_back();
      for (const Form& form : cone) cell.cones.back().push_back(placed(form, cell, false));
    }
  }
}

Quadratic FloatCells::placed(const Form& form, const FloatCell& cell, bool may_vary) const {
  Quadratic quadratic;
  const auto parts = [&](int index) {
    using Part = std::pair<int, double>;
    return index == 0 ? std::array{Part(0, 1), Part(0, 0)}
                      : std::array{Part(0, cell.centres[index - 1]), Part(index, cell.spreads[index - 1])};
  };
  for (const auto& [first, second, polynomial] : form) {
    Affine coefficient = parameters_(polynomial);
    if (!may_vary && !coefficient.terms.empty()) throw NotConic();
    coefficient.terms.push_back({sdp::constant_term, coefficient.constant});
    for (const auto& [i, left] : parts(first)) {
      for (const auto& [j, right] : parts(second)) {
        for (const auto& [variable, value] : coefficient.terms) {
          if (value * left * right != 0)
            quadratic.push_back({variable, std::max(i, j), std::min(i, j), value * left * right});
        }
      }
    }
  }
  merge(quadratic);
  return quadratic;
}

void FloatCells::add_conditions(const std::vector<FormCondition>& conditions, FloatCell& cell) const {
  for (const auto& [form, equality] : conditions) {
    FloatCell::Factor& factor = cell.conditions.emplace_back(FloatCell::Factor{placed(form, cell, false), equality});
    const Quadratic& terms = factor.quadratic;
    const double constant = !terms.empty() && terms[0].row == 0 ? terms[0].value : 0;
    factor.is_range = count(terms) == (constant == 0 ? 1 : 2) && is_linear(terms);
    if (!factor.is_range) continue;
    const int v = terms.back().row - 1;
    const double root = -constant / terms.back().value;
    if (terms.back().value > 0 || equality) cell.lower[v] = std::max(cell.lower[v], root);
    if (terms.back().value < 0 || equality) cell.upper[v] = std::min(cell.upper[v], root);
  }
}

FloatCell FloatCells::operator()(int cell) const {
  const Cell& own = diagram_.cells[cell];
  FloatCell whole = blocks_[own.block];
  for (const sdp::Entry& entry : placed(own.cost, whole, true)) whole.cost.push_back(entry);
  add_conditions(own.conditions, whole);
  return whole;
}

}  // namespace motzkin::piecewise
