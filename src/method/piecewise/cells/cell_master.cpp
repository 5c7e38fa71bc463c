#include "method/piecewise/cells/cell_master.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/cells/paths.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::piecewise {
namespace {

/// A cell with a cone takes a conic program to price, so that to leave it out of the master saves little.
double entries_of(const Diagram& diagram) {
  double entries = count(diagram.arcs);
  for (const Cell& cell : diagram.cells) {
    const Block& block = diagram.blocks[cell.block];
    entries += count(cell.cost) + count(block.cost) + count(block.variables) + count(block.conditions);
  }
  const auto is_coupled = [](const FormTerm& term) { return term.first > 0 && term.first != term.second; };
  const auto is_hard_to_price = [&](const Block& block) {
    return (!block.cones.empty() || !block.conditions.empty()) && !block.cost.empty() &&
           std::ranges::none_of(block.cost, is_coupled);
  };
  return std::ranges::any_of(diagram.blocks, is_hard_to_price) ? entries * cell_tuning::share_of_hard_entries : entries;
}

/// The terms of the highest degree in the player's variables must be squares, kinks, or variables with one end.
int growth_of(const Symbols& symbols, const Party& party, const Expectation& row) {
  const int degree = row.integrand.degree();
  std::optional<int> common;
  for (const auto& [monomial, coefficient] : row.integrand.terms()) {
    if (monomial.degree() < degree || monomial.is_one() ||
        std::ranges::binary_search(party.sample_symbols, monomial.last()))
      continue;
    const Interval range = enclose(monomial, symbols.ranges());
    if (range.is_bounded() && degree == 1) continue;
    const bool is_square = degree == 2 && monomial[0] == monomial[1];
    if (!is_square && !range.lower && !range.upper) return 0;
    const int sign = (is_square || range.lower ? -1 : 1) * sgn(coefficient);
    if ((degree == 2 && !is_square && symbols[monomial[0]].is_variable()) || common.value_or(sign) != sign) return 0;
    common = sign;
  }
  return common < 0 && row.kind != Expectation::Kind::Equal ? 0 : common.value_or(0);
}

bool are_equal(const Quadratic& first, const Quadratic& second) {
  const auto key = [](const sdp::Entry& entry) { return std::tuple(entry.row, entry.column, entry.value); };
  return std::ranges::equal(first, second, {}, key, key);
}

/// Both are merged.
bool are_equal(const Affine& first, const Affine& second) {
  const auto is_near = [](double a, double b) { return std::abs(a - b) <= cell_tuning::cancellation * std::abs(a); };
  return is_near(first.constant, second.constant) &&
         std::ranges::equal(first.terms, second.terms, [&](const sdp::Term& a, const sdp::Term& b) {
           return a.variable == b.variable && is_near(a.coefficient, b.coefficient);
         });
}

}  // namespace

/// Where one path problem stands in the program.
struct CellMaster::Rows {
  Affine least;
  std::vector<int> of_arcs;  ///< absent, or the only one out of its node, or the number of its row
  Vector shares;             ///< of each arc in the flow of that row
  std::map<int, CellDual> cells;
  int bound = -1;  ///< the row that keeps the least path from being negative

  static constexpr int absent = -2;
  static constexpr int only = -1;
};

CellMaster::CellMaster(const StatedGame& game, Role role, std::vector<PathProblem> problems, const Frame& frame,
                       const Options& options, const Control& control)
    : game_(game),
      player_(game.parties[role]),
      nature_(game.parties[opponent(role)]),
      problems_(std::move(problems)),
      frame_(frame),
      options_(options),
      control_(control),
      random_(options.seed),
      paths_per_round_(
          std::max(cell_tuning::fewest_paths_per_sample, cell_tuning::paths_per_round / nature_.measures())) {
  double entries = 0;
  for (const PathProblem& problem : problems_) entries += entries_of(*problem.diagram);
  is_complete_ = entries <= std::max(cell_tuning::most_eager_entries,
                                     cell_tuning::most_eager_entries_per_sample * count(problems_));
  if (!is_complete_) box_ = cell_tuning::first_box;
  for (const PathProblem& problem : problems_) {
    const std::size_t size = problem.diagram->arcs.size();
    control.require_memory(16.0 * static_cast<double>(size) * count(problems_), "the paths of the diagrams");
    arcs_.push_back({std::vector<bool>(size, is_complete_), std::vector<int>(is_complete_ ? 0 : size)});
    if (!is_complete_) start_paths(*problem.diagram, arcs_.back());
  }
  for (const Expectation& row : nature_.rows) growth_.push_back(growth_of(game.symbols, nature_, row));
}

