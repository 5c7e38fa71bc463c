#include "method/piecewise/stages/rule_program.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/stages/tuning.hpp"
#include "numeric/lp/sparse_program.hpp"
#include "numeric/lp/sparse_system.hpp"

namespace motzkin::piecewise {

RuleProgram::RuleProgram(const WorstCaseProblem& problem, const RuleFrame& frame, const std::vector<bool>& chosen,
                         bool varies, const Control& control)
    : problem_(problem),
      frame_(frame),
      control_(control),
      costs_(problem.columns.size()),
      equations_(frame.objective() + 1) {
  equation(frame.objective(), monomial_number(Monomial()));
  std::vector<int> factor_shapes{add_shape(Polynomial(1), 0)};
  std::vector<int> condition_shapes;
  for (int f = 1; f < frame.factors(); ++f) {
    const Polynomial& factor = frame.factor(f);
    if (factor.degree() == 0 || !problem.is_affine(factor)) continue;
    // A condition that the ranges imply adds nothing.
    const bool is_condition = f >= frame.first_condition();
    if (is_condition && !frame.is_equality(f) && is_nonnegative(enclose(factor, frame.ranges()))) continue;
    const int shape = add_shape(factor, f);
    if (varies) factor_shapes.push_back(shape);
    if (is_condition) condition_shapes.push_back(shape);
  }
  for (int i = 0; i < count(problem.rows); ++i) needs_[i] = frame.restricted(problem.rows[i].need);
  needs_[frame.objective()] = frame.restricted(problem.gain);
  for (int k = 0; k < count(problem.columns); ++k) {
    if (chosen[k] || problem.columns[k].is_free) add_response(k, factor_shapes);
  }
  for (const auto& [line, need] : needs_) {
    control.check();
    for (const auto& [monomial, coefficient] : need.terms()) {
      const int number = equation(line, monomial_number(monomial));
      right_sides_[number] = coefficient;
    }
    add_slacks(line, condition_shapes);
  }
  control.spend(stage_tuning::rule_column_effort * count(unknowns_));
}

int RuleProgram::monomial_number(const Monomial& monomial) {
  const auto [place, is_new] = monomial_numbers_.try_emplace(monomial, count(monomials_));
  if (is_new) monomials_.push_back(monomial);
  return place->second;
}

int RuleProgram::add_shape(const Polynomial& polynomial, int first, int second) {
  Shape shape{{}, first, second};
  for (const auto& [monomial, coefficient] : polynomial.terms())
    shape.terms.emplace_back(monomial_number(monomial), coefficient);
  shapes_.push_back(std::move(shape));
  return count(shapes_) - 1;
}

int RuleProgram::equation(int line, int monomial) {
  std::vector<int>& own = equations_[line];
  if (monomial >= count(own)) own.resize(monomial + 1, -1);
  if (own[monomial] < 0) {
    own[monomial] = count(right_sides_);
    right_sides_.emplace_back();
  }
  return own[monomial];
}

/// Its distances from the ends of its range, and for a product of two coordinates McCormick's planes.
std::vector<int> RuleProgram::shapes_of_monomial(int monomial) {
  if (const auto known = shapes_by_monomial_.find(monomial); known != shapes_by_monomial_.end()) return known->second;
  const Monomial product = monomials_[monomial];
  const auto [lower, upper] = enclose(product, frame_.ranges());
  std::vector<int> shapes;
  if (lower) shapes.push_back(add_shape(Polynomial(product, 1) - Polynomial(*lower), -1));
  if (upper) shapes.push_back(add_shape(Polynomial(*upper) - Polynomial(product, 1), -1));
  for (int ends = 0; ends < 4 && product.degree() == 2 && product.last() < problem_.coordinates; ++ends) {
    const int first = frame_.factor_of_end(product[0], ends % 2 == 1);
    const int second = frame_.factor_of_end(product[1], ends / 2 == 1);
    const Polynomial plane = frame_.factor(first) * frame_.factor(second);
    if (!plane.is_zero() && first <= second) shapes.push_back(add_shape(plane, first, second));
  }
  return shapes_by_monomial_[monomial] = std::move(shapes);
}

/// Hands over an equation, and two numbers whose product is the coefficient.
template <class Take>
void RuleProgram::for_each_entry(const Unknown& unknown, Take take) {
  const auto enter = [&](int line, const Rational& factor, int shape) {
    for (const auto& [monomial, coefficient] : shapes_[shape].terms)
      take(equation(line, monomial), factor, coefficient);
  };
  const Rational minus_one = -1;
  if (unknown.target >= count(costs_)) return enter(unknown.target - count(costs_), minus_one, unknown.shape);
  const WorstCaseProblem::Column& column = problem_.columns[unknown.target];
  for (const auto& [row, coefficient] : column.entries) enter(row, coefficient, unknown.shape);
  if (column.upper) enter(frame_.line_of_upper(unknown.target), minus_one, unknown.shape);
  if (unknown.costed >= 0) {
    enter(frame_.objective(), minus_one, unknown.costed);
  } else if (!costs_[unknown.target].is_zero()) {
    enter(frame_.objective(), -costs_[unknown.target].constant(), unknown.shape);
  }
}

void RuleProgram::add_response(int column, const std::vector<int>& shapes) {
  control_.check();
  const Polynomial& cost = costs_[column] = frame_.restricted(problem_.columns[column].cost);
  if (const std::optional<Rational>& upper = problem_.columns[column].upper)
    needs_[frame_.line_of_upper(column)] = Polynomial(-*upper);
  int last_coordinate = -1;
  for (const int shape : shapes) {
    const int factor = shapes_[shape].first;
    // A free column needs one factor for each coordinate.
    if (problem_.columns[column].is_free && factor > 0 &&
        (factor >= frame_.first_condition() || std::exchange(last_coordinate, (factor - 1) / 2) == (factor - 1) / 2))
      continue;
    unknowns_.push_back({column, shape, cost.degree() > 0 ? add_shape(cost * frame_.factor(factor), -1) : -1});
    for_each_entry(unknowns_.back(), [](int, const Rational&, const Rational&) {});
  }
}

void RuleProgram::add_slacks(int line, const std::vector<int>& condition_shapes) {
  const bool is_exact = line < count(problem_.rows) && problem_.rows[line].equality;
  const auto add = [&](int shape) {
    unknowns_.push_back({frame_.target_of_line(line), shape});
    for_each_entry(unknowns_.back(), [](int, const Rational&, const Rational&) {});
  };
  for (const int shape : condition_shapes) {
    if (!is_exact || frame_.is_equality(shapes_[shape].first)) add(shape);
  }
  if (is_exact) return;
  if (line != frame_.objective()) add(0);
  // The planes of a product can bring in its coordinates.
  for (const bool is_linear : {false, true}) {
    for (int m = 1; m < count(equations_[line]); ++m) {
      if (equations_[line][m] < 0 || (monomials_[m].degree() == 1) != is_linear) continue;
      for (const int shape : shapes_of_monomial(m)) add(shape);
    }
  }
}

bool RuleProgram::is_free(const Unknown& unknown) const {
  return (unknown.target < count(costs_) && problem_.columns[unknown.target].is_free) ||
         frame_.is_equality(shapes_[unknown.shape].first);
}

std::optional<std::vector<Rational>> RuleProgram::exact_weights(const lp::Simplex& simplex,
                                                                std::optional<double> least) {
  const lp::Basis basis = simplex.standings();
  const int size = count(unknowns_);
  std::vector<lp::Equation> equations(right_sides_.size());
  for (int e = 1; e < count(equations); ++e) equations[e].right_side = right_sides_[e];
  const bool is_content = least && basis[size] != lp::Standing::Basic;
  if (least) equations[0].right_side = right_sides_[0] - Rational(*least);
  for (int u = 0; u < size; ++u) {
    if (basis[u] != lp::Standing::Basic) continue;
    for_each_entry(unknowns_[u],
                   [&](int e, const Rational& left, const Rational& right) { equations[e].terms[u] = left * right; });
  }
  const Rational most_saving = equations[0].right_side;
  if (!is_content) equations.erase(equations.begin());
  std::optional<std::vector<Rational>> weights =
      lp::solve_sparse(std::move(equations), size, lp::Pivots::Sparse, control_);
  for (int u = 0; u < size && weights; ++u) {
    if ((*weights)[u] < 0 && !is_free(unknowns_[u])) weights.reset();
  }
  if (weights) return weights;

  lp::SparseProgram program;
  program.rows.push_back({{}, least ? Rational(-most_saving) : Rational(-1)});
  for (int e = 1; e < count(right_sides_); ++e) program.rows.push_back({{}, right_sides_[e], true});
  for (int u = 0; u < size; ++u) {
    program.columns.push_back({0, is_free(unknowns_[u]) ? std::nullopt : std::optional<Rational>(0)});
    for_each_entry(unknowns_[u], [&](int e, const Rational& left, const Rational& right) {
      if (e == 0) program.columns[u].objective = left * right;
      if (e > 0 || least) program.rows[e].terms.emplace_back(u, (e == 0 ? -1 : 1) * left * right);
    });
  }
  std::optional<lp::Solution> solution = lp::seek_exactly(program, control_, basis);
  return solution ? std::optional(std::move(solution->values)) : std::nullopt;
}

std::optional<Rule> RuleProgram::solve(std::optional<double> least) {
  // The sum of the first equation is the saving: the constant of the gain, less the bound. Its row holds `least`.
  std::vector<lp::Simplex::Line> rows(right_sides_.size());
  std::vector<lp::Simplex::Line> columns(unknowns_.size());
  double cost_unit = 0;
  double need_unit = 0;
  for (int u = 0; u < count(unknowns_); ++u) {
    columns[u].two_sided = is_free(unknowns_[u]);
    for_each_entry(unknowns_[u], [&](int e, const Rational& left, const Rational& right) {
      const double entry = left.get_d() * right.get_d();
      if (e == 0) columns[u].constant = entry;
      if (e == 0 && !least) return;
      columns[u].places.push_back(e);
      columns[u].coefficients.push_back(e == 0 ? -entry : entry);
    });
    cost_unit = std::max(cost_unit, std::abs(columns[u].constant));
  }
  for (int e = 1; e < count(rows); ++e) need_unit = std::max(need_unit, std::abs(right_sides_[e].get_d()));
  if (cost_unit == 0) cost_unit = 1;
  if (need_unit == 0) need_unit = 1;
  for (lp::Simplex::Line& column : columns) column.constant /= cost_unit;
  rows[0].constant = least ? (*least - right_sides_[0].get_d()) / need_unit : -1;
  for (int e = 1; e < count(rows); ++e) {
    rows[e].constant = right_sides_[e].get_d() / need_unit;
    rows[e].two_sided = true;
  }
  // The primal method is several times quicker here than the dual, and it takes columns that come after a solve.
  lp::Simplex simplex(true);
  simplex.add_rows(rows);
  simplex.solve(control_);
  simplex.add_columns(columns);
  const lp::Simplex::Ending ending = simplex.solve(control_) ? lp::Simplex::Ending::Optimal : simplex.resolve(control_);
  may_be_unbounded_ = ending == lp::Simplex::Ending::Other;
  control_.check();
  if (ending != lp::Simplex::Ending::Optimal) return std::nullopt;
  moments_ = simplex.prices();
  for (double& moment : moments_) moment *= cost_unit;
  moments_[0] = 1;
  const std::optional<std::vector<Rational>> weights = exact_weights(simplex, least);
  if (!weights) return std::nullopt;
  Rule rule;
  payoff_ = needs_.at(frame_.objective());
  for (int u = 0; u < count(unknowns_); ++u) {
    const auto& [target, shape, costed] = unknowns_[u];
    const int first = shapes_[shape].first;
    if ((*weights)[u] == 0 || first < 0 || (first == 0 && target >= count(costs_))) continue;
    rule.push_back({target, first, shapes_[shape].second, (*weights)[u]});
    if (costed >= 0) payoff_.add_multiple((*weights)[u], costs_[target] * frame_.factor(first));
  }
  return rule;
}

}  // namespace motzkin::piecewise
