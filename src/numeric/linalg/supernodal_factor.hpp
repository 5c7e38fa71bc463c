#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "base/support/count.hpp"
#include "numeric/linalg/kernels.hpp"
#include "numeric/linalg/supernodes.hpp"
#include "numeric/linalg/tuning.hpp"

namespace motzkin {

/// L D L' without pivoting, in either precision, by Ng and Peyton's left-looking supernodal method. The panels hold L,
/// with D in place of its unit diagonal.
template <class Real>
class SupernodalFactor {
 public:
  explicit SupernodalFactor(const Supernodes& shape)
      : shape_(shape), entries_(shape.entries()), place_of_row_(shape.order().size()) {}

  /// The caller puts the matrix here before each factorisation, at Supernodes::offsets, and zeros elsewhere.
  std::vector<Real>& entries() { return entries_; }

  /// A column whose turn has come, from its diagonal down and not yet divided by the pivot.
  struct Column {
    std::span<const int> turns;  ///< of its rows
    const Real* entries;
  };

  /// `accept(column)` returns the pivot to use.
  template <class Accept>
  void factor(Accept accept, const Control& control) {
    const std::vector<Node>& nodes = shape_.nodes();
    // Each finished node waits in the list of the next node that it updates.
    constexpr int none = -1;
    std::vector<int> first_waiting(nodes.size(), none);
    std::vector<int> next_waiting(nodes.size());
    std::vector<int> rows_done(nodes.size());
    const auto wait = [&](int s, int done) {
      rows_done[s] = done;
      if (done < nodes[s].height)
        next_waiting[s] = std::exchange(first_waiting[shape_.node_of(shape_.rows(nodes[s])[done])], s);
    };
    double unchecked = 0;
    for (int t = 0; t < count(nodes); ++t) {
      const Node& target = nodes[t];
      const std::span<const int> rows = shape_.rows(target);
      for (int i = 0; i < target.height; ++i) place_of_row_[rows[i]] = i;
      for (int s = first_waiting[t]; s != none;) {
        const int next = next_waiting[s];
        wait(s, update(nodes[s], rows_done[s], target));
        unchecked += nodes[s].width * nodes[s].height;
        if (unchecked > tuning::entries_between_checks) {
          unchecked = 0;
          control.check();
        }
        s = next;
      }
      factor_panel(panel(target), target.height, target.width, rows.data(), accept);
      wait(t, target.width);
    }
  }

  void solve(std::vector<Real>& right_side) const {
    const std::vector<int>& order = shape_.order();
    std::vector<Real> x(order.size());
    std::vector<Real> gathered;
    for (int k = 0; k < count(order); ++k) x[k] = right_side[order[k]];
    for (const Node& node : shape_.nodes()) substitute_forwards(node, x, gathered);
    for (int s = count(shape_.nodes()) - 1; s >= 0; --s) substitute_backwards(shape_.nodes()[s], x, gathered);
    for (int k = 0; k < count(order); ++k) right_side[order[k]] = x[k];
  }

 private:
  using Node = Supernodes::Node;

  /// Up to this length, a loop is faster than a call of a vector kernel.
  static constexpr int short_column = 16;

  View<Real> panel(const Node& node) { return {entries_.data() + node.first_entry, node.height}; }
  View<const Real> panel(const Node& node) const { return {entries_.data() + node.first_entry, node.height}; }

  static void subtract_multiple(int n, const Real& factor, const Real* x, Real* y) {
    if (n > short_column) {
      add_scaled(n, -factor, x, y);
    } else {
      for (int i = 0; i < n; ++i) y[i] -= factor * x[i];
    }
  }

  /// to (m x n) -= L[top, top + m) D L[top, top + n)', over the first k columns of a panel
  void subtract_product(View<const Real> l, int top, int m, int n, int k, View<Real> to) {
    scaled_.resize(std::max(scaled_.size(), static_cast<std::size_t>(n) * k));
    const View<Real> scaled{scaled_.data(), n};
    for (int c = 0; c < k; ++c) {
      for (int j = 0; j < n; ++j) scaled(j, c) = l(top + j, c) * l(c, c);
    }
    add_product(m, n, k, -1, l.at(top, 0), Op::Plain, scaled.read(), Op::Transposed, to);
  }

