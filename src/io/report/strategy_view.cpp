#include <fmt/core.h>

#include <algorithm>

#include "base/support/count.hpp"
#include "io/files/digest.hpp"
#include "io/report/heat_map.hpp"
#include "io/report/views.hpp"

namespace motzkin::report {
namespace {

std::vector<std::string> numbered(const char* prefix, std::size_t size) {
  std::vector<std::string> names;
  for (std::size_t i = 1; i <= size; ++i) names.push_back(fmt::format("{}{}", prefix, i));
  return names;
}

/// The heaviest atoms first. Of many variables, those that are zero in every atom are left out.
Markup atoms_card(const std::string& title, std::vector<Atom> atoms, std::vector<std::string> names,
                  std::string caption) {
  if (atoms.empty()) return {};
  if (names.empty()) names = numbered("u", atoms[0].point.size());
  std::stable_sort(atoms.begin(), atoms.end(), [](const Atom& a, const Atom& b) { return a.weight > b.weight; });
  const bool fractions = std::all_of(atoms.begin(), atoms.end(), [](const Atom& atom) {
    return atom.exact_weight && to_string(*atom.exact_weight).size() <= 9;
  });
  HeatMap map{.cells = RealMatrix(atoms.size())};
  for (Atom& atom : atoms) {
    map.rows.push_back(fractions ? to_string(atom.exact_weight.value_or(0)) : brief(atom.weight, 3));
    if (atom.sample) map.rows.back() += fmt::format(" · #{}", *atom.sample);
    map.weights.push_back(atom.weight);
    atom.point.resize(names.size());
  }
  for (int j = 0; j < count(names); ++j) {
    const auto is_zero = [j](const Atom& atom) { return atom.point[j] == 0; };
    if (count(names) > 40 && j > 0 && std::all_of(atoms.begin(), atoms.end(), is_zero)) continue;
    map.columns.push_back(names[j]);
    for (int i = 0; i < count(atoms); ++i) map.cells[i].push_back(atoms[i].point[j]);
  }
  if (const std::size_t hidden = names.size() - map.columns.size()) {
    caption += fmt::format(" {} variables that are 0 in every row are left out.", hidden);
  }
  return heat_map_card(title, map, caption);
}

Markup matrix_cards(const std::string& title, const RealMatrix& matrix, const std::vector<Atom>& atoms) {
  const std::vector<std::string> indices = numbered("", matrix.size());
  return heat_map_card(title, {.columns = indices, .rows = indices, .cells = matrix}, "Its entries.") +
         atoms_card("Decomposition", atoms, {}, "The matrix is the sum of weight · u u′ over these rows u.");
}

Markup prices_card(const std::vector<Price>& prices) {
  constexpr std::size_t most_prices = 60;
  if (prices.empty()) return {};
  std::vector<std::vector<std::string>> rows{{"Row", "Price"}};
  for (const Price& price : principal_prices(prices, most_prices))
    rows.push_back({shortened(price.row, 200), brief(price.price, 6)});
  std::string caption = "How fast the value rises with each number, or with the right side of each row.";
  if (prices.size() > most_prices) caption += fmt::format(" These are {} of {}.", most_prices, prices.size());
  return card("Prices", table(rows), caption);
}

/// Each column's name says by which power of t its entries grow.
Markup directions_card(const Strategy& strategy) {
  std::vector<std::string> names = strategy.variables;
  for (int i = 0; i < std::min(count(names), count(strategy.direction_powers)); ++i) {
    const int power = strategy.direction_powers[i];
    if (power != 0) names[i] += power == 1 ? " / t" : fmt::format(" / t^{}", power);
  }
  return atoms_card("Mass at infinity", strategy.directions, names,
                    fmt::format("The limit, as t grows, of the probability weight / t^{} at each row. The marginals "
                                "leave it out.",
                                strategy.direction_degree));
}

Markup responses_card(const std::vector<std::string>& names, std::vector<Atom> atoms) {
  if (names.empty()) return {};
  for (Atom& atom : atoms) atom.point = std::move(atom.response);
  return atoms_card("Responses", std::move(atoms), names, "What the recourse does at each of those points.");
}

Markup game_cards(const Strategy& strategy) {
  const bool orbits = !strategy.symmetries.empty();
  const std::size_t size = strategy.atoms.size();
  const std::string title = fmt::format("{} {}{}", size, orbits ? "orbit" : "point", size == 1 ? "" : "s");
  std::string caption = orbits ? "Each row's probability is spread evenly over the orbit of its point."
                               : "Each row is a point, beside its probability.";
  const std::vector<Atom> atoms = without_negligible(strategy.atoms).value_or(strategy.atoms);
  if (size > 0 && strategy.atoms[0].sample) caption += " After # stands the sample that was moved there.";
  if (atoms.size() < size) caption += fmt::format(" {} of negligible weight are left out.", size - atoms.size());
  return atoms_card(title, atoms, strategy.variables, caption) + responses_card(strategy.response_variables, atoms) +
         marginal_cards(strategy) + directions_card(strategy);
}

Markup variable_cards(const Result& result) {
  std::vector<std::vector<std::string>> scalars{{"Name", "Value"}};
  Markup matrices;
  for (const auto& [name, variable] : result.variables) {
    if (const auto* scalar = std::get_if<double>(&variable)) {
      scalars.push_back({name, brief(*scalar, 10)});
    } else {
      const auto atoms = result.decompositions.find(name);
      matrices += matrix_cards("The matrix " + name, std::get<RealMatrix>(variable),
                               atoms == result.decompositions.end() ? std::vector<Atom>() : atoms->second);
    }
  }
  return scalars.size() > 1 ? card("Scalars", table(scalars)) + matrices : matrices;
}

}  // namespace

Markup strategy_views(const Result& result) {
  Markup views;
  for (const Role role : both_roles) {
    const std::optional<Strategy>& strategy = result.strategies[role];
    if (!strategy) continue;
    const Markup cards = strategy->matrix.empty() ? game_cards(*strategy)
                                                  : matrix_cards("The matrix", strategy->matrix, strategy->atoms);
    Markup title = role == Role::Maximizer ? "Maximizer" : "Minimizer";
    if (!strategy->name.empty()) title += " " + element("bdi", strategy->name);
    views += element("div", role_name(role), section(title, cards + prices_card(strategy->prices)));
  }
  return views + section("Variables", variable_cards(result));
}

}  // namespace motzkin::report
