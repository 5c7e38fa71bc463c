#include "model/piecewise/ambiguity.hpp"
#include "model/piecewise/export/export.hpp"
#include "model/piecewise/export/smooth_game.hpp"

namespace motzkin::piecewise {
namespace {

/// What no ordinary game can say, or null.
const char* part_beyond_games(const StatedGame& game) {
  if (!game.robust.empty()) return "robust constraints";
  for (const Role role : both_roles) {
    const Party& party = game.parties[role];
    if (!party.samples.empty()) return "a Wasserstein ball";
    if (party.moments && (party.moments->at_most || party.moments->mean_within > Rational(0)))
      return "a matrix inequality on moments";
  }
  return nullptr;
}

/// Whether the mean of a mixture of the side's points is a point of it, and no worse.
bool gains_nothing_by_mixing(const SmoothGame& game, Role role) {
  if (!game.stated.parties[opponent(role)].is_present) return true;
  const auto is_convex_quadratic = [](const Polynomial& form) {
    return form.degree() <= 2 && is_convex(form, Control());
  };
  const auto keeps_convex = [&](const Condition& condition) {
    return condition.equality ? condition.polynomial.degree() <= 1 : is_convex_quadratic(-condition.polynomial);
  };
  Polynomial curved;
  for (const auto& [monomial, coefficient] : game.stated.payoff.terms()) {
    if (game.degree_in(role, monomial) < 2) continue;
    if (game.degree_in(opponent(role), monomial) > 0) return false;
    curved.add(monomial, cost_sign(role) * coefficient);
  }
  return std::ranges::none_of(game.sets[role].variables, [&](Symbol v) { return game.stated.symbols[v].integer; }) &&
         std::ranges::all_of(game.sets[role].conditions, keeps_convex) && is_convex_quadratic(curved);
}

}  // namespace

Game as_polynomial_game(const Game& game) {
  const SmoothGame smooth(game);
  if (const char* part = part_beyond_games(smooth.stated))
    refuse_export(std::string("only a cop-cp program with a pure and linear decision can hold ") + part);
  Game written{.name = game.name, .payoff = {smooth.spelt(smooth.stated.payoff)}};
  for (const Role role : both_roles) {
    const Party& party = smooth.stated.parties[role];
    if (!party.is_present && smooth.sets[role].variables.empty()) continue;
    Player& player = written.players[role].emplace(Player{party.name, smooth.declared(smooth.sets[role].variables)});
    for (const Condition& condition : smooth.sets[role].conditions)
      player.constraints.push_back(smooth.spelt(condition));
    for (const Expectation& row : party.rows)
      player.expectations.push_back(smooth.spelt(Condition{row.integrand, row.kind == Expectation::Kind::Equal}));
    if (party.pure && !gains_nothing_by_mixing(smooth, role)) player.play = Play::Pure;
  }
  return written;
}

Model as_ordinary_model(const Game& game) {
  if (part_beyond_games(as_stated_game(game, Control())) != nullptr) {
    if (std::optional<CopCp> program = as_copositive_program(game)) return *std::move(program);
  }
  return as_polynomial_game(game);
}

}  // namespace motzkin::piecewise
