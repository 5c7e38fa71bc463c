#include "method/convex/games/lack_of_value.hpp"

#include "check/convex/game.hpp"
#include "method/convex/exact_solves.hpp"
#include "method/convex/games/decomposition.hpp"
#include "method/convex/games/guarantees.hpp"

namespace motzkin::convex {
namespace {

/// A point and a ray of the player's counterpart hold its strategy and its direction, each with its multipliers.
std::vector<Checked> endless_gain(const ConvexGame& game, Role role, double gap, const Control& control) {
  ConvexProgram program = game.counterpart(role);
  program.relax();
  const ScaledProgram scaled(program, control);
  const std::optional<std::vector<Rational>> ray = exact_ray(scaled, control);
  program.cost = {};
  const std::optional<PricedPoint> start = ray ? exact_optimum(scaled, scaled.box, {}, control) : std::nullopt;
  if (!ray || !start) return {};
  const Role other = opponent(role);
  const int own = game.players[role].size();
  const auto with_floor = [&](Guarantee guarantee, const std::vector<Rational>& solution) {
    return secured(game, std::move(guarantee), reply_bound(game, other, solution.data() + own), control);
  };
  const bool is_pure = game.pure_player() == role;
  Decomposition base = decompose(game.players[role], {start->point.begin(), start->point.begin() + own}, control);
  std::optional<BestReply> reply = best_reply(game, other, {}, gap, control);
  if (!base.is_complete || !reply || (is_pure && base.atoms.size() > 1) ||
      (game.pure_player() == other && reply->atoms.size() > 1))
    return {};
  const std::optional<Checked> first = with_floor(
      {.question = is_pure ? Question::Randomised : Question::Value, .role = role, .atoms = std::move(base.atoms)},
      start->point);
  const std::optional<Checked> second =
      with_floor({Question::Ray, role, role, {{0, 1, {ray->begin(), ray->begin() + own}}}}, *ray);
  if (!first || !second) return {};
  const Guarantee opposing{.role = other, .atoms = std::move(reply->atoms)};
  return {*first, *second, {opposing, check_guarantee(game, opposing, control)}};
}

}  // namespace

std::vector<Checked> lack_of_value(const ConvexGame& game, double gap, const Control& control) {
  for (const Role role : both_roles) {
    std::optional<RelaxedReply> reply = relaxed_reply(game, role, {}, gap, control);
    if (!reply || !reply->is_infeasible) continue;
    if (std::optional<Checked> denial = secured(game, denial_of(role), std::move(reply->bound), control))
      return {*std::move(denial)};
  }
  for (const Role role : both_roles) {
    if (!game.is_linear() || is_bounded(game.players[role].box())) continue;
    if (std::vector<Checked> proof = endless_gain(game, role, gap, control); !proof.empty()) return proof;
  }
  return {};
}

}  // namespace motzkin::convex
