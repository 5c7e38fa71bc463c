#include "model/piecewise/ambiguity.hpp"

#include <fmt/format.h>

#include "base/algebra/quadratic_form.hpp"
#include "base/support/count.hpp"
#include "base/support/spelling.hpp"
#include "model/language/evaluator.hpp"
#include "motzkin/error.hpp"

namespace motzkin::piecewise {
namespace {

using RowKind = Expectation::Kind;

void require_length(std::size_t length, const Party& party, const char* one, const char* many,
                    const std::string& place) {
  if (length == party.variables.size()) return;
  throw InputError(place,
                   fmt::format("it has {} {}, but the player has {} variable{}", length, length == 1 ? one : many,
                               party.variables.size(), party.variables.size() == 1 ? "" : "s"));
}

Polynomial form_of(const RationalMatrix& matrix) {
  Polynomial form;
  for (int i = 0; i < count(matrix); ++i) {
    for (int j = 0; j < count(matrix); ++j) form.add({i, j}, matrix[i][j]);
  }
  return form;
}

void require_covariance(const RationalMatrix& matrix, const Party& party, const std::string& place,
                        const Control& control) {
  require_length(matrix.size(), party, "row", "rows", place);
  for (int i = 0; i < count(matrix); ++i) {
    require_length(matrix[i].size(), party, "entry", "entries", item_place(place, i));
    for (int j = 0; j < i; ++j) {
      if (matrix[i][j] == matrix[j][i]) continue;
      throw InputError(place, fmt::format("it is not symmetric: [{0}][{1}] is {2}, and [{1}][{0}] is {3}", i, j,
                                          to_double(matrix[i][j]), to_double(matrix[j][i])));
    }
  }
  Polynomial form = form_of(matrix);
  if (is_convex(form, control)) return;
  const Rational rounding = fraction(1, 1'000'000'000);
  for (int i = 0; i < count(matrix); ++i) form.add({i, i}, rounding * matrix[i][i]);
  throw InputError(place,
                   is_convex(form, control)
                       ? "it is not positive semidefinite, if only by rounding; multiply its diagonal by 1 + 1e-9"
                       : "it is not positive semidefinite, so no distribution has it");
}

template <class Item>
std::vector<Item> of_kind(const Party& party, const std::vector<Item>& items, RowKind kind) {
  std::vector<Item> chosen;
  for (int r = 0; r < count(items); ++r) {
    if (party.rows[r].kind == kind) chosen.push_back(items[r]);
  }
  return chosen;
}

/// The quadratic form with these coefficients, row by row in the lower triangle, and the products times `factor`.
Polynomial triangular_form(const std::vector<Rational>& triangle, int factor) {
  Polynomial form;
  for (int i = 0, k = 0; k < count(triangle); ++i) {
    for (int j = 0; j <= i; ++j) form.add({i, j}, triangle[k++] * (i == j ? 1 : factor));
  }
  return form;
}

}  // namespace

bool is_convex(const Polynomial& quadratic, const Control& control) {
  return !is_plainly_not_convex(quadratic, 1) &&
         std::ranges::all_of(quadratic_forms(quadratic, 1),
                             [&](const QuadraticForm& form) { return form.is_semidefinite(control); });
}

void add_moments(const Symbols& symbols, Party& party, const Moments& moments, const std::string& place,
                 const Control& control) {
  require_length(moments.mean.size(), party, "entry", "entries", place + ".mean");
  require_covariance(moments.covariance, party, place + (moments.at_most ? ".covariance_at_most" : ".covariance"),
                     control);
  if (moments.mean_within && *moments.mean_within < 0) throw InputError(place + ".mean_within", "it is negative");
  party.moments = moments;
  const auto name = [&](int i) { return symbols[party.variables[i]].name; };
  std::vector<Polynomial> centred;
  for (int i = 0; i < count(moments.mean); ++i) {
    centred.push_back(Polynomial::symbol(party.variables[i]) - Polynomial(moments.mean[i]));
    party.rows.push_back(
        {moments.mean_within > Rational(0) ? RowKind::Shift : RowKind::Equal, centred[i], "mean of " + name(i)});
  }
  for (int i = 0; i < count(centred); ++i) {
    control.check();
    for (int j = 0; j <= i; ++j) {
      party.rows.push_back(
          {moments.at_most ? RowKind::Spread : RowKind::Equal,
           Polynomial(moments.covariance[i][j]) - centred[i] * centred[j],
           i == j ? "variance of " + name(i) : fmt::format("covariance of {} and {}", name(j), name(i)), -1});
    }
  }
}

void confine_to_span(Party& party, const Control& control) {
  const Moments& moments = party.moments.value();
  const int size = count(moments.mean);
  Polynomial shifted = form_of(moments.covariance);
  for (int i = 0; i < size; ++i) shifted.add({i, i}, -moments.covariance[i][i] / (1L << 30));
  const auto has_variance = [&](int i) { return moments.covariance[i][i] > 0; };
  if (std::ranges::all_of(all_indices(size), has_variance) && is_convex(shifted, control)) return;
  // Gram and Schmidt's method: each variable less its regression on the earlier ones.
  RationalMatrix rest = moments.covariance;
  std::vector<Polynomial> residuals;
  residuals.reserve(size);
  for (int i = 0; i < size; ++i)
    residuals.push_back(Polynomial::symbol(party.variables[i]) - Polynomial(moments.mean[i]));
  for (int k = 0; k < size; ++k) {
    if (rest[k][k] == 0) party.conditions.push_back({residuals[k], true, "the span of the covariance"});
    for (int i = k + 1; i < size && rest[k][k] != 0; ++i) {
      control.check();
      const Rational slope = rest[i][k] / rest[k][k];
      residuals[i].add_multiple(-slope, residuals[k]);
      for (int j = k + 1; j <= i; ++j) rest[i][j] -= slope * rest[j][k];
    }
  }
}

void add_ball(Symbols& symbols, Party& party, const Wasserstein& ball, const std::string& place,
              const Control& control) {
  if (ball.radius < 0) throw InputError(place + ".radius", "it is negative");
  if (ball.order != 1 && ball.order != 2) throw InputError(place + ".order", "it must be 1 or 2");
  if (ball.samples.empty()) throw InputError(place + ".samples", "there are none");
  if (party.variables.empty()) throw InputError(place, "the player has no variables");
  for (int s = 0; s < count(ball.samples); ++s) {
    control.check();
    if (const std::optional<std::string> fault = breach(symbols, party, ball.samples[s]))
      throw InputError(item_place(place + ".samples", s), "the sample " + *fault);
  }
  party.samples = ball.samples;
  Polynomial distance;
  std::vector<Polynomial> moves;
  for (const Symbol variable : party.variables) {
    party.sample_symbols.push_back(symbols.add_variable(symbols[variable].name, false, {}));
    moves.push_back(Polynomial::symbol(variable) - Polynomial::symbol(party.sample_symbols.back()));
    const Polynomial move = moves.back();
    if (ball.norm == Norm::One) distance += symbols.apply(Meaning::Kind::Norm, {move});
    if (ball.norm == Norm::Two && ball.order == 2) distance += move * move;
    if (ball.norm == Norm::Infinity) moves.push_back(-move);
  }
  if (ball.norm == Norm::Infinity)
    distance = symbols.apply(Meaning::Kind::Max, std::move(moves));
  else if (ball.norm == Norm::Two && ball.order == 1)
    distance = symbols.apply(Meaning::Kind::Norm, std::move(moves));
  if (ball.order == 2 && ball.norm != Norm::Two) {
    distance = symbols.abbreviate(std::move(distance));
    distance = distance * distance;
  }
  const Rational budget = ball.order == 1 ? ball.radius : Rational(ball.radius * ball.radius);
  party.rows.push_back({RowKind::AtLeast, Polynomial(budget) - distance, "radius",
                        ball.order == 1 ? Rational(-1) : Rational(-2 * ball.radius)});
}

std::optional<std::string> breach(const Party& party, const std::vector<Interval>& means, const Control& control) {
  std::vector<Rational> values;
  for (int r = 0; r < count(party.rows); ++r) {
    const RowKind kind = party.rows[r].kind;
    if (kind == RowKind::AtLeast ? !is_nonnegative(means[r])
        : kind == RowKind::Equal ? means[r] != exactly(0)
                                 : !means[r].is_point())
      return "breaks " + quote(party.rows[r].text);
    values.push_back(means[r].lower.value());
  }
  if (!is_convex(triangular_form(of_kind(party, values, RowKind::Spread), 2), control))
    return "passes the bound on its covariance";
  const std::vector<Rational> shift = of_kind(party, values, RowKind::Shift);
  if (shift.empty()) return std::nullopt;
  // d' S^-1 d <= g says that g S - d d' is semidefinite, and that also has a meaning for a singular S.
  const Moments& moments = party.moments.value();
  Polynomial linear;
  for (int i = 0; i < count(shift); ++i) linear.add({i}, shift[i]);
  if (is_convex(moments.mean_within.value() * form_of(moments.covariance) - linear * linear, control))
    return std::nullopt;
  return "has its mean outside the ellipsoid";
}

Rational priced_variance(const Party& party, const std::vector<Rational>& prices) {
  const std::vector<Rational> slopes = of_kind(party, prices, RowKind::Shift);
  return slopes.empty() ? Rational(0) : form_of(party.moments.value().covariance).evaluate(slopes);
}

std::optional<Rational> least_priced_sum(const Party& party, const std::vector<Rational>& prices,
                                         const Control& control) {
  if (std::ranges::any_of(of_kind(party, prices, RowKind::AtLeast), [](const Rational& price) { return price < 0; }) ||
      !is_convex(triangular_form(of_kind(party, prices, RowKind::Spread), 1), control))
    return std::nullopt;
  const Rational variance = priced_variance(party, prices);
  if (variance == 0) return variance;
  return -square_root(exactly(variance * party.moments.value().mean_within.value())).upper.value();
}

}  // namespace motzkin::piecewise
