#include <fmt/core.h>

#include "check/convex/game.hpp"
#include "method/convex/box_tree.hpp"
#include "method/convex/curvatures.hpp"
#include "solve/engines/convex_engine.hpp"

namespace motzkin {
namespace {

class ConvexProgramEngine : public ConvexEngine {
 public:
  ConvexProgramEngine(ConvexGame game, const Options& options, Control& control)
      : ConvexEngine(std::move(game), options, control),
        role_(game_.lone_player.value()),
        program_(game_.players[role_]) {}

  Step step(double allowance) override {
    return work(
        allowance, [&] { return advance(); }, [&] { show_progress(); });
  }

  const char* description() const override { return "the tree of a convex program"; }
  bool is_settled() const override { return tree_ && tree_->is_settled(); }
  std::vector<Rational> best_point() const override { return tree_ ? tree_->best().point() : std::vector<Rational>(); }

  void offer(const std::vector<Rational>& point) override {
    tree_ ? tree_->best().offer(point) : void(offered_ = point);
  }

  std::optional<Result> result() override {
    std::optional<Result> result =
        checked_in_time([&](double most_effort, const Control& control) { return checked(most_effort, control); });
    if (!result) return std::nullopt;
    const int nodes = tree_ ? tree_->nodes() : 0;
    if (options_.method == Method::Auto) result->choice = "one player has convex constraints and a convex cost";
    OracleRun& run = result->oracle.emplace(OracleRun{.rounds = 1, .nodes = nodes});
    run.points[role_] = result->strategies[role_] ? 1 : 0;
    run.responses[role_] = fmt::format("{}{} programming", nodes > 1 ? "branch and bound over " : "",
                                       program_.is_linear() ? "linear" : "quadratic");
    if (result->branching) result->branching->nodes = std::max(nodes, 1);
    return result;
  }

 private:
  bool plant(const ConvexProgram& program) {
    tree_.reset();
    std::optional<ProgramProof> convexity = convex::proof_of_convexity(program, control_);
    has_refused_ = !convexity;
    if (has_refused_) return false;
    tree_ = std::make_unique<convex::BoxTree>(program, convexity.value(), options_.gap, control_);
    tree_->best().offer(offered_);
    return true;
  }

  bool advance() {
    if ((!tree_ && !plant(program_)) || !tree_->step_until_settled()) return false;
    if (tree_->ray().empty()) return true;
    ray_ = tree_->ray();
    return plant(without_cost_.emplace(ConvexProgram{program_.symbols, program_.conditions}));
  }

  void show_progress() {
    if (without_cost_) return;
    PerRole<std::optional<Rational>> bounds;
    bounds[role_] = tree_->best().cost();
    bounds[opponent(role_)] = tree_->least().cost;
    for (const Role role : both_roles) {
      if (bounds[role]) *bounds[role] *= cost_sign(role_);
    }
    show_bounds(bounds, fmt::format("node {}", tree_->nodes()));
  }

  Result checked(double most_effort, const Control& control) const {
    ProgramProof proof = tree_ ? tree_->proof(most_effort) : ProgramProof();
    if (tree_ && !tree_->least().infeasible && (without_cost_ || !tree_->least().cost)) proof = {.ray = ray_};
    proof.point = best_point();
    Result result = verified_result(game_, {}, proof, options_.gap, control);
    result.certificate.program = std::move(proof);
    return result;
  }

  Role role_;
  const ConvexProgram& program_;
  std::vector<Rational> offered_;
  std::vector<Rational> ray_;
  std::optional<ConvexProgram> without_cost_;  // once there is a ray, any feasible point will do
  std::unique_ptr<convex::BoxTree> tree_;
};

}  // namespace

std::unique_ptr<ConvexEngine> convex_program_engine(ConvexGame game, const Options& options, Control& control) {
  return std::make_unique<ConvexProgramEngine>(std::move(game), options, control);
}

}  // namespace motzkin
