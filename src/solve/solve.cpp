#include "motzkin/solve.hpp"

#include <cmath>
#include <functional>
#include <new>
#include <tuple>

#include "numeric/linalg/threads.hpp"
#include "solve/engines/convex_engine.hpp"
#include "solve/engines/convex_tuning.hpp"
#include "solve/engines/saddle_engine.hpp"
#include "solve/inner_solve.hpp"
#include "solve/matrix_game/dense_game_solve.hpp"
#include "solve/piecewise/engines.hpp"
#include "solve/piecewise/other_games.hpp"
#include "solve/piecewise/tuning.hpp"
#include "solve/tuning.hpp"

namespace motzkin {
namespace {

void note(std::vector<Milestone>& history, const Milestone& now) {
  const Milestone last = history.empty() ? Milestone() : history.back();
  if (now.lower != last.lower || now.upper != last.upper) history.push_back(now);
}

/// The options, with each change of the bounds that the progress shows also noted.
Options recording(Options options, std::vector<Milestone>& history) {
  options.progress = [&history, show = std::move(options.progress)](const Progress& progress) {
    note(history, {progress.seconds, progress.lower, progress.upper});
    if (show) show(progress);
  };
  return options;
}

bool lacks_gain(const Result& result) {
  return result.status == Status::Optimal && result.branching && !result.branching->gain;
}

/// How much a result leaves open: the number of missing bounds, the distance between them, and the gain of mixing.
std::tuple<int, double, bool> width(const Result& result) {
  if (result.status != Status::Limit) return {-1, 0, lacks_gain(result)};
  if (result.lower && result.upper) return {0, *result.upper - *result.lower, true};
  return {result.lower || result.upper ? 1 : 2, 0, true};
}

/// Progress may have shown bounds that were true only up to rounding, or that a limit left no time to prove.
std::vector<Milestone> proved_history(const std::vector<Milestone>& shown, const Result& result) {
  const bool has_value = result.status == Status::Optimal || result.status == Status::Limit;
  std::vector<Milestone> history;
  for (Milestone milestone : shown) {
    if (has_value) milestone.lower = std::min(milestone.lower, result.lower);
    if (has_value && milestone.upper)
      milestone.upper = result.upper ? std::max(milestone.upper, result.upper) : std::nullopt;
    note(history, milestone);
  }
  note(history, {result.seconds, result.lower, result.upper});
  return history;
}

class Solver {
 public:
  /// Any game can be taken for a piecewise one.
  Solver(const Model& model, const Options& options, bool is_piecewise = false)
      : model_(model),
        options_(options),
        is_piecewise_(is_piecewise),
        control_(recording(options, history_)),
        portfolio_(control_) {}

  Control& control() { return control_; }

  Result run() {
    std::string message;
    try {
      take_turns();
      message = portfolio_.ending();
    } catch (const Stopped& stop) {
      message = stop.what();
    } catch (const std::bad_alloc&) {
      message = "the machine ran out of memory";
    }
    Result result = dense_ ? std::move(*dense_).result() : piecewise_ ? piecewise_result() : narrowest_result();
    if (result.status == Status::Limit) result.message = std::move(message);
    result.seconds = control_.seconds();
    result.history = proved_history(history_, result);
    return result;
  }

 private:
  template <class Kind>
  Kind* add(std::unique_ptr<Kind> engine) {
    Kind* added = engine.get();
    if (engine) portfolio_.add(std::move(engine));
    return added;
  }

  void take_turns() {
    control_.begin_stage("presolve");
    if (is_piecewise_ || piecewise::is_piecewise_game(model_)) return solve_piecewise();
    if (!asks_for_hierarchy(options_)) {
      if (std::optional<DenseGame> game = as_dense_game(model_, control_))
        return dense_.emplace(*std::move(game), options_, control_).run();
      if (std::optional<ConvexGame> game = as_convex_game(model_, control_))
        convex_ = add(convex_engine(*std::move(game), options_, control_));
      if (options_.method == Method::Auto) control_.pace_memory();
    }
    general_ = add(std::make_unique<SaddleEngine>(model_, options_, convex_, control_));
    const auto is_solved = [&] {
      return general_->has_ended() || (convex_ != nullptr && convex_->has_ended() && convex_->is_settled());
    };
    for (std::optional<Portfolio::Turn> turn; !is_solved() && (turn = portfolio_.next());) portfolio_.take(*turn);
    if (convex_ != nullptr && !general_->has_ended() && convex_->is_settled()) seek_gain();
  }

  void solve_piecewise() {
    piecewise::Findings& findings =
        piecewise_.emplace(piecewise::as_stated_game(std::get<Game>(model_), control_), options_, control_);
    for (const auto make : piecewise::engines) add(make(findings));
    for (std::optional<Portfolio::Turn> turn; !findings.is_settled() && (turn = portfolio_.next());)
      portfolio_.take(*turn);
  }

