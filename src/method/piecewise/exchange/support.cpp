#include "method/piecewise/exchange/support.hpp"

#include <cmath>
#include <random>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/piecewise/exchange/tuning.hpp"
#include "model/piecewise/ambiguity.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::piecewise {
namespace {

using RowKind = Expectation::Kind;

std::vector<Polynomial> integrands_of(const Party& party) {
  std::vector<Polynomial> integrands;
  integrands.reserve(party.rows.size());
  for (const Expectation& row : party.rows) integrands.push_back(row.integrand);
  return integrands;
}

/// Whether the terms of the highest degree are nowhere positive, and fall without limit.
bool falls_far_out(const Symbols& symbols, const Polynomial& polynomial) {
  Polynomial top;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (monomial.degree() == polynomial.degree()) top.add(monomial, coefficient);
  }
  const Interval range = symbols.enclose(top);
  return range.upper && !range.lower;
}

}  // namespace

Support::Support(const StatedGame& game, Role role, const Control& control)
    : party_(game.parties[role]),
      control_(control),
      symbols_(game.symbols),
      extent_(symbols_, party_),
      tape_(symbols_, integrands_of(party_)),
      masses_(party_.measures(), 1.0 / party_.measures()) {
  scale_rows();
  for (const Expectation& row : party_.rows) {
    const bool may_fall = row.kind == RowKind::Equal && falls_far_out(symbols_, -row.integrand);
    confining_.push_back(extent_.is_bounded() || row.kind == RowKind::Shift ? 0
                         : falls_far_out(symbols_, row.integrand)           ? 1
                                                                            : -static_cast<int>(may_fall));
  }
  // Products that fall far out must not rise with the squares, or the prices would not stay semidefinite.
  const std::vector<int> spread = rows_of_kind(RowKind::Spread);
  for (int i = 0, k = 0; k < count(spread); ++i) {
    for (int j = 0; j <= i; ++j, ++k) confining_[spread[k]] = i == j ? confining_[spread[k]] : 0;
  }
  for (int s = 0; s < count(party_.samples); ++s) add({s, 1, party_.samples[s]});
  if (const int shifts = count(rows_of_kind(RowKind::Shift)); shifts > 0) {
    masses_.push_back(1);
    add_exact(party_.measures(), RowKind::Shift, std::vector<Rational>(shifts));
  }
}

/// By their size at a few points about a unit from the centre.
void Support::scale_rows() {
  constexpr int probes = 8;
  scales_.resize(party_.rows.size());
  std::minstd_rand random(1);  // NOLINT: any fixed points will do
  Vector values(symbols_.size());
  put(extent_.centre, party_.sample_symbols, values);
  for (int p = 0; p < probes && !scales_.empty(); ++p) {
    for (int v = 0; v < count(party_.variables); ++v) {
      const double offset = std::uniform_real_distribution<double>(-1.5, 1.5)(random) * extent_.units[v];
      const double value = std::clamp(extent_.centre[v] + offset, extent_.lower[v], extent_.upper[v]);
      values[party_.variables[v]] = symbols_[party_.variables[v]].integer ? std::round(value) : value;
    }
    tape_.update(values);
    for (int r = 0; r < count(scales_); ++r) scales_[r] = std::max(scales_[r], std::abs(tape_.outputs()[r](values)));
  }
  for (int r = 0; r < count(scales_); ++r) {
    // The probes may all miss a rare product of binaries.
    const Interval range = symbols_.enclose(party_.rows[r].integrand);
    const bool is_whole = std::ranges::all_of(symbols_.variables_in(party_.rows[r].integrand), [&](Symbol v) {
      return symbols_[v].integer && symbols_.ranges()[v] == Interval{Rational(0), Rational(1)};
    });
    if (is_whole && range.is_bounded()) scales_[r] = to_double(*range.upper - *range.lower);
    scales_[r] = scales_[r] > 0 && std::isfinite(scales_[r]) ? std::ldexp(1, std::ilogb(scales_[r])) : 1;
  }
}

std::vector<int> Support::rows_of_kind(RowKind kind) const {
  std::vector<int> rows = all_indices(count(party_.rows));
  std::erase_if(rows, [&](int r) { return party_.rows[r].kind != kind; });
  return rows;
}

int Support::add(const ExactAtom& atom) {
  const auto [known, is_new] = numbers_.try_emplace({atom.measure, atom.point}, size());
  if (!is_new) return known->second;
  Column& column = columns_.emplace_back(Column{atom.measure, true, atom.point, in_doubles(atom.point)});
  column.size = std::max(1.0, party_.rows.empty() ? 0 : extent_.remoteness(column.decimals));
  Vector values(symbols_.size());
  put(column.decimals, party_.variables, values);
  if (!party_.samples.empty()) put(in_doubles(party_.samples[atom.measure]), party_.sample_symbols, values);
  tape_.update(values);
  for (int r = 0; r < count(scales_); ++r) column.rows.push_back(tape_.outputs()[r](values) / scales_[r]);
  column.size = std::max(column.size, largest_magnitude(column.rows));
  control_.spend(tape_.effort() + exchange_tuning::exact_term_effort * count(atom.point));
  return known->second;
}

