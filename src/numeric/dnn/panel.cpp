#include "numeric/dnn/panel.hpp"

#include "numeric/linalg/simd.hpp"

namespace motzkin::dnn {

template <class Real>
void multiply(const Panel<Real>& a, const Panel<Real>& b, Op op, Panel<Real>& c) {
  constexpr int tile = Panel<Real>::tile;
  const bool is_plain = op == Op::Plain;
  c.reshape(a.rows(), is_plain ? b.columns() : b.rows());
  const std::ptrdiff_t down = is_plain ? 1 : b.stride();
  const std::ptrdiff_t across = is_plain ? b.stride() : 1;
  simd::run([&](auto width) {
    using Register = Lanes<Real, width()>;
    for (int j = 0; j < c.columns(); j += tile) {
      for (int i = 0; i < c.rows(); i += Register::size) {
        typename Register::Type sums[tile]{};  // NOLINT(*-avoid-c-arrays): a template would lose the vector attribute
        const Real* right = b.column(0) + j * across;
        for (int k = 0; k < a.columns(); ++k, right += down) {
          const typename Register::Type left = Register::at(a.column(k) + i);
#pragma GCC unroll 8
          for (int t = 0; t < tile; ++t) sums[t] += left * right[t * across];
        }
#pragma GCC unroll 8
        for (int t = 0; t < tile; ++t) Register::at(c.column(j + t) + i) = sums[t];
      }
    }
  });
}

template void multiply(const Panel<float>&, const Panel<float>&, Op, Panel<float>&);
template void multiply(const Panel<double>&, const Panel<double>&, Op, Panel<double>&);

Panel<double> congruence(const Panel<double>& a, const Panel<double>& basis) {
  Panel<double> rows(basis.columns(), basis.rows());
  for (int j = 0; j < basis.columns(); ++j) {
    for (int i = 0; i < basis.rows(); ++i) rows(j, i) = basis(i, j);
  }
  Panel<double> half;
  Panel<double> result;
  multiply(rows, a, Op::Plain, half);
  multiply(half, basis, Op::Plain, result);
  return result;
}

}  // namespace motzkin::dnn
