#pragma once

#include <array>
#include <vector>

#include "base/support/count.hpp"
#include "numeric/linalg/kernels.hpp"
#include "numeric/linalg/simd.hpp"
#include "numeric/sdp/block_layout.hpp"

namespace motzkin::sdp {

/// Adds one block's part of the Schur matrix, H(i, j) += <A_i, X A_j S^-1> for i >= j, eight columns at a time.
///
/// T = X A_j S^-1 is the sum, over the nonzeros v at (a, b) of A_j, of v X[:, a] S^-1[:, b]'. Only the positions that
/// later variables use are formed, and the eight columns lie side by side, so that both forming and gathering are
/// vector operations whatever the sparsity. A matrix with many nonzeros takes a BLAS product instead.
/// Each thread needs its own object.
template <class Real>
class SchurBatch {
 public:
  static constexpr int width = BlockLayout::batch;

  struct Source {
    const BlockLayout& block;
    View<const Real> dual;
    View<const Real> slack_inverse;
  };

  /// How the rows and columns of H are numbered. ByLane is BySlot with only the batch's own columns.
  enum class Numbering { ByVariable, BySlot, ByLane };

  /// Handles the slots first, ..., first + width - 1.
  void add(const Source& source, int first, Numbering numbering, View<Real> schur) {
    const BlockLayout& block = source.block;
    const int lanes = std::min(width, count(block.slots) - first);
    grow(sums_, block.slots[first].positions_needed);
    if (block.cost_by_blas(first) < block.cost_by_entries(first)) {
      for (int lane = 0; lane < lanes; ++lane) form_by_blas(source, block.slots[first + lane], lane);
    } else {
      form_by_entries(source, first, lanes);
    }
    simd::run([=, &block, sums = sums_.data()](auto doubles) {
      gather<doubles()>(block, first, lanes, sums, numbering, schur);
    });
  }

 private:
  using Slot = BlockLayout::Slot;

  struct alignas(64) Lanes {
    std::array<Real, width> at{};
  };

  /// The entries of one row of the two factors of v X[:, a] S^-1[:, b]'.
  struct Factors {
    Lanes left;
    Lanes right;
  };

  struct Nonzero {
    int row;
    int column;
    double value;
  };

  /// With more terms at once, the factors of a tile would not fit the first cache.
  static constexpr int most_terms = 24;

  template <class Item>
  static void grow(std::vector<Item>& items, std::size_t size) {
    if (items.size() < size) items.resize(size);
  }

  static void list_nonzeros(const BlockLayout& block, const Slot& slot, std::vector<Nonzero>& nonzeros) {
    nonzeros.clear();
    for (int e = slot.first_entry; e < slot.end_entry; ++e) {
      const auto [row, column] = block.positions[block.entry_position[e]];
      nonzeros.push_back({row, column, block.entry_value[e]});
      if (row != column) nonzeros.push_back({column, row, block.entry_value[e]});
    }
  }

  void form_by_entries(const Source& source, int first, int lanes) {
    const BlockLayout& block = source.block;
    int all_terms = 0;
    for (int lane = 0; lane < width; ++lane) {
      list_nonzeros(block, lane < lanes ? block.slots[first + lane] : Slot{}, nonzeros_[lane]);
      all_terms = std::max(all_terms, count(nonzeros_[lane]));
    }
    for (std::vector<Nonzero>& nonzeros : nonzeros_) nonzeros.resize(all_terms, Nonzero{0, 0, 0});
    grow(factors_, static_cast<std::size_t>(block.size) * std::min(most_terms, all_terms));
    for (int done = 0; done < all_terms; done += most_terms) {
      const int terms = std::min(most_terms, all_terms - done);
      simd::run([=, this, &block, &source](auto doubles) {
        for (int k = 0; k < terms; ++k) interleave(source, done + k, {factors_.data() + k, terms});
        form_positions<doubles()>(block, block.slots[first].positions_needed, terms, factors_.data(), done > 0,
                                  sums_.data());
      });
    }
  }

  void interleave(const Source& source, int term, View<Factors> factors) const {
    std::array<const Real*, width> left{};
    std::array<const Real*, width> right{};
    std::array<double, width> values{};
    for (int lane = 0; lane < width; ++lane) {
      left[lane] = source.dual.column(nonzeros_[lane][term].row);
      right[lane] = source.slack_inverse.column(nonzeros_[lane][term].column);
      values[lane] = nonzeros_[lane][term].value;
    }
    for (int i = 0; i < source.block.size; ++i) {
      Factors& row = factors(0, i);
      for (int lane = 0; lane < width; ++lane) row.left.at[lane] = left[lane][i];
      for (int lane = 0; lane < width; ++lane) row.right.at[lane] = values[lane] * right[lane][i];
    }
  }