/// The rows of that kind are to have these means.
int Support::add_exact(int measure, RowKind kind, const std::vector<Rational>& values) {
  const auto [known, is_new] = numbers_.try_emplace({measure, values}, size());
  if (!is_new) return known->second;
  Column& column = columns_.emplace_back(Column{.measure = measure, .is_atom = false, .rows = Vector(scales_.size())});
  column.exact_rows.resize(scales_.size());
  const std::vector<int> rows = rows_of_kind(kind);
  for (int k = 0; k < count(rows); ++k) {
    column.exact_rows[rows[k]] = -values[k];
    column.rows[rows[k]] = -to_double(values[k]) / scales_[rows[k]];
  }
  return known->second;
}

/// In the units of the variables.
Matrix Support::spread_matrix(const Vector& prices) const {
  const std::vector<int> rows = rows_of_kind(RowKind::Spread);
  const int order = rows.empty() ? 0 : count(party_.variables);
  Matrix matrix(order, order);
  for (int i = 0, k = 0; i < order; ++i) {
    for (int j = 0; j <= i; ++j, ++k)
      matrix(i, j) = matrix(j, i) =
          prices[rows[k]] / scales_[rows[k]] * extent_.units[i] * extent_.units[j] / (i == j ? 1 : 2);
  }
  return matrix;
}

std::vector<int> Support::add_slack(const Vector& prices) {
  constexpr int bits = 24;  // an error in a direction counts only squared
  if (!party_.moments) return {};
  std::vector<int> added;
  const Matrix spread = spread_matrix(prices);
  const Spectrum spectrum = spread.rows() > 0 ? symmetric_eigen(spread) : Spectrum();
  for (int e = 0; e < spread.rows(); ++e) {
    if (spectrum.values[e] >= -exchange_tuning::least_excess) continue;
    Point direction;
    std::vector<Rational> triangle;
    for (int i = 0; i < spread.rows(); ++i) {
      direction.push_back(tidy_number(spectrum.vectors(i, e) * extent_.units[i], extent_.units[i], bits));
      for (int j = 0; j <= i; ++j) triangle.emplace_back(direction[i] * direction[j]);
    }
    added.push_back(add_exact(massless, RowKind::Spread, triangle));
  }
  // The mean moves by S w, where w' S w is at most the stated number.
  const std::vector<int> shifts = rows_of_kind(RowKind::Shift);
  std::vector<Rational> slopes(prices.size());
  for (const int r : shifts) slopes[r] = tidy_number(prices[r], largest_magnitude(prices), bits) / Rational(scales_[r]);
  const Rational variance = priced_variance(party_, slopes);
  if (variance <= 0) return added;
  const double length = std::sqrt(to_double(party_.moments->mean_within.value() / variance));
  const Rational factor(-length * (1 - std::ldexp(1, -exchange_tuning::weight_bits)));
  std::vector<Rational> shift(shifts.size());
  for (int i = 0; i < count(shifts); ++i) {
    for (int j = 0; j < count(shifts); ++j) shift[i] += factor * party_.moments->covariance[i][j] * slopes[shifts[j]];
  }
  added.push_back(add_exact(party_.measures(), RowKind::Shift, shift));
  return added;
}

Vector Support::allowed(Vector prices) const {
  const Matrix spread = spread_matrix(prices);
  if (spread.rows() == 0) return prices;
  const double least = symmetric_eigen(spread, false).values.back();
  const double lift = std::max(0.0, exchange_tuning::least_excess * largest_magnitude(prices) - least);
  const std::vector<int> rows = rows_of_kind(RowKind::Spread);
  for (int i = 0; i < spread.rows(); ++i) {
    const int r = rows[i * (i + 3) / 2];
    prices[r] += lift * scales_[r] / std::pow(extent_.units[i], 2);
  }
  return prices;
}

std::vector<Rational> Support::exact_prices(const Vector& prices, double raise, bool raises_zeros) const {
  const auto rises = [&](int r) { return confining_[r] != 0 && (raises_zeros || prices[r] != 0); };
  const double rising = static_cast<double>(std::ranges::count_if(all_indices(count(prices)), rises));
  Vector raised = prices;
  for (int r = 0; r < count(prices); ++r)
    raised[r] = (has_sign(r) ? std::max(prices[r], 0.0) : prices[r]) + (rises(r) ? confining_[r] * raise / rising : 0);
  raised = allowed(std::move(raised));
  const double size = largest_magnitude(prices);
  std::vector<Rational> exact;
  exact.reserve(prices.size());
  for (int r = 0; r < count(prices); ++r)
    exact.push_back(tidy_number(raised[r] / scales_[r], size / scales_[r] / 16, exchange_tuning::weight_bits));
  return exact;
}

const std::vector<Rational>& Support::exact_rows(int column) {
  Column& own = columns_[column];
  if (own.exact_rows.size() == party_.rows.size()) return own.exact_rows;
  control_.check();
  Substitution at = at_atom(symbols_, party_, {own.measure, 1, own.point});
  for (const Expectation& row : party_.rows) {
    const Interval value = at.value(row.integrand);
    const Rational grid = power_of_two(60);
    own.exact_rows.push_back(value.is_point() ? value.lower.value()
                                              : Rational(floor_of(value.lower.value() * grid) / grid));
  }
  control_.spend(tape_.effort() * exchange_tuning::exact_term_effort / exchange_tuning::term_effort);
  return own.exact_rows;
}

}  // namespace motzkin::piecewise