  /// Subtracts the source's part from the target, whose columns begin at the source's row `top`. Returns their end.
  int update(const Node& source, int top, const Node& target) {
    const std::span<const int> rows = shape_.rows(source).subspan(top);
    const int m = count(rows);
    int n = 1;
    while (n < m && rows[n] < target.first + target.width) ++n;
    const View<const Real> l = panel(source).read();
    const View<Real> to = panel(target);
    const int corner = rows[0] - target.first;
    if (1.0 * m * n * source.width < tuning::least_multiplications_for_blas || source.width == 1) {
      for (int j = 0; j < n; ++j) {
        Real* column = to.column(rows[j] - target.first);
        for (int c = 0; c < source.width; ++c) {
          const Real* from = &l(top, c);
          const Real factor = from[j] * l(c, c);
          for (int i = j; i < m; ++i) column[place_of_row_[rows[i]]] -= factor * from[i];
        }
      }
    } else if (place_of_row_[rows.back()] - corner == m - 1) {
      subtract_product(l, top, m, n, source.width, to.at(corner, corner));
    } else {
      product_.assign(static_cast<std::size_t>(m) * n, Real(0));
      const View<Real> product{product_.data(), m};
      subtract_product(l, top, m, n, source.width, product);
      for (int j = 0; j < n; ++j) {
        Real* column = to.column(rows[j] - target.first);
        for (int i = j; i < m; ++i) column[place_of_row_[rows[i]]] += product(i, j);
      }
    }
    return top + n;
  }

  /// By halves, so that nearly all of the work is products.
  template <class Accept>
  void factor_panel(View<Real> a, int height, int width, const int* rows, Accept& accept) {
    constexpr int narrow = 8;
    if (width > narrow) {
      const int half = (width / narrow + 1) / 2 * narrow;
      factor_panel(a, height, half, rows, accept);
      subtract_product(a.read(), half, height - half, width - half, half, a.at(half, half));
      factor_panel(a.at(half, half), height - half, width - half, rows + half, accept);
      return;
    }
    for (int j = 0; j < width; ++j) {
      for (int c = 0; c < j; ++c) subtract_multiple(height - j, a(j, c) * a(c, c), &a(j, c), &a(j, j));
      a(j, j) = accept(Column{{rows + j, rows + height}, &a(j, j)});
      const Real reciprocal = Real(1) / a(j, j);
      Real* column = a.column(j);
      for (int i = j + 1; i < height; ++i) column[i] *= reciprocal;
    }
  }

  /// x = D^-1 L^-1 x, for one node's columns
  void substitute_forwards(const Node& node, std::vector<Real>& x, std::vector<Real>& gathered) const {
    const std::span<const int> rows = shape_.rows(node);
    const View<const Real> l = panel(node);
    if (node.height <= short_column || node.width == 1) {
      for (int j = 0; j < node.width; ++j) {
        const Real value = x[node.first + j];
        for (int i = j + 1; i < node.height; ++i) x[rows[i]] -= value * l(i, j);
      }
    } else {
      gather(rows, x, gathered);
      for (int j = 0; j < node.width; ++j)
        subtract_multiple(node.height - j - 1, gathered[j], &l(j, j) + 1, gathered.data() + j + 1);
      for (int i = 0; i < node.height; ++i) x[rows[i]] = gathered[i];
    }
    for (int j = 0; j < node.width; ++j) x[node.first + j] = x[node.first + j] / l(j, j);
  }

  /// x = L^-T x, likewise
  void substitute_backwards(const Node& node, std::vector<Real>& x, std::vector<Real>& gathered) const {
    const std::span<const int> rows = shape_.rows(node);
    const View<const Real> l = panel(node);
    if (node.height <= short_column || node.width == 1) {
      for (int j = node.width - 1; j >= 0; --j) {
        Real value = x[node.first + j];
        for (int i = j + 1; i < node.height; ++i) value -= l(i, j) * x[rows[i]];
        x[node.first + j] = value;
      }
      return;
    }
    gather(rows, x, gathered);
    for (int j = node.width - 1; j >= 0; --j)
      x[node.first + j] = gathered[j] -= dot(node.height - j - 1, &l(j, j) + 1, gathered.data() + j + 1);
  }

  static void gather(std::span<const int> rows, const std::vector<Real>& x, std::vector<Real>& gathered) {
    gathered.resize(rows.size());
    for (int i = 0; i < count(rows); ++i) gathered[i] = x[rows[i]];
  }

  const Supernodes& shape_;
  std::vector<Real> entries_;
  std::vector<int> place_of_row_;  // in the node that is being updated
  std::vector<Real> scaled_;
  std::vector<Real> product_;
};

}  // namespace motzkin
