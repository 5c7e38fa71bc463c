#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/report/plot.hpp"
#include "io/report/views.hpp"
#include "io/tuning.hpp"

namespace motzkin::report {
namespace {

constexpr double chart_height = 190;

/// Each value holds until the next, and the last until the end.
Plot::Points staircase(const Plot::Points& moves, double end) {
  Plot::Points points;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    points.push_back(moves[i]);
    points.emplace_back(i + 1 < moves.size() ? moves[i + 1].first : end, moves[i].second);
  }
  return points;
}

/// The times of a solve, in a unit that suits them.
struct Clock {
  explicit Clock(const Result& result)
      : seconds(std::max({result.seconds, result.history.back().seconds, tuning::shortest_time_axis})),
        scale(seconds < 1 ? 1000 : 1),
        unit(seconds < 1 ? "milliseconds" : "seconds") {}

  double end() const { return scale * seconds; }

  double seconds;
  double scale;
  const char* unit;
};

Markup bounds_card(const std::vector<Milestone>& history, const Clock& clock) {
  Plot::Points lower;
  Plot::Points upper;
  Plot::Points band_below;
  Plot::Points band_above;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (const Milestone& moment : history) {
    const double time = clock.scale * moment.seconds;
    if (moment.lower) lower.emplace_back(time, *moment.lower);
    if (moment.upper) upper.emplace_back(time, *moment.upper);
    band_below.emplace_back(time, moment.lower.value_or(-HUGE_VAL));
    band_above.emplace_back(time, moment.upper.value_or(HUGE_VAL));
    least = std::min({least, moment.lower.value_or(least), moment.upper.value_or(least)});
    most = std::max({most, moment.lower.value_or(most), moment.upper.value_or(most)});
  }
  if (least > most) return {};
  const double margin = most / 12 - least / 12;
  Plot plot(Axis::linear(0, clock.end()), Axis::linear(least - margin, most + margin), chart_height);
  Plot::Points band = staircase(band_below, clock.end());
  const Plot::Points roof = staircase(band_above, clock.end());
  band.insert(band.end(), roof.rbegin(), roof.rend());
  plot.add_path(band, "band");
  for (const Role role : both_roles) {
    const Plot::Points& moves = role == Role::Maximizer ? lower : upper;
    if (moves.empty()) continue;
    plot.add_path(staircase(moves, clock.end()), role == Role::Maximizer ? "curve maximizer" : "curve minimizer");
    const auto& [time, bound] = moves.front();
    plot.add(element("g", role_name(role), dot(plot.x(time), plot.y(bound), "kept", fmt::format("{}", bound))));
  }
  const Markup caption = "The value lies between the " + element("b", "maximizer", "lower") + " and the " +
                         element("b", "minimizer", "upper") + fmt::format(" bound. Time is in {}.", clock.unit);
  return card("Proved bounds", plot.draw("The lower and upper bound over time"), caption);
}

Markup gap_card(const std::vector<Milestone>& history, const Clock& clock) {
  Plot::Points gaps;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (const Milestone& moment : history) {
    if (!moment.lower || !moment.upper) continue;
    // Bounds that meet at a fraction are rounded to two neighbouring doubles.
    const bool closed = *moment.upper <= std::nextafter(*moment.lower, HUGE_VAL);
    const double gap =
        closed ? -HUGE_VAL : std::log10(std::min(*moment.upper - *moment.lower, tuning::largest_plotted));
    gaps.emplace_back(clock.scale * moment.seconds, gap);
    if (std::isfinite(gap)) least = std::min(least, gap);
    most = std::max(most, gap);
  }
  if (gaps.size() < 2 || least > most) return {};
  Plot plot(Axis::linear(0, clock.end()), Axis::decades(least - 0.5, most), chart_height);
  plot.add_path(staircase(gaps, clock.end()), "curve");
  return card("Gap", plot.draw("The gap between the bounds over time"),
              fmt::format("Upper minus lower bound, with 0 at the foot. Time is in {}.", clock.unit));
}

Markup relaxations_card(const std::vector<HierarchyLevel>& levels) {
  if (levels.empty()) return {};
  std::vector<std::vector<std::string>> rows{
      {"Order", "Value", "Accuracy", "Seconds", "Maximizer's ranks", "Minimizer's ranks"}};
  for (const HierarchyLevel& level : levels) {
    rows.push_back({fmt::format("{}, {}", level.order.maximizer, level.order.minimizer),
                    level.value ? brief(*level.value, 8) : "none", brief(level.accuracy, 1), brief(level.seconds, 2)});
    for (const Role role : both_roles) {
      std::string ranks;
      for (const int rank : level.ranks[role]) ranks += fmt::format("{} ", rank);
      rows.back().push_back(ranks.empty() ? "" : ranks + (level.flat[role] ? "(flat)" : "(not flat)"));
    }
  }
  return card("Relaxations", table(rows), "A relaxation's value is no bound: it may lie on either side.", true);
}

Markup oracle_card(const OracleRun& run) {
  Markup facts = fact("Rounds", brief(run.rounds));
  if (run.nodes > 0) facts += fact("Nodes", fmt::format("{}", run.nodes));
  for (const Role role : both_roles) {
    if (run.responses[role].empty()) continue;
    facts += fact(role == Role::Maximizer ? "Maximizer" : "Minimizer",
                  fmt::format("{} points; best responses by {}", run.points[role], run.responses[role]));
  }
  return card("Column generation", element("dl", facts));
}

Markup branching_card(const BranchingRun& run) {
  if (run.nodes == 0 && !run.gain) return {};
  Markup facts = run.nodes == 0 ? Markup() : fact("Nodes", fmt::format("{}", run.nodes));
  if (run.randomised_lower) facts += fact("Randomised", fmt::format("at least {}", *run.randomised_lower));
  if (run.randomised_upper) facts += fact("Randomised", fmt::format("at most {}", *run.randomised_upper));
  if (run.gain) facts += fact("Gain", brief(*run.gain, 6));
  return card(run.nodes == 0 ? "Randomising" : "Branching", element("dl", facts),
              "The gain is what randomising would bring to the side that commits.");
}

Markup sdp_card(const SdpSolution& sdp) {
  return card("Interior-point method",
              table({{"", "Objective", "Relative error"},
                     {"Primal", brief(sdp.primal_objective, 10), brief(sdp.primal_error, 2)},
                     {"Dual", brief(sdp.dual_objective, 10), brief(sdp.dual_error, 2)}}),
              fmt::format("After {} iterations.", sdp.iterations));
}

}  // namespace

Markup progress_view(const Result& result) {
  Markup cards;
  if (!result.history.empty()) {
    const Clock clock(result);
    cards = bounds_card(result.history, clock) + gap_card(result.history, clock);
  }
  if (result.oracle) cards += oracle_card(*result.oracle);
  if (result.branching) cards += branching_card(*result.branching);
  if (result.sdp) cards += sdp_card(*result.sdp);
  return section("The search", cards + relaxations_card(result.hierarchy));
}

}  // namespace motzkin::report
