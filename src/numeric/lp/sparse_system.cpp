#include "numeric/lp/sparse_system.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/algebra/integer_multiple.hpp"
#include "base/support/count.hpp"
#include "numeric/linalg/column_basis.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/lp/lifting.hpp"
#include "numeric/lp/tuning.hpp"

namespace motzkin::lp {
namespace {

double words_of(const Rational& number) {
  return static_cast<double>(mpz_size(number.get_num_mpz_t()) + mpz_size(number.get_den_mpz_t()));
}

double largest_entry(const Equation& equation) {
  double largest = 0;
  for (const auto& term : equation.terms) largest = std::max(largest, std::abs(term.second.get_d()));
  return largest;
}

/// The right side less the terms. Values mostly share a long denominator, which is then cancelled only once.
Rational shortfall(const Equation& equation, const std::vector<Rational>& values) {
  mpz_class numerator = equation.right_side.get_num();
  mpz_class denominator = equation.right_side.get_den();
  mpz_class own;
  for (const auto& [unknown, coefficient] : equation.terms) {
    const Rational& value = values[unknown];
    if (value == 0) continue;
    own = coefficient.get_den() * value.get_den();
    if (mpz_divisible_p(denominator.get_mpz_t(), own.get_mpz_t()) == 0) {
      const mpz_class missing = own / gcd(own, denominator);
      numerator *= missing;
      denominator *= missing;
    }
    mpz_divexact(own.get_mpz_t(), denominator.get_mpz_t(), own.get_mpz_t());
    numerator -= own * coefficient.get_num() * value.get_num();
  }
  return fraction(numerator, denominator);
}

class SparseElimination {
 public:
  SparseElimination(std::vector<Equation> equations, int unknowns, Pivots pivots, const Control& control)
      : rows_(std::move(equations)), columns_(unknowns), values_(unknowns), pivots_(pivots), control_(control) {
    for (int r = 0; r < count(rows_); ++r) {
      for (const auto& term : rows_[r].terms) columns_[term.first].insert(columns_[term.first].end(), r);
      file_row(r);
    }
    for (int c = 0; c < unknowns; ++c) file_column(c);
  }

  std::optional<std::vector<Rational>> run() && {
    while (is_consistent_ && !short_rows_.empty()) {
      const Pivot pivot = choose();
      const double effort = pivot.updates * tuning::update_effort(words_of(rows_[pivot.row].terms.at(pivot.column)));
      const int order = count(short_rows_);
      if (order >= tuning::least_lifted_order && pivot.updates > order &&
          effort > tuning::lifting_effort_of_unknown(order)) {
        is_consistent_ = solve_dense_rest();
        break;
      }
      control_.check();
      control_.spend(effort + tuning::update_effort(2));
      eliminate(pivot);
    }
    if (!is_consistent_) return std::nullopt;
    for (auto pivot = used_.rbegin(); pivot != used_.rend(); ++pivot) {
      control_.check();
      values_[pivot->column] = shortfall(rows_[pivot->row], values_) / rows_[pivot->row].terms.at(pivot->column);
    }
    return std::move(values_);
  }

 private:
  struct Pivot {
    int row = 0;
    int column = 0;
    double updates = HUGE_VAL;
  };

  void file_row(int r) {
    if (!rows_[r].terms.empty()) short_rows_.emplace(count(rows_[r].terms), r);
    if (rows_[r].terms.empty() && rows_[r].right_side != 0) is_consistent_ = false;
  }

  void file_column(int c) {
    if (!columns_[c].empty()) short_columns_.emplace(count(columns_[c]), c);
  }

  void consider(int r, int c, double least_magnitude, Pivot& best) const {
    const double updates = (count(rows_[r].terms) - 1.0) * (count(columns_[c]) - 1.0);
    if (count(columns_[c]) == 1) least_magnitude *= tuning::lone_pivot_share / tuning::pivot_share;
    if (updates < best.updates && std::abs(rows_[r].terms.at(c).get_d()) >= least_magnitude) best = {r, c, updates};
  }

  double least_pivot(int r) const {
    return pivots_ == Pivots::Stable ? tuning::pivot_share * largest_entry(rows_[r]) : 0;
  }

  Pivot choose() const {
    Pivot best;
    auto row = short_rows_.begin();
    auto column = short_columns_.begin();
    for (int k = 0; k < tuning::pivot_candidates && best.updates > 0; ++k) {
      if (column != short_columns_.end()) {
        const int c = (column++)->second;
        for (const int r : columns_[c]) consider(r, c, least_pivot(r), best);
      }
      if (row != short_rows_.end() && best.updates > 0) {
        const int r = (row++)->second;
        const double least = least_pivot(r);
        for (const auto& term : rows_[r].terms) consider(r, term.first, least, best);
      }
    }
    return best;
  }

