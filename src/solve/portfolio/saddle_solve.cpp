#include "solve/portfolio/saddle_solve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solve/engines/engines.hpp"
#include "solve/engines/quadratic_shape.hpp"

namespace motzkin {
namespace {

Options with_method_settled(Options options) {
  if (asks_for_hierarchy(options)) options.method = Method::Hierarchy;
  return options;
}

}  // namespace

bool asks_for_hierarchy(const Options& options) {
  return options.method == Method::Hierarchy || options.order || options.relaxation == Relaxation::Classic;
}

SaddleSolve::SaddleSolve(Saddle saddle, const Options& options, Purpose purpose, Control& control)
    : chooses_(options.method == Method::Auto),
      problem_(std::move(saddle), with_method_settled(options), std::move(purpose), control),
      portfolio_(control) {
  for (const auto make : saddle_engines) {
    if (!problem_.purpose.has_better_rival || make == first_bounds) admit(make);
  }
  if (problem_.purpose.has_better_rival) {
    const std::optional<QuadraticShape> shape = quadratic_shape(problem_.saddle);
    if (shape && shape->gains_from_moments()) admit(branch_and_cut);
  }
}

void SaddleSolve::admit(EngineMaker make) {
  if (std::ranges::find(admitted_, make) != admitted_.end()) return;
  admitted_.push_back(make);
  if (std::unique_ptr<Engine> engine = make(problem_)) portfolio_.add(std::move(engine));
}

std::optional<Portfolio::Turn> SaddleSolve::next() { return portfolio_.next(bounds().meet(problem_.options.gap)); }

Step SaddleSolve::take(const Portfolio::Turn& turn) {
  if (bounds().gains() > std::exchange(gains_before_last_, bounds().gains())) last_to_gain_ = last_;
  last_ = turn.engine;
  const Step step = portfolio_.take(turn);
  if (step == Step::Complete) last_complete_ = last_;
  return step;
}

bool SaddleSolve::step() {
  bool has_worked = false;
  while (const std::optional<Portfolio::Turn> turn = next()) {
    if (take(*turn) == Step::Complete) return true;
    has_worked = true;
  }
  return has_worked && bounds().meet(problem_.options.gap);
}

void SaddleSolve::report(Result& result) const {
  const bool last_gained = bounds().gains() > gains_before_last_;
  const Engine* main = !last_gained && last_to_gain_ != nullptr ? last_to_gain_ : last_;
  std::vector<std::string> others;
  for (const Engine* engine : portfolio_.engines_that_ran()) {
    engine->report(result);
    if (problem_.options.method == Method::Hierarchy && engine->method() == std::string("hierarchy")) main = engine;
  }
  if (main != nullptr) main->report(result);  // over that of another engine of its method
  result.method = main != nullptr ? main->method() : "none";
  if (!chooses_ || main == nullptr) return;
  for (const Engine* engine : portfolio_.engines_that_ran()) {
    if (engine != main) others.emplace_back(engine->description());
  }
  if (problem_.options.method == Method::Hierarchy) {
    result.choice = "a relaxation was asked for";
  } else if (others.empty()) {
    result.choice = fmt::format("{} was expected to be the quickest", main->description());
  } else {
    result.choice =
        fmt::format("{} {} (others that ran: {})", main->description(),
                    bounds().gains() > 0 ? "was the last to improve a bound" : "ran last", fmt::join(others, ", "));
  }
}

}  // namespace motzkin
