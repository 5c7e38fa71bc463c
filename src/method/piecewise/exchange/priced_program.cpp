#include "method/piecewise/exchange/priced_program.hpp"

#include <cmath>
#include <numeric>

#include "base/support/count.hpp"
#include "method/piecewise/exchange/tuning.hpp"

namespace motzkin::piecewise {

PricedProgram::PricedProgram(const Support& support, const Control& control) : support_(support), control_(control) {
  std::vector<lp::Simplex::Line> columns;
  for (const double mass : support.masses()) columns.push_back({{}, -mass, true});
  columns.resize(first_variable());
  simplex_.add_columns(columns);
}

int PricedProgram::first_variable() const { return count(support_.masses()) + count(support_.party().rows); }

void PricedProgram::cap_price(int row, double cap) {
  simplex_.set_range(count(support_.masses()) + row, support_.has_sign(row) ? 0 : -cap, cap);
}

void PricedProgram::cap_prices(double cap) {
  for (int r = 0; r < count(support_.party().rows); ++r) cap_price(r, cap);
}

void PricedProgram::flush() {
  if (!new_rows_.empty()) simplex_.add_rows(std::exchange(new_rows_, {}));
}

void PricedProgram::add_variable(double cost, const Vector& in_rows, const Vector& in_cuts) {
  flush();
  lp::Simplex::Line line{{}, -cost};
  int own = 0;
  int cuts = 0;
  for (const Row& row : rows_)
    line.coefficients.push_back(row.column < 0 ? in_rows[own++] : -in_cuts[cuts++] / support_[row.column].size);
  simplex_.add_columns({line});
}

void PricedProgram::set_range(int variable, double lower, double upper) {
  simplex_.set_range(first_variable() + variable, lower, upper);
}

void PricedProgram::add_row(const Vector& slopes, double bound, bool equality) {
  lp::Simplex::Line& line =
      new_rows_.emplace_back(lp::Simplex::Line{slopes, bound, equality, all_indices(count(slopes))});
  for (int& place : line.places) place += first_variable();
  rows_.emplace_back();
}

void PricedProgram::add_cut(const Cut& cut) {
  const Support::Column& column = support_[cut.column];
  lp::Simplex::Line& line = new_rows_.emplace_back(lp::Simplex::Line{{}, cut.constant / column.size});
  const auto enter = [&](int place, double entry) {
    line.places.push_back(place);
    line.coefficients.push_back(entry / column.size);
  };
  if (column.measure != Support::massless) enter(column.measure, 1);
  for (int r = 0; r < count(column.rows); ++r) enter(count(support_.masses()) + r, -column.rows[r]);
  for (int v = 0; v < count(cut.slopes); ++v) enter(first_variable() + v, -cut.slopes[v]);
  rows_.push_back({cut.column, solves_});
}

std::vector<int> PricedProgram::columns() const {
  std::vector<int> columns;
  for (const Row& row : rows_) {
    if (row.column >= 0) columns.push_back(row.column);
  }
  return columns;
}

void PricedProgram::drop_idle_cuts() {
  if (count(rows_) <=
      exchange_tuning::cuts_per_column * (first_variable() + count(variables_) + exchange_tuning::idle_solves))
    return;
  flush();
  std::vector<int> idle;
  std::vector<Row> kept;
  for (int r = 0; r < count(rows_); ++r) {
    const bool is_idle = rows_[r].column >= 0 && rows_[r].last_used < solves_ - exchange_tuning::idle_solves;
    is_idle ? idle.push_back(r) : kept.push_back(rows_[r]);
  }
  if (!idle.empty()) simplex_.remove_rows(idle);
  rows_ = std::move(kept);
}

bool PricedProgram::solve() {
  flush();
  const bool is_solved = simplex_.solve(control_);
  control_.check();
  if (!is_solved) return false;
  ++solves_;
  const Vector values = simplex_.values();
  levels_.assign(values.begin(), values.begin() + count(support_.masses()));
  prices_.assign(values.begin() + count(levels_), values.begin() + first_variable());
  variables_.assign(values.begin() + first_variable(), values.end());
  value_ = -simplex_.objective();
  const Vector multipliers = simplex_.prices();
  const std::vector<bool> is_basic = simplex_.basis();
  weights_.assign(support_.size(), 0);
  row_prices_.clear();
  for (int r = 0; r < count(rows_); ++r) {
    const int column = rows_[r].column;
    column < 0 ? row_prices_.push_back(multipliers[r])
               : void(weights_[column] += multipliers[r] / support_[column].size);
    if (!is_basic[values.size() + r]) rows_[r].last_used = solves_;
  }
  return true;
}

double PricedProgram::excess(const Cut& cut) const {
  const Support::Column& column = support_[cut.column];
  double sum = cut.constant - (column.measure == Support::massless ? 0 : levels_[column.measure]);
  sum = std::inner_product(column.rows.begin(), column.rows.end(), prices_.begin(), sum);
  return std::inner_product(cut.slopes.begin(), cut.slopes.end(), variables_.begin(), sum) / column.size;
}

}  // namespace motzkin::piecewise
