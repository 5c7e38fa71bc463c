#include <deque>
#include <set>

#include "base/support/count.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "solve/piecewise/cells/cell_bounds.hpp"
#include "solve/piecewise/engines.hpp"
#include "solve/piecewise/scenario_master.hpp"

namespace motzkin::piecewise {
namespace {

bool is_curved(const Symbols& symbols, const Polynomial& polynomial) {
  return std::ranges::any_of(symbols.reached_from(polynomial.symbols()),
                             [&](Symbol symbol) { return symbols[symbol].kind == Meaning::Kind::Norm; });
}

/// Whether scenarios alone would converge slowly: the opponent has rows on reals, or its set or the payoff is curved.
bool needs_cones(const StatedGame& game, Role role) {
  const Party& nature = game.parties[opponent(role)];
  const bool has_reals =
      std::ranges::any_of(nature.variables, [&](Symbol variable) { return !game.symbols[variable].integer; });
  const auto holds_norm = [&](const Condition& condition) { return is_curved(game.symbols, condition.polynomial); };
  const auto is_round = [&](const Condition& condition) {
    return condition.polynomial.degree() == 2 || holds_norm(condition);
  };
  const auto is_quadratic = [&](const Expectation& row) {
    return row.integrand.degree() > 1 || is_curved(game.symbols, row.integrand);
  };
  // A large recourse has too many vertices, and linear rows have finitely many worst points.
  const bool is_small =
      !game.recourse || count((*game.recourse)[role].conditions) <= cell_tuning::most_leading_constraints;
  const bool has_rows = is_small ? !nature.rows.empty() : std::ranges::any_of(nature.rows, is_quadratic);
  return (has_reals && (has_rows || std::ranges::any_of(nature.conditions, is_round))) ||
         is_curved(game.symbols, game.payoff) || std::ranges::any_of(game.parties[role].conditions, holds_norm);
}

/// The method of cells. The master first has the player's point free, with its whole variables let go fractional. That
/// settles a convex player. For any other, it is outer approximation: the scenarios so far propose a point, and the
/// master finds the worst case with its whole variables fixed, or with all of them if it is not convex.
class CellEngine : public Engine {
 public:
  CellEngine(Findings& findings, Role role)
      : findings_(findings),
        game_(findings.game),
        role_(role),
        player_(game_.parties[role]),
        leads_(needs_cones(game_, role)),
        frame_(game_.symbols, game_.parties[opponent(role)]),
        settings_{std::vector<std::optional<Rational>>(player_.variables.size())} {}

  const char* method() const override { return "oracle"; }
  const char* description() const override { return "the method of cells"; }

  std::optional<Estimate> estimate() override {
    if (!leads_) return Estimate{cell_tuning::head_start_of_scenarios};
    if (round_effort_ > cell_tuning::longest_leading_round) return Estimate{round_effort_};
    return Estimate{0, is_free_ ? cell_tuning::leading_weight : 1};
  }

  Step step(double allowance) override {
    if (!master_ && !set_up()) return stop("the opponent's reply does not fall into few enough quadratic cells");
    if (!std::exchange(has_waited_, true) && round_effort_ > cell_tuning::longest_leading_round)
      return Step::Preliminary;
    if (!is_free_ && rounds_ == 0 && !fix_next_point(allowance)) return Step::Complete;
    const double start = findings_.control.seconds();
    std::optional<CellProposal> proposal;
    try {
      proposal = master_.value().solve(settings_);
    } catch (const NotConic&) {
      if (!is_convex_) return stop("the opponent's cells are not quadratic");
      is_convex_ = false;
    }
    ++rounds_;
    const bool goes_on =
        proposal && master_.value().extend(*proposal, settings_, bounds_.value().tolerance_at(proposal->cost));
    const bool is_late =
        findings_.control.seconds_left() < cell_tuning::rounds_for_bounds * (findings_.control.seconds() - start);
    const bool is_due = rounds_ % cell_tuning::rounds_between_bounds == 0 || is_late;
    if (goes_on && !is_due) return Step::Preliminary;
    if (proposal) offer(*proposal, goes_on);
    if (goes_on) return Step::Preliminary;
    rounds_ = 0;
    // The data can suggest a unit far above the cost, which leaves it too few digits.
    if (proposal && is_free_ && !is_secured_ && !settings_.cost_unit && !has_whole_variables() &&
        proposal->unit > cell_tuning::oversized_unit * std::abs(proposal->cost)) {
      settings_.cost_unit = std::max(std::abs(proposal->cost), proposal->unit * cell_tuning::least_unit_share);
      return Step::Complete;
    }
    return move_on(proposal.has_value());
  }

 private:
  Step stop(const char* why) {
    give_up(why);
    return Step::Complete;
  }

