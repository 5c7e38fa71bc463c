#include "solve/piecewise/cells/cell_bounds.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "method/piecewise/cells/cell_prover.hpp"
#include "method/piecewise/cells/exact_mixture.hpp"
#include "method/piecewise/cells/exact_point.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "method/piecewise/response.hpp"
#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {
namespace {

Point rounded(const Vector& numbers, const Vector& units) {
  Point point;
  for (int i = 0; i < count(numbers); ++i) point.push_back(piecewise::rounded(numbers[i], units[i]));
  return point;
}

/// To try on a program, in turn.
std::vector<std::optional<Focus>> focuses_for(const Program& program, const Point& point) {
  Parameters values(program.symbols, nullptr);
  for (int v = 0; v < count(point); ++v) values.set(program.variables[v], point[v].get_d());
  std::vector<Symbol> roots = program.cost.symbols();
  for (const Condition& condition : program.conditions) {
    for (const Symbol symbol : condition.polynomial.symbols()) roots.push_back(symbol);
  }
  int kinks = 0;
  bool has_norm = false;
  Vector depths;
  for (const Symbol symbol : program.symbols.reached_from(std::move(roots))) {
    const Meaning& meaning = program.symbols[symbol];
    if (meaning.is_variable() && !std::ranges::binary_search(program.variables, symbol)) values.set(symbol, 0.0);
    has_norm = has_norm || meaning.kind == Meaning::Kind::Norm;
    if (meaning.kind != Meaning::Kind::Max) continue;
    ++kinks;
    for (const Polynomial& piece : meaning.operands)
      depths.push_back(values(Polynomial::symbol(symbol) - piece).constant);
  }
  std::erase_if(depths, [](double each) { return !(each > 0); });
  std::ranges::sort(depths);
  const double depth = depths.empty() ? 0 : depths[depths.size() * 3 / 4];
  std::vector<std::optional<Focus>> focuses;
  for (const double share : cell_tuning::focus_margins) {
    if (std::isfinite(depth) && (kinks > cell_tuning::most_unfocused_kinks || has_norm))
      focuses.emplace_back(Focus{point, share * depth, !focuses.empty()});
  }
  focuses.emplace_back();
  return focuses;
}

}  // namespace

CellBounds::CellBounds(Findings& findings, Role role, const CellMaster& master, const Frame& frame)
    : findings_(findings),
      game_(findings.game),
      role_(role),
      nature_(game_.parties[opponent(role)]),
      master_(master),
      frame_(frame),
      control_(findings.control) {}

double CellBounds::tolerance_at(double cost) const {
  return tuning::gap_share * findings_.options.gap * std::max(1.0, std::abs(cost));
}

bool CellBounds::is_near(const std::optional<Rational>& cost, const CellProposal& proposal) const {
  return cost && cost->get_d() >= proposal.cost - 2 * tolerance_at(proposal.cost);
}

std::vector<int> CellBounds::problems_of(PathProblem::Kind kind) const {
  std::vector<int> problems = all_indices(count(master_.problems()));
  std::erase_if(problems, [&](int p) { return master_.problems()[p].kind != kind; });
  return problems;
}

std::optional<Rational> CellBounds::secure(const Point& point, Point prices, const CellProposal& proposal,
                                           bool with_products) {
  StatedGuarantee guarantee{
      .strategies = {{{0, 1, point}}}, .prices = std::move(prices), .robust = std::vector<Floor>(game_.robust.size())};
  for (int p = 0; p < count(master_.problems()); ++p) {
    const PathProblem& problem = master_.problems()[p];
    Floor& floor = problem.kind == PathProblem::Kind::Robust ? guarantee.robust[problem.index] : guarantee.floor;
    CellFloor& cells = floor.cells ? *floor.cells : floor.cells.emplace();
    try {
      if (!prove_cells(reply_problem(game_, role_, guarantee), master_, frame_, problem, proposal.paths[p],
                       with_products, problem.kind == PathProblem::Kind::Rays ? cells.rays : cells.cells, control_))
        return std::nullopt;
    } catch (const Inconclusive&) {
      return std::nullopt;
    }
  }
  return findings_.offer(role_, std::move(guarantee)).least.cost;
}

