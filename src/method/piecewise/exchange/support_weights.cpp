#include <cmath>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/piecewise/exchange/support.hpp"
#include "method/piecewise/exchange/tuning.hpp"
#include "numeric/lp/sparse_program.hpp"

// How a support turns weights in floating point into a distribution.
namespace motzkin::piecewise {

Mixture Support::rough_mixture(const Vector& weights) const {
  Mixture mixture;
  for (int c = 0; c < count(weights); ++c) {
    if (columns_[c].is_atom && weights[c] * columns_[c].size > exchange_tuning::least_weight)
      mixture.push_back({columns_[c].measure, Rational(weights[c]), columns_[c].point});
  }
  return mixture;
}

std::optional<Mixture> Support::mixture(const Vector& weights) {
  std::optional<Mixture> found = mended(weights, true);
  return found ? found : mended(weights, false);
}

/// The least change of the rounded weights that makes every mass and row hold, by an exact linear program with a rise
/// and a fall for each column. If it keeps the shape, no other column comes in, and no tight row goes slack.
std::optional<Mixture> Support::mended(const Vector& weights, bool keeps_shape) {
  const int measures = count(masses_);
  lp::SparseProgram program;
  for (int m = 0; m < measures; ++m)
    program.rows.push_back({{}, m < party_.measures() ? fraction(1, party_.measures()) : Rational(1), true});
  for (int r = 0; r < count(party_.rows); ++r) program.rows.push_back({{}, 0, !has_sign(r)});
  std::vector<int> used;
  std::vector<Rational> rounded;
  for (int c = 0; c < size(); ++c) {
    const Column& column = columns_[c];
    const bool is_heavy = c < count(weights) && weights[c] * column.size > exchange_tuning::least_weight;
    if (!is_heavy && keeps_shape) continue;
    const int rise = 2 * count(used);
    used.push_back(c);
    rounded.push_back(is_heavy ? tidy_number(weights[c], 1 / column.size, exchange_tuning::weight_bits) : Rational(0));
    const auto enter = [&](lp::SparseProgram::Row& row, const Rational& entry) {
      if (entry == 0) return;
      row.terms.emplace_back(rise, entry);
      row.terms.emplace_back(rise + 1, -entry);
      row.bound -= entry * rounded.back();
    };
    if (column.measure != massless) enter(program.rows[column.measure], 1);
    for (int r = 0; r < count(party_.rows); ++r)
      enter(program.rows[measures + r], exact_rows(c)[r] / Rational(scales_[r]));
  }
  Rational miss;
  for (lp::SparseProgram::Row& row : program.rows) {
    constexpr double tight = 1e-9;
    row.equality = row.equality || (keeps_shape && to_double(row.bound) > -tight);
    miss = std::max<Rational>(miss, row.equality ? Rational(abs(row.bound)) : row.bound);
  }
  if (miss > 0) {
    // The changes are magnified to about 1, and what is then far out of their reach is cut short.
    const Rational unit = power_of_two_above(miss);
    const Rational far = power_of_two(24);
    for (lp::SparseProgram::Row& row : program.rows) row.bound = std::max<Rational>(row.bound / unit, -far);
    for (int u = 0; u < count(used); ++u) {
      const Rational size = power_of_two(std::ilogb(columns_[used[u]].size));
      program.columns.push_back({-size});
      program.columns.push_back({-size, Rational(0), std::min<Rational>(rounded[u] / unit, far / size)});
    }
    const std::optional<lp::Solution> change = lp::seek_exactly(program, control_);
    if (!change) return std::nullopt;
    for (std::size_t u = 0; u < used.size(); ++u)
      rounded[u] += unit * (change->values[2 * u] - change->values[2 * u + 1]);
  }
  Mixture mixture;
  for (int u = 0; u < count(used); ++u) {
    const Column& column = columns_[used[u]];
    if (column.is_atom && rounded[u] > 0) mixture.push_back({column.measure, rounded[u], column.point});
  }
  return mixture;
}

}  // namespace motzkin::piecewise
