#include "model/finite/table_domain.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/algebra/integer_multiple.hpp"
#include "base/support/control.hpp"
#include "base/support/count.hpp"
#include "base/support/limits.hpp"

namespace motzkin::finite {

int Tables::add(const std::vector<int>& variables, const std::vector<int>& sizes) {
  if (const int known = find(variables); known >= 0) return known;
  Scope scope{.variables = variables, .offset = cells_};
  for (const int variable : variables) {
    if (static_cast<std::size_t>(scope.size) * sizes[variable] + cells_ > limits::cells) {
      throw Stopped(fmt::format("one player's tables take more than the limit of {} cells", limits::cells));
    }
    scope.strides.push_back(scope.size);
    scope.size *= sizes[variable];
  }
  cells_ += scope.size;
  scopes_.push_back(std::move(scope));
  return index_[variables] = count(scopes_) - 1;
}

int Tables::find(const std::vector<int>& variables) const {
  const auto known = index_.find(variables);
  return known == index_.end() ? -1 : known->second;
}

int Tables::scope_of(int cell) const {
  return static_cast<int>(std::ranges::upper_bound(scopes_, cell, {}, &Scope::offset) - scopes_.begin()) - 1;
}

Rule::Rule(Tables layout, const std::vector<Rational>& function, bool is_equality)
    : tables(std::move(layout)), equality(is_equality) {
  const std::vector<mpz_class> multiple = primitive_multiple(function);
  mpz_class reach;
  for (const Scope& scope : tables.scopes()) {
    mpz_class largest;
    for (int cell = scope.offset; cell < scope.offset + scope.size; ++cell) {
      const mpz_class& whole = multiple[cell];
      largest = std::max<mpz_class>(largest, abs(whole));
      values.push_back(whole.get_si());
    }
    reach += largest;
  }
  if (reach > 1000 * limits::integer_magnitude) {
    throw Stopped("a constraint's coefficients are too long for an exact best response");
  }
}

}  // namespace motzkin::finite
