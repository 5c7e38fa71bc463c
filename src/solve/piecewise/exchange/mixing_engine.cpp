#include "base/support/count.hpp"
#include "method/piecewise/exchange/tuning.hpp"
#include "numeric/linalg/dense.hpp"
#include "solve/piecewise/engines.hpp"
#include "solve/piecewise/exchange/first_strategy.hpp"
#include "solve/piecewise/exchange/pace.hpp"

namespace motzkin::piecewise {
namespace {

/// The double oracle method: the game between the points so far, and each side's replies to its solution. The
/// minimizer's points are the variables of a linear program, and the maximizer's its cuts.
class MixingEngine : public Engine {
 public:
  explicit MixingEngine(Findings& findings)
      : findings_(findings), pace_(findings), cost_(findings.game, Role::Minimizer, findings.control) {}

  std::optional<Estimate> estimate() override { return Estimate(); }
  const char* method() const override { return "oracle"; }
  const char* description() const override { return "the double oracle method"; }

  Step step(double allowance) override {
    pace_.work(allowance, [&] {
      program_ ? play_round() : prepare();
      return !ending();
    });
    return Step::Complete;
  }

  void report(Result& result) const override {
    OracleRun& run = result.oracle.emplace(OracleRun{.rounds = rounds_});
    for (const Role role : both_roles) {
      if (players_[role]) players_[role]->side.report(run);
    }
  }

 private:
  struct Mixer {
    Mixer(Findings& findings, Role role) : side(findings, role), first(findings, side) {}

    Replier side;
    FirstStrategy first;
    bool is_prepared = false;
    std::vector<int> columns;  ///< in the linear program
    Vector weights;            ///< by column of the support
    Vector prices;             ///< of its rows
  };

  void prepare() {
    for (const Role role : both_roles) {
      if (!players_[role]) players_[role] = std::make_unique<Mixer>(findings_, role);
      Mixer& player = *players_[role];
      if (player.is_prepared) continue;
      player.is_prepared = !player.first.advance(pace_.patience());
      player.weights = player.first.weights();
      if (player.is_prepared && player.weights.empty())
        give_up("no feasible strategy of the " + std::string(role_name(role)) + " was found");
      return;
    }
    begin_program();
  }

  /// The minimizer may break a row at a penalty, so that rounding leaves the program feasible.
  void begin_program() {
    const Support& own = players_.minimizer->side.support;
    const int rows = count(own.masses()) + count(own.party().rows);
    PricedProgram& program = program_.emplace(players_.maximizer->side.support, findings_.control);
    program.cap_prices(exchange_tuning::penalty);
    for (const double mass : own.masses()) program.add_row({}, mass, true);
    for (int r = 0; r < count(own.party().rows); ++r) program.add_row({}, 0, !own.has_sign(r));
    for (int r = count(own.masses()); r < rows; ++r) {
      for (const int side : {1, -1}) {
        Vector entries(rows);
        entries[r] = side;
        program.add_variable(exchange_tuning::penalty, entries, {});
        ++penalties_;
      }
    }
    double size = 1;
    for (const int c : heavy_columns(Role::Minimizer))
      size = std::max(size, std::abs(mean_cost(Role::Minimizer, c)) / own[c].size);
    unit_ = std::ldexp(1, std::ilogb(size));
    for (const Role role : both_roles) {
      for (const int column : heavy_columns(role)) enter(role, column);
    }
  }

  std::vector<int> heavy_columns(Role role) const {
    std::vector<int> columns = all_indices(count(players_[role]->weights));
    std::erase_if(columns, [&](int c) { return players_[role]->weights[c] <= 0; });
    return columns;
  }

  /// Of that side, between a column of each.
  double cost_between(Role role, int column, int opposing) {
    const Support::Column& own = players_[role]->side.support[column];
    const Support::Column& other = players_[opponent(role)]->side.support[opposing];
    if (!own.is_atom || !other.is_atom) return 0;
    return (role == Role::Minimizer ? cost_(own.decimals, other.decimals) : -cost_(other.decimals, own.decimals)) /
           unit_;
  }

  double mean_cost(Role role, int column) {
    double sum = 0;
    const Vector& weights = players_[opponent(role)]->weights;
    for (int c = 0; c < count(weights); ++c) sum += weights[c] > 0 ? weights[c] * cost_between(role, column, c) : 0;
    return sum;
  }

