#pragma once

#include "solve/portfolio/portfolio.hpp"
#include "solve/portfolio/shared_problem.hpp"

namespace motzkin {

/// The portfolio of engines at work on the value of one saddle problem, in which both sides may randomise.
class SaddleSolve {
 public:
  using EngineMaker = std::unique_ptr<Engine> (*)(SharedProblem&);

  SaddleSolve(Saddle saddle, const Options& options, Purpose purpose, Control& control);

  /// Nothing, once the problem is solved or no engine can gain.
  std::optional<Portfolio::Turn> next();
  /// Throws Stopped, like step().
  Step take(const Portfolio::Turn& turn);
  /// Takes turns up to the end of a complete step. Returns false if none was left.
  bool step();
  /// Lets an engine take turns, unless it does already.
  void admit(EngineMaker make);

  SharedProblem& problem() { return problem_; }
  const Saddle& saddle() const { return problem_.saddle; }
  const Bounds& bounds() const { return problem_.bounds; }
  double proof_seconds() const { return problem_.proof_seconds; }
  /// Whether the last complete step suggests that a side is infeasible or gains without limit.
  bool lacks_value() const { return last_complete_ != nullptr && last_complete_->lacks_value(); }
  std::string ending() const { return portfolio_.ending(); }
  /// Adds an account of the work to a result.
  void report(Result& result) const;

 private:
  bool chooses_;  // the method
  SharedProblem problem_;
  Portfolio portfolio_;
  std::vector<EngineMaker> admitted_;
  const Engine* last_ = nullptr;
  const Engine* last_complete_ = nullptr;
  const Engine* last_to_gain_ = nullptr;
  int gains_before_last_ = 0;
};

/// Whether the options leave only the hierarchy.
bool asks_for_hierarchy(const Options& options);

}  // namespace motzkin
