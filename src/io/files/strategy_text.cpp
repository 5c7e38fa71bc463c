#include "io/files/strategy_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/files/digest.hpp"
#include "io/files/point_table.hpp"
#include "io/tuning.hpp"

namespace motzkin {
namespace {

constexpr std::size_t longest_weight = 21;  // characters of a fraction in a table
constexpr std::size_t most_real_points = 20;
constexpr std::size_t most_prices = 24;

bool is_whole(const Atom& atom) {
  return std::ranges::all_of(atom.point, [](double entry) { return entry == std::floor(entry); });
}

/// The points or the responses of the first atoms. Whole points can be played by hand, so more of them are shown.
std::string atom_table(const std::vector<Atom>& atoms, const std::vector<std::string>& names,
                       std::vector<double> Atom::*part = &Atom::point) {
  if (atoms.empty()) return "";
  const bool is_certain = atoms.size() == 1 && atoms[0].exact_weight == Rational(1);
  const bool fractions = !is_certain && std::all_of(atoms.begin(), atoms.end(), [](const Atom& atom) {
    return atom.exact_weight && to_string(*atom.exact_weight).size() <= longest_weight;
  });
  const bool has_samples = atoms[0].sample.has_value();
  TableRow titles{"weight"};
  if (fractions) titles.emplace_back("exactly");
  if (has_samples) titles.emplace_back("sample");
  PointTable table(std::move(titles), names, (atoms[0].*part).size());
  const bool is_brief = !names.empty() && (has_samples || !std::ranges::all_of(atoms, is_whole));
  std::size_t shown = 0;
  for (; shown < atoms.size() && !table.is_long() && !(is_brief && shown == most_real_points); ++shown) {
    TableRow labels{cell(atoms[shown].weight)};
    if (fractions) labels.push_back(to_string(atoms[shown].exact_weight.value_or(0)));
    if (has_samples) labels.push_back(std::to_string(atoms[shown].sample.value_or(0)));
    table.add(std::move(labels), atoms[shown].*part);
  }
  const std::size_t rest = atoms.size() - shown;
  return std::move(table).text() + (rest == 0 ? "" : fmt::format("  and {} more in the JSON result\n", rest));
}

std::string response_table(const std::vector<Atom>& atoms, const std::vector<std::string>& names) {
  if (names.empty() || atoms.empty()) return "";
  return fmt::format("The recourse's response{}\n", atoms.size() == 1 ? "" : " to each") +
         atom_table(atoms, names, &Atom::response);
}

/// Rows are met exactly with the help of light atoms right beside the others. A reader wants each group as one point.
/// Nothing, where the atoms stay as they are.
std::optional<std::vector<Atom>> without_near_copies(const std::vector<Atom>& atoms) {
  constexpr std::size_t most_compared = 500;
  if (atoms.size() > most_compared || std::ranges::all_of(atoms, is_whole)) return std::nullopt;
  std::vector<double> reach(atoms.empty() ? 0 : atoms[0].point.size());
  for (const Atom& atom : atoms) {
    if (atom.point.size() != reach.size()) return std::nullopt;
    for (std::size_t i = 0; i < reach.size(); ++i)
      reach[i] = std::max(reach[i], tuning::near_copy * std::abs(atom.point[i]));
  }
  std::vector<Atom> groups;
  for (const Atom& atom : atoms) {
    const auto group = std::find_if(groups.begin(), groups.end(), [&](const Atom& first) {
      if (first.sample != atom.sample) return false;
      for (std::size_t i = 0; i < reach.size(); ++i) {
        const double distance = std::abs(first.point[i] - atom.point[i]);
        if (distance > reach[i] || distance >= 1) return false;
      }
      return true;
    });
    if (group == groups.end()) {
      groups.push_back(atom);
      continue;
    }
    group->weight += atom.weight;
    group->exact_weight.reset();
  }
  return groups;
}

std::string direction_table(const Strategy& strategy) {
  if (strategy.directions.empty()) return "";
  std::vector<std::string> names = strategy.variables;
  for (std::size_t i = 0; i < names.size() && i < strategy.direction_powers.size(); ++i) {
    const int power = strategy.direction_powers[i];
    if (power > 0) names[i] += power == 1 ? "/t" : fmt::format("/t^{}", power);
  }
  return fmt::format("and mass at infinity: the probability weight/t^{} at each of these, as t grows\n",
                     strategy.direction_degree) +
         atom_table(strategy.directions, names);
}

std::string price_table(const std::vector<Price>& prices) {
  if (prices.empty()) return "";
  std::vector<TableRow> rows;
  for (const Price& price : principal_prices(prices, most_prices)) rows.push_back({price.row, cell(price.price)});
  const std::size_t rest = prices.size() - rows.size();
  return "Prices: the rise of the value for each unit more in that number, or on that row's right side\n" +
         write_table(std::move(rows)) + (rest == 0 ? "" : fmt::format("  and {} more in the JSON result\n", rest));
}

}  // namespace

std::string counted(std::size_t number, std::string_view noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

std::string matrix_table(const RealMatrix& matrix) {
  std::vector<TableRow> rows;
  for (const std::vector<double>& entries : matrix) {
    TableRow& row = rows.emplace_back();
    for (const double entry : entries) row.push_back(cell(entry));
  }
  return write_table(std::move(rows));
}

std::string decomposition_table(const std::vector<Atom>& atoms) {
  return atoms.empty() ? "" : "is the sum of weight * u u' over\n" + atom_table(atoms, {});
}

std::string strategy_section(Role role, const Strategy& strategy) {
  const std::string owner = side_title(role, strategy.name);
  if (!strategy.matrix.empty()) {
    return fmt::format("\n{}: the matrix\n", owner) + matrix_table(strategy.matrix) +
           decomposition_table(strategy.atoms);
  }
  const std::optional<std::vector<Atom>> heavy = without_negligible(strategy.atoms);
  const std::vector<Atom>& listed = heavy ? *heavy : strategy.atoms;
  const std::optional<std::vector<Atom>> groups = without_near_copies(listed);
  const std::vector<Atom>& atoms = groups ? *groups : listed;
  std::string support = strategy.symmetries.empty()
                            ? counted(atoms.size(), "point")
                            : counted(atoms.size(), "orbit") + " (each weight is spread evenly over its point's orbit)";
  std::vector<std::string> reasons;
  if (atoms.size() < listed.size()) reasons.emplace_back("right beside them");
  if (heavy) reasons.push_back(fmt::format("with weights below {:g}", tuning::negligible_weight));
  if (!reasons.empty()) {
    support += fmt::format(" (the JSON result has {} more, {})", strategy.atoms.size() - atoms.size(),
                           fmt::join(reasons, " or "));
  }
  return fmt::format("\n{}: {}\n", owner, support) + atom_table(atoms, strategy.variables) +
         response_table(atoms, strategy.response_variables) + direction_table(strategy) + price_table(strategy.prices);
}

}  // namespace motzkin
