#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "model/language/rational_array.hpp"
#include "motzkin/expression.hpp"

namespace motzkin {

/// The sum of rows[i] * entries(i, j) * columns[j], where each of those expressions is a name.
struct PayoffMatrix {
  RationalArray entries;
  std::vector<Expression> rows;
  std::vector<Expression> columns;
};

/// What stands behind the product rows[index] * (the sum of entries(index, j) * columns[j]). The expression makes its
/// operands when they are first asked for, so a solver that knows the matrix never pays for a node an entry.
struct PayoffRow {
  /// A term for each row.
  static std::vector<Expression> terms(const std::shared_ptr<const PayoffMatrix>& matrix);
  /// Null for any other expression.
  static const PayoffRow* behind(const Expression& expression);

  std::vector<Expression> factors() const;

  std::shared_ptr<const PayoffMatrix> matrix;
  int index = 0;
  std::once_flag spelt_out;
};

}  // namespace motzkin
