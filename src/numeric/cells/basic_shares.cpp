#include "numeric/cells/basic_shares.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "numeric/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::cells {
namespace {

/// Makes the column the unit vector of the row.
void pivot(Matrix& tableau, int row, int column) {
  const Vector source(tableau.column(column), tableau.column(column + 1));
  for (int j = 0; j < tableau.columns(); ++j) {
    const double multiple = tableau(row, j) / source[row];
    if (multiple == 0) continue;
    add_scaled(tableau.rows(), -multiple, source.data(), tableau.column(j));
    tableau(row, j) = multiple;
  }
}

/// By row, the column of its pivot, or -1 for a row that depends on those before.
std::vector<int> find_basis(Matrix& tableau, const Control& control) {
  const auto largest_in = [&](int row) {
    return std::ranges::max(all_indices(tableau.columns()), {}, [&](int j) { return std::abs(tableau(row, j)); });
  };
  Vector sizes;
  for (int i = 0; i < tableau.rows(); ++i) sizes.push_back(std::abs(tableau(i, largest_in(i))));
  std::vector<int> basis(tableau.rows(), -1);
  for (int i = 0; i < tableau.rows(); ++i) {
    control.check();
    const int column = largest_in(i);
    if (std::abs(tableau(i, column)) > tuning::dependent_row * sizes[i]) pivot(tableau, i, basis[i] = column);
  }
  return basis;
}

}  // namespace

Vector basic_shares(Matrix columns, int spare, const Control& control) {
  Vector shares(columns.columns(), 1);
  if (shares.empty()) return shares;
  std::vector<int> basis = find_basis(columns, control);
  std::vector<int> others = all_indices(count(shares));
  std::erase_if(others, [&](int j) { return std::ranges::find(basis, j) != basis.end(); });
  for (int k = count(others) - 1; k >= spare; --k) {
    control.check();
    const int j = others[k];
    int leaving = -1;
    double fall = shares[j];
    for (int i = 0; i < count(basis); ++i) {
      if (basis[i] < 0 || shares[basis[i]] + fall * columns(i, j) >= 0) continue;
      fall = -shares[basis[i]] / columns(i, j);
      leaving = i;
    }
    shares[j] -= fall;
    for (int i = 0; i < count(basis); ++i) {
      if (basis[i] >= 0) shares[basis[i]] = i == leaving ? 0 : std::max(0.0, shares[basis[i]] + fall * columns(i, j));
    }
    if (leaving >= 0) pivot(columns, leaving, basis[leaving] = j);
  }
  return shares;
}

}  // namespace motzkin::cells
