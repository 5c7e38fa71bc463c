#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "method/piecewise/stages/scenario_program.hpp"
#include "method/piecewise/stages/tuning.hpp"
#include "method/piecewise/stages/worst_case_search.hpp"
#include "solve/piecewise/engines.hpp"
#include "solve/piecewise/oracles/makers.hpp"
#include "solve/piecewise/plain_solve.hpp"
#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {
namespace {

/// Zeng and Zhao's column-and-constraint generation, for a decision that enters linearly. Most of its rounds are warm
/// linear programs in floating point, with the whole variables relaxed at first, and later fixed. Only when those
/// settle is the decision's true program solved, against the binding scenarios, and the worst case proved.
class TwoStageEngine : public Engine {
 public:
  explicit TwoStageEngine(Findings& findings)
      : findings_(findings),
        game_(findings.game),
        control_(findings.control),
        role_(game_.committed.value()),
        random_(findings.options.seed),
        is_relaxed_(
            std::ranges::any_of(game_.parties[role_].variables, [&](Symbol v) { return game_.symbols[v].integer; })) {}

  std::optional<Estimate> estimate() override { return Estimate{.weight = 1 / stage_tuning::share_of_two_stages}; }
  const char* method() const override { return "oracle"; }
  const char* description() const override { return "column-and-constraint generation"; }

  Step step(double allowance) override {
    const double last_effort = control_.effort() + allowance;
    try {
      while (!ending() && !findings_.is_settled() && control_.effort() <= last_effort) {
        stage_ == Stage::Scout ? scout() : stage_ == Stage::Bound ? bound() : prove();
      }
    } catch (const Inconclusive&) {
      give_up("the recourse has an irrational number at a vertex");
    }
    return Step::Complete;
  }

  void report(Result& result) const override {
    result.oracle = OracleRun{.rounds = rounds_, .nodes = nodes_};
    result.oracle->points[opponent(role_)] = count(scenarios_);
    result.oracle->responses[role_] = "a program against the scenarios so far";
    result.oracle->responses[opponent(role_)] = "vertices and decision rules";
  }

 private:
  enum class Stage { Scout, Bound, Prove };

  double slack() const {
    return tuning::gap_share * findings_.options.gap * std::max(1.0, std::isfinite(level_) ? std::abs(level_) : 0);
  }
  double enough() const { return level_ + slack(); }

  /// What is proved of the committed side's cost, by its own guarantee or by nature's.
  double proved(Role role) const {
    const std::optional<Rational> bound = findings_.bound(role);
    return bound ? cost_sign(role_) * to_double(*bound) : role == role_ ? HUGE_VAL : -HUGE_VAL;
  }

  bool restart() {
    master_.emplace(game_, control_);
    if (!master_->is_linear() ||
        !std::ranges::all_of(scenarios_, [&](const Point& scenario) { return master_->add(scenario); }))
      give_up("the decision does not enter linearly");
    return !ending();
  }

  bool look_at(Point point) {
    if (search_) nodes_ += search_->nodes() - 1;
    search_.reset();
    guarantee_ = {.strategies = {{{0, 1, std::move(point)}}}};
    WorstCaseProblem problem = as_worst_case(reply_problem(game_, role_, guarantee_), 0, control_);
    control_.spend(stage_tuning::staging_effort(count(problem.rows), count(problem.columns)));
    if (problem.is_empty) {
      give_up("nature has no point");
      return false;
    }
    search_.emplace(std::move(problem), stage_tuning::least_leaders, control_).explore(earlier_, 1, random_);
    return true;
  }

  /// Whether the search has found a new scenario that costs more than the program expects.
  bool add_scenario() {
    const WorstCaseSearch& search = search_.value();
    search.remember(earlier_, stage_tuning::remembered_points);
    if (search.leaders().best() <= enough()) return false;
    const std::vector<Point> points = search.points();
    if (points.empty() || std::ranges::count(master_.value().scenarios(), points[0]) > 0) return false;
    if (!master_.value().add(points[0])) give_up("the decision does not enter linearly");
    stage_ = Stage::Scout;
    return true;
  }

  void keep(const std::vector<Point>& scenarios) {
    for (const Point& scenario : scenarios) {
      if (std::ranges::count(scenarios_, scenario) > 0) continue;
      scenarios_.push_back(scenario);
      findings_.scenarios.push_back({{0, 1, scenario}});
      has_news_ = true;
    }
  }