bool CellBounds::offer_point(const CellProposal& proposal, const CellMaster::Settings& settings) {
  const Party& player = game_.parties[role_];
  Symbols symbols = game_.symbols;
  const auto made_feasible = [&](Point point) {
    for (int v = 0; v < count(point); ++v) point[v] = settings.fixed[v].value_or(point[v]);
    return feasible_point_near(symbols, player, std::move(point), proposal.point_units, control_);
  };
  std::optional<Point> simple = snapped(proposal.point, proposal.point_units);
  if (simple) simple = made_feasible(*std::move(simple));
  const std::optional<Point> simple_prices = snapped(master_.raised_prices(proposal, 0), proposal.price_units);
  if (simple && simple_prices && is_near(secure(*simple, *simple_prices, proposal, settings.with_products), proposal))
    return true;
  for (const std::optional<Point>& point : {simple, made_feasible(rounded(proposal.point, proposal.point_units))}) {
    std::optional<Rational> last;
    for (int i = 0; point && i < (nature_.rows.empty() ? 1 : count(cell_tuning::price_raises)); ++i) {
      const Point prices =
          rounded(master_.raised_prices(proposal, cell_tuning::price_raises.at(i)), proposal.price_units);
      const std::optional<Rational> cost = secure(*point, prices, proposal, settings.with_products);
      if (is_near(cost, proposal)) return true;
      if (last && cost && *cost - *last < tolerance_at(proposal.cost)) break;
      last = cost;
    }
    if (last) break;
  }
  return false;
}

std::vector<Mixture> CellBounds::scenarios_of(const CellProposal& proposal, double noise, Spread spread,
                                              bool with_neighbours) {
  const Role nature = opponent(role_);
  std::vector<FloatAtom> atoms =
      worst_case(nature_, master_, frame_, proposal, problems_of(PathProblem::Kind::Cost), noise, spread, control_);
  // Any weight on a point at which the recourse is barely feasible rules out the decisions beyond it.
  if (const std::vector<int> rays = problems_of(PathProblem::Kind::Rays);
      !rays.empty() && proposal.paths[rays[0]].flows[0] > noise) {
    for (const FloatAtom& atom : worst_case(nature_, master_, frame_, proposal, rays, cell_tuning::least_binding_share,
                                            Spread::Dropped, control_))
      atoms.push_back({0, noise, atom.point});
  }
  std::vector<Mixture> scenarios;
  if (nature_.rows.empty() && game_.committed && count(atoms) <= cell_tuning::most_single_scenarios) {
    for (const FloatAtom& atom : atoms) {
      for (Point& point : points_around(game_, nature, frame_, atom.point, with_neighbours, control_))
        scenarios.push_back({{0, 1, std::move(point)}});
    }
  } else if (std::optional<Mixture> mixture = exact_mixture(game_, nature, frame_, atoms, noise, control_)) {
    scenarios.push_back(*std::move(mixture));
  }
  return scenarios;
}

void CellBounds::add_witnesses(const CellProposal& proposal, bool with_neighbours) {
  for (const int p : problems_of(PathProblem::Kind::Robust)) {
    if (!(proposal.paths[p].flows[0] > 0)) continue;
    for (const FloatAtom& atom : worst_case(nature_, master_, frame_, proposal, {p}, cell_tuning::least_binding_share,
                                            Spread::Kept, control_)) {
      for (Point& point : points_around(game_, opponent(role_), frame_, atom.point, with_neighbours, control_))
        findings_.witnesses.push_back({master_.problems()[p].index, std::move(point)});
    }
  }
}

