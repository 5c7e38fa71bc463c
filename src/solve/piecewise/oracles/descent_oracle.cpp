#include "base/support/count.hpp"
#include "method/piecewise/exchange/descent.hpp"
#include "method/piecewise/exchange/tuning.hpp"
#include "solve/piecewise/exchange/tuning.hpp"
#include "solve/piecewise/oracles/makers.hpp"

namespace motzkin::piecewise {
namespace {

class DescentOracle : public ReplyOracle {
 public:
  explicit DescentOracle(const OracleSetting& setting)
      : setting_(setting), party_(setting.game.parties[setting.role]), random_(1 + setting.options.seed) {}

  Mixture search(const ReplyProblem& problem, const Mixture& starts) override {
    if (problem.has_recourse() || party_.variables.empty()) return {};
    if (!extent_) prepare();
    std::vector<std::vector<Vector>> by_measure(problem.measures());
    double reach = 1;
    for (const ExactAtom& start : starts) {
      by_measure[std::min(start.measure, problem.measures() - 1)].push_back(in_doubles(start.point));
      reach = std::max(reach, extent_.value().remoteness(in_doubles(start.point)));
    }
    reach = std::min(exchange_tuning::reach_growth * reach, farthest_);
    const Control& control = setting_.control;
    const double budget =
        exchange_tuning::least_search_effort + control.effort() - last_end_.value_or(control.effort());
    Mixture points;
    for (int m = 0; m < problem.measures(); ++m) {
      if (by_measure[m].empty() && centre_) by_measure[m].push_back(in_doubles(*centre_));
      if (by_measure[m].empty()) continue;
      const Program program = reply_program(problem, m, setting_.control);
      Descent descent(program, extent_.value(), reach, random_, setting_.control);
      end_of_effort_ = control.effort() + budget / problem.measures();
      for (const Vector& point :
           minimisers(descent, by_measure[m], problem.measures() == 1 ? exchange_tuning::kicked_starts : 1)) {
        if (std::optional<Point> exact = exact_point(symbols_, party_, extent_.value(), point))
          points.push_back({m, 1, *std::move(exact)});
      }
    }
    setting_.control.spend(exchange_tuning::exact_term_effort * count(points) * (8 * count(party_.variables)));
    last_end_ = control.effort();
    return points;
  }

  ProvedReply prove(const ReplyProblem& /*problem*/, const Demand& /*demand*/) override {
    return {.has_declined = true};
  }
  const char* description() const override { return "local search"; }

 private:
  void prepare() {
    symbols_ = setting_.game.symbols;
    const Extent& extent = extent_.emplace(symbols_, party_);
    centre_ = exact_point(symbols_, party_, extent, extent.centre);
    int degree = 1;
    for (const Expectation& row : party_.rows) degree = std::max(degree, row.integrand.degree());
    farthest_ = std::pow(exchange_tuning::farthest_value, 1.0 / degree);
  }

  /// The best first. Each start gives the bottom of its own valley too, since a distribution needs a point in several.
  std::vector<Vector> minimisers(Descent& descent, std::vector<Vector>& starts, int kicks) {
    std::vector<std::pair<double, Vector>> found;
    const auto keep = [&] {
      constexpr double same = 1e-7;  // in units
      const auto is_known = [&, point = descent.point()](const auto& known) {
        return std::ranges::all_of(all_indices(count(point)), [&](int v) {
          return std::abs(point[v] - known.second[v]) <= same * extent_.value().units[v];
        });
      };
      if (std::isfinite(descent.cost()) && std::ranges::none_of(found, is_known))
        found.emplace_back(descent.cost(), descent.point());
    };
    std::shuffle(starts.begin(), starts.end(), random_);
    starts.resize(std::min(count(starts), exchange_tuning::most_starts));
    for (const Vector& start : starts) {
      if (found.size() > 1 && setting_.control.effort() > end_of_effort_) break;
      descent.start_at(start);
      if (descent.descend(false) || found.empty()) keep();
      if (descent.descend(true)) keep();
    }
    for (int k = 0; k < kicks && (k == 0 || setting_.control.effort() <= end_of_effort_); ++k) {
      descent.start_at(starts[k % count(starts)]);
      descent.kick();
      descent.descend(k % 2 == 0);
      keep();
    }
    std::ranges::sort(found);
    std::vector<Vector> points;
    points.reserve(found.size());
    for (auto& entry : found) points.push_back(std::move(entry.second));
    return points;
  }

  OracleSetting setting_;
  const Party& party_;
  std::minstd_rand random_;
  Symbols symbols_;
  std::optional<Extent> extent_;
  std::optional<Point> centre_;
  double farthest_ = 0;
  double end_of_effort_ = 0;
  std::optional<double> last_end_;
};

}  // namespace

std::unique_ptr<ReplyOracle> descent_oracle(const OracleSetting& setting) {
  return std::make_unique<DescentOracle>(setting);
}

}  // namespace motzkin::piecewise
