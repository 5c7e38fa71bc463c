#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/support/count.hpp"
#include "io/report/heat_map.hpp"
#include "io/report/plot.hpp"
#include "io/report/views.hpp"
#include "io/tuning.hpp"
#include "motzkin/report.hpp"

namespace motzkin::report {
namespace {

constexpr int most_stem_plots = 12;
constexpr int most_levels = 60;
constexpr int most_bars = 40;

bool takes_integer_values(const Marginal& marginal) {
  return std::all_of(marginal.values.begin(), marginal.values.end(), [](double x) { return x == std::round(x); });
}

/// Of many values, those of negligible weight would stretch the axis, and the others are gathered in equal bins.
Marginal in_bins(const Marginal& marginal) {
  std::vector<int> heavy;
  for (int i = 0; i < count(marginal.values); ++i) {
    if (marginal.probabilities[i] >= tuning::negligible_weight) heavy.push_back(i);
  }
  if (heavy.empty()) return marginal;
  const double width = marginal.values[heavy.back()] / most_levels - marginal.values[heavy[0]] / most_levels;
  Marginal binned{.mean = marginal.mean};
  double end = -HUGE_VAL;
  for (const int i : heavy) {
    if (binned.values.empty() || marginal.values[i] > end) {
      end = marginal.values[i] + width;
      binned.values.push_back(marginal.values[i]);
      binned.probabilities.push_back(0);
    }
    binned.probabilities.back() += marginal.probabilities[i];
    binned.values.back() +=
        (marginal.values[i] - binned.values.back()) * (marginal.probabilities[i] / binned.probabilities.back());
  }
  return binned;
}

Markup stem_card(const std::string& name, const Marginal& whole) {
  const bool is_binned = count(whole.values) > most_levels;
  const Marginal marginal = is_binned ? in_bins(whole) : whole;
  const double tallest = *std::max_element(marginal.probabilities.begin(), marginal.probabilities.end());
  const double margin = marginal.values.back() / 20 - marginal.values.front() / 20;
  Plot plot(Axis::linear(marginal.values.front() - margin, marginal.values.back() + margin),
            Axis::linear(0, 1.1 * tallest), 140);
  plot.add(line(plot.x(marginal.mean), plot.y(0), plot.x(marginal.mean), plot.y(1.1 * tallest), "mean"));
  for (int i = 0; i < count(marginal.values); ++i) {
    const double x = plot.x(marginal.values[i]);
    const double y = plot.y(marginal.probabilities[i]);
    const std::string tip =
        fmt::format("{:.10g} with probability {:.6g}", marginal.values[i], marginal.probabilities[i]);
    plot.add(line(x, plot.y(0), x, y, "stem") + dot(x, y, "kept", tip));
  }
  return card("Distribution of " + name, plot.draw("Stem plot of " + name),
              fmt::format("The probability of each {}. The dashed line is the mean, {}.",
                          is_binned ? "group of close values" : "value", brief(marginal.mean)));
}

Markup bars_card(const std::vector<std::string>& names, const std::vector<double>& chances) {
  constexpr double pitch = 17;
  const double left = widest(names, count(names)) + 8;
  const double full = card_width - left - 50;
  Markup shapes;
  for (int i = 0; i < count(names); ++i) {
    const double y = (i + 0.5) * pitch;
    const auto bar = [&](const char* style_class, double length) {
      return Markup("rect", {{"class", style_class}, {"x", left}, {"y", y - 6}, {"width", length}, {"height", 12.0}});
    };
    shapes += label(left - 6, y, Anchor::End, name_with_tip(names[i])) + bar("zero", full) +
              bar("positive", full * std::clamp(chances[i], 0.0, 1.0)) +
              label(left + full + 6, y, Anchor::Start, fmt::format("{:.3f}", chances[i]));
  }
  return card("Marginals", picture(card_width, pitch * count(names), "Marginals", shapes),
              "The probability that a variable is 1.");
}

/// A row for each value, or only the row of 1 when every variable is binary.
Markup levels_card(const Strategy& strategy, const std::vector<Marginal>& all, const std::vector<int>& chosen,
                   std::set<double> levels) {
  const bool binary = levels == std::set<double>{0, 1};
  if (binary) levels.erase(0);
  HeatMap map;
  for (const int variable : chosen) map.columns.push_back(strategy.variables[variable]);
  for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
    map.rows.push_back("= " + brief(*level));
    std::vector<double>& row = map.cells.emplace_back();
    for (const int variable : chosen) {
      const std::vector<double>& values = all[variable].values;
      const auto found = std::lower_bound(values.begin(), values.end(), *level);
      row.push_back(found != values.end() && *found == *level ? all[variable].probabilities[found - values.begin()]
                                                              : 0);
    }
  }
  if (binary && count(map.columns) <= most_bars) return bars_card(map.columns, map.cells[0]);
  return heat_map_card("Marginals", map, "The probability that a variable takes a value.");
}

Markup means_card(const Strategy& strategy, const std::vector<Marginal>& all) {
  HeatMap map{.columns = strategy.variables, .rows = {"mean"}, .cells = {{}}};
  for (const Marginal& marginal : all) map.cells[0].push_back(marginal.mean);
  return heat_map_card("Means", map, fmt::format("Only {} variables get a stem plot.", most_stem_plots));
}

}  // namespace

Markup marginal_cards(const Strategy& strategy) {
  if (strategy.atoms.size() < 2 && (strategy.symmetries.empty() || strategy.atoms.empty())) return {};
  const std::vector<Marginal> all = marginals(strategy);
  // A result does not hold the variables' types, so a variable counts as continuous by the values that it takes.
  std::vector<int> gridded;
  std::vector<int> continuous;
  std::set<double> levels;
  for (int variable = 0; variable < count(all); ++variable) {
    const Marginal& marginal = all[variable];
    const bool fits = all.size() > 2 && takes_integer_values(marginal) && count(marginal.values) <= most_levels;
    if (fits) levels.insert(marginal.values.begin(), marginal.values.end());
    const bool unused = count(all) > 40 && marginal.values == std::vector<double>{0};
    if (!unused) (fits ? gridded : continuous).push_back(variable);
  }
  Markup cards = levels_card(strategy, all, gridded, std::move(levels));
  if (count(continuous) > most_stem_plots) {
    cards += means_card(strategy, all);
    continuous.resize(most_stem_plots);
  }
  for (const int variable : continuous) cards += stem_card(strategy.variables[variable], all[variable]);
  return cards;
}

}  // namespace motzkin::report
