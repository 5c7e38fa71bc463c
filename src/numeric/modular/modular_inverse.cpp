#include "numeric/modular/modular_inverse.hpp"

#include <cstdint>
#include <utility>

#include "numeric/linalg/kernels.hpp"
#include "numeric/linalg/simd.hpp"
#include "numeric/modular/tuning.hpp"

namespace motzkin::modular {
namespace {

bool is_prime(int odd) {
  for (int divisor = 3; divisor * divisor <= odd; divisor += 2) {
    if (odd % divisor == 0) return false;
  }
  return true;
}

void reduce(double* numbers, std::ptrdiff_t size, double prime) {
  simd::run([=](auto) {
    constexpr double rounder = 0x1.8p52;  // adding it drops the fraction
    const double reciprocal = 1 / prime;
#pragma omp simd
    for (std::ptrdiff_t i = 0; i < size; ++i) numbers[i] -= (numbers[i] * reciprocal + rounder - rounder) * prime;
  });
}

double inverse_of(double residue, std::int64_t prime) {
  std::int64_t result = 1;
  auto power = static_cast<std::int64_t>(residue);
  for (std::int64_t exponent = prime - 2; exponent > 0; exponent /= 2, power = power * power % prime) {
    if (exponent % 2 == 1) result = result * power % prime;
  }
  return static_cast<double>(result);
}

/// An eliminated column would be a unit vector. It holds instead what the row operations make of that unit vector.
class GaussJordan {
 public:
  GaussJordan(Matrix& matrix, int prime, const Control& control)
      : a_(matrix), size_(matrix.rows()), prime_(prime), control_(control), swaps_(size_) {}

  bool run() {
    if (size_ > 0 && !eliminate(0, size_)) return false;
    for (int j = size_ - 1; j >= 0; --j) {
      if (swaps_[j] != j) std::swap_ranges(a_.column(j), a_.column(j) + size_, a_.column(swaps_[j]));
    }
    return true;
  }

 private:
  bool eliminate(int first, int end) {
    if (end - first == 1) return pivot(first);
    const int middle = (first + end) / 2;
    if (!eliminate(first, middle)) return false;
    apply(first, middle, middle, end);
    if (!eliminate(middle, end)) return false;
    apply(middle, end, first, middle);
    return true;
  }

  bool pivot(int j) {
    double* column = a_.column(j);
    int& row = swaps_[j];
    for (row = j; row < size_ && column[row] == 0;) ++row;
    if (row == size_) return false;
    for (int k = 0; k < size_ && row != j; ++k) std::swap(a_(j, k), a_(row, k));
    const double inverse = inverse_of(std::exchange(column[j], -1), prime_);
    for (int i = 0; i < size_; ++i) column[i] *= -inverse;
    reduce(column, size_, prime_);
    return true;
  }

  /// The row operations of the columns from `first` to `end`, on those from `left` to `right`.
  void apply(int first, int end, int left, int right) {
    Matrix rows(end - first, right - left);
    for (int j = left; j < right; ++j)
      std::swap_ranges(&a_(first, j), &a_(first, j) + rows.rows(), rows.column(j - left));
    for (int k = first; k < end; k += exact_products) {
      control_.check();
      const int inner = std::min(exact_products, end - k);
      add_product(size_, right - left, inner, 1, read(std::as_const(a_)).at(0, k), Op::Plain,
                  read(std::as_const(rows)).at(k - first, 0), Op::Plain, view(a_).at(0, left));
      reduce(a_.column(left), std::ptrdiff_t{size_} * (right - left), prime_);
    }
    control_.spend(tuning::effort_per_product * size_ * rows.rows() * rows.columns());
  }

  Matrix& a_;
  int size_;
  int prime_;
  const Control& control_;
  std::vector<int> swaps_;
};

}  // namespace

int nth_prime(int index) {
  int prime = (1 << 24) - 3;
  while (index > 0) index -= is_prime(prime -= 2) ? 1 : 0;
  return prime;
}

bool invert(Matrix& matrix, int prime, const Control& control) { return GaussJordan(matrix, prime, control).run(); }

}  // namespace motzkin::modular
