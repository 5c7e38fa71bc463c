#include "base/algebra/quadratic_form.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/algebra/inner_product.hpp"
#include "base/algebra/rounding.hpp"
#include "base/algebra/schur.hpp"
#include "base/support/count.hpp"
#include "base/support/partition.hpp"

namespace motzkin {
namespace {

/// With up to so many products for each variable, elimination keeps to the entries that are there.
constexpr int sparse_products = 4;

/// A form's matrix S, scaled by powers of two to a diagonal between 1/8 and 1. Each row starts at its first entry.
class Envelope {
 public:
  Envelope(const QuadraticForm& form, const Control& control)
      : control_(control), width_(form.bandwidth()), starts_(form.order()) {
    std::iota(starts_.begin(), starts_.end(), 0);
    for (const QuadraticForm::Product& product : form.products)
      starts_[product.row] = std::min(starts_[product.row], product.column);
    double entries = 0;
    for (int i = 0; i < form.order(); ++i) entries += i - starts_[i] + 1;
    control.require_memory(24 * entries, "the test of convexity");
    std::vector<int> exponents;
    for (int i = 0; i < form.order(); ++i) {
      const Rational& square = form.squares[i];
      exponents.push_back((bit_length(square.get_num()) - bit_length(square.get_den()) + 2) >> 1);
      rows_.emplace_back(i - starts_[i] + 1).back() = Rational(square * power_of_two(-2 * exponents[i])).get_d();
    }
    Rational entry;
    for (const auto& [i, j, coefficient] : form.products) {
      const int shift = exponents[i] + exponents[j] + 1;
      entry = shift >= 0 ? Rational(*coefficient >> shift) : Rational(*coefficient << -shift);
      is_in_range_ = is_in_range_ && mpz_cmpabs(entry.get_num_mpz_t(), entry.get_den_mpz_t()) < 0;
      if (is_in_range_) rows_[i][j - starts_[i]] = form.sign * entry.get_d();
    }
  }

  /// Whether S - L L' is diagonally dominant, for the rounded Cholesky factor L of S less a small multiple of I.
  bool is_definite() const {
    constexpr int factor_bits = 60;
    constexpr Wide entry_error = Wide{1} << (2 * factor_bits - 51);  // of a double below 1, and of its truncation here
    const std::optional<std::vector<std::vector<double>>> factor = is_in_range_ ? cholesky() : std::nullopt;
    if (!factor) return false;
    std::vector<std::vector<std::int64_t>> whole;
    std::vector<Wide> surplus(rows_.size());
    for (int i = 0; i < count(rows_); ++i) {
      control_.check();
      whole.emplace_back();
      for (const double entry : (*factor)[i])
        whole[i].push_back(static_cast<std::int64_t>(std::ldexp(entry, factor_bits)));
      for (int j = starts_[i]; j <= i; ++j) {
        const int first = std::max(starts_[i], starts_[j]);
        const std::int64_t* left = &whole[i][first - starts_[i]];
        const std::int64_t* right = &whole[j][first - starts_[j]];
        Wide rest = Wide{static_cast<std::int64_t>(std::ldexp(rows_[i][j - starts_[i]], factor_bits))} *
                    (Wide{1} << factor_bits);
        for (int k = 0; k <= j - first; ++k) rest -= Wide{left[k]} * right[k];
        const Wide magnitude = (rest < 0 ? -rest : rest) + entry_error;
        if (i != j && magnitude > Wide{1} << 100) return false;  // so that no sum overflows
        surplus[i] += i == j ? rest - entry_error : -magnitude;
        if (i != j) surplus[j] -= magnitude;
      }
    }
    return std::ranges::all_of(surplus, [](Wide left) { return left >= 0; });
  }

 private:
  /// Each row of the factor is shorter than 1.
  std::optional<std::vector<std::vector<double>>> cholesky() const {
    const double shift = std::ldexp(width_ + 8, -47);
    std::vector<std::vector<double>> factor;
    for (int i = 0; i < count(rows_); ++i) {
      control_.check();
      std::vector<double>& row = factor.emplace_back(rows_[i]);
      for (int j = starts_[i]; j <= i; ++j) {
        const int first = std::max(starts_[i], starts_[j]);
        double& entry = row[j - starts_[i]];
        entry -= inner_product(&row[first - starts_[i]], &factor[j][first - starts_[j]], j - first);
        if (j == i && !(entry > shift)) return std::nullopt;
        entry = j < i ? entry / factor[j].back() : std::sqrt(entry - shift);
      }
    }
    return factor;
  }