void CellMaster::start_paths(const Diagram& diagram, Arcs& arcs) {
  for (int path = 0; path < paths_per_round_; ++path) {
    for (int node = 0; node + 1 < diagram.nodes;) {
      const std::span<const Arc> exits = exits_of(diagram, node);
      const Arc* arc = &exits[random_() % exits.size()];
      arcs.is_active[arc - diagram.arcs.data()] = true;
      node = arc->to;
    }
  }
}

std::vector<int> CellMaster::add_prices(ConicProgram& program, Affine& objective) const {
  using enum Expectation::Kind;
  std::vector<int> prices;
  std::vector<int> shifts;
  sdp::Block spread;
  for (int column = 0; const Expectation& row : nature_.rows) {
    const int price = prices.emplace_back(program.add_variable(true));
    if (row.kind == AtLeast) program.add_row(term(price));
    if (row.kind == Shift) shifts.push_back(price);
    if (row.kind != Spread) continue;
    const Moments& moments = nature_.moments.value();
    const double deviations = frame_.spread(nature_.variables[spread.size]) * frame_.spread(nature_.variables[column]);
    spread.entries.push_back({price, spread.size, column, column == spread.size ? deviations : deviations / 2});
    column = column == spread.size ? 0 : column + 1;
    if (column == 0 && ++spread.size == count(moments.mean)) program.add_block(spread);
  }
  if (shifts.empty()) return prices;
  const Moments& moments = nature_.moments.value();
  Matrix covariance(count(shifts), count(shifts));
  for (int i = 0; i < count(shifts); ++i) {
    for (int j = 0; j < count(shifts); ++j)
      covariance(i, j) = Rational(moments.mean_within.value() * moments.covariance[i][j]).get_d();
  }
  std::vector<Affine> cone{term(program.add_variable())};
  objective.add_multiple(-1, cone[0]);
  for (const Vector& factor : pivoted_cholesky(std::move(covariance), 0).rows) {
    cone.emplace_back();
    for (int i = 0; i < count(shifts); ++i) cone.back().add_multiple(factor[i], term(shifts[i]));
    cone.back().merge();
  }
  program.add_cone(cone);
  return prices;
}

std::vector<Affine> CellMaster::add_player(const Settings& settings, ConicProgram& program) const {
  std::vector<Affine> point;
  Parameters parameters(game_.symbols, &program);
  for (int v = 0; v < count(player_.variables); ++v) {
    const std::optional<Rational>& fixed = settings.fixed[v];
    const Interval range = fixed ? exactly(*fixed) : game_.symbols.ranges()[player_.variables[v]];
    point.push_back(range.is_point() ? Affine{.constant = range.lower.value().get_d()}
                                     : term(program.add_variable(true)));
    parameters.set(player_.variables[v], point[v]);
    if (range.is_point()) continue;
    if (range.lower) program.add_row({point[v].terms, -range.lower->get_d()});
    if (range.upper) program.add_row({term(point[v].terms[0].variable, -1).terms, range.upper->get_d()});
  }
  for (const Condition& condition : player_.conditions) {
    Affine row =
        parameters(condition.polynomial, condition.equality ? Parameters::Side::Exact : Parameters::Side::Below);
    if (!row.terms.empty()) program.add_row(std::move(row), condition.equality);
  }
  return point;
}

void CellMaster::set_sample(const PathProblem& problem, Parameters& parameters) const {
  for (int v = 0; v < count(nature_.sample_symbols); ++v)
    parameters.set(nature_.sample_symbols[v], nature_.samples[problem.measure()][v].get_d());
}

