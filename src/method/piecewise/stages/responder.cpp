#include "method/piecewise/stages/responder.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/stages/tuning.hpp"
#include "numeric/lp/scaling.hpp"

namespace motzkin::piecewise {
namespace {

/// Its lines are the rows, and then the cost.
lp::Scaling scaling_of(const RoundedProblem& problem) {
  const WorstCaseProblem& exact = problem.exact;
  Reals middle;
  for (int j = 0; j < exact.coordinates; ++j) {
    const double reach = std::max(std::abs(problem.lower[j]), std::abs(problem.upper[j]));
    middle.push_back(exact.symbols.ranges()[j].is_bounded() ? reach : reach / stage_tuning::search_reach);
  }
  middle = problem.with_functions(std::move(middle));
  const auto size_of = [&](const RoundedPolynomial& polynomial) {
    const double size = polynomial.size(middle);
    return Rational(std::isfinite(size) ? size : 0);
  };
  std::vector<std::vector<std::pair<int, const Rational*>>> rows(exact.rows.size());
  for (int k = 0; k < count(exact.columns); ++k) {
    for (const auto& [row, coefficient] : exact.columns[k].entries) rows[row].emplace_back(k, &coefficient);
  }
  lp::Scaling scaling(count(exact.columns));
  for (int i = 0; i < count(rows); ++i) {
    scaling.begin_line();
    scaling.add_term(size_of(problem.needs[i]));
    for (const auto& [k, coefficient] : rows[i]) scaling.add_term(*coefficient, k);
  }
  scaling.begin_line();
  for (int k = 0; k < count(exact.columns); ++k) scaling.add_term(size_of(RoundedPolynomial(exact.columns[k].cost)), k);
  scaling.balance();
  return scaling;
}

}  // namespace

Responder::Responder(const RoundedProblem& problem, std::vector<bool>& used, const Control& control)
    : problem_(problem),
      used_(used),
      control_(control),
      columns_(count(problem.exact.columns)),
      rows_(count(problem.exact.rows)),
      needs_(rows_),
      entries_(columns_) {
  const lp::Scaling scaling = scaling_of(problem);
  for (int k = 0; k < columns_; ++k) column_units_.push_back(std::ldexp(1.0, scaling.of_variable(k)));
  for (int i = 0; i < rows_; ++i) row_units_.push_back(std::ldexp(1.0, scaling.of_line(i)));
  cost_unit_ = std::ldexp(1.0, scaling.of_line(rows_));
  used_.resize(columns_);
  load();
  set_ranges(false);
}

void Responder::load() {
  // The last row and column keep the program from being empty.
  std::vector<lp::Simplex::Line> columns(columns_ + rows_ + 1);
  std::vector<lp::Simplex::Line> rows(rows_ + 1);
  for (int k = 0; k < columns_; ++k) {
    const WorstCaseProblem::Column& column = problem_.exact.columns[k];
    columns[k].constant = -column.cost.constant().get_d() * column_units_[k] / cost_unit_;
    uppers_.push_back(column.upper ? to_double(*column.upper) / column_units_[k] : HUGE_VAL);
    for (const auto& [i, coefficient] : column.entries) {
      entries_[k].emplace_back(i, coefficient.get_d() * column_units_[k] / row_units_[i]);
      rows[i].places.push_back(k);
      rows[i].coefficients.push_back(entries_[k].back().second);
    }
  }
  for (int i = 0; i <= rows_; ++i) {
    rows[i].places.push_back(columns_ + i);
    rows[i].coefficients.push_back(-1);
    rows[i].two_sided = i < rows_ && problem_.exact.rows[i].equality;
  }
  simplex_.add_columns(columns);
  simplex_.add_rows(rows);
}

void Responder::set_ranges(bool is_ray) {
  is_ray_ = is_ray;
  for (int k = 0; k < columns_; ++k) {
    simplex_.set_range(k, problem_.exact.columns[k].is_free ? -HUGE_VAL : 0,
                       is_ray && std::isfinite(uppers_[k]) ? 0 : uppers_[k]);
  }
}

bool Responder::optimise() {
  conflict_.reset();
  const lp::Simplex::Ending ending = simplex_.resolve(control_);
  if (ending == lp::Simplex::Ending::Optimal) return true;
  Reals conflict = ending == lp::Simplex::Ending::Infeasible ? simplex_.conflict() : Reals();
  // A warm start can give up wrongly.
  if (simplex_.solve(control_)) return true;
  control_.check();
  if (ending == lp::Simplex::Ending::Infeasible) conflict_ = std::move(conflict);
  return false;
}

double Responder::value(const Reals& point, const Reals* ray) {
  control_.check();
  control_.spend(stage_tuning::response_overhead(rows_, columns_));
  if (is_ray_ != (ray != nullptr)) set_ranges(!is_ray_);
  const Reals values = problem_.with_functions(point);
  Reals further;
  if (is_ray_) {
    std::ranges::transform(point, *ray, std::back_inserter(further), std::plus());
    further = problem_.with_functions(std::move(further));
  }
  const auto number = [&](const RoundedPolynomial& of) { return is_ray_ ? of(further) - of(values) : of(values); };
  for (int i = 0; i < rows_; ++i) {
    needs_[i] = number(problem_.needs[i]) / row_units_[i];
    simplex_.set_range(columns_ + i, needs_[i], needs_[i]);
  }
  for (const auto& [k, cost] : problem_.varying_costs)
    simplex_.set_objective(k, -cost(values) * column_units_[k] / cost_unit_);
  if ((problem_.varying_costs.empty() || !simplex_.solve(control_)) && !optimise()) return conflict_ ? HUGE_VAL : NAN;
  conflict_.reset();
  amounts_ = simplex_.values();
  for (int k = 0; k < columns_; ++k) {
    if (std::abs(amounts_[k]) > stage_tuning::rounding) used_[k] = true;
  }
  return number(problem_.gain) - simplex_.objective() * cost_unit_;
}

Reals Responder::prices() const {
  Reals prices = conflict_ ? *conflict_ : simplex_.prices();
  if (prices.empty()) return prices;
  prices.resize(rows_);
  double orientation = 1;
  if (conflict_) {
    double sum = 0;
    for (int i = 0; i < rows_; ++i) sum += problem_.exact.rows[i].equality ? 0 : prices[i];
    if (sum == 0) sum = std::inner_product(prices.begin(), prices.end(), needs_.begin(), 0.0);
    orientation = sum < 0 ? -1 : 1;
  }
  for (int i = 0; i < rows_; ++i) prices[i] *= orientation * cost_unit_ / row_units_[i];
  return prices;
}

std::vector<char> Responder::basis() const {
  const lp::Basis standings = simplex_.standings();
  std::vector<char> flags(2 * columns_ + rows_);
  for (int k = 0; k < columns_; ++k) {
    flags[k] = static_cast<char>(standings[k] == lp::Standing::Basic);
    flags[columns_ + rows_ + k] = static_cast<char>(standings[k] == lp::Standing::AtUpper && std::isfinite(uppers_[k]));
  }
  for (int i = 0; i < rows_; ++i) {
    flags[columns_ + i] = static_cast<char>(standings[columns_ + i] == lp::Standing::Basic ||
                                            standings[columns_ + rows_ + 1 + i] == lp::Standing::Basic);
  }
  return flags;
}

bool Responder::is_clearly_feasible(const std::vector<char>& basis) const {
  Reals lacking = needs_;
  for (int k = 0; k < columns_; ++k) {
    const bool is_free = problem_.exact.columns[k].is_free;
    if (basis[k] != 0 && !is_free && std::min(amounts_[k], uppers_[k] - amounts_[k]) < stage_tuning::clear_margin)
      return false;
    if (amounts_[k] == 0) continue;
    if (basis[k] == 0 && is_free) return false;
    for (const auto& [i, coefficient] : entries_[k]) lacking[i] -= coefficient * amounts_[k];
  }
  for (int i = 0; i < rows_; ++i) {
    if (basis[columns_ + i] != 0 && lacking[i] > -stage_tuning::clear_margin) return false;
  }
  return !is_ray_;
}

}  // namespace motzkin::piecewise
