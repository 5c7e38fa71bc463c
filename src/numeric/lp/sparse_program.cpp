#include "numeric/lp/sparse_program.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "numeric/lp/basic_solution.hpp"
#include "numeric/lp/scaling.hpp"
#include "numeric/lp/tuning.hpp"

namespace motzkin::lp {
namespace {

/// Finds bases in floating point. The lines of its scaling are the rows, and then the objective.
class BasisSearch {
 public:
  BasisSearch(const SparseProgram& program, const Control& control)
      : program_(program),
        control_(control),
        columns_(count(program.columns)),
        rows_(count(program.rows)),
        scaling_(columns_) {
    for (const SparseProgram::Row& row : program.rows) {
      scaling_.begin_line();
      scaling_.add_term(row.bound);
      for (const auto& [c, coefficient] : row.terms) scaling_.add_term(coefficient, c);
    }
    scaling_.begin_line();
    for (int c = 0; c < columns_; ++c) scaling_.add_term(program.columns[c].objective, c);
    for (int c = 0; c < columns_; ++c) {
      for (const std::optional<Rational>* end : {&program.columns[c].lower, &program.columns[c].upper}) {
        if (*end) scaling_.add_end(c, **end);
      }
    }
    scaling_.balance();
  }

  std::optional<Basis> first() const {
    Simplex simplex(false);
    std::vector<Simplex::Line> columns;
    columns.reserve(columns_);
    for (int c = 0; c < columns_; ++c)
      columns.push_back({.constant = scaling_.scaled(rows_, program_.columns[c].objective, c)});
    simplex.add_columns(columns);
    for (int c = 0; c < columns_; ++c) {
      const auto& [objective, lower, upper] = program_.columns[c];
      simplex.set_range(c, lower ? times_power_of_two(*lower, -unit(c)) : -HUGE_VAL,
                        upper ? times_power_of_two(*upper, -unit(c)) : HUGE_VAL);
    }
    std::vector<Simplex::Line> rows = scaled_rows();
    for (int r = 0; r < rows_; ++r) rows[r].constant = scaling_.scaled(r, program_.rows[r].bound);
    simplex.add_rows(rows);
    const bool is_optimal = simplex.resolve(control_) == Simplex::Ending::Optimal || simplex.solve(control_);
    control_.check();
    return is_optimal ? std::optional(simplex.standings()) : std::nullopt;
  }

  /// Solves for the change of the solution, in units of its errors. Each row's sum becomes a column, to carry its gain.
  std::optional<Basis> refined(const BasicSolution& solution, Basis basis) {
    raise_to_errors(solution);
    Simplex simplex(false);
    const double far = tuning::largest_magnified;
    std::vector<Simplex::Line> columns;
    for (int v = 0; v < columns_ + rows_; ++v) {
      const double gain = times_power_of_two(solution.gain(v), unit(v) - scaling_.of_line(rows_) + dual_bits_);
      columns.push_back({.constant = std::clamp(gain, -far, far)});
    }
    simplex.add_columns(columns);
    std::vector<Simplex::Line> rows = scaled_rows();
    for (int r = 0; r < rows_; ++r) {
      rows[r].places.push_back(columns_ + r);
      rows[r].coefficients.push_back(-1);
      rows[r].two_sided = true;
    }
    simplex.add_rows(rows);
    basis.resize(columns_ + 2 * rows_, Standing::AtLower);
    // A step that runs into an end which was too far to keep needs a smaller magnification.
    for (const int bits : {primal_bits_, 0}) {
      for (int v = 0; v < columns_ + rows_; ++v) {
        const auto room = [&](const std::optional<Rational>& end, double missing) {
          const double distance = end ? times_power_of_two(*end - solution.value(v), bits - unit(v)) : missing;
          return std::abs(distance) > far && distance * missing > 0 ? missing : distance;
        };
        simplex.set_range(v, room(solution.lower(v), -HUGE_VAL), room(solution.upper(v), HUGE_VAL));
      }
      simplex.set_standings(basis);
      if (!simplex.solve(control_)) continue;
      Basis found = simplex.standings();
      for (int r = columns_; r < columns_ + rows_; ++r) {
        if (found[r + rows_] == Standing::Basic) found[r] = Standing::Basic;
      }
      found.resize(columns_ + rows_);
      return found;
    }
    control_.check();
    return std::nullopt;
  }

 private:
  int unit(int variable) const {
    return variable < columns_ ? scaling_.of_variable(variable) : scaling_.of_line(variable - columns_);
  }

