#include "method/certify/squares.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "base/support/count.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::certify {
namespace {

constexpr int factor_bits = 48;

std::optional<SumOfSquares> rounded_square(const hierarchy::Gram& gram, double least_pivot) {
  const Vector& entries = gram.matrix.values();
  if (!are_finite(entries)) return std::nullopt;
  const PivotedFactor factor =
      pivoted_cholesky(gram.matrix, std::max(least_pivot, DBL_EPSILON / 2 * largest_magnitude(entries)));
  double largest = 0;
  for (const Vector& row : factor.rows) largest = std::max(largest, largest_magnitude(row));
  if (largest == 0) return std::nullopt;

  // With the basis in reverse order of the pivots, each row ends in zeros that need not be written.
  SumOfSquares square{.inequalities = gram.inequalities, .exponent = std::ilogb(largest) + 1 - factor_bits};
  const std::vector<int> order(factor.order.rbegin(), factor.order.rend());
  for (const int i : order) square.basis.push_back(gram.basis[i].factors());
  for (const Vector& row : factor.rows) {
    std::vector<std::int64_t>& whole = square.factor.emplace_back();
    for (const int i : order) whole.push_back(std::llround(std::ldexp(row[i], -square.exponent)));
    while (!whole.empty() && whole.back() == 0) whole.pop_back();
  }
  return square;
}

}  // namespace

FloorProof rounded_proof(const hierarchy::Identity& identity, double negligible) {
  double entries = 1;
  for (const hierarchy::Gram& gram : identity.grams) entries += static_cast<double>(gram.matrix.values().size());
  FloorProof proof;
  for (const hierarchy::Gram& gram : identity.grams) {
    if (auto square = rounded_square(gram, negligible / entries)) proof.squares.push_back(std::move(*square));
  }
  for (const hierarchy::Identity::Multiple& multiple : identity.multiples) {
    if (multiple.coefficient == 0 || !std::isfinite(multiple.coefficient)) continue;
    proof.multiples.push_back({multiple.equality, multiple.monomial.factors(), Rational(multiple.coefficient)});
  }
  return proof;
}

}  // namespace motzkin::certify
