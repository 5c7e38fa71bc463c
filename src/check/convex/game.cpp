#include "check/convex/game.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/support/count.hpp"
#include "check/convex/program.hpp"
#include "check/saddle/atoms.hpp"

namespace motzkin {
namespace {

void check_strategy(const ConvexGame& game, const Guarantee& guarantee, const Control& control) {
  const Role role = guarantee.role;
  const Side& side = game.saddle.sides[role];
  if (!guarantee.symmetries.empty() || guarantee.radius)
    throw Refuted("in a game as it is stated, a strategy has neither symmetries nor a radius");
  if (side.pure && guarantee.question == Question::Value && guarantee.atoms.size() != 1)
    throw Refuted("a pure player mixes");
  check_points(game.players[role], guarantee.atoms, control);
  Rational mass;
  std::vector<Rational> integrals(side.rows.size());
  for (const ExactAtom& atom : guarantee.atoms) {
    if (atom.measure != 0) throw Refuted("an atom belongs to no measure of the model");
    if (atom.weight < 0) throw Refuted("an atom has a negative weight");
    mass += atom.weight;
    for (int r = 0; r < count(integrals); ++r)
      integrals[r] += atom.weight * (game.expectations[role][r].polynomial.evaluate(atom.point) + side.rows[r].bound);
  }
  check_totals(side, {mass}, integrals);
}

/// Of the opponent of the guarantee's side, at the guarantee's prices.
LeastCost least_reply(const ConvexGame& game, const Guarantee& guarantee, Polynomial cost, const Control& control) {
  const Role other = opponent(guarantee.role);
  priced_bounds(game.saddle.sides[other], guarantee);
  const std::optional<ProgramProof>& proof = guarantee.floors[0].program;
  if (!proof) throw Refuted("in a game as it is stated, a floor must be a program");
  return least_cost(game.reply_program(other, std::move(cost), guarantee.prices), *proof, control);
}

/// In a linear game, every step along a direction changes the opponent's cost by the same function.
VerifiedBound check_endless_gain(const ConvexGame& game, const Guarantee& guarantee, const Control& control) {
  const Role other = opponent(guarantee.role);
  if (!game.is_linear() || guarantee.atoms.size() != 1) throw Refuted("a ray needs a linear game, and has one atom");
  const std::vector<Rational>& direction = guarantee.atoms[0].point;
  const std::vector<Rational> origin(direction.size());
  check_direction(game.with_expectations(guarantee.role), origin, direction);
  Polynomial rise = game.cost_against(other, {{0, 1, direction}}) - game.cost_against(other, {{0, 1, origin}});
  const std::optional<Rational> least = least_reply(game, guarantee, std::move(rise), control).cost;
  return {.bound = least ? std::optional<Rational>(cost_sign(other) * *least) : std::nullopt};
}

void report_conflict(Role role, std::vector<std::string> conflict, const char* where, Result& result) {
  result.status = Status::Infeasible;
  result.conflict = std::move(conflict);
  result.message =
      fmt::format("the {}'s constraints cannot all hold{}{}", role_name(role), where, conflict_note(result.conflict));
}

bool uses_integrality(const ConvexProgram& program, const ProgramProof& proof) {
  return proof.tree.size() > 1 || !proof.cuts.empty() || (!proof.steps.empty() && program.has_integers());
}

Result program_result(const ConvexGame& game, Role role, const ProgramProof& proof, double gap,
                      const Control& control) {
  const ConvexProgram& program = game.players[role];
  const Guarantee choice{.role = role, .atoms = {{0, 1, proof.point}}};
  if (!proof.point.empty()) check_points(program, choice.atoms, control);
  const bool is_unbounded = !proof.point.empty() && !proof.ray.empty();
  if (is_unbounded) check_ray(program, proof.point, proof.ray);
  const LeastCost least = least_cost(program, proof, control);

  std::vector<Checked> evidence;
  if (!proof.point.empty() && !is_unbounded)
    evidence.push_back(
        {choice, {Rational(cost_sign(role) * IntegerQuadratic(program.cost).value(integer_multiple(proof.point)))}});
  if (least.cost) evidence.push_back({{.role = opponent(role)}, {Rational(cost_sign(role) * *least.cost)}});
  Result result = verified_result(game.saddle, evidence, gap);
  if (!is_bounded(program.narrowed(proof.steps).value_or(Box()))) result.strictly_copositive[role].reset();
  if (is_unbounded) {
    result.status = Status::Unbounded;
    result.message = unbounded_message(role);
  } else if (least.infeasible) {
    report_conflict(role, conditions_in_use(program, proof),
                    uses_integrality(program, proof) ? " in whole numbers" : "", result);
  }
  // Against no opponent, a mixture is no better than its best point.
  if (game.saddle.sides[role].pure) {
    result.branching = {.randomised_lower = result.lower, .randomised_upper = result.upper};
    if (result.status == Status::Optimal) result.branching->gain = 0;
  }
  return result;
}

/// Duality needs an opponent who has a strategy. Where its ranges are bounded, every point has multipliers.
LeastCost least_of_counterpart(const ConvexGame& game, Role role, const std::vector<Checked>& evidence,
                               const ProgramProof& proof, const Control& control) {
  if (proof.tree.empty() && proof.steps.empty()) return {};
  std::vector<std::vector<ExactAtom>> scenarios;
  for (const auto& [guarantee, secured] : evidence) {
    if (guarantee.question == Question::Reply && guarantee.floors.empty()) scenarios.push_back(guarantee.atoms);
  }
  if (!scenarios.empty()) return least_cost(game.against_scenarios(role, scenarios), proof, control);
  if (!has_exact_counterpart(game, role)) throw Refuted("the pure player's opponent is no linear program");
  LeastCost least = least_cost(game.counterpart(role), proof, control);
  if (least.infeasible) return {.infeasible = is_bounded(game.players[opponent(role)].box())};
  const auto is_reply = [&](const Checked& item) {
    return item.guarantee.role != role && item.guarantee.question != Question::Infeasibility &&
           item.guarantee.question != Question::Ray;
  };
  return std::ranges::any_of(evidence, is_reply) ? least : LeastCost();
}

bool is_shown_bounded(const ConvexGame& game, Role role, const std::vector<Checked>& evidence) {
  const ConvexProgram& player = game.players[role];
  return is_bounded(player.box()) || std::ranges::any_of(evidence, [&](const Checked& item) {
           const Guarantee& guarantee = item.guarantee;
           if (guarantee.role == role || guarantee.question == Question::Reply || guarantee.floors.empty())
             return false;
           return is_bounded(player.narrowed(guarantee.floors[0].program.value().steps).value_or(Box()));
         });
}

}  // namespace

VerifiedBound check_guarantee(const ConvexGame& game, const Guarantee& guarantee, const Control& control,
                              const Guarantee* committed) {
  const Role other = opponent(guarantee.role);
  if (guarantee.question == Question::Infeasibility && guarantee.subject == other) {
    const LeastCost least = least_reply(game, guarantee, {}, control);
    if (!least.infeasible && least.cost <= Rational(0)) throw Refuted("the proof leaves room for a strategy");
    return {.bound = Rational(cost_sign(other))};
  }
  if (guarantee.question == Question::Ray && guarantee.subject == guarantee.role)
    return check_endless_gain(game, guarantee, control);
  const std::optional<Role> pure = game.pure_player();
  if (guarantee.question != Question::Value && (guarantee.question != Question::Randomised || pure != guarantee.role) &&
      (guarantee.question != Question::Reply || pure != other || (committed == nullptr && !guarantee.floors.empty())))
    throw Refuted("this side of a game as it is stated answers no such question");
  check_strategy(game, guarantee, control);
  if (guarantee.floors.empty()) return {};
  Polynomial cost = game.cost_against(other, guarantee.atoms);
  const std::optional<Rational> least = guarantee.question == Question::Reply
                                            ? IntegerQuadratic(cost).value(integer_multiple(committed->atoms[0].point))
                                            : least_reply(game, guarantee, std::move(cost), control).cost;
  return {.bound = least ? std::optional<Rational>(cost_sign(other) * *least) : std::nullopt};
}

bool has_exact_counterpart(const ConvexGame& game, Role role) {
  const ConvexProgram& nature = game.players[opponent(role)];
  return game.faces_linear_opponent(role) && (!nature.has_integers() || nature.has_integer_vertices());
}

Result verified_result(const ConvexGame& game, const std::vector<Checked>& evidence, const ProgramProof& proof,
                       double gap, const Control& control) {
  if (game.lone_player) {
    if (!evidence.empty()) throw Refuted("it must stand alone");
    return program_result(game, *game.lone_player, proof, gap, control);
  }
  Result result;
  if (const std::optional<Role> pure = game.pure_player()) {
    const Choices choices(game.saddle);
    result = verified_result(game.saddle, evidence, gap,
                             Commitment{choices, least_of_counterpart(game, *pure, evidence, proof, control)});
  } else if (proof.tree.empty()) {
    result = verified_result(game.saddle, evidence, gap);
  } else {
    throw Refuted("a tree needs a player who is alone or pure");
  }
  for (const Role role : both_roles) {
    if (!is_shown_bounded(game, role, evidence)) result.strictly_copositive[role].reset();
  }
  for (const auto& [guarantee, secured] : evidence) {
    if (result.status == Status::Unbounded && guarantee.question == Question::Randomised && guarantee.atoms.size() > 1)
      throw Refuted("a pure player follows a ray from one point");
    if (guarantee.question != Question::Infeasibility) continue;
    std::vector<std::string> conflict;
    for (int r = 0; r < count(guarantee.prices); ++r) {
      if (guarantee.prices[r] != 0) conflict.push_back(game.expectations[guarantee.subject][r].text);
    }
    if (conflict.empty())
      conflict = conditions_in_use(game.players[guarantee.subject], guarantee.floors[0].program.value());
    report_conflict(guarantee.subject, std::move(conflict), "", result);
  }
  return result;
}

Result verified_result(const ConvexGame& game, const Certificate& certificate, double gap, const Control& control) {
  if (!certificate.branches.empty()) throw Refuted("it must stand alone");
  std::vector<Checked> evidence;
  const Guarantee* committed = nullptr;
  for (const Guarantee& guarantee : certificate.guarantees) {
    try {
      evidence.push_back({guarantee, check_guarantee(game, guarantee, control, committed)});
    } catch (const Refuted& refuted) {
      throw Refuted(
          fmt::format("guarantees[{}], of the {}: {}", evidence.size(), role_name(guarantee.role), refuted.what()));
    }
    if (committed == nullptr && guarantee.question == Question::Value && guarantee.role == game.pure_player())
      committed = &guarantee;
  }
  return verified_result(game, evidence, certificate.program.value_or(ProgramProof()), gap, control);
}

}  // namespace motzkin
