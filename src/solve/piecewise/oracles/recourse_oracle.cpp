#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "method/piecewise/stages/tuning.hpp"
#include "method/piecewise/stages/worst_case_search.hpp"
#include "solve/piecewise/oracles/makers.hpp"

namespace motzkin::piecewise {
namespace {

class RecourseOracle : public ReplyOracle {
 public:
  explicit RecourseOracle(const OracleSetting& setting)
      : party_(setting.game.parties[setting.role]),
        control_(setting.control),
        random_(setting.options.seed),
        earlier_(party_.measures()),
        last_floor_(control_.effort()) {}

  Mixture search(const ReplyProblem& problem, const Mixture& /*starts*/) override {
    if (!take_up(problem)) return {};
    if (!std::exchange(is_fresh_, false)) explore();
    return points();
  }

  ProvedReply prove(const ReplyProblem& problem, const Demand& demand) override {
    if (!take_up(problem)) return {.has_declined = true};
    is_fresh_ = false;
    const double start = control_.effort();
    const int known_nodes = nodes();
    ProvedReply reply;
    try {
      tighten(demand.slack, -demand.target, start + demand.most_effort);
      const bool is_beaten = mean_best() > -demand.target;
      const double spare = control_.effort() - last_floor_;
      if (is_beaten && spare > stage_tuning::effort_between_floors) {
        tighten(demand.slack, HUGE_VAL, control_.effort() + stage_tuning::share_of_floors * spare);
        last_floor_ = control_.effort();
      }
      if (!is_beaten || spare > stage_tuning::effort_between_floors) reply.floor = floor();
    } catch (const Inconclusive&) {
      return {.has_declined = true};
    }
    const bool is_finished =
        std::ranges::all_of(searches_, [&](const auto& own) { return own->is_finished(demand.slack); });
    const bool is_stuck = std::ranges::any_of(searches_, &WorstCaseSearch::is_stuck);
    reply.is_final = mean_best() > -demand.target || is_finished;
    reply.has_declined = mean_best() <= -demand.target && is_finished && (is_stuck || !reply.floor);
    reply.points = points();
    reply.nodes = nodes() - known_nodes;
    return reply;
  }

  const char* description() const override { return "vertices and decision rules"; }

 private:
  /// Starts anew unless it is the last problem. False: it is not one for this oracle.
  bool take_up(const ReplyProblem& problem) {
    if (!faces_one_point(problem)) return false;
    if (is_ready_ && point_ == problem.opposing[0][0].point && prices_ == problem.prices) return true;
    is_ready_ = false;
    searches_.clear();
    const int leaders = std::max(2, (stage_tuning::least_leaders + count(party_.rows)) / party_.measures());
    for (int m = 0; m < party_.measures(); ++m) {
      WorstCaseProblem own = as_worst_case(problem, m, control_);
      control_.spend(stage_tuning::staging_effort(count(own.rows), count(own.columns)));
      if (own.is_empty) return false;
      searches_.push_back(std::make_unique<WorstCaseSearch>(std::move(own), leaders, control_));
    }
    point_ = problem.opposing[0][0].point;
    prices_ = problem.prices;
    explore();
    return is_ready_ = is_fresh_ = true;
  }

  void explore() {
    try {
      for (int m = 0; m < count(searches_); ++m) searches_[m]->explore(earlier_[m], 1.0 / count(searches_), random_);
    } catch (const Inconclusive&) {
      control_.show_remark("a recourse has an irrational number at a vertex");
    }
  }

  /// The measures take turns, so that each has a bound before any has a good one.
  void tighten(double slack, double enough, double last_effort) {
    if (count(searches_) == 1) return searches_[0]->tighten(slack, enough, last_effort);
    for (bool is_open = true; is_open && mean_best() <= enough && control_.effort() <= last_effort;) {
      is_open = false;
      for (const std::unique_ptr<WorstCaseSearch>& own : searches_) {
        own->tighten(slack, HUGE_VAL, control_.effort() + stage_tuning::least_sweep_effort);
        is_open = is_open || !own->is_finished(slack);
      }
    }
  }

  double mean_best() const {
    double sum = 0;
    for (const std::unique_ptr<WorstCaseSearch>& own : searches_) sum += own->leaders().best();
    return sum / count(searches_);
  }

  int nodes() const {
    int sum = 0;
    for (const std::unique_ptr<WorstCaseSearch>& own : searches_) sum += own->nodes() - 1;
    return sum;
  }

  std::optional<Floor> floor() {
    ResponseFloor responses;
    for (const std::unique_ptr<WorstCaseSearch>& own : searches_) {
      std::optional<std::vector<ResponseBranch>> tree = own->proof();
      if (!tree) return std::nullopt;
      responses.trees.push_back(*std::move(tree));
    }
    last_floor_ = control_.effort();
    return Floor{.responses = std::move(responses)};
  }

  /// It remembers them, as starts.
  Mixture points() {
    Mixture found;
    for (int m = 0; m < count(searches_); ++m) {
      for (Point& point : searches_[m]->points()) found.push_back({m, 1, std::move(point)});
      searches_[m]->remember(earlier_[m],
                             std::max(stage_tuning::least_leaders, stage_tuning::remembered_points / count(searches_)));
    }
    return found;
  }

  const Party& party_;
  const Control& control_;
  std::mt19937_64 random_;
  std::vector<std::vector<Reals>> earlier_;  // by measure, the latest last
  double last_floor_;                        // the effort at that time

  bool is_ready_ = false;
  bool is_fresh_ = false;  // whether no caller has seen the points of the first exploration
  Point point_;
  std::vector<Rational> prices_;
  std::vector<std::unique_ptr<WorstCaseSearch>> searches_;
};

}  // namespace

std::unique_ptr<ReplyOracle> recourse_oracle(const OracleSetting& setting) {
  const StatedGame& game = setting.game;
  if (!game.recourse || game.recourse_role == setting.role || setting.constraint) return nullptr;
  const Party& party = game.parties[setting.role];
  const auto is_curved = [&](const Condition& condition) {
    const auto is_real = [&](Symbol variable) { return !game.symbols[variable].integer; };
    const auto is_norm = [&](Symbol symbol) { return game.symbols[symbol].kind == Meaning::Kind::Norm; };
    return std::ranges::any_of(game.symbols.variables_in(condition.polynomial), is_real) &&
           (condition.polynomial.degree() > 1 ||
            std::ranges::any_of(game.symbols.reached_from(condition.polynomial.symbols()), is_norm));
  };
  return std::ranges::any_of(party.conditions, is_curved) ? nullptr : std::make_unique<RecourseOracle>(setting);
}

}  // namespace motzkin::piecewise
