#include "numeric/lp/exact.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/algebra/integer_multiple.hpp"
#include "base/support/count.hpp"
#include "numeric/lp/sparse_program.hpp"

namespace motzkin::lp {
namespace {

constexpr int none = -1;

/// A simplex dictionary in integers (Edmonds' pivoting): denominator * basic = row . (nonbasic, 1).
/// Variables are numbered first, then slacks. Both phases follow Bland's rule, so they end.
class Dictionary {
 public:
  Dictionary(const Program& program, const Control& control)
      : program_(program),
        control_(control),
        columns_(count(program.objective)),
        rows_(count(program.rows)),
        nonbasic_(columns_),
        basic_(rows_) {
    std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
    std::iota(basic_.begin(), basic_.end(), columns_);
    for (const Row& row : program.rows) append_row(row.coefficients, -row.bound);
    append_row(program.objective, 0);
  }

  void move_to(const std::vector<bool>& basic) {
    for (int c = 0; c < columns_; ++c) {
      if (!basic[nonbasic_[c]]) continue;
      for (int r = 0; r < rows_; ++r) {
        if (basic[basic_[r]] || table_[r][c] == 0) continue;
        pivot(r, c);
        break;
      }
    }
  }

  /// The dual simplex method, on a second objective that the present basis is optimal for.
  bool make_feasible() {
    std::vector<mpz_class>& guide = table_.emplace_back(table_[rows_]);
    for (int c = 0; c < columns_; ++c) {
      if (improving_direction(guide, c) != 0) guide[c] = 0;
    }
    for (int r = violated_row(); r != none; r = violated_row()) {
      const int c = dual_ratio_test(r);
      if (c == none) return false;
      pivot(r, c);
    }
    table_.pop_back();
    return true;
  }

  bool make_optimal() {
    for (int c = improving_column(); c != none; c = improving_column()) {
      const int r = ratio_test(c, improving_direction(table_[rows_], c));
      if (r == none) return false;
      pivot(r, c);
    }
    return true;
  }

  Solution solution() const {
    Solution solution{std::vector<Rational>(columns_), std::vector<Rational>(rows_),
                      fraction(table_[rows_][columns_], denominator_ * scales_[rows_])};
    for (int r = 0; r < rows_; ++r) {
      if (basic_[r] < columns_) solution.values[basic_[r]] = fraction(table_[r][columns_], denominator_);
    }
    for (int c = 0; c < columns_; ++c) {
      const int row = nonbasic_[c] - columns_;
      if (row >= 0) solution.prices[row] = fraction(-table_[rows_][c] * scales_[row], denominator_ * scales_[rows_]);
    }
    return solution;
  }

 private:
  bool is_free(int variable) const { return variable < columns_ && program_.free[variable]; }
  bool is_fixed(int variable) const { return variable >= columns_ && program_.rows[variable - columns_].equality; }

  void append_row(std::vector<Rational> entries, const Rational& constant) {
    entries.resize(columns_);
    entries.push_back(constant);
    auto [scale, row] = integer_multiple(entries);
    scales_.push_back(scale);
    table_.push_back(std::move(row));
  }

  int improving_direction(const std::vector<mpz_class>& objective, int c) const {
    const int sign = sgn(objective[c]);
    return is_fixed(nonbasic_[c]) || (sign < 0 && !is_free(nonbasic_[c])) ? 0 : sign;
  }

  int improving_column() const {
    int best = none;
    for (int c = 0; c < columns_; ++c) {
      if (improving_direction(table_[rows_], c) != 0 && (best == none || nonbasic_[c] < nonbasic_[best])) best = c;
    }
    return best;
  }

  int violated_row() const {
    int best = none;
    for (int r = 0; r < rows_; ++r) {
      const int sign = sgn(table_[r][columns_]);
      const bool violated = is_fixed(basic_[r]) ? sign != 0 : sign < 0 && !is_free(basic_[r]);
      if (violated && (best == none || basic_[r] < basic_[best])) best = r;
    }
    return best;
  }

  int ratio_test(int c, int direction) const {
    int best = none;
    for (int r = 0; r < rows_; ++r) {
      const int change = direction * sgn(table_[r][c]);
      if (change == 0 || is_free(basic_[r]) || (change > 0 && !is_fixed(basic_[r]))) continue;
      const int order =
          best == none ? -1
                       : cmp(abs(table_[r][columns_] * table_[best][c]), abs(table_[best][columns_] * table_[r][c]));
      if (order < 0 || (order == 0 && basic_[r] < basic_[best])) best = r;
    }
    return best;
  }

  int dual_ratio_test(int r) const {
    const std::vector<mpz_class>& guide = table_.back();
    int best = none;
    for (int c = 0; c < columns_; ++c) {
      const int change = -sgn(table_[r][columns_]) * sgn(table_[r][c]);
      if (change == 0 || is_fixed(nonbasic_[c]) || (change < 0 && !is_free(nonbasic_[c]))) continue;
      const int order = best == none ? -1 : cmp(abs(guide[c] * table_[r][best]), abs(guide[best] * table_[r][c]));
      if (order < 0 || (order == 0 && nonbasic_[c] < nonbasic_[best])) best = c;
    }
    return best;
  }