  void eliminate(const Pivot& pivot) {
    const Equation& source = rows_[pivot.row];
    used_.push_back(pivot);
    short_rows_.erase({count(source.terms), pivot.row});
    for (const auto& term : source.terms) {
      short_columns_.erase({count(columns_[term.first]), term.first});
      columns_[term.first].erase(pivot.row);
    }
    for (const int r : std::exchange(columns_[pivot.column], {})) {
      Equation& target = rows_[r];
      short_rows_.erase({count(target.terms), r});
      const Rational factor = target.terms.extract(pivot.column).mapped() / source.terms.at(pivot.column);
      if (source.right_side != 0) target.right_side -= factor * source.right_side;
      for (const auto& [c, coefficient] : source.terms) {
        if (c == pivot.column) continue;
        const auto [entry, is_new] = target.terms.try_emplace(c);
        entry->second -= factor * coefficient;
        if (is_new) columns_[c].insert(r);
        if (entry->second != 0) continue;
        target.terms.erase(entry);
        columns_[c].erase(r);
      }
      file_row(r);
    }
    for (const auto& term : source.terms) file_column(term.first);
  }

  bool lift(const std::vector<int>& rows, const std::vector<int>& columns) {
    if (rows.size() != columns.size()) return false;
    control_.require_memory(60.0 * count(rows) * count(rows), "an exact linear system");
    std::vector<std::vector<mpz_class>> matrix;
    std::vector<Rational> right_sides;
    for (const int r : rows) {
      std::vector<Rational> entries(columns.size());
      for (int j = 0; j < count(columns); ++j) {
        if (const auto term = rows_[r].terms.find(columns[j]); term != rows_[r].terms.end()) entries[j] = term->second;
      }
      IntegerMultiple whole = integer_multiple(entries);
      right_sides.emplace_back(rows_[r].right_side * whole.factor);
      matrix.push_back(std::move(whole.entries));
    }
    const IntegerMultiple right = integer_multiple(right_sides);
    control_.spend(count(rows) * tuning::lifting_effort_of_unknown(count(rows)));
    const std::optional<Fractions> solution = solve_by_lifting(matrix, right.entries, control_);
    if (!solution) return false;
    const mpz_class denominator = solution->denominator * right.factor;
    for (int j = 0; j < count(columns); ++j) {
      control_.check();
      values_[columns[j]] = fraction(solution->numerators[j], denominator);
    }
    return true;
  }

  /// The independent ones among the columns, or else among the rows.
  std::vector<int> independent(const std::vector<int>& rows, const std::vector<int>& columns, bool of_rows) const {
    Matrix matrix(count(of_rows ? columns : rows), count(of_rows ? rows : columns));
    for (int i = 0; i < count(rows); ++i) {
      const double unit = largest_entry(rows_[rows[i]]);
      for (int j = 0; j < count(columns); ++j) {
        const auto term = rows_[rows[i]].terms.find(columns[j]);
        if (term != rows_[rows[i]].terms.end()) (of_rows ? matrix(j, i) : matrix(i, j)) = term->second.get_d() / unit;
      }
    }
    if (!are_finite(matrix.values())) return {};
    std::vector<int> chosen = ColumnBasis(std::move(matrix), tuning::rank_tolerance, &control_).columns();
    for (int& index : chosen) index = (of_rows ? rows : columns)[index];
    return chosen;
  }

  bool solve_dense_rest() {
    std::vector<int> rows;
    std::vector<int> columns;
    for (const auto& row : short_rows_) rows.push_back(row.second);
    for (const auto& column : short_columns_) columns.push_back(column.second);
    if (pivots_ == Pivots::Sparse && lift(rows, columns)) return true;
    columns = independent(rows, columns, false);
    if (columns.empty()) return false;
    if (columns.size() == rows.size()) return lift(rows, columns);
    return lift(independent(rows, columns, true), columns) &&
           std::ranges::all_of(rows, [&](int r) { return shortfall(rows_[r], values_) == 0; });
  }

  std::vector<Equation> rows_;
  std::vector<std::set<int>> columns_;  // the rows without a pivot that hold each unknown
  std::vector<Rational> values_;
  Pivots pivots_;
  const Control& control_;
  std::set<std::pair<int, int>> short_rows_;  // those that are left, by their length
  std::set<std::pair<int, int>> short_columns_;
  std::vector<Pivot> used_;
  bool is_consistent_ = true;
};

}  // namespace

std::optional<std::vector<Rational>> solve_sparse(std::vector<Equation> equations, int unknowns, Pivots pivots,
                                                  const Control& control) {
  return SparseElimination(std::move(equations), unknowns, pivots, control).run();
}

}  // namespace motzkin::lp
