#pragma once

#include "solve/commitment/commitment_search.hpp"
#include "solve/engines/convex_engine.hpp"

namespace motzkin {

/// Solves any model through its saddle problem. Beside the engine of a convex game it takes turns, and they trade
/// a lone player's points.
class SaddleEngine : public Engine {
 public:
  /// `convex` may be null.
  SaddleEngine(const Model& model, const Options& options, ConvexEngine* convex, Control& control)
      : model_(model), options_(options), convex_(convex), control_(control) {}

  std::optional<Estimate> estimate() override;
  Step step(double allowance) override;
  const char* method() const override { return "none"; }
  const char* description() const override { return "the general methods"; }

  /// Whether it has run to its end.
  bool has_ended() const { return has_ended_; }
  /// Nothing, before the model is lowered.
  std::optional<Result> result() const;

 private:
  bool is_alone() const { return convex_ == nullptr || convex_->has_ended(); }
  bool may_help(bool narrows) const;
  bool trades_points() const;
  void lower_model();
  void trade_points();

  const Model& model_;
  const Options& options_;
  ConvexEngine* convex_;
  Control& control_;
  Presolver presolver_;
  std::unique_ptr<hierarchy::ClassicForm> classic_;
  std::optional<MixedSolve> mixed_;
  std::optional<CommitmentSearch> commitment_;
  std::vector<Rational> traded_;  // the last point from the convex engine
  std::optional<bool> helps_;     // the convex engine while that runs
  bool has_ended_ = false;
};

}  // namespace motzkin