  bool set_up() {
    const Role nature = opponent(role_);
    findings_.control.begin_stage("cells");
    std::vector<PathProblem> problems;
    for (int c = -1; c < count(game_.robust); ++c) {
      std::optional<ReplyDiagrams> diagrams =
          reply_diagrams(game_, nature, c < 0 ? std::nullopt : std::optional(c), findings_.control);
      if (!diagrams) return false;
      const ReplyDiagrams& kept = diagrams_.emplace_back(*std::move(diagrams));
      if (c >= 0) problems.push_back({&kept.cost, PathProblem::Kind::Robust, c});
      for (int m = 0; c < 0 && m < game_.parties[nature].measures(); ++m)
        problems.push_back({&kept.cost, PathProblem::Kind::Cost, m});
      if (kept.rays) problems.push_back({&*kept.rays, PathProblem::Kind::Rays, 0});
    }
    for (const PathProblem& problem : problems) {
      for (const Cell& cell : problem.diagram->cells) {
        const Block& block = problem.diagram->blocks[cell.block];
        if (!block.cones.empty() || !block.conditions.empty()) round_effort_ += cell_tuning::effort_per_conic_cell;
      }
    }
    bounds_.emplace(findings_, role_,
                    master_.emplace(game_, role_, std::move(problems), frame_, findings_.options, findings_.control),
                    frame_);
    return true;
  }

  bool has_whole_variables() const {
    return std::ranges::any_of(player_.variables, [&](Symbol variable) { return game_.symbols[variable].integer; });
  }

  void offer(const CellProposal& proposal, bool is_early) {
    if (is_free_ && is_early) bounds_.value().offer_worst_case(proposal);
    is_secured_ = bounds_.value().offer_point(proposal, settings_);
    if (findings_.is_settled()) return;
    if (is_free_ && !is_early) bounds_.value().offer_worst_case(proposal);
    if (!is_free_ && !is_early) bounds_.value().share_worst_case(proposal);
  }

  /// Whether products of linear factors can tighten a cell.
  bool has_products() const {
    return std::ranges::any_of(diagrams_, [](const ReplyDiagrams& diagrams) {
      const auto couples = [](const auto& owner) {
        return std::ranges::any_of(owner.cost,
                                   [](const FormTerm& term) { return term.first > 0 && term.first != term.second; });
      };
      return std::ranges::any_of(diagrams.cost.blocks, couples) || std::ranges::any_of(diagrams.cost.cells, couples);
    });
  }

  Step move_on(bool was_solved) {
    const bool is_whole = !is_free_ || !has_whole_variables();
    const bool has_constraints = count(master_.value().problems()) > game_.parties[opponent(role_)].measures();
    if (was_solved && is_whole && !is_secured_ && has_constraints && settings_.margin == 0) {
      settings_.margin = cell_tuning::robust_margin;
      repeats_ = true;
    } else if (is_free_ && is_convex_ && is_whole && !settings_.with_products && has_products()) {
      settings_.with_products = true;
    } else if (is_free_ && (!game_.committed || (is_convex_ && is_whole))) {
      return stop("the method of cells left a gap");
    } else {
      is_free_ = false;
      is_convex_ = is_convex_ && was_solved;
    }
    return Step::Complete;
  }

  bool fix_next_point(double allowance) {
    if (std::exchange(repeats_, false)) return true;
    const PlainAnswer answer =
        bound_commitment(findings_, findings_.scenarios, std::nullopt, std::max(allowance, patience_));
    if (findings_.is_settled()) return false;
    for (const Point& point : answer.points) {
      for (int v = 0; v < count(point); ++v)
        settings_.fixed[v] =
            is_convex_ && !game_.symbols[player_.variables[v]].integer ? std::nullopt : std::optional(point[v]);
      if (tried_.insert(settings_.fixed).second) return true;
    }
    patience_ = 2 * std::max(allowance, patience_);
    if (answer.status != Status::Limit || ++idle_solves_ > cell_tuning::most_idle_solves)
      give_up("the method of cells found no new point");
    return false;
  }

  Findings& findings_;
  const StatedGame& game_;
  Role role_;
  const Party& player_;
  bool leads_;
  Frame frame_;
  std::deque<ReplyDiagrams> diagrams_;
  std::optional<CellMaster> master_;
  std::optional<CellBounds> bounds_;
  CellMaster::Settings settings_;
  std::set<std::vector<std::optional<Rational>>> tried_;
  double round_effort_ = 0;
  bool has_waited_ = false;  // for the other engines, before a long first round
  bool is_free_ = true;
  bool is_convex_ = true;
  bool is_secured_ = false;
  bool repeats_ = false;  // the last point, with a margin
  int rounds_ = 0;        // of the master at these settings
  int idle_solves_ = 0;
  double patience_ = cell_tuning::least_program_effort;
};

std::unique_ptr<Engine> cell_engine(Findings& findings, Role role) {
  const StatedGame& game = findings.game;
  if (game.committed ? game.committed != role : !game.parties[role].rows.empty()) return nullptr;
  if (!game.parties[opponent(role)].is_present && !needs_cones(game, role)) return nullptr;
  return std::make_unique<CellEngine>(findings, role);
}

}  // namespace

std::unique_ptr<Engine> maximizer_cell_engine(Findings& findings) { return cell_engine(findings, Role::Maximizer); }
std::unique_ptr<Engine> minimizer_cell_engine(Findings& findings) { return cell_engine(findings, Role::Minimizer); }

}  // namespace motzkin::piecewise
