#include "model/piecewise/cells/reply_diagrams.hpp"

#include "base/support/count.hpp"
#include "model/lowering/convex_program.hpp"
#include "model/piecewise/plain_program.hpp"
#include "model/piecewise/polytope/vertices.hpp"
#include "model/piecewise/recourse.hpp"

namespace motzkin::piecewise {
namespace {

constexpr int most_recourse_vertices = 20'000;  // it belongs to the certificate's format

bool holds_any(const Symbols& symbols, const Polynomial& polynomial, const std::vector<Symbol>& variables) {
  return std::ranges::any_of(symbols.variables_in(polynomial),
                             [&](Symbol variable) { return std::ranges::binary_search(variables, variable); });
}

/// The ranges of the variables, if they are bounded and every vertex is whole.
std::optional<Box> ranges_if_whole(const Symbols& symbols, const LinearProgram& recourse) {
  Box ranges = symbols.ranges();
  add_implied_ends(recourse.conditions, ranges);
  ConvexProgram polytope;
  std::vector<Symbol> renaming(symbols.size());
  Box own;
  for (const Symbol variable : recourse.variables) {
    renaming[variable] = polytope.symbols.add_variable("", false, symbols.ranges()[variable]);
    own.push_back(ranges[variable]);
  }
  for (const Condition& condition : recourse.conditions)
    polytope.conditions.push_back({condition.polynomial.renamed(renaming)});
  return is_bounded(own) && polytope.has_integer_vertices() ? std::optional(own) : std::nullopt;
}

Program with_variables(Program program, const LinearProgram& recourse, const Polynomial& cost,
                       const std::optional<Box>& whole) {
  Substitution renamed(program.symbols);
  for (int v = 0; v < count(recourse.variables); ++v) {
    program.variables.push_back(whole ? program.symbols.add_variable("", true, (*whole)[v]) : recourse.variables[v]);
    renamed.set(recourse.variables[v], Polynomial::symbol(program.variables.back()));
  }
  for (const Condition& condition : recourse.conditions)
    program.conditions.push_back({renamed(condition.polynomial), condition.equality});
  program.cost += renamed(cost);
  return program;
}

/// The least of the linear functions with these slopes at the points.
Polynomial least_at(Symbols& symbols, const LinearParts& parts, const std::vector<Point>& points) {
  std::vector<Polynomial> pieces;
  for (const Point& point : points) {
    Polynomial& piece = pieces.emplace_back();
    for (const auto& [v, slope] : parts.slopes) {
      if (point[v] != 0) piece.add_multiple(-point[v], slope);
    }
  }
  return -symbols.apply(Meaning::Kind::Max, std::move(pieces));
}

/// Whether the row multiplies two of the player's variables.
bool is_covariance(const Party& party, const Expectation& row) {
  return std::ranges::any_of(row.integrand.terms(), [&](const auto& term) {
    const Monomial& product = term.first;
    return product.degree() == 2 && product[0] != product[1] &&
           std::ranges::includes(party.variables, product.factors());
  });
}

std::optional<ReplyDiagrams> alone(std::optional<Diagram> cost) {
  return cost ? std::optional(ReplyDiagrams{*std::move(cost)}) : std::nullopt;
}

std::optional<ReplyDiagrams> with_recourse(Program program, const LinearProgram& recourse, int sign,
                                           const Control& control) {
  const Polynomial cost = Rational(sign) * recourse.value;
  const LinearParts parts(cost, recourse.variables);
  const auto is_uncertain = [&](const auto& term) {
    return holds_any(program.symbols, term.second, program.variables);
  };
  const auto is_fixed = [&](const Condition& condition) {
    return LinearParts(condition.polynomial, recourse.variables).rest.degree() == 0;
  };
  if (std::ranges::none_of(parts.slopes, is_uncertain) || !std::ranges::all_of(recourse.conditions, is_fixed))
    return alone(diagram_of(with_variables(std::move(program), recourse, cost, std::nullopt), control));
  if (const std::optional<Box> whole = ranges_if_whole(program.symbols, recourse))
    return alone(diagram_of(with_variables(std::move(program), recourse, cost, whole), control));

  const std::optional<Generators> generators =
      generators_of(program.symbols, recourse.variables, recourse.conditions, most_recourse_vertices, control);
  if (!generators || generators->vertices.empty()) return std::nullopt;
  Program along_rays{program.symbols, program.variables, program.conditions, {}};
  if (!generators->rays.empty()) along_rays.cost = least_at(along_rays.symbols, parts, generators->rays);
  program.cost += parts.rest + least_at(program.symbols, parts, generators->vertices);
  std::optional<ReplyDiagrams> diagrams = alone(diagram_of(std::move(program), control));
  if (!diagrams || is_nonnegative(along_rays.symbols.enclose(along_rays.cost))) return diagrams;
  diagrams->rays = diagram_of(std::move(along_rays), control);
  return diagrams->rays ? std::move(diagrams) : std::nullopt;
}

std::optional<ReplyDiagrams> of_payoff(const StatedGame& game, Role role, bool with_covariances,
                                       const Control& control) {
  const Party& party = game.parties[role];
  Program program{game.symbols, party.variables, party.conditions, Rational(cost_sign(role)) * game.payoff};
  std::vector<Symbol> prices;
  for (const Expectation& row : party.rows) {
    prices.push_back(program.symbols.add_variable(
        "", false, row.kind == Expectation::Kind::AtLeast ? Interval{Rational(0), {}} : Interval()));
    if (with_covariances || !is_covariance(party, row))
      program.cost.add_multiple(-1, Polynomial::symbol(prices.back()) * row.integrand);
  }
  std::optional<ReplyDiagrams> diagrams =
      game.recourse ? with_recourse(std::move(program), (*game.recourse)[role], cost_sign(role), control)
                    : alone(diagram_of(std::move(program), control));
  if (diagrams) diagrams->cost.prices = std::move(prices);
  return diagrams;
}

}  // namespace

std::optional<ReplyDiagrams> reply_diagrams(const StatedGame& game, Role role, std::optional<int> constraint,
                                            const Control& control) {
  const Party& party = game.parties[role];
  if (constraint)
    return alone(
        diagram_of({game.symbols, party.variables, party.conditions, game.robust.at(*constraint).polynomial}, control));
  std::optional<ReplyDiagrams> diagrams = of_payoff(game, role, true, control);
  // Without its covariances a diagram may fall into blocks. It then gives the bound of the marginal moments.
  if (diagrams || std::ranges::none_of(party.rows, [&](const Expectation& row) { return is_covariance(party, row); }))
    return diagrams;
  return of_payoff(game, role, false, control);
}

}  // namespace motzkin::piecewise