  std::vector<Simplex::Line> scaled_rows() const {
    std::vector<Simplex::Line> rows(rows_);
    for (int r = 0; r < rows_; ++r) {
      rows[r].two_sided = program_.rows[r].equality;
      for (const auto& [c, coefficient] : program_.rows[r].terms) {
        rows[r].places.push_back(c);
        rows[r].coefficients.push_back(scaling_.scaled(r, coefficient, c));
      }
    }
    return rows;
  }

  /// A kind of error that is gone keeps its magnification, so that it does not come back.
  void raise_to_errors(const BasicSolution& solution) {
    std::optional<int> primal;
    std::optional<int> dual;
    const auto note = [](std::optional<int>& largest, const Rational& error, int shift) {
      if (error != 0) largest = std::max(largest, {binary_size(error) + shift});
    };
    for (int v = 0; v < columns_ + rows_; ++v) {
      note(primal, solution.primal_error(v), -unit(v));
      note(dual, solution.dual_error(v), unit(v) - scaling_.of_line(rows_));
    }
    if (primal) primal_bits_ = -*primal;
    if (dual) dual_bits_ = -*dual;
  }

  const SparseProgram& program_;
  const Control& control_;
  int columns_;
  int rows_;
  Scaling scaling_;
  int primal_bits_ = 0;
  int dual_bits_ = 0;
};

/// In the dense form each column counts from an end of its range, and the other end is a row.
std::optional<Solution> by_pivoting(const SparseProgram& program, const Control& control) {
  const int columns = count(program.columns);
  Program dense;
  std::vector<Rational> origins;
  std::vector<int> signs;
  for (const SparseProgram::Column& column : program.columns) {
    origins.push_back(column.lower.value_or(column.upper.value_or(0)));
    signs.push_back(column.lower || !column.upper ? 1 : -1);
    dense.objective.emplace_back(signs.back() * column.objective);
    dense.free.push_back(!column.lower && !column.upper);
  }
  for (const SparseProgram::Row& row : program.rows) {
    Row& line = dense.rows.emplace_back(Row{std::vector<Rational>(columns), row.bound, row.equality});
    for (const auto& [c, coefficient] : row.terms) {
      line.coefficients[c] = signs[c] * coefficient;
      line.bound -= coefficient * origins[c];
    }
  }
  for (int c = 0; c < columns; ++c) {
    const auto& [objective, lower, upper] = program.columns[c];
    if (lower && upper)
      dense.rows.emplace_back(Row{std::vector<Rational>(columns), *lower - *upper}).coefficients[c] = -1;
  }
  control.spend(tuning::entry_effort * columns * count(dense.rows));
  std::optional<Solution> solution = solve_exactly(dense, control);
  if (!solution) return std::nullopt;
  solution->prices.resize(program.rows.size());
  for (int c = 0; c < columns; ++c) {
    solution->values[c] = origins[c] + signs[c] * solution->values[c];
    solution->objective += program.columns[c].objective * origins[c];
  }
  return solution;
}

}  // namespace

std::optional<Solution> optimum_at(const SparseProgram& program, const Basis& basis, const Control& control) {
  const std::optional<BasicSolution> solution = BasicSolution::at(program, basis, control);
  return solution && solution->is_optimal() ? std::optional(solution->solution()) : std::nullopt;
}

std::optional<Solution> seek_exactly(const SparseProgram& program, const Control& control, Basis basis) {
  std::optional<BasicSolution> solution = BasicSolution::at(program, basis, control);
  if (solution && solution->is_optimal()) return solution->solution();
  if (!program.columns.empty() && !program.rows.empty()) {
    BasisSearch search(program, control);
    for (int round = 0; round < tuning::most_refinements; ++round) {
      std::optional<Basis> next = solution ? search.refined(*solution, basis) : search.first();
      if (!next || *next == basis) break;
      basis = *std::move(next);
      solution = BasicSolution::at(program, basis, control);
      if (!solution) break;
      if (solution->is_optimal()) return solution->solution();
    }
  }
  if (program.rows.empty()) {
    basis.clear();
    for (const SparseProgram::Column& column : program.columns)
      basis.push_back(column.objective > 0 ? Standing::AtUpper : Standing::AtLower);
    return optimum_at(program, basis, control);
  }
  const double entries = 1.0 * count(program.columns) * (count(program.columns) + count(program.rows));
  return entries <= tuning::most_pivoted_entries ? by_pivoting(program, control) : std::nullopt;
}

}  // namespace motzkin::lp