  void scout() {
    if (!master_ && !restart()) return;
    ScenarioProgram& master = master_.value();
    control_.begin_stage("round " + std::to_string(++rounds_));
    if (!master.solve()) {
      keep(master.scenarios());
      stage_ = Stage::Bound;
      return;
    }
    level_ = master.value();
    const bool is_hopeless = level_ >= proved(role_);
    if (!is_hopeless && (!look_at(master.near_point()) || add_scenario())) return;
    if (!is_hopeless && !is_relaxed_) {
      std::optional<Point> point = master.exact_point();
      if (!point) return give_up("the decision's linear program has no exact optimum");
      if (!look_at(*std::move(point)) || add_scenario()) return;
    }
    keep(master.binding_scenarios());
    stage_ = is_hopeless || is_relaxed_ ? Stage::Bound : Stage::Prove;
  }

  /// The committed side's program against the kept scenarios, for a bound and for the whole variables.
  void bound() {
    if (!has_news_) return give_up("column-and-constraint generation found no new scenario");
    StatedGuarantee bound;
    for (const Point& scenario : scenarios_) bound.strategies.push_back({{0, 1, scenario}});
    const Program program = reply_program(reply_problem(game_, opponent(role_), bound), 0, control_);
    PlainAnswer answer = solve_plainly(program, std::nullopt, findings_.options,
                                       tuning::gap_share * findings_.options.gap, patience_, control_);
    if (!answer.certificate.empty()) {
      bound.floor.programs = ProgramFloor{.proofs = {std::move(answer.certificate)}};
      findings_.offer(opponent(role_), std::move(bound));
    }
    has_news_ = answer.status == Status::Limit;
    if (has_news_) patience_ *= 4;
    if (findings_.is_settled() || answer.points.empty()) return;
    if (is_awaiting_bound_ && is_best()) {
      stage_ = Stage::Prove;
    } else if (restart()) {
      master_.value().fix_whole_variables(answer.points[0]);
      is_relaxed_ = false;
      stage_ = Stage::Scout;
    }
    is_awaiting_bound_ = false;
  }

  /// Whether no other decision does better against the scenarios.
  bool is_best() const { return level_ <= proved(opponent(role_)) + 2 * slack(); }

  /// A decision that may not be the best gets only a first proof.
  void prove() {
    WorstCaseSearch& search = search_.value();
    const double effort = stage_tuning::share_of_early_proofs * control_.effort();
    search.tighten(slack(), enough(), control_.effort() + effort);

    offer_proof();
    if (findings_.is_settled() || add_scenario()) return;
    if (!is_best()) {
      is_awaiting_bound_ = true;
      stage_ = Stage::Bound;
    } else if (search.is_finished(slack()) || search.leaders().best() > enough()) {
      give_up("vertices and decision rules can gain no more");
    }
  }

  void offer_proof() {
    if (search_.value().bound() >= proved(role_)) return;
    std::optional<std::vector<ResponseBranch>> tree = search_.value().proof();
    if (!tree) return;
    StatedGuarantee offered = guarantee_;
    offered.floor.responses.emplace().trees.push_back(*std::move(tree));
    const std::optional<Rational> before = findings_.bound(role_);
    findings_.offer(role_, std::move(offered));
    if (findings_.bound(role_) == before) return;
    const std::vector<Point> points = search_.value().points();
    if (!points.empty()) findings_.set_reply({{0, 1, points[0]}});
  }

  Findings& findings_;
  const StatedGame& game_;
  Control& control_;
  Role role_;
  std::mt19937_64 random_;
  bool is_relaxed_;
  Stage stage_ = Stage::Scout;
  std::vector<Point> scenarios_;  // that have been binding
  bool has_news_ = false;         // for the committed side's program
  bool is_awaiting_bound_ = false;
  double patience_ = stage_tuning::first_master_effort;
  int rounds_ = 0;
  int nodes_ = 0;

  std::optional<ScenarioProgram> master_;
  double level_ = -HUGE_VAL;   // its value
  StatedGuarantee guarantee_;  // its point
  std::optional<WorstCaseSearch> search_;
  std::vector<Reals> earlier_;
};

}  // namespace

std::unique_ptr<Engine> two_stage_engine(Findings& findings) {
  const StatedGame& game = findings.game;
  if (!game.committed || !game.robust.empty()) return nullptr;
  const Role nature = opponent(*game.committed);
  const bool applies = game.parties[*game.committed].is_present && game.parties[nature].is_present &&
                       game.parties[nature].rows.empty() &&
                       recourse_oracle({game, nature, std::nullopt, findings.options, findings.control});
  return applies ? std::make_unique<TwoStageEngine>(findings) : nullptr;
}

}  // namespace motzkin::piecewise
