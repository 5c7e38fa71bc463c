#include "check/piecewise/stages/basic_response.hpp"

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"

namespace motzkin::piecewise {
namespace {

Rational evaluated(const Polynomial& polynomial, const Point& point) {
  Rational sum;
  Rational term;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    int i = 0;
    while (i < monomial.degree() && sgn(point[monomial[i]]) != 0) ++i;
    if (i < monomial.degree()) continue;
    term = coefficient;
    for (i = 0; i < monomial.degree(); ++i) {
      if (point[monomial[i]] != 1) term *= point[monomial[i]];
    }
    sum += term;
  }
  return sum;
}

/// The sum of coefficient * column is the right side.
struct TightRow {
  std::map<int, Rational> terms;
  Rational right_side;
};

void eliminate(TightRow& row, const TightRow& pivot, int column) {
  const auto place = row.terms.find(column);
  if (place == row.terms.end()) return;
  const Rational factor = place->second / pivot.terms.at(column);
  row.right_side -= factor * pivot.right_side;
  for (const auto& [other, coefficient] : pivot.terms) {
    if ((row.terms[other] -= factor * coefficient) == 0) row.terms.erase(other);
  }
}

}  // namespace

SecondStage::SecondStage(const WorstCaseProblem& problem, const Point& point, const Point* ray)
    : is_ray(ray != nullptr), problem_(problem), point_(point) {
  Point further;
  for (int j = 0; is_ray && j < count(point); ++j) further.emplace_back(point[j] + (*ray)[j]);
  const auto number = [&](const Polynomial& polynomial, bool must_be_exact) -> Rational {
    if (!is_ray) return value(polynomial, point, must_be_exact);
    return value(polynomial, further, true) - value(polynomial, point, true);
  };
  gain = number(problem.gain, false);
  needs.reserve(problem.rows.size());
  for (const auto& [need, equality] : problem.rows) needs.push_back(number(need, equality));
}

Rational SecondStage::cost(int column) const { return value(problem_.columns[column].cost, point_, true); }

/// Or a little more.
Rational SecondStage::value(const Polynomial& polynomial, const Point& point, bool must_be_exact) const {
  if (problem_.symbols.size() == problem_.coordinates || problem_.symbols.is_smooth(polynomial))
    return evaluated(polynomial, point);
  Box ranges(problem_.symbols.size());
  for (const Symbol symbol : problem_.symbols.reached_from(polynomial.symbols()))
    ranges[symbol] = symbol < problem_.coordinates ? exactly(point[symbol]) : enclose(problem_.symbols[symbol], ranges);
  const Interval range = enclose(polynomial, ranges);
  if (!range.upper || (must_be_exact && !range.is_point())) throw Inconclusive("a recourse has an irrational number");
  return *range.upper;
}

BasicResponse::BasicResponse(const WorstCaseProblem& problem)
    : problem_(problem), columns_(count(problem.columns)), flags_(2 * problem.columns.size() + problem.rows.size()) {
  std::fill_n(flags_.begin() + columns_, problem.rows.size(), 1);
}

void BasicResponse::change(const BasisChange& change) {
  for (const int k : change) {
    const int raised = k - columns_ - count(problem_.rows);
    if (k < 0 || raised >= columns_ || (raised >= 0 && !problem_.columns[raised].upper))
      throw Refuted("a basis names nothing of the recourse");
    flags_[k] ^= 1;
  }
}

/// Every column is settled at most once, and only here, so that what the rows lack is right however it was solved.
void BasicResponse::settle(int column, const Rational& amount) {
  const bool was_unknown = std::exchange(is_unknown_[column], 0) != 0;
  for (const auto& [row, coefficient] : problem_.columns[column].entries) {
    if (was_unknown) {
      --unknowns_in_[row];
      sum_of_names_[row] ^= column;
    }
    if (sgn(amount) == 0) continue;
    if (coefficient == 1) {
      lacking_[row] -= amount;
    } else if (coefficient == -1) {
      lacking_[row] += amount;
    } else {
      lacking_[row] -= product_ = coefficient * amount;
    }
  }
  if (sgn(amount) != 0) response_.emplace_back(column, amount);
}