  Result piecewise_result() {
    Result result = std::move(piecewise_).value().result();
    result.method = result.certificate.empty() ? "none" : "oracle";
    for (const Engine* engine : portfolio_.engines_that_ran()) engine->report(result);
    return result;
  }

  /// The convex engine cannot mix whole points that are squared. In a small game the general ones may.
  void seek_gain() {
    const ConvexGame& game = convex_->game();
    const bool is_small = game.saddle.symbols.size() <= convex_tuning::most_variables_for_gain;
    direct_ = std::exchange(convex_, nullptr)->result();
    if (game.is_linear() || !is_small || !direct_ || !lacks_gain(*direct_)) return;
    control_.allow_only(convex_tuning::general_gain_effort, 2 * convex_tuning::general_gain_effort);
    while (const std::optional<Portfolio::Turn> turn = portfolio_.next()) portfolio_.take(*turn);
  }

  Result narrowest_result() {
    std::optional<Result> general = general_ != nullptr ? general_->result() : std::nullopt;
    if (convex_ != nullptr) direct_ = convex_->result();
    if (direct_ && (!general || width(*direct_) <= width(*general))) return *std::move(direct_);
    return general ? *std::move(general) : Result{.gap = options_.gap, .method = "none"};
  }

  const Model& model_;
  const Options& options_;
  bool is_piecewise_;
  std::vector<Milestone> history_;
  Control control_;
  std::optional<piecewise::Findings> piecewise_;
  Portfolio portfolio_;
  std::optional<DenseGameSolve> dense_;
  ConvexEngine* convex_ = nullptr;  // until its result is taken
  std::optional<Result> direct_;
  SaddleEngine* general_ = nullptr;
};

/// Neither kind of engine can pause for the other, so each has a short try first, which is enough for most games.
Result solve_both_ways(const Model& model, const Options& options) {
  const Control clock(options);
  std::optional<Result> best;
  for (const auto& [is_piecewise, effort] : {std::pair(false, piecewise::tuning::open_support_effort),
                                             {true, piecewise::tuning::open_support_piecewise_effort},
                                             {false, HUGE_VAL}}) {
    if (best && (best->status != Status::Limit || clock.expired())) break;
    const double start = best ? clock.seconds() : 0;
    Options rest = options;
    if (options.time_limit) rest.time_limit = std::max(*options.time_limit - start, 0.0);
    if (options.progress) {
      rest.progress = [&](Progress progress) {
        progress.seconds += start;
        if (best) progress.lower = std::max(progress.lower, best->lower);
        if (best && best->upper) progress.upper = std::min(progress.upper.value_or(HUGE_VAL), *best->upper);
        options.progress(progress);
      };
    }
    Solver solver(model, rest, is_piecewise);
    if (std::isfinite(effort))
      solver.control().allow_only(effort, is_piecewise ? clock.seconds_left() / 2 : clock.seconds_left() / 3);
    Result result = solver.run();
    for (Milestone& milestone : result.history) milestone.seconds += start;
    const std::string message = result.message;
    if (!best || width(result) <= width(*best)) best = std::move(result);
    if (best->status == Status::Limit && !is_piecewise) best->message = message;
  }
  if (best.value().status == Status::Limit && clock.expired()) {
    try {
      clock.check();
    } catch (const Stopped& stop) {
      best->message = stop.what();
    }
  }
  best->seconds = clock.seconds();
  return *std::move(best);
}

}  // namespace

Result solve_within(const Model& model, Options options, double most_effort, const Control& outer) {
  outer.check();
  options.progress = nullptr;
  options.memory_limit = outer.memory_budget();
  if (std::isfinite(outer.seconds_left()))
    options.time_limit = std::max(outer.seconds_left(), solve_tuning::shortest_inner_limit);
  Solver solver(model, options);
  if (std::isfinite(most_effort)) solver.control().allow_only(most_effort, HUGE_VAL);
  Result result = solver.run();
  outer.spend(solver.control().effort() + solve_tuning::inner_solve_effort);
  return result;
}

Result solve(const Model& model, const Options& options) {
  Options resolved = options;
  if (options.threads == 0) resolved.threads = ThreadScope::resolve(0);
  // Outside the interior-point method the matrices are small, and a second thread only costs its start.
  const ThreadScope one_thread(1);
  if (options.method != Method::Auto || asks_for_hierarchy(options) || piecewise::is_piecewise_game(model))
    return Solver(model, resolved).run();
  if (piecewise::has_large_kink(model)) return Solver(model, resolved, true).run();
  return piecewise::has_open_support(model) ? solve_both_ways(model, resolved) : Solver(model, resolved).run();
}

}  // namespace motzkin
