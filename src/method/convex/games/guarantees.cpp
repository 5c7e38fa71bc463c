#include "method/convex/games/guarantees.hpp"

#include "base/support/count.hpp"
#include "check/convex/game.hpp"
#include "method/convex/box_tree.hpp"
#include "method/convex/curvatures.hpp"
#include "method/convex/games/decomposition.hpp"

namespace motzkin::convex {

std::optional<RelaxedReply> relaxed_reply(const ConvexGame& game, Role role, Polynomial cost, double gap,
                                          const Control& control) {
  ConvexProgram program = game.with_expectations(role);
  program.cost = std::move(cost);
  program.relax();
  std::optional<ProgramProof> convexity = proof_of_convexity(program, control);
  if (!convexity) return std::nullopt;
  BoxTree tree(program, *convexity, gap, control);
  tree.step();
  RelaxedReply reply{reply_bound(game, role, tree.proof().tree.at(0).combination), std::nullopt,
                     tree.least().infeasible};
  if (tree.best().cost()) reply.point = tree.best().point();
  if (!reply.bound.prices.empty())
    convexity = proof_of_convexity(game.reply_program(role, std::move(program.cost), reply.bound.prices), control);
  if (!convexity) return std::nullopt;
  reply.bound.proof.steps = std::move(convexity->steps);
  reply.bound.proof.curvatures = std::move(convexity->curvatures);
  return reply;
}

std::optional<BestReply> best_reply(const ConvexGame& game, Role role, const Polynomial& cost, double gap,
                                    const Control& control) {
  const ConvexProgram& player = game.players[role];
  if (!player.has_integers() || game.faces_linear_opponent(opponent(role))) {
    std::optional<RelaxedReply> relaxed = relaxed_reply(game, role, cost, gap, control);
    if (!relaxed || !relaxed->point) return std::nullopt;
    Decomposition parts = decompose(player, *relaxed->point, control);
    if (parts.is_complete) return BestReply{std::move(relaxed->bound), std::move(parts.atoms)};
  }
  const ConvexProgram program = game.reply_program(role, cost, {});
  std::optional<ProgramProof> convexity =
      game.expectations[role].empty() ? proof_of_convexity(program, control) : std::nullopt;
  if (!convexity) return std::nullopt;
  BoxTree tree(program, *std::move(convexity), gap, control);
  while (tree.step_until_settled() && tree.ray().empty()) continue;
  if (!tree.best().cost() || !tree.least().cost) return std::nullopt;
  return BestReply{{{}, tree.proof()}, {{0, 1, tree.best().point()}}};
}

/// Steps that bound the opponent's ranges also show that its constraints are strictly copositive.
std::optional<Checked> secured(const ConvexGame& game, Guarantee guarantee, ReplyBound replies,
                               const Control& control) {
  const ConvexProgram& other = game.players[opponent(guarantee.role)];
  ProgramProof& proof = replies.proof;
  if (guarantee.question != Question::Infeasibility && proof.steps.empty() && proof.tree.size() == 1 &&
      proof.cuts.empty() && !is_bounded(other.box())) {
    proof.steps = other.narrowing_steps();
    if (const std::optional<Box> box = other.narrowed(proof.steps); !box || !is_bounded(*box)) proof.steps.clear();
  }
  guarantee.prices = std::move(replies.prices);
  guarantee.floors.emplace_back().program = std::move(proof);
  try {
    VerifiedBound bound = check_guarantee(game, guarantee, control);
    return Checked{std::move(guarantee), std::move(bound)};
  } catch (const Refuted& refuted) {
    control.show_remark(std::string("the checker refused a proof: ") + refuted.what());
    return std::nullopt;
  }
}

Checked as_reply(const ConvexGame& game, std::vector<ExactAtom> atoms, const Guarantee& committed,
                 const Control& control) {
  Guarantee reply{.question = Question::Reply, .role = opponent(committed.role), .atoms = std::move(atoms)};
  reply.floors.emplace_back().program.emplace();
  VerifiedBound bound = check_guarantee(game, reply, control, &committed);
  return {std::move(reply), std::move(bound)};
}

}  // namespace motzkin::convex