/// This alone solves the basis of a network.
void BasicResponse::solve_single_rows() {
  std::vector<int> waiting = all_indices(count(problem_.rows));
  Rational amount;
  while (!waiting.empty()) {
    const int row = waiting.back();
    waiting.pop_back();
    if (!is_tight(row) || unknowns_in_[row] != 1) continue;
    const int column = sum_of_names_[row];
    for (const auto& [other, coefficient] : problem_.columns[column].entries) {
      if (other == row) amount = lacking_[row] / coefficient;
      if (other != row && unknowns_in_[other] == 2) waiting.push_back(other);
    }
    settle(column, amount);
  }
}

/// Gaussian elimination, with the shortest row and its rarest column first. A column that is left free is 0.
void BasicResponse::solve_rest(const Control& control) {
  std::map<int, TightRow> rows;
  for (const int column : unknown_) {
    if (is_unknown_[column] == 0) continue;
    for (const auto& [row, coefficient] : problem_.columns[column].entries) {
      if (is_tight(row)) rows.try_emplace(row, TightRow{{}, lacking_[row]}).first->second.terms[column] = coefficient;
    }
  }
  std::vector<std::pair<int, int>> pivots;  // the row and the column
  std::map<int, TightRow> used;
  while (!rows.empty()) {
    control.check();
    auto pivot =
        rows.extract(std::ranges::min_element(rows, {}, [](const auto& row) { return row.second.terms.size(); }));
    if (pivot.mapped().terms.empty()) continue;
    const int column = std::ranges::min_element(pivot.mapped().terms, {}, [&](const auto& term) {
                         return problem_.columns[term.first].entries.size();
                       })->first;
    for (auto& [name, row] : rows) eliminate(row, pivot.mapped(), column);
    pivots.emplace_back(pivot.key(), column);
    used.insert(std::move(pivot));
  }
  std::map<int, Rational> amounts;
  for (int p = count(pivots) - 1; p >= 0; --p) {
    const int column = pivots[p].second;
    const TightRow& row = used.at(pivots[p].first);
    Rational left = row.right_side;
    for (const auto& [other, coefficient] : row.terms) {
      if (other != column) left -= coefficient * amounts[other];
    }
    settle(column, amounts[column] = left / row.terms.at(column));
  }
}

std::optional<Rational> BasicResponse::value(const SecondStage& stage, const Control& control) {
  const int rows = count(problem_.rows);
  lacking_ = stage.needs;
  unknowns_in_.assign(rows, 0);
  sum_of_names_.assign(rows, 0);
  is_unknown_.assign(flags_.begin(), flags_.begin() + columns_);
  unknown_.clear();
  response_.clear();
  for (int column = 0; column < columns_; ++column) {
    if (flags_[column] != 0) {
      unknown_.push_back(column);
      for (const auto& [row, coefficient] : problem_.columns[column].entries) {
        ++unknowns_in_[row];
        sum_of_names_[row] ^= column;
      }
    } else if (flags_[columns_ + rows + column] != 0 && !stage.is_ray) {
      settle(column, problem_.columns[column].upper.value());
    }
  }
  solve_single_rows();
  solve_rest(control);
  for (int row = 0; row < rows; ++row) {
    if (sgn(lacking_[row]) > 0 || (problem_.rows[row].equality && sgn(lacking_[row]) != 0)) return std::nullopt;
  }
  Rational total = stage.gain;
  for (const auto& [k, amount] : response_) {
    const WorstCaseProblem::Column& column = problem_.columns[k];
    if ((amount < 0 && !column.is_free) || (column.upper && (stage.is_ray || amount > *column.upper)))
      return std::nullopt;
    if (!column.cost.is_zero()) total += product_ = stage.cost(k) * amount;
  }
  return total;
}

}  // namespace motzkin::piecewise
