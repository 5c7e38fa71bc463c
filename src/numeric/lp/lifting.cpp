#include "numeric/lp/lifting.hpp"

#include "numeric/modular/dixon.hpp"

namespace motzkin::lp {

std::optional<Fractions> solve_by_lifting(const IntegerMatrix& matrix, const std::vector<mpz_class>& right_side,
                                          const Control& control) {
  const std::optional<modular::Dixon> dixon = modular::Dixon::of(matrix, 0, control);
  return dixon ? dixon->solve(right_side, Op::Plain, control) : std::nullopt;
}

}  // namespace motzkin::lp
