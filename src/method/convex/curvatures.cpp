#include "method/convex/curvatures.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/quadratic_form.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/convex/tuning.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/linalg/sparse_ldl.hpp"

namespace motzkin::convex {
namespace {

/// Tests in floating point whether a form, scaled to a unit diagonal, is definite without a share of that diagonal.
class DefinitenessProbe {
 public:
  DefinitenessProbe(const QuadraticForm& form, const Control& control) : order_(form.order()), control_(control) {
    if (form.products.empty()) return;
    std::vector<SparseLdl::Place> places;
    Vector roots;
    for (int i = 0; i < order_; ++i) {
      places.push_back({i, i});
      roots.push_back(std::sqrt(form.squares[i].get_d()));
    }
    values_.resize(order_);
    for (const auto& [row, column, coefficient] : form.products) {
      places.push_back({row, column});
      values_.push_back(form.sign * coefficient->get_d() / (2 * roots[row] * roots[column]));
    }
    factor_.emplace(places, std::vector<int>(order_, 1), control);
  }

  bool holds_without(double share) {
    if (!factor_) return true;
    if (!are_finite(values_)) return false;
    std::fill_n(values_.begin(), order_, 1 - share);
    control_.spend(factor_->effort());
    return factor_->factor(values_, 0, tuning::largest_number, control_) == 0;
  }

 private:
  int order_;
  const Control& control_;
  Vector values_;
  std::optional<SparseLdl> factor_;
};

/// Of each square's coefficient. Nothing: the form is not semidefinite.
std::optional<Rational> share_of(const QuadraticForm& form, const Box& box, const Control& control) {
  if (*std::ranges::min_element(form.squares) <= 0) return std::nullopt;
  const bool is_bounded = std::ranges::all_of(form.variables, [&](int v) { return box[v].is_bounded(); });
  if (is_bounded && form.is_diagonally_dominant()) return 0;
  DefinitenessProbe probe(form, control);
  // An amount is rounded up by at most 4, and the checker's test needs a margin.
  for (const int exponent : tuning::curvature_exponents) {
    if (probe.holds_without(std::ldexp(8, exponent))) return is_bounded ? 0 : power_of_two(exponent);
  }
  const int lacking = tuning::lacking_curvature_exponent + std::ilogb(form.bandwidth() + 8);
  if (form.order() > tuning::least_probed_order && !probe.holds_without(-std::ldexp(0.5, lacking))) return std::nullopt;
  if (is_bounded && form.elimination_effort() > tuning::cheap_elimination) return -power_of_two(lacking);
  control.spend(form.elimination_effort());
  return form.is_semidefinite(control) ? std::optional<Rational>(0) : std::nullopt;
}

/// Whether bounded ranges might spare an elimination.
bool wants_bounded_ranges(const ConvexProgram& program) {
  const auto is_large = [&](const QuadraticForm& form) {
    return form.elimination_effort() > tuning::cheap_elimination &&
           !std::ranges::all_of(form.variables, [&](int v) { return program.symbols[v].range.is_bounded(); });
  };
  if (program.conditions.empty() || is_bounded(program.box())) return false;
  return std::ranges::any_of(quadratic_forms(program.cost, 1), is_large) ||
         std::ranges::any_of(program.conditions, [&](const Condition& condition) {
           return std::ranges::any_of(quadratic_forms(condition.polynomial, -1), is_large);
         });
}

}  // namespace

std::optional<ProgramProof> proof_of_convexity(const ConvexProgram& program, const Control& control) {
  ProgramProof proof;
  if (program.is_linear()) return proof;
  if (wants_bounded_ranges(program)) proof.steps = program.narrowing_steps();
  if (!program.narrowed(proof.steps)) proof.steps.clear();
  const Box box = program.narrowed(proof.steps).value();
  for (int c = -1; c < count(program.conditions); ++c) {
    const Polynomial& polynomial = c < 0 ? program.cost : program.conditions[c].polynomial;
    if (c >= 0 && program.conditions[c].equality && polynomial.degree() > 1) return std::nullopt;
    Curvature curvature{c < 0 ? std::nullopt : std::optional(c)};
    for (const QuadraticForm& form : quadratic_forms(polynomial, c < 0 ? 1 : -1)) {
      const std::optional<Rational> share = share_of(form, box, control);
      if (!share) return std::nullopt;
      for (int i = 0; i < form.order() && *share != 0; ++i) {
        curvature.variables.push_back(form.variables[i]);
        curvature.amounts.emplace_back(*share * power_of_two_above(form.squares[i]));
      }
    }
    if (!curvature.variables.empty()) proof.curvatures.push_back(std::move(curvature));
  }
  return proof;
}

}  // namespace motzkin::convex
