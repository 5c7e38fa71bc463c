#pragma once

#include "check/piecewise/shown_result.hpp"

namespace motzkin::piecewise {

/// The best checked guarantee of each side, and what the engines of a piecewise game share.
class Findings {
 public:
  Findings(StatedGame stated, const Options& solve_options, Control& solve_control)
      : game(std::move(stated)), options(solve_options), control(solve_control) {}

  /// Checks the guarantee, and keeps it if it is the best of its side. Returns what it shows, which is nothing if the
  /// checker refuses it. Throws Stopped.
  ReplyBound offer(Role role, StatedGuarantee guarantee);

  /// A worst case for the point of the committed side's best guarantee, until that changes.
  void set_reply(Mixture reply) { proof_.reply = std::move(reply); }

  const std::optional<StatedGuarantee>& guarantee(Role role) const { return proof_.guarantees[role]; }
  std::optional<Rational> bound(Role role) const { return secured_by(role, bounds_[role]); }

  /// Whether the bounds meet, or the game is shown to have no finite value.
  bool is_settled() const;

  Result result() &&;

  const StatedGame game;
  const Options& options;
  Control& control;

  /// Feasible strategies of the committed side's opponent, and its points that have broken a robust constraint.
  std::vector<Mixture> scenarios;
  std::vector<Witness> witnesses;

 private:
  void choose_reply(const Control& in_time);

  PiecewiseProof proof_;
  PerRole<ReplyBound> bounds_;
  double proof_seconds_ = 0;
};

}  // namespace motzkin::piecewise