CellMaster::Rows CellMaster::add_paths(int p, bool with_products, Parameters& parameters, ConicProgram& program) const {
  const Diagram& diagram = *problems_[p].diagram;
  set_sample(problems_[p], parameters);
  const FloatCells cells(diagram, frame_, problems_[p].measure(), parameters);
  std::vector<bool> is_used = arcs_[p].is_active;
  std::map<int, FloatCell> forms;
  for (int a = 0; a < count(is_used); ++a) {
    const int cell = diagram.arcs[a].cell;
    if (is_used[a] && cell >= 0)
      is_used[a] = !(forms.contains(cell) ? forms.at(cell) : forms[cell] = cells(cell)).is_empty();
  }
  keep_whole_paths(diagram, is_used);
  std::map<int, int> entries;
  for (int a = 0; a < count(is_used); ++a) entries[diagram.arcs[a].to] += is_used[a] ? 1 : 0;
  Rows rows{.of_arcs = std::vector<int>(is_used.size(), Rows::absent), .shares = Vector(is_used.size(), 1)};
  std::map<int, Affine> potentials;
  for (int node = diagram.nodes - 2; node >= 0; --node) {
    control_.check();
    std::vector<std::pair<Affine, std::vector<int>>> lengths;  // each with the arcs that have it
    for (const Arc& arc : exits_of(diagram, node)) {
      const auto a = static_cast<int>(&arc - diagram.arcs.data());
      if (!is_used[a]) continue;
      Affine length = entries[arc.to] == 1 ? std::move(potentials[arc.to]) : potentials[arc.to];
      length.add_multiple(1, parameters(diagram.lengths[arc.length], Parameters::Side::Below));
      if (arc.cell >= 0)
        length.add_multiple(
            1, rows.cells.try_emplace(arc.cell, forms.at(arc.cell), with_products, program).first->second.value());
      length.merge();
      // The two sides of a sample are equally long, where the support has no end.
      if (lengths.empty() || !are_equal(lengths.back().first, length))
        lengths.emplace_back(std::move(length), std::vector<int>());
      lengths.back().second.push_back(a);
    }
    // A node on a plain chain needs no variable.
    const bool is_plain = lengths.size() == 1 && (entries[node] <= 2 || lengths[0].first.terms.size() <= 1);
    if (!lengths.empty()) potentials[node] = is_plain ? std::move(lengths[0].first) : term(program.add_variable());
    for (auto& [length, arcs] : lengths) {
      if (!is_plain) length.add_multiple(-1, potentials[node]);
      const int row = is_plain ? Rows::only : program.add_row(std::move(length));
      for (const int a : arcs) std::tie(rows.of_arcs[a], rows.shares[a]) = std::pair(row, 1.0 / count(arcs));
    }
  }
  rows.least = std::move(potentials[0]);
  rows.least.add_multiple(1, cells.constant());
  return rows;
}

std::optional<CellProposal> CellMaster::solve(const Settings& settings) {
  ConicProgram program;
  program.set_in_cost_units(false);
  const std::vector<Affine> point = add_player(settings, program);
  Affine of_prices;
  const std::vector<int> prices = add_prices(program, of_prices);
  // The sum over the measures keeps their flows near 1, which their mean would not.
  Affine objective;
  objective.add_multiple(nature_.measures(), of_prices);
  std::map<const Diagram*, Parameters> parameters;
  std::vector<Rows> rows;
  for (int p = 0; p < count(problems_); ++p) {
    const Diagram& diagram = *problems_[p].diagram;
    const auto [own, is_new] = parameters.try_emplace(&diagram, diagram.symbols, &program);
    for (int v = 0; v < count(point) && is_new; ++v) own->second.set(player_.variables[v], point[v]);
    for (int r = 0; r < count(diagram.prices) && is_new; ++r) own->second.set(diagram.prices[r], term(prices[r]));
    program.set_in_cost_units(problems_[p].kind == PathProblem::Kind::Cost);
    rows.push_back(add_paths(p, settings.with_products, own->second, program));
    if (problems_[p].kind == PathProblem::Kind::Cost) {
      objective.add_multiple(1, rows[p].least);
    } else {
      program.tighten(rows[p].bound = program.add_row(rows[p].least), settings.margin);
    }
  }
  const ConicProgram::Solution solution =
      program.solve(std::move(objective), settings.cost_unit, box_, options_.threads, control_);
  if (!(solution.error < cell_tuning::useless_error)) return std::nullopt;

  CellProposal proposal{
      .cost = solution.objective / nature_.measures(), .unit = solution.unit, .touches_box = solution.touches_box};
  for (const Affine& entry : point) {
    proposal.point.push_back(entry.evaluate(solution.variables));
    proposal.point_units.push_back(entry.terms.empty() ? 1 : solution.units[entry.terms[0].variable]);
  }
  for (const int price : prices) {
    proposal.prices.push_back(solution.variables[price]);
    proposal.price_units.push_back(solution.units[price]);
  }
  for (int p = 0; p < count(problems_); ++p) {
    const Diagram& diagram = *problems_[p].diagram;
    PathSolution& path = proposal.paths.emplace_back(
        PathSolution{rows[p].least.evaluate(solution.variables), Vector(diagram.arcs.size())});
    Vector inflows(diagram.nodes);
    inflows[0] = rows[p].bound < 0 ? 1 : solution.duals[rows[p].bound](0, 0);
    std::map<int, double> masses;
    for (int a = 0; a < count(diagram.arcs); ++a) {
      const int row = rows[p].of_arcs[a];
      if (row == Rows::absent) continue;
      const Arc& arc = diagram.arcs[a];
      inflows[arc.to] += path.flows[a] =
          rows[p].shares[a] * (row == Rows::only ? inflows[arc.from] : solution.duals[row](0, 0));
      masses[arc.cell] += path.flows[a];
    }
    for (const auto& [cell, dual] : rows[p].cells) {
      path.moments[cell] = dual.moments(solution, masses[cell]);
      path.multipliers[cell] = dual.multipliers(solution);
    }
  }
  return proposal;
}