  void pivot(int r, int c) {
    std::vector<mpz_class>& source = table_[r];
    const bool negative = source[c] < 0;
    const mpz_class magnitude = abs(source[c]);
    for (mpz_class& entry : source) entry = negative ? entry : mpz_class(-entry);
    source[c] = negative ? mpz_class(-denominator_) : denominator_;
    mpz_class sum;
    for (std::vector<mpz_class>& row : table_) {
      if (&row == &source) continue;
      control_.check();
      const mpz_class factor = std::exchange(row[c], 0);
      for (int j = 0; j <= columns_; ++j) {
        mpz_mul(sum.get_mpz_t(), row[j].get_mpz_t(), magnitude.get_mpz_t());
        mpz_addmul(sum.get_mpz_t(), factor.get_mpz_t(), source[j].get_mpz_t());
        mpz_divexact(row[j].get_mpz_t(), sum.get_mpz_t(), denominator_.get_mpz_t());
      }
    }
    denominator_ = magnitude;
    std::swap(basic_[r], nonbasic_[c]);
  }

  const Program& program_;
  const Control& control_;
  int columns_;
  int rows_;
  std::vector<int> nonbasic_;
  std::vector<int> basic_;
  std::vector<std::vector<mpz_class>> table_;  // the rows, then the objective
  std::vector<mpz_class> scales_;              // what made each of them integral
  mpz_class denominator_ = 1;
};

struct Guess {
  bool is_optimal = false;
  std::vector<bool> basic;
};

Guess floating_guess(const Program& program, const Control& control) {
  // A program that mends a tiny residual would look solved at x = 0, so the bounds are scaled to that residual.
  double residual = 0;
  for (const Row& row : program.rows)
    residual = std::max(residual, to_double(row.equality ? abs(row.bound) : row.bound));
  Simplex simplex(true);
  std::vector<Simplex::Line> lines;
  lines.reserve(program.objective.size());
  for (int c = 0; c < count(program.objective); ++c) {
    lines.push_back({.constant = to_double(program.objective[c]), .two_sided = program.free[c]});
  }
  simplex.add_columns(lines);
  lines.clear();
  for (const Row& row : program.rows) {
    Simplex::Line& line = lines.emplace_back(
        Simplex::Line{.constant = to_double(row.bound) / (residual > 0 ? residual : 1), .two_sided = row.equality});
    for (const Rational& coefficient : row.coefficients) line.coefficients.push_back(coefficient.get_d());
  }
  simplex.add_rows(lines);
  const bool is_optimal = simplex.solve(control);
  return {is_optimal, simplex.basis()};
}

}  // namespace

std::optional<Solution> optimum_at(const Program& program, const std::vector<bool>& basic, const Control& control) {
  SparseProgram sparse;
  for (int c = 0; c < count(program.objective); ++c)
    sparse.columns.push_back({program.objective[c], program.free[c] ? std::nullopt : std::optional<Rational>(0)});
  for (const Row& row : program.rows) {
    sparse.rows.push_back({.bound = row.bound, .equality = row.equality});
    for (int c = 0; c < count(row.coefficients); ++c) {
      if (row.coefficients[c] != 0) sparse.rows.back().terms.emplace_back(c, row.coefficients[c]);
    }
  }
  Basis basis;
  for (const bool is_basic : basic) basis.push_back(is_basic ? Standing::Basic : Standing::AtLower);
  return optimum_at(sparse, basis, control);
}

std::optional<Solution> solve_exactly(const Program& program, const std::vector<bool>& basic, const Control& control) {
  // Pivoting from the slack basis is the quicker way for a few rows.
  constexpr std::size_t many_rows = 12;
  if (program.rows.size() >= many_rows) {
    if (std::optional<Solution> solution = optimum_at(program, basic, control)) return solution;
  }
  Dictionary dictionary(program, control);
  dictionary.move_to(basic);
  if (!dictionary.make_feasible() || !dictionary.make_optimal()) return std::nullopt;
  return dictionary.solution();
}

std::optional<Solution> solve_exactly(const Program& program, const Control& control) {
  // Below this size, setting up the floating-point solver costs more than the pivots that it saves.
  constexpr std::size_t few_rows = 3;
  const std::size_t variables = program.objective.size() + program.rows.size();
  const bool tiny = program.rows.size() <= few_rows || program.objective.empty();
  return solve_exactly(program, tiny ? std::vector<bool>(variables) : floating_guess(program, control).basic, control);
}

std::optional<Solution> seek_exactly(const Program& program, const Control& control) {
  constexpr std::size_t quick_rows = 16;
  if (program.rows.size() <= quick_rows || program.objective.empty()) return solve_exactly(program, control);
  const Guess guess = floating_guess(program, control);
  control.check();
  return guess.is_optimal ? solve_exactly(program, guess.basic, control) : std::nullopt;
}

}  // namespace motzkin::lp