  template <int Doubles>
  static void form_positions(const BlockLayout& block, int needed, int terms, const Factors* factors, bool accumulate,
                             Lanes* sums) {
    const int* tiled = block.tiled.data();
    const Position* positions = block.positions.data();
    int start = 0;
    for (const int end : block.tile_ends) {
      for (int t = start; t < end && tiled[t] < needed; ++t) {
        const int p = tiled[t];
        __builtin_prefetch(sums + tiled[std::min(t + 4, end - 1)], 1);
        const Factors* row = factors + static_cast<std::ptrdiff_t>(positions[p].row) * terms;
        const Factors* column = factors + static_cast<std::ptrdiff_t>(positions[p].column) * terms;
        simd::Pack<Real, width, Doubles> entry;
        simd::Pack<Real, width, Doubles> mirror;
        if (accumulate) entry.load(sums[p].at.data());
        for (int k = 0; k < terms; ++k) {
          entry.add_products(row[k].left.at.data(), column[k].right.at.data());
          mirror.add_products(column[k].left.at.data(), row[k].right.at.data());
        }
        entry.add(mirror);
        entry.store(sums[p].at.data());
      }
      start = end;
    }
  }

  /// With t the nonzero rows of A, the product is T = X[:, t] (S^-1 A[:, t])'.
  void form_by_blas(const Source& source, const Slot& slot, int lane) {
    const int n = source.block.size;
    const int rank = slot.nonzero_rows;
    std::vector<Nonzero>& nonzeros = nonzeros_[lane];
    list_nonzeros(source.block, slot, nonzeros);
    place_in_t_.assign(n, -1);
    dual_columns_.clear();
    int placed = 0;
    for (const Nonzero& nonzero : nonzeros) {
      if (place_in_t_[nonzero.row] >= 0) continue;
      place_in_t_[nonzero.row] = placed++;
      dual_columns_.insert(dual_columns_.end(), source.dual.column(nonzero.row), source.dual.column(nonzero.row + 1));
    }

    const View<Real> half = zeros(half_product_, n, rank);
    if (count(nonzeros) * (120.0 + 2 * n) > 1.0 * n * n * rank) {
      const View<Real> columns = zeros(full_product_, n, rank);
      for (const auto& [row, column, value] : nonzeros) columns(column, place_in_t_[row]) = value;
      add_product(n, rank, n, 1, source.slack_inverse, Op::Plain, columns.read(), Op::Plain, half);
    } else {
      for (const auto& [row, column, value] : nonzeros)
        add_scaled(n, value, source.slack_inverse.column(column), half.column(place_in_t_[row]));
    }
    const View<Real> full = zeros(full_product_, n, n);
    add_product(n, n, rank, 1, View<const Real>{dual_columns_.data(), n}, Op::Plain, half.read(), Op::Transposed, full);
    for (int p = 0; p < slot.positions_needed; ++p) {
      const auto [row, column] = source.block.positions[p];
      sums_[p].at[lane] = full(row, column) + full(column, row);
    }
  }

  static View<Real> zeros(std::vector<Real>& storage, int rows, int columns) {
    const std::size_t size = static_cast<std::size_t>(rows) * columns;
    grow(storage, size);
    std::fill_n(storage.data(), size, Real(0));
    return {storage.data(), rows};
  }

  template <int Doubles>
  static void gather(const BlockLayout& block, int first, int lanes, const Lanes* sums, Numbering numbering,
                     View<Real> schur) {
    const Slot* slots = block.slots.data();
    const int* positions = block.entry_position.data();
    const double* weights = block.entry_weight.data();
    const auto number = [&](int i) { return numbering == Numbering::ByVariable ? slots[i].variable : i; };
    std::array<Real*, width> columns{};
    for (int lane = 0; lane < lanes; ++lane)
      columns[lane] = schur.column(numbering == Numbering::ByLane ? lane : number(first + lane));
    const int end = count(block.slots);
    for (int i = first; i < end; ++i) {
      simd::Pack<Real, width, Doubles> pack;
      for (int e = slots[i].first_entry; e < slots[i].end_entry; ++e)
        pack.add_multiple(weights[e], sums[positions[e]].at.data());
      Lanes total;
      pack.store(total.at.data());
      const int row = number(i);
      if (i - first >= width) {
        for (int lane = 0; lane < width; ++lane) columns[lane][row] += total.at[lane];
      } else {
        for (int lane = 0; lane <= i - first; ++lane) columns[lane][row] += total.at[lane];
      }
    }
  }

  std::array<std::vector<Nonzero>, width> nonzeros_;
  std::vector<Factors> factors_;  // by row, then term
  std::vector<Lanes> sums_;       // (T + T')[position]
  std::vector<Real> half_product_;
  std::vector<Real> dual_columns_;
  std::vector<Real> full_product_;
  std::vector<int> place_in_t_;
};

}  // namespace motzkin::sdp
