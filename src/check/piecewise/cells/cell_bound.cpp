#include "check/piecewise/cells/cell_bound.hpp"

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "model/piecewise/ambiguity.hpp"

namespace motzkin::piecewise {
namespace {

constexpr double effort_per_cell_term = 1.5e-6;

void narrow_by(const Condition& condition, Box& ranges) {
  const Polynomial& polynomial = condition.polynomial;
  const Rational constant = polynomial.constant();
  if (polynomial.degree() != 1 || count(polynomial.terms()) != (constant == 0 ? 1 : 2)) return;
  const auto& [monomial, slope] = *polynomial.terms().rbegin();
  const Rational root = -constant / slope;
  Interval& range = ranges[monomial[0]];
  if (slope > 0 || condition.equality) range.lower = std::max(range.lower.value_or(root), root);
  if (slope < 0 || condition.equality) range.upper = std::min(range.upper.value_or(root), root);
}

/// Of square * v^2 + slope * v.
std::optional<Rational> least_of_parabola(const Rational& square, const Rational& slope, const Interval& range) {
  const auto at = [&](const Rational& v) { return Rational((square * v + slope) * v); };
  if (square == 0) return (slope * range).lower;
  if (square < 0)
    return range.is_bounded() ? std::optional(std::min(at(range.lower.value()), at(range.upper.value())))
                              : std::nullopt;
  const Rational vertex = -slope / (2 * square);
  return at(std::min(std::max(vertex, range.lower.value_or(vertex)),
                     range.upper.value_or(std::max(vertex, range.lower.value_or(vertex)))));
}

}  // namespace

Condition ExactCell::factor(int index) const {
  if (index >= 0 && index < count(conditions)) return conditions[index];
  const int variable = (index - count(conditions)) / 2;
  if (index < 0 || variable >= count(ranges)) throw Refuted("a cell has no such factor");
  const bool is_upper = (index - count(conditions)) % 2 == 1;
  const std::optional<Rational>& end = is_upper ? ranges[variable].upper : ranges[variable].lower;
  if (!end) throw Refuted("a factor is the distance from an end that is missing");
  return {Rational(is_upper ? -1 : 1) * (Polynomial::symbol(variable) - Polynomial(*end))};
}

Polynomial ExactCell::lagrangian(const CellProof& proof) const {
  Polynomial rest = cost;
  for (const auto& [first, second, multiplier] : proof.multiples) {
    Condition product = factor(first);
    if (second != -1) {
      const Condition other = factor(second);
      product = {product.polynomial * other.polynomial, product.equality || other.equality};
    }
    if (product.polynomial.degree() > 2) throw Refuted("a product of factors has a degree above 2");
    if (multiplier < 0 && !product.equality) throw Refuted("the multiplier of an inequality is negative");
    rest.add_multiple(-multiplier, product.polynomial);
  }
  if (!proof.cones.empty() && proof.cones.size() != cones.size()) throw Refuted("each cone needs a vector");
  for (int k = 0; k < count(proof.cones); ++k) {
    const std::vector<Rational>& vector = proof.cones[k];
    if (vector.size() != cones[k].size()) throw Refuted("the vector of a cone has the wrong length");
    Rational room = 2 * vector[0] * vector[0];
    for (int i = 0; i < count(vector); ++i) {
      room -= vector[i] * vector[i];
      rest.add_multiple(-vector[i], cones[k][i]);
    }
    if (vector[0] < 0 || room < 0) throw Inconclusive("a vector lies outside its cone");
  }
  return rest;
}

ExactDiagram::ExactDiagram(const Diagram& diagram, Box values)
    : diagram_(diagram), values_(std::move(values)), numbers_(values_.size()) {
  for (const Symbol parameter : diagram.parameters) {
    if (!diagram.symbols[parameter].is_variable()) values_[parameter] = enclose(diagram.symbols[parameter], values_);
    values_[parameter].is_point() ? void(numbers_[parameter] = values_[parameter].lower.value())
                                  : irrational_.push_back(parameter);
  }
}

Polynomial ExactDiagram::exact(const Form& form) const {
  Polynomial polynomial;
  for (const auto& [first, second, coefficient] : form) {
    if (!irrational_.empty() && !enclose(coefficient, values_).is_point())
      throw Inconclusive("a coefficient is irrational");
    const Monomial monomial = second == 0  ? Monomial()
                              : first == 0 ? Monomial{second - 1}
                                           : Monomial{first - 1, second - 1};
    polynomial.add(monomial,
                   irrational_.empty() ? coefficient.evaluate(numbers_) : enclose(coefficient, values_).lower.value());
  }
  return polynomial;
}

ExactCell ExactDiagram::cell(int index) {
  const Cell& own = diagram_.cells[index];
  const auto add_conditions = [&](const std::vector<FormCondition>& conditions, ExactCell& cell) {
    for (const auto& [form, equality] : conditions)
      narrow_by(cell.conditions.emplace_back(Condition{exact(form), equality}), cell.ranges);
  };
  if (last_block_ != own.block) {
    const Block& block = diagram_.blocks[own.block];
    shared_ = {.cost = exact(block.cost), .ranges = block.ranges};
    add_conditions(block.conditions, shared_);
    for (const std::vector<Form>& cone : block.cones) {
      shared_.cones.emplace_back();
      for (const Form& form : cone) shared_.cones.back().push_back(exact(form));
    }
    last_block_ = own.block;
  }
  ExactCell cell = shared_;
  cell.cost += exact(own.cost);
  add_conditions(own.conditions, cell);
  return cell;
}

LeastCost ExactDiagram::shortest_path(const std::function<LeastCost(int)>& bound_of_cell) const {
  std::vector<Rational> lengths;
  lengths.reserve(diagram_.lengths.size());
  for (const Polynomial& length : diagram_.lengths)
    lengths.push_back(irrational_.empty() ? length.evaluate(numbers_) : enclose(length, values_).lower.value());
  std::vector<std::optional<LeastCost>> cells(diagram_.cells.size());
  std::vector<std::optional<Rational>> distances(diagram_.nodes);  // empty: not reached
  distances[0] = 0;
  for (const Arc& arc : diagram_.arcs) {
    if (!distances[arc.from]) continue;
    Rational distance = distances[arc.from].value() + lengths[arc.length];
    if (arc.cell >= 0) {
      if (!cells[arc.cell]) cells[arc.cell] = bound_of_cell(arc.cell);
      const LeastCost& least = cells[arc.cell].value();
      if (least.infeasible) continue;
      if (!least.cost) return {};
      distance += *least.cost;
    }
    if (!distances[arc.to] || distance < distances[arc.to]) distances[arc.to] = std::move(distance);
  }
  return {!distances.back(), distances.back()};
}

std::vector<bool> coupled_variables(const Polynomial& quadratic, int variables) {
  std::vector<bool> is_coupled(variables);
  for (const auto& [monomial, coefficient] : quadratic.terms()) {
    if (monomial.degree() == 2 && monomial[0] != monomial[1]) is_coupled[monomial[0]] = is_coupled[monomial[1]] = true;
  }
  return is_coupled;
}

LeastCost least_cost(const ExactCell& cell, const CellProof& proof, const Control& control) {
  control.check();
  if (std::ranges::any_of(cell.ranges, std::mem_fn(&Interval::is_empty))) return {.infeasible = true};
  const Polynomial rest = cell.lagrangian(proof);
  control.spend(effort_per_cell_term * (count(rest.terms()) + count(proof.multiples)));
  const int size = count(cell.ranges);
  const std::vector<bool> is_coupled = coupled_variables(rest, size);
  Rational least = rest.constant();
  for (int v = 0; v < size; ++v) {
    if (is_coupled[v]) continue;
    const std::optional<Rational> own =
        least_of_parabola(rest.coefficient({v, v}), rest.coefficient({v}), cell.ranges[v]);
    if (!own) return {};
    least += *own;
  }
  Polynomial homogeneous;
  for (const auto& [monomial, coefficient] : rest.terms()) {
    if (!monomial.is_one() && is_coupled[monomial[0]])
      homogeneous.add(monomial.degree() == 2 ? monomial : Monomial{monomial[0], size}, coefficient);
  }
  if (homogeneous.is_zero()) return {.cost = least};
  if (!proof.level) return {};
  homogeneous.add({size, size}, -*proof.level);
  if (!is_convex(homogeneous, control)) return {};
  return {.cost = least + *proof.level};
}

}  // namespace motzkin::piecewise
