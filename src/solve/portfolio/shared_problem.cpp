#include "solve/portfolio/shared_problem.hpp"

#include "base/support/count.hpp"
#include "base/support/limits.hpp"
#include "method/quadratic/leaf.hpp"
#include "method/quadratic/tuning.hpp"
#include "method/symmetry/domain_symmetry.hpp"
#include "solve/tuning.hpp"

namespace motzkin {

SharedProblem::SharedProblem(Saddle problem, Options settings, Purpose why, Control& limits)
    : saddle(std::move(problem)),
      options(std::move(settings)),
      purpose(std::move(why)),
      control(limits),
      setup_effort_(solve_tuning::setup_effort_per_term * expanded_terms(saddle)) {}

const PresolvedProblem& SharedProblem::presolved() {
  if (failure_) throw Stopped(*failure_);
  try {
    if (!presolved_) presolved_ = std::make_unique<PresolvedProblem>(saddle, control);
  } catch (const Stopped& stop) {
    if (!control.expired()) failure_ = stop.what();
    throw;
  }
  return *presolved_;
}

void SharedProblem::reduce(std::vector<Permutation> symmetries) {
  reduced_ = std::make_shared<const ReducedProblem>(presolved(), std::move(symmetries));
  bounds.shrink_unit(reduced_->scale);
}

const std::shared_ptr<const ReducedProblem>& SharedProblem::reduced() {
  if (!reduced_)
    reduce(options.symmetry ? symmetry::find_symmetries(presolved(), control) : std::vector<Permutation>());
  return reduced_;
}

void SharedProblem::drop_symmetry() { reduce({}); }

bool SharedProblem::is_one_sided() const {
  return std::ranges::any_of(both_roles, [&](Role role) {
    const std::vector<Measure>& measures = saddle.sides[role].measures;
    return measures.size() == 1 && measures[0].variables.empty();
  });
}

void SharedProblem::note_bounds() {
  if (!purpose.side_question) bounds.show(control);
  double seconds = 0;
  for (const Role role : both_roles) {
    if (!bounds[role]) continue;
    const Guarantee& guarantee = bounds[role]->guarantee;
    for (const ExactAtom& atom : guarantee.atoms)
      seconds += solve_tuning::writing_seconds_per_entry * count(atom.point);
    for (const FloorProof& floor : guarantee.floors) {
      for (int k = 0; floor.quadratic && k < count(floor.quadratic->tree); ++k)
        seconds += quadratic::tuning::writing_seconds_per_number * quadratic::numbers_in(floor.quadratic->tree[k]);
    }
    if (!guarantee.symmetries.empty() && !guarantee.atoms.empty())
      seconds += solve_tuning::orbit_seconds_per_entry * limits::listed_points * count(guarantee.atoms[0].point);
  }
  control.set_aside(seconds);
}

void SharedProblem::offer(std::optional<Checked> proof) {
  if (proof) bounds.offer(*std::move(proof));
  note_bounds();
}

bool SharedProblem::offer(std::optional<PerRole<Checked>> equilibrium) {
  const bool was_found = bounds.offer(std::move(equilibrium));
  note_bounds();
  return was_found;
}

void SharedProblem::begin_stage(const std::string& stage) {
  control.begin_stage(purpose.side_question ? *purpose.side_question + ", " + stage : stage);
}

}  // namespace motzkin