std::vector<Point> CellBounds::responses_at(const Point& point, const std::vector<Mixture>& scenarios) const {
  std::vector<Point> responses;
  int atoms = 0;
  for (const Mixture& mixture : scenarios) atoms += count(mixture);
  if (!game_.recourse || atoms * count((*game_.recourse)[role_].variables) <= cell_tuning::most_copied_variables)
    return responses;
  Symbols symbols = game_.symbols;
  for (const Mixture& mixture : scenarios) {
    for (const ExactAtom& atom : mixture) {
      Substitution at = at_atom(symbols, nature_, atom);
      at.set(game_.parties[role_].variables, point);
      std::optional<Point> response = solve_recourse(game_, opponent(role_), at, control_);
      if (!response) return {};
      responses.push_back(*std::move(response));
    }
  }
  return responses;
}

bool CellBounds::bound_points(const StatedGuarantee& stated, const std::vector<Point>& responses,
                              const CellProposal& proposal) {
  const Role nature = opponent(role_);
  const Program program = reply_program(reply_problem(game_, nature, stated), 0, control_, responses);
  const Point point = rounded(proposal.point, proposal.point_units);
  std::optional<Rational> last;
  for (std::optional<Focus>& focus : focuses_for(program, point)) {
    if (!responses.empty()) (focus ? *focus : focus.emplace(Focus{point})).responses = responses;
    PlainAnswer answer = solve_plainly(program, focus, findings_.options, tuning::gap_share * findings_.options.gap,
                                       std::max(control_.effort(), cell_tuning::least_program_effort), control_);
    if (answer.certificate.empty()) continue;
    StatedGuarantee guarantee = stated;
    guarantee.floor.programs = ProgramFloor{focus, {std::move(answer.certificate)}};
    findings_.offer(nature, std::move(guarantee));
    if (findings_.is_settled() || answer.least >= Rational(-proposal.cost - 2 * tolerance_at(proposal.cost)))
      return true;
    if (last && answer.least && *answer.least - *last < tolerance_at(proposal.cost)) break;
    last = answer.least;
  }
  return false;
}

bool CellBounds::bound_points(const std::vector<Mixture>& scenarios, const CellProposal& proposal) {
  const StatedGuarantee stated{.strategies = scenarios, .witnesses = findings_.witnesses};
  try {
    const std::vector<Point> responses = responses_at(rounded(proposal.point, proposal.point_units), scenarios);
    if (!responses.empty() && bound_points(stated, responses, proposal)) return true;
  } catch (const Inconclusive&) {
    // The responses hold at this point alone, where the recourse's constraints move with it.
  }
  return bound_points(stated, {}, proposal);
}

std::vector<std::pair<double, Spread>> CellBounds::attempts() const {
  // A mean can stand for a whole cell unless an equality needs its spread.
  const bool may_drop_spread = std::ranges::none_of(nature_.rows, [](const Expectation& row) {
    return row.kind == Expectation::Kind::Equal && row.integrand.degree() > 1;
  });
  std::vector<std::pair<double, Spread>> attempts;
  for (const Spread spread : {may_drop_spread ? Spread::Dropped : Spread::Pooled, Spread::Kept}) {
    for (const double noise : cell_tuning::noise_levels) attempts.emplace_back(noise, spread);
  }
  return attempts;
}

void CellBounds::offer_worst_case(const CellProposal& proposal) {
  std::vector<Mixture> first;
  for (int attempt = 0; const auto& [noise, spread] : attempts()) {
    const bool with_neighbours = ++attempt == 2;
    if (attempt <= 2) add_witnesses(proposal, with_neighbours);
    const std::vector<Mixture> scenarios = scenarios_of(proposal, noise, spread, with_neighbours);
    if (scenarios.empty()) continue;
    if (first.empty()) first = scenarios;
    if (bound_points(scenarios, proposal)) break;
  }
  if (game_.committed) findings_.scenarios.insert(findings_.scenarios.end(), first.begin(), first.end());
}

void CellBounds::share_worst_case(const CellProposal& proposal) {
  add_witnesses(proposal, false);
  for (const auto& [noise, spread] : attempts()) {
    const std::vector<Mixture> scenarios = scenarios_of(proposal, noise, spread, false);
    findings_.scenarios.insert(findings_.scenarios.end(), scenarios.begin(), scenarios.end());
    if (!scenarios.empty()) return;
  }
}

}  // namespace motzkin::piecewise
