#include "solve/piecewise/oracles/dissector.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "method/piecewise/exchange/tape.hpp"
#include "model/piecewise/parts/spline.hpp"
#include "model/piecewise/pressure.hpp"
#include "solve/piecewise/plain_solve.hpp"

namespace motzkin::piecewise {
namespace {

/// Whether the plain program is a mixed-integer linear one.
bool is_linear_and_bounded(const Program& program) {
  const Symbols& symbols = program.symbols;
  Box ranges = symbols.ranges();
  add_implied_ends(program.conditions, ranges);
  return is_piecewise_linear(program) && std::ranges::all_of(all_indices(symbols.size()), [&](Symbol symbol) {
           return !symbols[symbol].is_variable() || ranges[symbol].is_bounded();
         });
}

/// Without its kinks that are pushed up, such a program is one for the general engines at their best. In whole
/// variables any kink is in their way, since it brings a real one.
std::optional<Dissection> cases_to_take(const Program& program) {
  const Symbols& symbols = program.symbols;
  const std::vector<Pressure> pressures = pressures_of(symbols, program.cost, program.conditions);
  std::vector<double> cases(symbols.size(), 1);
  const auto cases_in = [&](const std::vector<Symbol>& held) {
    double product = 1;
    for (const Symbol symbol : held) product *= cases[symbol];
    return product;
  };
  std::optional<Dissection> last;
  double product = 1;  // nested kinks have fewer cases than this, and shared ones fewer than the other count
  for (Symbol symbol = 0; symbol < symbols.size(); ++symbol) {
    const bool is_pushed = symbols[symbol].kind == Meaning::Kind::Max && pressures[symbol].up;
    cases[symbol] = is_pushed ? 0 : 1;
    for (const Polynomial& operand : symbols[symbol].operands)
      is_pushed ? cases[symbol] += cases_in(operand.symbols()) : cases[symbol] *= cases_in(operand.symbols());
    if (!is_pushed) continue;
    product *= count(symbols[symbol].operands);
    last = {Dissection::Kind::Cases, symbol, pressures[symbol].down || !pressures[symbol].is_linear};
  }
  if (!last) return last;
  double nested = cases_in(program.cost.symbols());
  for (const Condition& condition : program.conditions) nested *= cases_in(condition.polynomial.symbols());
  const double most = is_linear_and_bounded(program) ? exchange_tuning::most_linear_cases : exchange_tuning::most_cases;
  return std::min(product, nested) <= most ? last : std::nullopt;
}

std::vector<Symbol> convex_norms(const Program& program) {
  const std::vector<Pressure> pressures = pressures_of(program.symbols, program.cost, program.conditions);
  std::vector<Symbol> norms = all_indices(program.symbols.size());
  std::erase_if(norms, [&](Symbol symbol) {
    return program.symbols[symbol].kind != Meaning::Kind::Norm || pressures[symbol].up ||
           program.symbols.variables_in(Polynomial::symbol(symbol)).empty();
  });
  return norms;
}

/// Adds the tangent at a point for each norm that the old ones fall short of there. Returns whether there was any.
bool add_tangents(const Tape& tape, const Vector& values, const std::vector<Symbol>& norms, double shortfall,
                  std::vector<NormTangent>& tangents) {
  constexpr int bits = 22;  // an error counts only squared
  const int known = count(tangents);
  for (const Tape::Function& norm : tape.functions()) {
    const double length = values[norm.symbol];
    if (!std::ranges::binary_search(norms, norm.symbol) || length == 0) continue;
    NormTangent tangent{norm.symbol};
    bool is_new = false;
    for (const RealPolynomial& operand : norm.operands) {
      const double entry = operand(values) / length;
      const auto is_close = [&](const NormTangent& old) {
        return old.norm == norm.symbol &&
               std::pow(to_double(old.direction[tangent.direction.size()]) - entry, 2) * count(norm.operands) <=
                   shortfall;
      };
      const bool is_known = std::ranges::any_of(tangents, is_close);
      tangent.direction.emplace_back(is_known ? 0 : std::ldexp(std::trunc(std::ldexp(entry, bits) - entry / 2), -bits));
      is_new = is_new || tangent.direction.back() != 0;
    }
    if (is_new) tangents.push_back(std::move(tangent));
  }
  return count(tangents) > known;
}

Program in_box(Program program, double radius) {
  for (const Symbol variable : program.variables) {
    const auto& [lower, upper] = program.symbols.ranges()[variable];
    const Polynomial offset = Polynomial::symbol(variable) - Polynomial(lower.value_or(upper.value_or(0)));
    if (!lower) program.conditions.push_back({Polynomial(Rational(radius)) + offset});
    if (!upper) program.conditions.push_back({Polynomial(Rational(radius)) - offset});
  }
  return program;
}

/// Takes over all but the bound and the points.
void absorb(Dissected& part, Dissected& whole) {
  whole.proof.parts.push_back(std::move(part.proof));
  whole.is_final = whole.is_final && part.is_final;
  whole.is_boxed = whole.is_boxed || part.is_boxed;
  whole.seems_endless = whole.seems_endless || part.seems_endless;
  whole.nodes += part.nodes;
  if (whole.message.empty()) whole.message = std::move(part.message);
}

}  // namespace

bool is_piecewise_linear(const Program& program) {
  std::vector<Symbol> roots = program.cost.symbols();
  for (const Condition& condition : program.conditions)
    std::ranges::copy(condition.polynomial.symbols(), std::back_inserter(roots));
  const auto is_linear = [](const Polynomial& polynomial) { return polynomial.degree() < 2; };
  return is_linear(program.cost) && std::ranges::all_of(program.conditions, is_linear, &Condition::polynomial) &&
         std::ranges::all_of(program.symbols.reached_from(std::move(roots)), [&](Symbol symbol) {
           const Meaning& meaning = program.symbols[symbol];
           return meaning.is_variable() ||
                  (meaning.kind == Meaning::Kind::Max && std::ranges::all_of(meaning.operands, is_linear));
         });
}

Dissected Dissector::solve(const Program& program, Accuracy accuracy, double most_effort) {
  end_of_effort_ = control_.effort() + most_effort;
  return dissect(tidied(program, control_), accuracy, 0);
}

bool Dissector::widen() {
  if (radius_ >= exchange_tuning::last_radius) return false;
  radius_ *= exchange_tuning::radius_growth;
  return true;
}

Dissected Dissector::dissect(const Program& program, Accuracy accuracy, int depth) {
  constexpr double effort_per_symbol = 1e-5;
  control_.check();
  control_.spend(effort_per_symbol * (1 + program.symbols.size()));
  const bool is_one_piece = program.symbols.size() == 1 && program.conditions.empty();
  if (is_one_piece || evident_in(program).is_all || depth >= exchange_tuning::deepest_dissection)
    return leaf(program, accuracy);
  Dissected whole;
  const bool has_kinks = !program.symbols.is_smooth(program.cost);
  if (const std::vector<Subprogram> blocks = blocks_of(program, control_); blocks.size() > 1) {
    whole = sum_of_blocks(program, blocks, accuracy, depth);
  } else if (const auto segments = has_kinks ? on_segments(program, control_) : std::nullopt) {
    whole = least_of({Dissection::Kind::Segments}, *segments, accuracy, depth);
  } else if (const std::optional<Dissection> cases = cases_to_take(program)) {
    std::vector<Program> parts;
    parts.reserve(program.symbols[cases->kink].operands.size());
    for (int piece = 0; piece < count(program.symbols[cases->kink].operands); ++piece)
      parts.push_back(case_of(program, cases->kink, piece, cases->is_fenced, control_));
    whole = least_of(*cases, parts, accuracy, depth);
  } else if (const std::optional<Program> increments = has_kinks ? in_increments(program, control_) : std::nullopt) {
    whole = least_of({Dissection::Kind::Increments}, {tidied(*increments, control_)}, accuracy, depth);
  } else if (const std::vector<Symbol> norms = convex_norms(program); !norms.empty()) {
    whole = by_tangents(program, norms, accuracy, depth);
  } else {
    return leaf(program, accuracy);
  }
  if (std::ranges::all_of(whole.proof.parts, &Dissection::is_evident)) whole.proof.parts.clear();
  return whole;
}

/// The k-th point of the whole takes the k-th of each block that has so many, and else its first.
Dissected Dissector::sum_of_blocks(const Program& program, const std::vector<Subprogram>& blocks, Accuracy accuracy,
                                   int depth) {
  accuracy.absolute /= count(blocks);
  Dissected whole{{Dissection::Kind::Blocks}, {.cost = Rational(0)}, {{0, Point(program.variables.size())}}};
  for (const Subprogram& block : blocks) {
    Dissected part = whole.least.infeasible ? Dissected() : dissect(block.program, accuracy, depth + 1);
    absorb(part, whole);
    whole.least.infeasible = whole.least.infeasible || part.least.infeasible;
    whole.least.cost = whole.least.cost && part.least.cost
                           ? std::optional<Rational>(*whole.least.cost + *part.least.cost)
                           : std::nullopt;
    if (part.candidates.empty()) whole.candidates.clear();
    while (!whole.candidates.empty() && whole.candidates.size() < part.candidates.size())
      whole.candidates.push_back(whole.candidates[0]);
    for (int k = 0; k < count(whole.candidates); ++k) {
      const Dissected::Candidate& own = part.candidates[k < count(part.candidates) ? k : 0];
      whole.candidates[k].cost += own.cost;
      for (int v = 0; v < count(block.places); ++v) whole.candidates[k].point[block.places[v]] = own.point[v];
    }
  }
  return whole;
}

Dissected Dissector::least_of(Dissection proof, const std::vector<Program>& parts, Accuracy accuracy, int depth) {
  Dissected whole{std::move(proof), {.infeasible = true}};
  for (const Program& program : parts) {
    const Evident evident = program.symbols.size() > 1 ? evident_in(program) : Evident();
    const bool cannot_gain = !evident.is_all && evident.least && !whole.candidates.empty() &&
                             to_double(*evident.least) >= whole.candidates[0].cost;
    Dissected part = cannot_gain ? Dissected{.least = {.cost = evident.least}} : dissect(program, accuracy, depth + 1);
    absorb(part, whole);
    whole.least = std::min(whole.least, part.least);
    for (Dissected::Candidate& candidate : part.candidates) {
      const auto place = std::ranges::upper_bound(whole.candidates, candidate.cost, {}, &Dissected::Candidate::cost);
      if (place == whole.candidates.begin() || std::prev(place)->point != candidate.point)
        whole.candidates.insert(place, std::move(candidate));
    }
    whole.candidates.resize(std::min(count(whole.candidates), exchange_tuning::most_points));
  }
  return whole;
}

/// Outer approximation. To place the tangents it needs every variable's value, and not only those of the player.
Dissected Dissector::by_tangents(const Program& program, const std::vector<Symbol>& norms, Accuracy accuracy,
                                 int depth) {
  const Symbols& symbols = program.symbols;
  Program open = program;
  for (Symbol symbol = 0; symbol < symbols.size(); ++symbol) {
    if (symbols[symbol].is_variable() && std::ranges::find(program.variables, symbol) == program.variables.end())
      open.variables.push_back(symbol);
  }
  std::vector<Polynomial> outputs{program.cost};
  Dissection proof{Dissection::Kind::Tangents};
  for (const Symbol norm : norms) {
    outputs.push_back(Polynomial::symbol(norm));
    const int size = count(symbols[norm].operands);
    for (int k = 0; k < 2 * size; ++k)
      proof.tangents.emplace_back(NormTangent{norm, Point(size)}).direction[k / 2] = 1 - 2 * (k % 2);
  }
  const Tape tape(symbols, outputs);
  const double share = std::max(accuracy.relative, accuracy.absolute / std::max(1.0, accuracy.size));
  const double shortfall = std::max(exchange_tuning::tangent_share * share, exchange_tuning::least_shortfall);
  std::vector<Dissected::Candidate> last;
  for (bool has_added = true; has_added && control_.effort() < end_of_effort_;) {
    Dissected part = dissect(tidied(above_tangents(open, proof.tangents), control_), accuracy, depth + 1);
    if (part.candidates.empty()) break;
    last = part.candidates;
    Vector values(symbols.size());
    put(in_doubles(last[0].point), open.variables, values);
    tape.update(values);
    has_added = add_tangents(tape, values, norms, shortfall, proof.tangents);
    if (has_added || open.variables != program.variables) continue;
    proof.parts.push_back(std::exchange(part.proof, {}));
    part.proof = std::move(proof);
    return part;
  }
  const bool is_cut_short = control_.effort() >= end_of_effort_;
  if (is_cut_short) end_of_effort_ = control_.effort() + exchange_tuning::least_patience;
  const Program relaxed = tidied(above_tangents(program, proof.tangents), control_);
  Dissected whole = least_of(std::move(proof), {relaxed}, accuracy, depth);
  whole.is_final = whole.is_final && !is_cut_short;
  // Of several optima, only this one is known to be no worse than it seems.
  if (last.empty()) return whole;
  last[0].point.resize(program.variables.size());
  whole.candidates.insert(whole.candidates.begin(), std::move(last[0]));
  return whole;
}

Dissected Dissector::leaf(const Program& program, Accuracy accuracy) {
  Dissected whole = solved(program, accuracy);
  if (whole.least.infeasible || whole.least.cost || (!whole.is_final && !whole.candidates.empty())) return whole;
  const Program boxed = in_box(program, radius_);
  if (boxed.conditions.size() == program.conditions.size()) return whole;
  // Even if the effort has gone into the search for a bound.
  end_of_effort_ = std::max(end_of_effort_, control_.effort() + exchange_tuning::least_patience);
  Dissected part = solved(tidied(boxed, control_), accuracy);
  whole.is_boxed = true;
  if (!part.candidates.empty() || whole.seems_endless) whole.candidates = std::move(part.candidates);
  return whole;
}

Dissected Dissector::solved(const Program& program, Accuracy accuracy) {
  Evident evident = evident_in(program);
  Dissected whole{.least = {evident.is_infeasible, evident.least}, .is_final = evident.is_all};
  if (evident.point) whole.candidates.push_back({to_double(evident.least.value()), *std::move(evident.point)});
  whole.seems_endless = evident.is_all && !evident.is_infeasible && !evident.least;
  // The gap of a solve is relative to a minimum that is not known before.
  for (int attempt = 0; attempt < 2 && !evident.is_all && control_.effort() < end_of_effort_; ++attempt) {
    const double gap = std::max({accuracy.relative, accuracy.absolute / std::max(1.0, accuracy.size),
                                 is_piecewise_linear(program) ? 0 : exchange_tuning::least_shortfall});
    PlainAnswer answer =
        solve_plainly(program, std::nullopt, options_, gap, end_of_effort_ - control_.effort(), control_);
    whole.is_final = answer.is_final;
    whole.nodes += answer.nodes;
    if (answer.status == Status::Limit) whole.message = std::move(answer.message);
    if (attempt > 0 && answer.least < whole.least.cost) break;
    whole.least = {answer.status == Status::Infeasible, std::max(answer.least, evident.least)};
    whole.seems_endless = answer.status == Status::Unbounded;
    if (answer.least || whole.least.infeasible) whole.proof.proof = std::move(answer.certificate);
    whole.candidates.clear();
    for (Point& point : answer.points) whole.candidates.push_back({answer.cost.value_or(-HUGE_VAL), std::move(point)});
    if (answer.status != Status::Optimal) break;
    const double size = std::max(1.0, std::abs(answer.cost.value()));
    if (size <= accuracy.size ||
        *answer.cost - to_double(answer.least.value()) <= std::max(accuracy.absolute, accuracy.relative * size))
      break;
    accuracy.size = 2 * size;
  }
  return whole;
}

}  // namespace motzkin::piecewise