  /// A variable of the minimizer is the weight times the column's size.
  void enter(Role role, int column) {
    const Support& support = players_.minimizer->side.support;
    Vector costs;
    if (role == Role::Maximizer) {
      costs.resize(penalties_);
      for (const int c : players_.minimizer->columns)
        costs.push_back(cost_between(Role::Minimizer, c, column) / support[c].size);
      program_.value().add_cut({column, 0, std::move(costs)});
    } else {
      const Support::Column& own = support[column];
      for (const int c : players_.maximizer->columns) costs.push_back(cost_between(role, column, c) / own.size);
      Vector entries(support.masses().size());
      if (own.measure != Support::massless) entries[own.measure] = 1 / own.size;
      for (const double entry : own.rows) entries.push_back(entry / own.size);
      program_.value().add_variable(0, entries, costs);
    }
    players_[role]->columns.push_back(column);
  }

  bool solve_program() {
    PricedProgram& program = program_.value();
    if (!program.solve()) return false;
    value_ = unit_ * program.value();
    players_.maximizer->weights = program.weights();
    players_.maximizer->prices = program.prices();
    Mixer& own = *players_.minimizer;
    const Support& support = own.side.support;
    own.weights.assign(support.size(), 0);
    for (int k = 0; k < count(own.columns); ++k)
      own.weights[own.columns[k]] = program.variables()[penalties_ + k] / support[own.columns[k]].size;
    own.prices.assign(program.row_prices().begin() + count(support.masses()), program.row_prices().end());
    return true;
  }

  /// Those that gain against the solution.
  std::vector<int> gaining(Role role, std::vector<int> columns) {
    Mixer& player = *players_[role];
    const Support& support = player.side.support;
    const auto priced = [&](int c) { return mean_cost(role, c) - dot(support[c].rows, player.prices); };
    std::map<int, double> levels{{Support::massless, 0}};
    for (const int c : heavy_columns(role)) {
      const auto level = levels.try_emplace(support[c].measure, HUGE_VAL).first;
      if (support[c].measure != Support::massless) level->second = std::min(level->second, priced(c));
    }
    const double least = std::max(exchange_tuning::least_excess, rough_slack() / unit_);
    std::erase_if(columns, [&](int c) {
      return std::ranges::find(player.columns, c) != player.columns.end() ||
             !(levels[support[c].measure] - priced(c) > least * support[c].size);
    });
    return columns;
  }

  double rough_slack() const { return exchange_tuning::rough_share * pace_.gap() * std::max(1.0, std::abs(value_)); }

  Replier::Pricing pricing_of(Role role, double raise) const {
    Replier::Pricing pricing{players_[role]->prices, raise};
    for (double& price : pricing.prices) price *= unit_;
    return pricing;
  }

  /// The replies of that side, with the proof of its opponent's bound.
  Replier::Answer secure(Role role, double most_effort) {
    Mixer& other = *players_[opponent(role)];
    std::optional<Mixture> mixture = other.side.support.mixture(other.weights);
    if (!mixture) return {.is_final = true};
    const double slack = pace_.slack(value_) / exchange_tuning::tightening;
    return players_[role]->side.secure({.strategies = {*std::move(mixture)}}, pricing_of(role, slack),
                                       {slack, cost_sign(role) * value_ - slack, most_effort});
  }

  void play_round() {
    if (!solve_program()) return give_up("the game between the points so far could not be solved");
    findings_.control.begin_stage("round " + std::to_string(++rounds_));
    PerRole<std::vector<int>> found;
    for (const Role role : both_roles) {
      const Mixer& other = *players_[opponent(role)];
      found[role] =
          gaining(role, players_[role]->side.search({other.side.support.rough_mixture(other.weights)},
                                                    pricing_of(role, rough_slack()), players_[role]->weights));
    }
    const bool is_idle = found.maximizer.empty() && found.minimizer.empty();
    bool is_final = true;
    if (is_idle || pace_.reports()) {
      for (const Role role : both_roles) {
        Replier::Answer answer = secure(role, is_idle ? pace_.patience() : pace_.report_effort());
        std::ranges::move(gaining(role, std::move(answer.columns)), std::back_inserter(found[role]));
        is_final = is_final && answer.is_final;
      }
    }
    for (const Role role : both_roles) {
      for (const int column : found[role]) {
        if (std::ranges::find(players_[role]->columns, column) == players_[role]->columns.end()) enter(role, column);
      }
    }
    if (found.maximizer.empty() && found.minimizer.empty() && is_final && !pace_.tighten())
      give_up("the double oracle method can gain no more");
  }

  Findings& findings_;
  Pace pace_;
  RealCost cost_;
  PerRole<std::unique_ptr<Mixer>> players_;
  std::optional<PricedProgram> program_;
  int penalties_ = 0;  // the first variables
  double unit_ = 1;
  double value_ = 0;
  int rounds_ = 0;
};

}  // namespace

std::unique_ptr<Engine> mixing_engine(Findings& findings) {
  return findings.game.committed ? nullptr : std::make_unique<MixingEngine>(findings);
}

}  // namespace motzkin::piecewise
