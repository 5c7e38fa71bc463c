#include "method/matrix_game/mixtures.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/algebra/integers.hpp"
#include "base/support/count.hpp"
#include "base/support/limits.hpp"
#include "method/matrix_game/tuning.hpp"
#include "numeric/modular/dixon.hpp"

namespace motzkin::matrix_games {
namespace {

/// A little less than log2(10) bits a digit.
constexpr int most_fraction_bits = limits::digits * 33 / 10;

[[noreturn]] void refuse_length() {
  throw Stopped(fmt::format("the exact weights are longer than the limit of {} digits", limits::digits));
}

/// The unknowns are the minimizer's weights y and the value v: A y - v = 0, and sum(y) = 1. Each row is made whole.
lp::IntegerMatrix indifference_system(const RationalArray& payoffs, const Supports& basis, const Control& control) {
  IntegerLines lines(payoffs);
  lp::IntegerMatrix system;
  double bytes = 0;
  for (const int row : basis.maximizer) {
    control.check();
    const IntegerMultiple& line = lines.row(row, basis.minimizer);
    bytes += count(line.entries) * (tuning::lifting_bytes + tuning::lifting_bytes_per_bit * bit_length(line.factor));
    control.require_memory(bytes, "the exact equilibrium");
    std::vector<mpz_class>& equation = system.emplace_back();
    equation.reserve(line.entries.size() + 1);
    equation.assign(line.entries.begin(), line.entries.end());
    equation.emplace_back(-line.factor);
  }
  system.emplace_back(basis.minimizer.size() + 1, 1).back() = 0;
  return system;
}

Mixture spread_out(const lp::Fractions& weights, const std::vector<int>& support, int strategies,
                   const Control& control) {
  std::vector<Rational> reduced = modular::lowest_terms(weights, control);
  Mixture mixture(strategies);
  for (int k = 0; k < count(support); ++k) {
    if (bit_length(reduced[k].get_num()) + bit_length(reduced[k].get_den()) > most_fraction_bits) refuse_length();
    mixture[support[k]] = std::move(reduced[k]);
  }
  return mixture;
}

}  // namespace

std::optional<PerRole<Mixture>> equalising_mixtures(const RationalArray& payoffs, const Supports& basis, int attempt,
                                                    const Control& control) {
  const lp::IntegerMatrix system = indifference_system(payoffs, basis, control);
  const std::optional<modular::Dixon> dixon = modular::Dixon::of(system, attempt, control);
  if (!dixon) return std::nullopt;
  std::vector<mpz_class> right_side(system.size());
  const auto weights_for = [&](const mpz_class& total, Op op) {
    right_side.back() = total;
    std::optional<lp::Fractions> x = dixon->solve(right_side, op, control, most_fraction_bits);
    if (!x) refuse_length();
    x->numerators.pop_back();
    x->denominator *= total;
    return *std::move(x);
  };
  const auto has_negative = [](const lp::Fractions& x) {
    return std::ranges::any_of(x.numerators, [](const mpz_class& numerator) { return numerator < 0; });
  };

  const lp::Fractions y = weights_for(1, Op::Plain);
  if (has_negative(y)) return std::nullopt;
  // Both denominators divide the determinant. Times the first, the second solution is nearly whole, and half as long.
  lp::Fractions x = weights_for(y.denominator, Op::Transposed);
  for (int k = 0; k < count(x.numerators); ++k) x.numerators[k] *= system[k].back();
  if (has_negative(x)) return std::nullopt;
  return {{spread_out(x, basis.maximizer, payoffs.rows(), control),
           spread_out(y, basis.minimizer, payoffs.columns(), control)}};
}

Guarantee guarantee_of(const DenseGame& game, Role role, Mixture mixture) {
  Guarantee guarantee{.role = role, .floors = {{.exhaustive = true}}};
  const auto is_whole = [&](Symbol variable) { return game.players.symbols[variable].integer; };
  if (std::ranges::none_of(game.players.sides[role].measures[0].variables, is_whole)) {
    guarantee.atoms.push_back({0, 1, std::move(mixture)});
    return guarantee;
  }
  std::vector<std::pair<double, int>> order;
  for (int i = 0; i < count(mixture); ++i) {
    if (mixture[i] != 0) order.emplace_back(-mixture[i].get_d(), i);
  }
  std::ranges::sort(order);
  guarantee.atoms.reserve(order.size());
  for (const auto& [ignored, strategy] : order) {
    guarantee.atoms.push_back({0, std::move(mixture[strategy]), std::vector<Rational>(mixture.size())});
    guarantee.atoms.back().point[strategy] = 1;
  }
  return guarantee;
}

}  // namespace motzkin::matrix_games