  const Control& control_;
  int width_;
  std::vector<int> starts_;
  std::vector<std::vector<double>> rows_;
  bool is_in_range_ = true;
};

/// In the order of least degree. A pivot of 0 must have an empty row.
bool survives_sparse_elimination(const QuadraticForm& form, const Control& control) {
  std::vector<Rational> diagonal = form.squares;
  std::vector<std::map<int, Rational>> rows(form.order());
  for (const auto& [i, j, coefficient] : form.products) rows[i][j] = rows[j][i] = form.sign * *coefficient / 2;
  std::set<std::pair<int, int>> by_degree;
  for (int i = 0; i < form.order(); ++i) by_degree.emplace(count(rows[i]), i);
  while (!by_degree.empty()) {
    const int pivot = by_degree.extract(by_degree.begin()).value().second;
    if (diagonal[pivot] < 0) return false;
    for (const auto& [i, entry] : rows[pivot]) {
      control.check();
      by_degree.erase({count(rows[i]), i});
      rows[i].erase(pivot);
      if (entry != 0) {
        if (diagonal[pivot] == 0) return false;
        const Rational factor = entry / diagonal[pivot];
        for (const auto& [j, other] : rows[pivot]) (i == j ? diagonal[i] : rows[i][j]) -= factor * other;
      }
      by_degree.emplace(count(rows[i]), i);
    }
    rows[pivot].clear();
  }
  return true;
}

bool survives_dense_elimination(const QuadraticForm& form, const Control& control) {
  control.require_memory(100.0 * form.order() * form.order(), "the test of convexity");
  RationalMatrix hessian;
  for (int i = 0; i < form.order(); ++i) hessian.emplace_back(i + 1).back() = 2 * form.squares[i];
  for (const auto& [i, j, coefficient] : form.products) hessian[i][j] = form.sign * *coefficient;
  return Schur(IntegerMatrix(hessian, control)).exhaust(control);
}

}  // namespace

int QuadraticForm::bandwidth() const {
  int width = 0;
  for (const Product& product : products) width = std::max(width, product.row - product.column);
  return width;
}

bool QuadraticForm::is_diagonally_dominant() const {
  std::vector<Rational> surplus;
  for (const Rational& square : squares) {
    if (square < 0) return false;
    surplus.emplace_back(2 * square);
  }
  return std::ranges::all_of(products, [&](const Product& product) {
    const Rational magnitude = abs(*product.coefficient);
    return (surplus[product.row] -= magnitude) >= 0 && (surplus[product.column] -= magnitude) >= 0;
  });
}

bool QuadraticForm::is_semidefinite(const Control& control) const {
  if (is_diagonally_dominant()) return true;
  if (*std::ranges::min_element(squares) <= 0) return false;  // each variable is in a product
  if (Envelope(*this, control).is_definite()) return true;
  return count(products) <= sparse_products * order() ? survives_sparse_elimination(*this, control)
                                                      : survives_dense_elimination(*this, control);
}

double QuadraticForm::elimination_effort() const {
  return count(products) <= sparse_products * order() ? 2e-5 * order() : 1e-9 * std::pow(order(), 4);
}

std::vector<QuadraticForm> quadratic_forms(const Polynomial& polynomial, int sign) {
  if (polynomial.degree() < 2) return {};
  const auto first = polynomial.terms().lower_bound({0, 0});
  const auto last = polynomial.terms().end();
  std::vector<Symbol> variables;
  for (auto term = first; term != last; ++term) variables.insert(variables.end(), {term->first[0], term->first[1]});
  const Symbol least = variables[0];
  std::vector<int> places(*std::ranges::max_element(variables) - least + 1, -1);
  std::vector<Symbol> distinct;
  for (const Symbol variable : variables) {
    if (std::exchange(places[variable - least], 0) < 0) distinct.push_back(variable);
  }
  std::ranges::sort(distinct);
  for (int i = 0; i < count(distinct); ++i) places[distinct[i] - least] = i;
  Partition linked(count(distinct));
  for (int k = 0; k < count(variables); k += 2)
    linked.unite(places[variables[k] - least], places[variables[k + 1] - least]);

  std::vector<QuadraticForm> forms;
  std::vector<int> owners(places.size());
  for (const std::vector<int>& members : members_by_label(linked.labels())) {
    QuadraticForm& form =
        forms.emplace_back(QuadraticForm{.squares = std::vector<Rational>(members.size()), .sign = sign});
    for (const int i : members) {
      owners[distinct[i] - least] = count(forms) - 1;
      places[distinct[i] - least] = form.order();
      form.variables.push_back(distinct[i]);
    }
  }
  for (auto term = first; term != last; ++term) {
    QuadraticForm& form = forms[owners[term->first[0] - least]];
    const int column = places[term->first[0] - least];
    const int row = places[term->first[1] - least];
    row == column ? void(form.squares[row] = sign * term->second)
                  : form.products.push_back({row, column, &term->second});
  }
  return forms;
}

/// Floating point is enough for a refusal, since another method then takes the model.
bool is_plainly_not_convex(const Polynomial& polynomial, int sign) {
  constexpr double rounding = 1e-9;
  if (polynomial.degree() > 2) return true;
  return std::ranges::any_of(quadratic_forms(polynomial, sign), [](const QuadraticForm& form) {
    if (*std::ranges::min_element(form.squares) <= 0) return true;
    std::vector<double> roots;
    roots.reserve(form.squares.size());
    for (const Rational& square : form.squares) roots.push_back(std::sqrt(square.get_d()));
    return std::ranges::any_of(form.products, [&](const QuadraticForm::Product& product) {
      const double most = 2 * roots[product.row] * roots[product.column];
      return most > 1e-100 && std::abs(product.coefficient->get_d()) > (1 + rounding) * most;
    });
  });
}

}  // namespace motzkin
