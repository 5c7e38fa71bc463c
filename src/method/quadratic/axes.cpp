#include "method/quadratic/axes.hpp"

#include <algorithm>
#include <cmath>

#include "method/quadratic/tuning.hpp"

namespace motzkin::quadratic {
namespace {

/// Marks the reals of sign * constraint >= 0, if it is a budget that allows them little on average.
void mark_scarce(const UnitProgram& program, const FixedForm& constraint, int sign, std::vector<bool>& is_scarce) {
  const auto draws = [&](const FixedForm::Term& term) { return term.high > 0 && sign * term.coefficient < 0; };
  std::int64_t demand = 0;
  for (const FixedForm::Term& term : constraint.terms) demand += draws(term) ? std::abs(term.coefficient) : 0;
  if (!constraint.is_linear() || constraint.ceiling(sign) > tuning::scarce_share * demand) return;
  for (const FixedForm::Term& term : constraint.terms) {
    if (draws(term) && !program.is_binary(term.high - 1)) is_scarce[term.high - 1] = true;
  }
}

/// For each scarce real, how many times the curvature of the cost along it is that of the lower quartile, or 1.
std::vector<double> stiffnesses(const UnitProgram& program, const std::vector<bool>& is_scarce) {
  std::vector<double> curvatures(program.size());
  std::vector<double> sorted;
  for (const auto& [low, high, coefficient] : program.cost().terms) {
    if (high > 0 && low == high && is_scarce[high - 1] && coefficient > 0)
      sorted.push_back(curvatures[high - 1] = static_cast<double>(coefficient));
  }
  std::ranges::sort(sorted);
  for (double& curvature : curvatures)
    curvature = curvature > 0 ? std::max(1.0, curvature / sorted[sorted.size() / 4]) : 1;
  return curvatures;
}

}  // namespace

std::vector<Axis> chosen_axes(const UnitProgram& program) {
  std::vector<bool> is_scarce(program.size());
  for (const FixedForm& constraint : program.constraints()) {
    mark_scarce(program, constraint, 1, is_scarce);
    if (constraint.is_equality) mark_scarce(program, constraint, -1, is_scarce);
  }
  const std::vector<double> stiffness = stiffnesses(program, is_scarce);
  std::vector<Axis> axes(program.size(), {0.5, 0.5});
  for (int c = 0; c < program.size(); ++c) {
    if (!program.conflicts(c).empty()) axes[c] = {tuning::rare_slope, 0};
    if (is_scarce[c]) axes[c] = {tuning::scarce_slope / std::sqrt(std::min(stiffness[c], tuning::most_stiffness)), 0};
  }
  return axes;
}

}  // namespace motzkin::quadratic
