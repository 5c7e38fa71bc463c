#include "numeric/linalg/minimum_degree.hpp"

#include <Eigen/OrderingMethods>
#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "numeric/linalg/tuning.hpp"

namespace motzkin {
namespace {

/// The order among some rows, when the others are left out.
std::vector<int> order_among(const SymmetricPattern& pattern, const std::vector<int>& rows) {
  std::vector<int> numbers(pattern.order(), -1);
  Eigen::Index most_entries = 0;
  for (int k = 0; k < count(rows); ++k) {
    numbers[rows[k]] = k;
    most_entries += count(pattern.neighbours(rows[k])) + 1;
  }
  Eigen::SparseMatrix<char> graph(count(rows), count(rows));
  graph.reserve(most_entries);
  for (int k = 0; k < count(rows); ++k) {
    graph.startVec(k);
    graph.insertBackByOuterInnerUnordered(k, k) = 1;  // Eigen takes a row without its diagonal for a dense one
    for (const int other : pattern.neighbours(rows[k])) {
      if (numbers[other] >= 0) graph.insertBackByOuterInnerUnordered(k, numbers[other]) = 1;
    }
  }
  graph.finalize();
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> permutation;
  Eigen::internal::minimum_degree_ordering(graph, permutation);  // AMDOrdering would first copy the graph twice
  std::vector<int> order(rows.size());
  for (int k = 0; k < count(rows); ++k) order[k] = rows[permutation.indices()[k]];
  return order;
}

}  // namespace

std::vector<int> minimum_degree_order(const SymmetricPattern& pattern) {
  const auto degree = [&](int row) { return count(pattern.neighbours(row)); };
  const double most = tuning::dense_row_factor * std::sqrt(pattern.order());
  std::vector<int> sparse;
  std::vector<int> dense;
  for (int row = 0; row < pattern.order(); ++row) (degree(row) > most ? dense : sparse).push_back(row);
  std::ranges::stable_sort(dense, {}, degree);
  std::vector<int> order = sparse.empty() ? sparse : order_among(pattern, sparse);
  order.insert(order.end(), dense.begin(), dense.end());
  return order;
}

}  // namespace motzkin