Vector CellMaster::raised_prices(const CellProposal& proposal, double share) const {
  Vector prices = proposal.prices;
  for (int r = 0; r < count(prices); ++r) {
    if (nature_.rows[r].kind == Expectation::Kind::AtLeast) prices[r] = std::max(prices[r], 0.0);
    const Diagram& diagram = *problems_[0].diagram;
    const bool is_left_out = !std::ranges::binary_search(diagram.parameters, diagram.prices[r]);
    prices[r] = is_left_out ? 0 : prices[r] + share * growth_[r] * proposal.price_units[r];
  }
  return prices;
}

Parameters CellMaster::parameters_at(const PathProblem& problem, const Vector& point, const Vector& prices) const {
  Parameters parameters(problem.diagram->symbols, nullptr);
  for (int v = 0; v < count(point); ++v) parameters.set(player_.variables[v], point[v]);
  for (int r = 0; r < count(problem.diagram->prices); ++r) parameters.set(problem.diagram->prices[r], prices[r]);
  set_sample(problem, parameters);
  return parameters;
}

Vector CellMaster::lengths_at(int p, const CellProposal& proposal, bool with_products, PathSolution& path) {
  const Diagram& diagram = *problems_[p].diagram;
  Parameters parameters =
      parameters_at(problems_[p], proposal.point, raised_prices(proposal, cell_tuning::search_raise));
  const FloatCells cells(diagram, frame_, problems_[p].measure(), parameters);
  std::vector<std::optional<double>> lengths(diagram.lengths.size());
  std::vector<std::optional<double>> minima(diagram.cells.size());
  const auto minimum_at = [&](int index) {
    control_.check();
    const FloatCell cell = cells(index);
    std::optional<CellMinimum> minimum = direct_minimum(cell, control_);
    if (minimum) return minimum->least;
    const auto [known, is_new] = arcs_[p].minima.try_emplace(index);
    if (is_new || !are_equal(known->second.first, cell.cost))
      known->second = {cell.cost, minimum_of(cell, with_products, control_)};
    path.multipliers.try_emplace(index, known->second.second.multipliers);
    return known->second.second.least;
  };
  Vector of_arcs;
  for (const Arc& arc : diagram.arcs) {
    if (!lengths[arc.length]) lengths[arc.length] = parameters(diagram.lengths[arc.length]).constant;
    if (arc.cell >= 0 && !minima[arc.cell])
      minima[arc.cell] = std::max(minimum_at(arc.cell), -cell_tuning::endless_cost);
    of_arcs.push_back(lengths[arc.length].value() + (arc.cell < 0 ? 0 : minima[arc.cell].value()));
  }
  of_arcs.at(0) += cells.constant().constant;
  return of_arcs;
}

/// An arc is dropped only once, so that the rounds end.
void CellMaster::drop_idle(Arcs& arcs, const PathSolution& path) const {
  for (int a = 0; a < count(path.flows); ++a) {
    int& idle = arcs.idle_rounds[a];
    if (!arcs.is_active[a] || idle >= cell_tuning::idle_rounds) continue;
    idle = path.flows[a] < cell_tuning::idle_flow ? idle + 1 : 0;
    arcs.is_active[a] = idle < cell_tuning::idle_rounds;
  }
}

bool CellMaster::extend(CellProposal& proposal, const Settings& settings, double tolerance) {
  if (is_complete_) return false;
  double shortfall = 0;
  bool has_grown = false;
  for (int p = 0; p < count(problems_); ++p) {
    PathSolution& path = proposal.paths[p];
    std::vector<bool>& is_active = arcs_[p].is_active;
    keep_whole_paths(*problems_[p].diagram, is_active);
    const ShortestPaths paths(*problems_[p].diagram, lengths_at(p, proposal, settings.with_products, path));
    const bool is_cost = problems_[p].kind == PathProblem::Kind::Cost;
    const double level = is_cost ? path.least - tolerance / 2 : 0;
    std::vector<int> short_arcs;
    for (int a = 0; a < count(is_active); ++a) {
      if (!is_active[a] && paths.through(a) < level) short_arcs.push_back(a);
    }
    if (short_arcs.empty()) continue;
    has_grown = true;
    shortfall += is_cost ? (path.least - paths.least()) / nature_.measures() : HUGE_VAL;
    if (is_cost) drop_idle(arcs_[p], path);
    std::ranges::stable_sort(short_arcs, {}, [&](int a) { return paths.through(a); });
    for (int added = 0; const int arc : short_arcs) {
      if (is_active[arc] || ++added > paths_per_round_) continue;
      for (const int a : paths.path_through(arc)) is_active[a] = true;
    }
  }
  if (has_grown && shortfall > tolerance) return true;
  if (!proposal.touches_box || box_ >= cell_tuning::widest_box) return false;
  box_ *= cell_tuning::box_growth;
  return true;
}

}  // namespace motzkin::piecewise
