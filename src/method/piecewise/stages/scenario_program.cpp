#include "method/piecewise/stages/scenario_program.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/stages/tuning.hpp"

namespace motzkin::piecewise {

ScenarioProgram::ScenarioProgram(const StatedGame& game, const Control& control)
    : game_(game), party_(game.parties[game.committed.value()]), control_(control) {
  for (const Symbol variable : party_.variables) {
    own_columns_[variable] = count(program_.columns);
    program_.columns.push_back({0, game.symbols.ranges()[variable].lower, game.symbols.ranges()[variable].upper});
  }
  program_.columns.push_back({-1, Rational(0), Rational(0)});
  program_.rows.push_back({{}, 0});  // which keeps the program from being empty
  for (const Condition& condition : party_.conditions)
    is_linear_ = is_linear_ && add_row(game.symbols, condition, own_columns_);
  first_rows_.push_back(count(program_.rows));
  load();
}

bool ScenarioProgram::add_row(const Symbols& symbols, const Condition& condition, std::map<Symbol, int>& columns) {
  if (condition.polynomial.degree() > 1 || !symbols.is_smooth(condition.polynomial)) return false;
  lp::SparseProgram::Row row{{}, -condition.polynomial.constant(), condition.equality};
  for (const auto& [monomial, coefficient] : condition.polynomial.terms()) {
    if (monomial.is_one()) continue;
    const auto [place, is_new] = columns.try_emplace(monomial[0], count(program_.columns));
    if (is_new)
      program_.columns.push_back({0, symbols.ranges()[monomial[0]].lower, symbols.ranges()[monomial[0]].upper});
    row.terms.emplace_back(place->second, coefficient);
  }
  program_.rows.push_back(std::move(row));
  return true;
}

bool ScenarioProgram::add(const Point& scenario) {
  const std::vector<Mixture> alone{{{0, 1, scenario}}};
  const std::vector<Rational> no_prices;
  const std::vector<Witness> no_witnesses;
  Program own =
      reply_program({game_, game_.committed.value(), alone, no_prices, no_witnesses, std::nullopt}, 0, control_);
  const int worst_cost = count(party_.variables);
  const Symbol level = own.symbols.add_variable("", false, {});
  std::map<Symbol, int> columns = own_columns_;
  columns[level] = worst_cost;
  own.conditions.push_back({Polynomial::symbol(level) - own.cost});
  for (int c = count(party_.conditions); c < count(own.conditions); ++c) {
    if (!add_row(own.symbols, own.conditions[c], columns)) return false;
  }
  control_.spend(stage_tuning::staging_effort(count(own.conditions), count(columns)));
  scenarios_.push_back(scenario);
  first_rows_.push_back(count(program_.rows));
  load();
  program_.columns[worst_cost] = {-1, std::nullopt, std::nullopt};
  load_range(worst_cost);
  return true;
}

void ScenarioProgram::load_range(int column) {
  const auto& [objective, lower, upper] = program_.columns[column];
  simplex_.set_range(column, lower ? to_double(*lower) / stage_tuning::master_unit : -HUGE_VAL,
                     upper ? to_double(*upper) / stage_tuning::master_unit : HUGE_VAL);
}

void ScenarioProgram::load() {
  std::vector<lp::Simplex::Line> lines;
  for (int c = loaded_columns_; c < count(program_.columns); ++c)
    lines.push_back({.constant = program_.columns[c].objective.get_d() / stage_tuning::master_unit});
  simplex_.add_columns(lines);
  for (; loaded_columns_ < count(program_.columns); ++loaded_columns_) load_range(loaded_columns_);
  lines.clear();
  for (; loaded_rows_ < count(program_.rows); ++loaded_rows_) {
    const lp::SparseProgram::Row& row = program_.rows[loaded_rows_];
    lp::Simplex::Line& line =
        lines.emplace_back(lp::Simplex::Line{{}, to_double(row.bound) / stage_tuning::master_unit, row.equality});
    for (const auto& [column, coefficient] : row.terms) {
      line.places.push_back(column);
      line.coefficients.push_back(coefficient.get_d());
    }
  }
  simplex_.add_rows(lines);
}

void ScenarioProgram::fix_whole_variables(const Point& point) {
  for (int c = 0; c < count(party_.variables); ++c) {
    if (!game_.symbols[party_.variables[c]].integer) continue;
    program_.columns[c] = {0, point[c], point[c]};
    load_range(c);
  }
}

bool ScenarioProgram::solve() {
  const lp::Simplex::Ending ending = simplex_.resolve(control_);
  const bool is_optimal = ending == lp::Simplex::Ending::Optimal || simplex_.solve(control_);
  control_.check();
  return is_optimal;
}

double ScenarioProgram::value() const {
  return scenarios_.empty() ? -HUGE_VAL : simplex_.values()[party_.variables.size()] * stage_tuning::master_unit;
}

Point ScenarioProgram::near_point() const {
  const Reals values = simplex_.values();
  Point point;
  for (int c = 0; c < count(party_.variables); ++c) {
    const auto& [objective, lower, upper] = program_.columns[c];
    Rational& entry = point.emplace_back(std::isfinite(values[c]) ? values[c] * stage_tuning::master_unit : 0);
    if (lower && entry < *lower) entry = *lower;
    if (upper && entry > *upper) entry = *upper;
  }
  return point;
}

std::optional<Point> ScenarioProgram::exact_point() const {
  std::optional<lp::Solution> solution = lp::seek_exactly(program_, control_, simplex_.standings());
  if (!solution) return std::nullopt;
  solution->values.resize(party_.variables.size());
  return std::move(solution->values);
}

std::vector<Point> ScenarioProgram::binding_scenarios() const {
  const Reals prices = simplex_.prices();
  const auto has_price = [](double price) {
    return std::abs(price) * stage_tuning::master_unit > stage_tuning::rounding;
  };
  std::vector<Point> binding;
  for (int s = 0; s < count(scenarios_); ++s) {
    if (std::any_of(prices.begin() + first_rows_[s], prices.begin() + first_rows_[s + 1], has_price))
      binding.push_back(scenarios_[s]);
  }
  return binding;
}

}  // namespace motzkin::piecewise
