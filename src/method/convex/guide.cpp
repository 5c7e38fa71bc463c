#include "method/convex/guide.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/convex/conic_form.hpp"
#include "method/convex/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::convex {

void load_linear_rows(const ScaledProgram& program, int first, lp::Simplex& simplex) {
  if (first == 0) {
    simplex.add_columns(std::vector<lp::Simplex::Line>(program.size()));
    for (int v = 0; v < program.size(); ++v) simplex.set_range(v, program.lower[v], program.upper[v]);
  }
  std::vector<lp::Simplex::Line> lines;
  for (int r = first; r < count(program.rows); ++r) {
    const ScaledProgram::Row& row = program.rows[r];
    lp::Simplex::Line& line = lines.emplace_back();
    if (!row.form.products.empty()) continue;
    line = {.constant = -row.form.constant, .two_sided = row.exact->equality};
    for (const auto& [variable, coefficient] : row.form.terms) {
      line.places.push_back(variable);
      line.coefficients.push_back(coefficient);
    }
  }
  simplex.add_rows(lines);
}

Guide::Guide(const ConvexProgram& program, const Control& control)
    : scaled_(program, control), control_(control), is_linear_(program.is_linear()), tilts_(program.size()) {
  if (!is_linear_) return;
  const double tilt = program.has_integers() ? tuning::cost_tilt : 0;
  for (int v = 0; v < program.size(); ++v) tilts_[v] = tilt * ((box()[v].upper ? 0 : 1) - (box()[v].lower ? 0 : 1));
  load();
}

void Guide::load() {
  simplex_ = std::make_unique<lp::Simplex>(false);
  load_linear_rows(scaled_, 0, *simplex_);
  if (is_linear_) load_cost();
}

void Guide::load_cost() {
  Vector gains = tilts_;
  for (const auto& [variable, slope] : scaled_.cost.terms) gains[variable] -= slope;
  for (int v = 0; v < count(gains); ++v) simplex_->set_objective(v, gains[v]);
}

void Guide::set_range(int variable, Interval range) {
  scaled_.set_range(variable, std::move(range));
  if (simplex_) simplex_->set_range(variable, scaled_.lower[variable], scaled_.upper[variable]);
}

void Guide::add_rows(const std::vector<std::pair<const Condition*, int>>& numbered) {
  const int first = count(scaled_.rows);
  for (const auto& [condition, number] : numbered) scaled_.add_row(*condition, number);
  if (simplex_) load_linear_rows(scaled_, first, *simplex_);
}

void Guide::remove_rows(const std::vector<int>& rows) {
  if (rows.empty()) return;
  if (simplex_) simplex_->remove_rows(rows);
  for (const int r : rows) scaled_.rows[r].exact = nullptr;
  std::erase_if(scaled_.rows, [](const ScaledProgram::Row& row) { return row.exact == nullptr; });
}

void Guide::set_slopes(const Vector& slopes) {
  const Vector in_units = scaled_.unscaled(slopes);
  const double unit = is_linear_ ? largest_magnitude(in_units) : std::ldexp(1, scaled_.cost_exponent);
  scaled_.cost.terms.clear();
  for (int v = 0; v < count(slopes); ++v) {
    if (in_units[v] != 0) scaled_.cost.terms.emplace_back(v, in_units[v] / unit);
  }
  if (is_linear_) load_cost();
}

void Guide::start_from(const lp::Basis& basis) {
  if (is_linear_ && basis.size() == scaled_.rows.size() + scaled_.box.size()) simplex_->set_standings(basis);
}

Guess Guide::by_simplex() {
  if (scaled_.size() == 0) return {};
  const lp::Simplex::Ending ending = simplex_->resolve(control_);
  control_.check();
  if (ending == lp::Simplex::Ending::Infeasible) return {Guess::Kind::Infeasible, {}, simplex_->conflict()};
  if (ending != lp::Simplex::Ending::Optimal) return {};
  return {.kind = Guess::Kind::Optimal,
          .point = simplex_->values(),
          .multipliers = simplex_->prices(),
          .basis = simplex_->standings()};
}

/// Most programs are feasible, and the simplex method is loaded only once one seems not to be.
Guess Guide::by_interior_point() {
  const bool is_loaded = simplex_ != nullptr;
  if (Guess linear = is_loaded ? by_simplex() : Guess(); linear.kind == Guess::Kind::Infeasible) return linear;
  Guess guess = interior_optimum(scaled_, control_);
  if (guess.kind == Guess::Kind::Optimal) return guess;
  if (!is_loaded) load();
  if (Guess linear = is_loaded ? Guess() : by_simplex(); linear.kind == Guess::Kind::Infeasible) return linear;
  if (scaled_.program.has_linear_conditions()) return guess;
  Guess conflict = interior_conflict(scaled_, control_);
  return conflict.kind == Guess::Kind::Infeasible ? conflict : guess;
}

Guess Guide::solve() {
  Guess guess = is_linear_ ? by_simplex() : by_interior_point();
  // A cost that is flat along some direction falls without end once it is tilted.
  if (std::exchange(is_first_, false) && guess.kind == Guess::Kind::Doubtful && largest_magnitude(tilts_) > 0) {
    std::ranges::fill(tilts_, 0);
    load();
    guess = by_simplex();
  }
  if (!are_finite(guess.point) || !are_finite(guess.multipliers)) return {};
  if (guess.point.empty()) return guess;
  guess.cost = scaled_.cost(guess.point);
  guess.reduced.resize(guess.point.size());
  scaled_.cost.add_gradient(1, guess.point, guess.reduced);
  for (int r = 0; r < count(scaled_.rows); ++r) {
    if (guess.multipliers[r] != 0) scaled_.rows[r].form.add_gradient(-guess.multipliers[r], guess.point, guess.reduced);
  }
  return guess;
}

std::optional<double> Guide::try_cost(int pivots) {
  if (!is_linear_) {
    const Guess guess = solve();
    return guess.kind == Guess::Kind::Infeasible ? std::nullopt : std::optional(guess.cost);
  }
  const bool is_infeasible = simplex_->resolve(control_, pivots) == lp::Simplex::Ending::Infeasible;
  control_.check();
  return is_infeasible ? std::nullopt : std::optional(-simplex_->objective());
}

std::vector<Vector> Guide::tableau_multipliers(const std::vector<int>& variables) {
  return is_linear_ ? simplex_->tableau_multipliers(variables) : std::vector<Vector>();
}

}  // namespace motzkin::convex
