#pragma once

#include <memory>

#include "method/hierarchy/classic.hpp"
#include "method/reduced/reduced_problem.hpp"
#include "solve/portfolio/bounds.hpp"

namespace motzkin {

/// Why a saddle problem is solved.
struct Purpose {
  /// Names a problem other than the model's own, for the progress line. Its bounds are not shown.
  std::optional<std::string> side_question;
  /// What the hierarchy relaxes in its place. The points are then bounded on the problem itself.
  const hierarchy::ClassicForm* classic = nullptr;
  /// Whether an engine with better relaxations is at work on it too. All but the first bounds then wait to be admitted.
  bool has_better_rival = false;
};

/// What the engines on one saddle problem have in common: the problem in its forms, each built once, and the best
/// points and bounds of them all.
class SharedProblem {
 public:
  SharedProblem(Saddle problem, Options settings, Purpose why, Control& limits);

  /// Each is built when it is first needed. Throws Stopped.
  const PresolvedProblem& presolved();
  const std::shared_ptr<const ReducedProblem>& reduced();
  /// For when a symmetric strategy has too many points to list.
  void drop_symmetry();
  /// What building the reduced problem is modelled to take; 0 once it is there.
  double setup_effort() const { return reduced_ ? 0 : setup_effort_; }

  /// Whether one side has nothing to choose.
  bool is_one_sided() const;
  void offer(std::optional<Checked> proof);
  /// Returns whether there was one.
  bool offer(std::optional<PerRole<Checked>> equilibrium);
  void begin_stage(const std::string& stage);

  const Saddle saddle;
  const Options options;
  const Purpose purpose;
  Control& control;
  Bounds bounds;
  double proof_seconds = 0;
  bool cells_lead =
      false;  ///< the oracle method on cells has both sides in hand, which leaves little to that on points

 private:
  void reduce(std::vector<Permutation> symmetries);
  /// Shows them, and leaves time to write their strategies out.
  void note_bounds();

  double setup_effort_;
  std::unique_ptr<PresolvedProblem> presolved_;
  std::shared_ptr<const ReducedProblem> reduced_;
  std::optional<std::string> failure_;  // of the set-up, which is not tried twice
};

}  // namespace motzkin
