#include <fmt/core.h>

#include "base/support/count.hpp"
#include "check/convex/game.hpp"
#include "method/convex/games/commitment_tree.hpp"
#include "method/convex/games/equilibrium_search.hpp"
#include "solve/engines/convex_engine.hpp"
#include "solve/engines/convex_tuning.hpp"
#include "solve/tuning.hpp"

namespace motzkin {
namespace {

/// Seeks the equilibrium. For a pure player with whole variables that is only the gain of mixing, and a tree comes
/// first.
class ConvexGameEngine : public ConvexEngine {
 public:
  ConvexGameEngine(ConvexGame game, const Options& options, Control& control)
      : ConvexEngine(std::move(game), options, control),
        pure_(game_.pure_player()),
        mixes_(convex::EquilibriumSearch::applies(game_)),
        search_(game_, options.gap, control) {}

  Step step(double allowance) override {
    try {
      return work(
          allowance, [&] { return advance(); }, [&] { show_progress(); });
    } catch (const Stopped&) {
      search_.salvage(solve_tuning::checkable_effort, control_.with_grace());
      if (tree_) tree_->secure_best(control_.with_grace());
      throw;
    }
  }

  const char* description() const override { return "the linear or conic program of a convex game"; }

  bool is_settled() const override {
    if (is_refuted() || tree_) return is_refuted() || tree_->is_settled();
    const auto [lower, upper] = mixed_bounds();
    return !must_commit() && lower && upper && bounds_meet(*lower, *upper, options_.gap, game_.unit());
  }

  std::optional<Result> result() override {
    std::vector<Checked> evidence = take_evidence();
    std::optional<Result> result = checked_in_time(
        [&](double most_effort, const Control& control) { return checked(evidence, most_effort, control); });
    if (!result) return std::nullopt;
    result->certificate.guarantees.reserve(evidence.size());
    for (Checked& item : evidence) {
      if (result->certificate.program) result->certificate.guarantees.push_back(std::move(item.guarantee));
    }
    if (options_.method == Method::Auto) result->choice = "each player has convex constraints and a convex cost";
    const int nodes = tree_ ? tree_->nodes() : 0;
    OracleRun& run =
        result->oracle.emplace(OracleRun{.rounds = std::max(search_.rounds(), 1), .nodes = nodes + search_.nodes()});
    for (const Role role : both_roles) {
      if (const std::optional<Strategy>& strategy = result->strategies[role]) run.points[role] = count(strategy->atoms);
      if (game_.players[role].size() == 0) continue;
      const bool branches = (tree_ && role == pure_) || search_.is_pooled(role);
      run.responses[role] = fmt::format("{}{} programming", branches ? "branch and bound over " : "",
                                        game_.faces_linear_opponent(opponent(role)) ? "linear" : "quadratic");
    }
    if (result->branching) result->branching->nodes = std::max(nodes, 1);
    return result;
  }

 private:
  bool is_refuted() const { return !search_.refutation().empty(); }
  bool must_commit() const { return pure_ && game_.players[*pure_].has_integers(); }

  PerRole<std::optional<Rational>> mixed_bounds() const {
    PerRole<std::optional<Rational>> bounds;
    for (const Role role : both_roles) {
      if (const std::optional<Checked>& best = search_.guarantees()[role]) bounds[role] = best->secured.bound;
    }
    return bounds;
  }

  bool advance() {
    if (!must_commit()) return search_.step();
    if (mixes_ && search_.rounds() == 0) return search_.step();
    if (is_refuted()) return false;
    if (!tree_)
      tree_ = std::make_unique<convex::CommitmentTree>(game_, search_.guarantees()[opponent(pure_.value())],
                                                       options_.gap, control_);
    if (!last_effort_ && tree_->step()) return true;
    if (!last_effort_) last_effort_ = control_.effort() + convex_tuning::gain_effort(control_.effort());
    return mixes_ && control_.effort() < *last_effort_ && search_.step();
  }

  void show_progress() {
    PerRole<std::optional<Rational>> bounds = mixed_bounds();
    if (must_commit()) bounds[pure_.value()].reset();
    if (tree_) bounds = tree_->bounds();
    show_bounds(bounds, tree_ ? fmt::format("node {}", tree_->nodes()) : fmt::format("round {}", search_.rounds()));
  }

  std::vector<Checked> take_evidence() {
    if (is_refuted()) return search_.refutation();
    std::vector<Checked> evidence = tree_ ? tree_->evidence() : std::vector<Checked>();
    PerRole<std::optional<Checked>> mixed = search_.take_guarantees();
    evidence.reserve(evidence.size() + both_roles.size() + 1);  // growing would copy every rational
    std::optional<Checked> reply;
    if (pure_ && !must_commit() && mixed.maximizer && mixed.minimizer)
      reply = convex::as_reply(game_, mixed[opponent(*pure_)].value().guarantee.atoms, mixed[*pure_].value().guarantee,
                               Control());
    for (std::optional<Checked>* item : {&mixed.maximizer, &mixed.minimizer, &reply}) {
      if (*item) evidence.push_back(std::move(**item));
    }
    return evidence;
  }

  Result checked(const std::vector<Checked>& evidence, double most_effort, const Control& control) const {
    ProgramProof proof = tree_ && !is_refuted() ? tree_->proof(most_effort) : ProgramProof();
    Result result = verified_result(game_, evidence, proof, options_.gap, control);
    result.certificate.program = std::move(proof);
    return result;
  }

  std::optional<Role> pure_;
  bool mixes_;
  convex::EquilibriumSearch search_;
  std::unique_ptr<convex::CommitmentTree> tree_;
  std::optional<double> last_effort_;  // of the search, once the tree has ended
};

}  // namespace

std::unique_ptr<ConvexEngine> convex_engine(ConvexGame game, const Options& options, Control& control) {
  if (game.lone_player) return convex_program_engine(std::move(game), options, control);
  const std::optional<Role> pure = game.pure_player();
  const bool applies = pure && game.players[*pure].has_integers() ? convex::CommitmentTree::applies(game)
                                                                  : convex::EquilibriumSearch::applies(game);
  return applies ? std::make_unique<ConvexGameEngine>(std::move(game), options, control) : nullptr;
}

}  // namespace motzkin
