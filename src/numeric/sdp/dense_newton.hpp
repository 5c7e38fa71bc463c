#pragma once

#include <vector>

#include "numeric/sdp/side_factor.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {

/// Each side factors its own H by Cholesky, up to the border: the variables that K touches, the free ones, and the
/// equalities. The two borders then form one small system, which is solved by LU with pivoting.
template <class Real>
class DenseNewton : public NewtonSystem<Real> {
 public:
  DenseNewton(const Layout& layout, const PerRole<SideState<Real>>& states)
      : layout_(layout),
        sides_{SideFactor<Real>(states.maximizer), SideFactor<Real>(states.minimizer)},
        size_(sides_.maximizer.border_size() + sides_.minimizer.border_size()),
        border_(size_, size_),
        swaps_(size_) {}

  bool factor(double complementarity, const Control& control) override {
    border_.set_zero();
    for (const Role role : both_roles) {
      if (!sides_[role].factor(complementarity, control)) return false;
      sides_[role].write_border(view(border_).at(start(role), start(role)), control);
    }
    for (const auto& [variable, value] : layout_.coupling) {
      const int row = place(Role::Maximizer, variable.maximizer);
      const int column = place(Role::Minimizer, variable.minimizer);
      border_(row, column) -= value;
      border_(column, row) += value;
    }
    equilibrate();
    factor_lu(size_, view(border_), swaps_.data(), &control);
    // Dependent free variables make the system singular. Any value will do for them.
    for (int j = 0; j < size_; ++j) {
      if (std::abs(approx(border_(j, j))) < tuning::zero_pivot * tuning::rounding_unit<Real>)
        border_(j, j) = tuning::rounding_unit<Real>;
    }
    return true;
  }

  void solve(PerRole<NewtonVector<Real>>& vectors) const override {
    std::vector<Real> border(size_);
    for (const Role role : both_roles) sides_[role].reduce(vectors[role], border.data() + start(role));
    for (int i = 0; i < size_; ++i) border[i] *= scale_[i];
    solve_lu(size_, read(border_), swaps_.data(), border.data());
    for (int i = 0; i < size_; ++i) border[i] *= scale_[i];
    for (const Role role : both_roles) sides_[role].recover(vectors[role], border.data() + start(role));
  }

 private:
  int start(Role role) const { return role == Role::Maximizer ? 0 : sides_.maximizer.border_size(); }
  int place(Role role, int variable) const { return start(role) + variable - layout_.sides[role].interior; }

  /// Two rounds of Ruiz's scaling, by powers of two. Entries (i, j) and (j, i) have the same magnitude.
  void equilibrate() {
    scale_.assign(size_, 1);
    for (int round = 0; round < 2; ++round) {
      Vector next = scale_;
      for (int j = 0; j < size_; ++j) {
        double largest = 0;
        for (int i = 0; i < size_; ++i) largest = std::max(largest, std::abs(approx(border_(i, j))) * scale_[i]);
        if (largest > 0 && std::isfinite(largest))
          next[j] = std::ldexp(scale_[j], -std::ilogb(largest * scale_[j]) / 2);
      }
      scale_ = std::move(next);
    }
    for (int j = 0; j < size_; ++j) {
      for (int i = 0; i < size_; ++i) border_(i, j) *= scale_[i] * scale_[j];
    }
  }

  const Layout& layout_;
  PerRole<SideFactor<Real>> sides_;
  int size_;
  MatrixOf<Real> border_;
  std::vector<int> swaps_;
  Vector scale_;
};

}  // namespace motzkin::sdp
