#pragma once

#include <cstdlib>
#include <memory>
#include <new>
#include <vector>

#include "numeric/sdp/newton.hpp"
#include "numeric/sdp/schur_assembly.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {

/// Eliminates one side's interior variables from its Newton equations
///
///     H dy - E' dl + (coupling) = h,     E dy = e.
///
/// H first gains E'WE.
/// With H = [L 0; M I] [I 0; 0 P] [L' M'; 0 I] and V = L^-1 E_1', what is left for the border variables and dl is
///
///     [ P   -B  ]
///     [ B'  V'V ]      B = E_2' - M V.
template <class Real>
class SideFactor {
 public:
  explicit SideFactor(const SideState<Real>& state)
      : state_(state),
        side_(state.layout()),
        variables_(side_.variables()),
        interior_(side_.interior),
        equalities_(count(side_.equalities.rows)),
        // calloc leaves the pages of the upper triangle untouched, and so out of memory.
        storage_(static_cast<Real*>(std::calloc(static_cast<std::size_t>(variables_) * variables_ + 1, sizeof(Real))),
                 &std::free),
        schur_{storage_.get(), std::max(variables_, 1)},
        assembly_(state, schur_),
        normals_(variables_, equalities_),
        weights_(equalities_) {
    if (!storage_) throw std::bad_alloc();
  }

  int border_variables() const { return variables_ - interior_; }
  int border_size() const { return border_variables() + equalities_; }

  /// Returns false when no small shift of the diagonal makes the matrix definite.
  bool factor(double complementarity, const Control& control) {
    const double floor = state_.curvature_floor(complementarity);
    return shift_.find([&](double shift) {
      assemble(floor, shift, control);
      return eliminate_interior(control);
    });
  }

  /// Writes the side's diagonal block of the border system.
  void write_border(View<Real> border, const Control& control) const {
    const int b = border_variables();
    for_lower_triangle(b, [&](int i, int j) { border(i, j) = border(j, i) = schur_(interior_ + i, interior_ + j); });
    for (int r = 0; r < equalities_; ++r) {
      for (int i = 0; i < b; ++i) {
        border(b + r, i) = normals_(interior_ + i, r);
        border(i, b + r) = -normals_(interior_ + i, r);
      }
    }
    for_equality_panels(control, [&](int left, int columns) {
      add_product(equalities_, columns, interior_, 1, read(normals_), Op::Transposed, read(normals_).at(0, left),
                  Op::Plain, border.at(b, b + left));
    });
  }

  /// Forward substitution, in place. Writes the right side of the border system.
  void reduce(NewtonVector<Real>& right, Real* border) const {
    std::vector<Real> weighted = right.equalities;
    for (int r = 0; r < equalities_; ++r) weighted[r] *= weights_[r];
    add_row_multiples(side_.equalities, weighted, right.variables);
    const View<Real> h{right.variables.data(), variables_};
    solve_triangular(interior_, 1, schur_.read(), Op::Plain, h);
    std::copy(right.variables.begin() + interior_, right.variables.end(), border);
    std::copy(right.equalities.begin(), right.equalities.end(), border + border_variables());
    const View<Real> out{border, border_size()};
    add_product(border_variables(), 1, interior_, -1, schur_.at(interior_, 0).read(), Op::Plain, h.read(), Op::Plain,
                out);
    add_product(equalities_, 1, interior_, -1, read(normals_), Op::Transposed, h.read(), Op::Plain,
                out.at(border_variables(), 0));
  }

  /// Back substitution, from the solution of the border system.
  void recover(NewtonVector<Real>& reduced, const Real* border) const {
    std::copy_n(border, border_variables(), reduced.variables.begin() + interior_);
    std::copy_n(border + border_variables(), equalities_, reduced.equalities.begin());
    const View<const Real> solved{border, border_size()};
    const View<Real> step{reduced.variables.data(), variables_};
    add_product(interior_, 1, equalities_, 1, read(normals_), Op::Plain, solved.at(border_variables(), 0), Op::Plain,
                step);
    add_product(interior_, 1, border_variables(), -1, schur_.at(interior_, 0).read(), Op::Transposed, solved, Op::Plain,
                step);
    solve_triangular(interior_, 1, schur_.read(), Op::Transposed, step);
  }

 private:
  /// Long work goes panel by panel, so that a limit is noticed inside it.
  static constexpr int panel = sizeof(Real) > sizeof(double) ? 128 : 384;

  template <class Task>
  void for_equality_panels(const Control& control, Task task) const {
    const int width = static_cast<int>(
        std::clamp(tuning::equality_panel_entries * panel / variables_ / variables_, 32.0, 1.0 * panel));
    for (int left = 0; left < equalities_; left += width) {
      control.check();
      task(left, std::min(width, equalities_ - left));
    }
  }

  void assemble(double floor, double shift, const Control& control) {
    assembly_.set_blocks(control);
    std::vector<Real> ratios = state_.point().row_duals;
    for (int r = 0; r < count(ratios); ++r) ratios[r] = ratios[r] / state_.point().row_slacks[r];
    assembly_.add_rows(side_.inequalities, ratios, control);
    for (int r = 0; r < equalities_; ++r)
      weights_[r] = equality_weight(side_.equalities.rows[r], [&](int j) { return approx(schur_(j, j)); });
    assembly_.add_rows(side_.equalities, weights_, control);
    for (int j = 0; j < variables_; ++j)
      schur_(j, j) +=
          (j < interior_ ? shift : tuning::rounding_unit<Real>)*schur_(j, j) + floor * std::pow(side_.lengths[j], 2);
  }

  bool eliminate_interior(const Control& control) {
    for (int done = 0; done < interior_; done += panel) {
      control.check();
      if (!cholesky(variables_ - done, std::min(panel, interior_ - done), schur_.at(done, done), &control))
        return false;
    }
    if (equalities_ == 0) return true;  // an empty matrix has no storage to point into
    normals_.set_zero();
    for (int r = 0; r < equalities_; ++r) {
      for (const Term& term : side_.equalities.rows[r].terms) normals_(term.variable, r) = term.coefficient;
    }
    for_equality_panels(control, [&](int left, int columns) {
      const View<Real> normals = view(normals_).at(0, left);
      solve_triangular(interior_, columns, schur_.read(), Op::Plain, normals);
      add_product(border_variables(), columns, interior_, -1, schur_.at(interior_, 0).read(), Op::Plain, normals.read(),
                  Op::Plain, normals.at(interior_, 0));
    });
    return true;
  }

  const SideState<Real>& state_;
  const SideLayout& side_;
  int variables_;
  int interior_;
  int equalities_;
  std::unique_ptr<Real, decltype(&std::free)> storage_;
  View<Real> schur_;
  SchurAssembly<Real> assembly_;
  MatrixOf<Real> normals_;  // V above B
  std::vector<Real> weights_;
  DiagonalShift<Real> shift_;
};

}  // namespace motzkin::sdp
