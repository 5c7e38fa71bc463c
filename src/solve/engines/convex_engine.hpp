#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "model/lowering/convex_game.hpp"
#include "solve/portfolio/engine.hpp"

namespace motzkin {

/// Solves a convex game as it is stated, with a certificate of its own.
class ConvexEngine : public Engine {
 public:
  std::optional<Estimate> estimate() override;
  const char* method() const override { return "oracle"; }

  const ConvexGame& game() const { return game_; }
  /// Whether it has nothing more to try.
  bool has_ended() const { return has_ended_ || ending(); }
  bool has_begun() const { return has_begun_; }
  /// Whether its first solve, which cannot pause, is still to come and may pass the time limit.
  bool may_overrun() const { return is_tight_ && !has_begun_; }
  /// The effort up to which the other engines go first, since they suit the game better.
  double head_start_of_others() const { return head_start_of_others_; }
  /// Whether its result needs no other engine.
  virtual bool is_settled() const = 0;
  /// Whether the game has turned out not to be convex.
  bool has_refused() const { return has_refused_; }
  /// It is the last call. Nothing, if it has refused or not begun.
  virtual std::optional<Result> result() = 0;

  // A lone player's points are traded with the other engines.
  /// Empty while there is none.
  virtual std::vector<Rational> best_point() const { return {}; }
  /// The point must be feasible.
  virtual void offer(const std::vector<Rational>& /*point*/) {}

 protected:
  ConvexEngine(ConvexGame game, const Options& options, Control& control);

  /// Calls `advance` until it returns false or the allowance is spent, and now and then `show`.
  Step work(double allowance, const std::function<bool()>& advance, const std::function<void()>& show);
  void show_bounds(const PerRole<std::optional<Rational>>& bounds, const std::string& stage);
  /// The result of a whole proof if there is time to check it, and else of a shorter one.
  std::optional<Result> checked_in_time(const std::function<Result(double most_effort, const Control&)>& checked) const;

  const ConvexGame game_;
  const Options& options_;
  Control& control_;
  bool has_refused_ = false;

 private:
  bool is_tight_;
  double head_start_of_others_ = 0;
  bool has_begun_ = false;
  bool has_ended_ = false;
  double next_show_ = 0;
};

/// Null, where its method would not close the gap.
std::unique_ptr<ConvexEngine> convex_engine(ConvexGame game, const Options& options, Control& control);

/// The tree of a lone player's program.
std::unique_ptr<ConvexEngine> convex_program_engine(ConvexGame game, const Options& options, Control& control);

}  // namespace motzkin
