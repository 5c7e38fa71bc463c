#pragma once

#include <cstddef>
#include <new>
#include <vector>

#include "numeric/linalg/kernels.hpp"

namespace motzkin::dnn {

inline constexpr int cache_line = 64;

template <class Real>
struct LineAllocator {
  using value_type = Real;

  Real* allocate(std::size_t size) {
    return static_cast<Real*>(::operator new(size * sizeof(Real), std::align_val_t(cache_line)));
  }
  void deallocate(Real* data, std::size_t /*size*/) { ::operator delete(data, std::align_val_t(cache_line)); }
  bool operator==(const LineAllocator&) const = default;
};

/// A matrix whose columns fill whole cache lines and come in whole tiles, with zeros around it. So a kernel has no
/// ragged ends, which at an order near 100 would take much of its time.
template <class Real>
class Panel {
 public:
  static constexpr int line = cache_line / sizeof(Real);
  static constexpr int tile = 8;

  Panel() = default;
  Panel(int rows, int columns) { reshape(rows, columns); }

  /// The entries become 0, unless the shape stays.
  void reshape(int rows, int columns) {
    if (rows == rows_ && columns == columns_) return;
    rows_ = rows;
    columns_ = columns;
    stride_ = (rows + line - 1) / line * line;
    values_.assign(static_cast<std::size_t>(stride_) * ((columns + tile - 1) / tile * tile), 0);
  }

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  int stride() const { return stride_; }
  Real* column(int j) { return values_.data() + static_cast<std::size_t>(j) * stride_; }
  const Real* column(int j) const { return values_.data() + static_cast<std::size_t>(j) * stride_; }
  Real& operator()(int i, int j) { return column(j)[i]; }
  Real operator()(int i, int j) const { return column(j)[i]; }

 private:
  int rows_ = 0;
  int columns_ = 0;
  int stride_ = 0;
  std::vector<Real, LineAllocator<Real>> values_;
};

/// A vector register at an aligned place of a panel.
template <class Real, int Doubles>
struct Lanes {
  using Type [[gnu::vector_size(Doubles * sizeof(double)), gnu::may_alias]] = Real;
  static constexpr int size = Doubles * sizeof(double) / sizeof(Real);

  static Type& at(Real* place) { return *reinterpret_cast<Type*>(place); }
  static const Type& at(const Real* place) { return *reinterpret_cast<const Type*>(place); }
};

/// c = a op(b), in float or double
template <class Real>
void multiply(const Panel<Real>& a, const Panel<Real>& b, Op op, Panel<Real>& c);

/// basis' a basis
Panel<double> congruence(const Panel<double>& a, const Panel<double>& basis);

}  // namespace motzkin::dnn
