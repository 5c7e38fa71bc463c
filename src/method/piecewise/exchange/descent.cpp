#include "method/piecewise/exchange/descent.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "method/piecewise/exchange/tuning.hpp"

namespace motzkin::piecewise {
namespace {

/// Many kinks in one variable become one spline.
Tape tape_of(const Program& program, const Control& control) {
  std::vector<Polynomial> outputs{program.cost};
  std::map<Symbol, std::vector<Segment>> splines;
  for (const auto& [variable, sum] : univariate_sums(program.symbols, program.cost)) {
    if (count(sum.terms()) < exchange_tuning::least_spline_terms) continue;
    auto segments = segments_of(program.symbols, sum, variable, program.symbols.ranges()[variable], control);
    if (!segments || segments->size() < 2) continue;
    control.spend(exchange_tuning::spline_term_effort * count(sum.terms()));
    outputs[0].add_multiple(-1, sum);
    splines[variable] = *std::move(segments);
  }
  for (const Condition& condition : program.conditions) outputs.push_back(condition.polynomial);
  Tape tape(program.symbols, outputs);
  for (const auto& [variable, segments] : splines) tape.add_spline(0, variable, segments);
  return tape;
}

void merge_into(std::vector<int>& sum, const std::vector<int>& more) {
  std::vector<int> both;
  std::ranges::set_union(sum, more, std::back_inserter(both));
  sum = std::move(both);
}

}  // namespace

Descent::Descent(const Program& program, const Extent& extent, double reach, std::minstd_rand& random,
                 const Control& control)
    : program_(program),
      extent_(extent),
      random_(random),
      control_(control),
      tape_(tape_of(program, control)),
      position_{tape_, {false}, Vector(tape_.symbols()), Vector(tape_.symbols())},
      influences_(program.variables.size()),
      in_links_(program.variables.size()) {
  for (const Condition& condition : program.conditions) position_.is_equality.push_back(condition.equality);
  for (int v = 0; v < count(program.variables); ++v) {
    lower_.push_back(std::isinf(extent.lower[v]) ? extent.centre[v] - reach * extent.units[v] : extent.lower[v]);
    upper_.push_back(std::isinf(extent.upper[v]) ? extent.centre[v] + reach * extent.units[v] : extent.upper[v]);
  }
  find_influences(program.symbols);
  control_.spend(tape_.effort() * exchange_tuning::exact_term_effort / exchange_tuning::term_effort);
}

void Descent::find_influences(const Symbols& symbols) {
  std::vector<std::vector<int>> sources(tape_.symbols());  // by symbol, the variables that it reaches
  for (int v = 0; v < count(program_.variables); ++v) sources[program_.variables[v]] = {v};
  const auto add_sources = [&](const Monomial& monomial, std::vector<int>& found) {
    for (int i = 0; i < monomial.degree(); ++i) std::ranges::copy(sources[monomial[i]], std::back_inserter(found));
  };
  const auto distinct = [](std::vector<int> found) {
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  };
  for (int f = 0; f < count(tape_.functions()); ++f) {
    std::vector<int> found;
    for (const RealPolynomial& operand : tape_.functions()[f].operands) {
      for (const auto& term : operand.terms()) add_sources(term.first, found);
    }
    sources[tape_.functions()[f].symbol] = distinct(std::move(found));
    for (const int v : sources[tape_.functions()[f].symbol]) influences_[v].functions.push_back(f);
  }
  for (int t = 0; t < count(tape_.outputs()[0].terms()); ++t) {
    std::vector<int> found;
    add_sources(tape_.outputs()[0].terms()[t].first, found);
    for (const int v : distinct(std::move(found))) influences_[v].terms.push_back(t);
  }
  for (int c = 0; c < count(program_.conditions); ++c) {
    const Polynomial& polynomial = program_.conditions[c].polynomial;
    std::vector<int> found;
    for (const auto& term : polynomial.terms()) add_sources(term.first, found);
    Link& link = links_.emplace_back(
        Link{c + 1, polynomial.degree() == 1 && symbols.is_smooth(polynomial), distinct(std::move(found))});
    for (const int v : link.variables) {
      link.slopes.push_back(link.is_linear ? to_double(polynomial.coefficient({program_.variables[v]})) : 1);
      link.is_linear ? void(in_links_[v].emplace_back(c, link.slopes.back()))
                     : influences_[v].conditions.push_back(c + 1);
    }
  }
}

void Descent::start_at(const Vector& point) {
  put(point, program_.variables, position_.values);
  tape_.update(position_.values);
}

Vector Descent::point() const {
  Vector point;
  for (const Symbol variable : program_.variables) point.push_back(position_.values[variable]);
  return point;
}

Line::Span Descent::span_of(const Move& move) const {
  Line::Span span{-HUGE_VAL, HUGE_VAL, HUGE_VAL};
  // Keeps slack + step * slope from falling below 0.
  const auto keep = [&](double slack, double slope) {
    slope > 0 ? span.back = std::max(span.back, -std::max(slack, 0.0) / slope)
              : span.forth = std::min(span.forth, -std::max(slack, 0.0) / slope);
  };
  std::map<int, std::pair<double, double>> changes;  // of the linear conditions, with their magnitudes
  for (const auto& [v, slope] : move) {
    const double value = position_.values[program_.variables[v]];
    keep(value - lower_[v], slope);
    keep(upper_[v] - value, -slope);
    span.unit = std::min(span.unit, extent_.units[v] / std::abs(slope));
    span.is_whole = span.is_whole || program_.symbols[program_.variables[v]].integer;
    for (const auto& [c, own] : in_links_[v])
      changes[c] = {changes[c].first + slope * own, changes[c].second + std::abs(slope * own)};
  }
  for (const auto& [c, change] : changes) {
    if (std::abs(change.first) <= exchange_tuning::tight_slack * change.second) continue;
    if (program_.conditions[c].equality) return {};
    keep(tape_.outputs()[c + 1](position_.values), change.first);
  }
  if (span.is_whole) {
    span.back = std::ceil(span.back - exchange_tuning::whole_zero);
    span.forth = std::floor(span.forth + exchange_tuning::whole_zero);
  }
  return span;
}

bool Descent::take(const Move& move, Manner manner) {
  const Line::Span span = span_of(move);
  position_.work += exchange_tuning::line_effort;
  if (span.forth - span.back <= exchange_tuning::sidestep * span.unit) return false;
  Line::Direction direction;
  Influence merged;
  for (const auto& [v, slope] : move) {
    direction.emplace_back(program_.variables[v], slope);
    if (move.size() == 1) break;
    merge_into(merged.functions, influences_[v].functions);
    merge_into(merged.terms, influences_[v].terms);
    merge_into(merged.conditions, influences_[v].conditions);
  }
  Line line(position_, std::move(direction), move.size() == 1 ? influences_[move[0].first] : merged, span);
  if (manner == Manner::Random) {
    const double share = std::uniform_real_distribution<double>(-0.25, 1.25)(random_);
    line.jump(std::clamp(span.back + share * (span.forth - span.back), span.back, span.forth));
    return line.has_moved();
  }
  if (manner == Manner::Leap) line.survey();
  if (manner == Manner::Descend || !span.is_whole || span.forth - span.back > 2 * exchange_tuning::grid) line.descend();
  return line.has_moved();
}

/// Each keeps a linear condition as it is. Under any other, the second variable goes either way.
std::vector<Descent::Move> Descent::pairs() {
  std::vector<Move> moves;
  const auto is_whole = [&](int v) { return program_.symbols[program_.variables[v]].integer; };
  const auto has_given = [&](int v) {
    const double value = position_.values[program_.variables[v]];
    return value != lower_[v] && value != 0;
  };
  for (const Link& link : links_) {
    const RealPolynomial& condition = tape_.outputs()[link.output];
    const int size = count(link.variables);
    if (condition(position_.values) > exchange_tuning::tight_slack * magnitude(condition, position_.values) &&
        std::ranges::none_of(link.variables, is_whole))
      continue;
    const auto add = [&](int i, int j) {
      if (i == j || (j < i && has_given(link.variables[j]))) return;
      if (!is_whole(link.variables[i])) std::swap(i, j);
      const double ratio = -link.slopes[i] / link.slopes[j];
      const double slope =
          is_whole(link.variables[j]) ? std::copysign(std::max(1.0, std::round(std::abs(ratio))), ratio) : ratio;
      moves.push_back({{link.variables[i], 1}, {link.variables[j], slope}});
      if (!link.is_linear) moves.push_back({{link.variables[i], 1}, {link.variables[j], 1}});
    };
    std::vector<int> givers = all_indices(size);
    std::erase_if(givers, [&](int i) { return !has_given(link.variables[i]); });
    const bool takes_all = count(givers) * size <= exchange_tuning::most_pairs;
    for (int k = 0; k < std::min(count(givers) * size, exchange_tuning::most_pairs); ++k) {
      const int pair = takes_all ? k : static_cast<int>(random_() % (givers.size() * size));
      add(givers[pair / size], pair % size);
    }
  }
  std::shuffle(moves.begin(), moves.end(), random_);
  moves.resize(std::min(count(moves), 2 * exchange_tuning::most_pairs));
  return moves;
}

void Descent::kick() {
  const int size = count(program_.variables);
  const int kicks = 1 + static_cast<int>(random_() % std::max(size, 1));
  for (int k = 0; k < kicks && size > 0; ++k) {
    if (take({{static_cast<int>(random_() % size), 1}}, Manner::Random)) continue;
    if (const std::vector<Move> moves = pairs(); !moves.empty()) take(moves[0], Manner::Random);
  }
}

bool Descent::descend(bool leaps) {
  const Manner manner = leaps ? Manner::Leap : Manner::Descend;
  const int size = count(program_.variables);
  int sweep = 0;
  for (; sweep < exchange_tuning::most_sweeps; ++sweep) {
    control_.check();
    const Vector before = point();
    const int first = static_cast<int>(random_() % std::max(size, 1));
    bool has_moved = false;
    for (int k = 0; k < size; ++k) has_moved = take({{(first + k) % size, 1}}, manner) || has_moved;
    for (const Move& move : pairs()) has_moved = take(move, manner) || has_moved;
    if (!has_moved) break;
    Move pattern;
    for (int v = 0; v < size && sweep > 0; ++v) {
      const double change = position_.values[program_.variables[v]] - before[v];
      if (change != 0 && !program_.symbols[program_.variables[v]].integer) pattern.emplace_back(v, change);
    }
    if (pattern.size() > 1) take(pattern, Manner::Descend);
  }
  control_.spend(std::exchange(position_.work, 0));
  return sweep > 0;
}

}  // namespace motzkin::piecewise
