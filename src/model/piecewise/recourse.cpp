#include "model/piecewise/recourse.hpp"

#include <fmt/format.h>

#include "base/algebra/polyhedron.hpp"
#include "base/support/count.hpp"
#include "base/support/spelling.hpp"
#include "motzkin/error.hpp"

namespace motzkin::piecewise {
namespace {

bool is_among(Symbol symbol, const std::vector<Symbol>& variables) {
  return !variables.empty() && symbol >= variables.front() && symbol <= variables.back();
}

/// The program's conditions, and then the ends of its variables' ranges.
std::vector<Condition> with_ranges(const Symbols& symbols, const LinearProgram& program) {
  std::vector<Condition> conditions = program.conditions;
  for (const Symbol variable : program.variables) {
    const auto& [lower, upper] = symbols.ranges()[variable];
    if (lower) conditions.push_back({Polynomial::symbol(variable) - Polynomial(*lower)});
    if (upper) conditions.push_back({Polynomial(*upper) - Polynomial::symbol(variable)});
  }
  return conditions;
}

/// Solves a recourse in kinks, if it has a least feasible point, once some variables are negated.
class LeastPoint {
 public:
  LeastPoint(Symbols& symbols, const LinearProgram& program, Role direction)
      : symbols_(symbols),
        variables_(program.variables),
        conditions_(with_ranges(symbols, program)),
        cost_(Rational(cost_sign(direction)) * program.value) {
    for (const Symbol variable : variables_) solution_.push_back(Polynomial::symbol(variable));
  }

  std::optional<std::vector<Polynomial>> run(const Control& control) && {
    for (int c = 0; c < count(conditions_); ++c) {
      control.check();
      if (conditions_[c].equality && !eliminate(c)) return std::nullopt;
    }
    for (bool has_gained = true; has_gained;) {
      has_gained = false;
      for (int v = 0; v < count(variables_); ++v) {
        control.check();
        has_gained = (is_open(v) && settle(v)) || has_gained;
      }
    }
    for (int v = 0; v < count(variables_); ++v) {
      if (is_open(v)) return std::nullopt;
    }
    const auto holds = [&](const Condition& left) { return is_nonnegative(symbols_.enclose(left.polynomial)); };
    if (!std::ranges::all_of(conditions_, holds)) return std::nullopt;
    return std::move(solution_);
  }

 private:
  bool is_open(int v) const { return solution_[v] == Polynomial::symbol(variables_[v]); }
  Rational slope(const Polynomial& polynomial, int v) const { return polynomial.coefficient({variables_[v]}); }

  bool holds_alone(const Condition& condition, int v) const {
    return std::ranges::none_of(condition.polynomial.terms(), [&](const auto& term) {
      return term.first.degree() == 1 && term.first[0] != variables_[v] && is_among(term.first[0], variables_);
    });
  }

  void put(int v, const Polynomial& image) {
    const auto put_in = [&](Polynomial& polynomial) {
      if (slope(polynomial, v) != 0) polynomial = replaced(polynomial, variables_[v], image);
    };
    for (Condition& condition : conditions_) put_in(condition.polynomial);
    for (Polynomial& entry : solution_) put_in(entry);
    cost_ = replaced(cost_, variables_[v], image);
  }

  bool eliminate(int c) {
    const Polynomial equality = conditions_[c].polynomial;
    const LinearParts parts(equality, variables_);
    if (parts.slopes.empty()) return equality.is_zero();
    const auto ends = [&](const auto& term) {
      const Interval& range = symbols_.ranges()[variables_[term.first]];
      return std::pair(static_cast<int>(range.lower.has_value()) + static_cast<int>(range.upper.has_value()),
                       -term.first);
    };
    const int v = std::ranges::min_element(parts.slopes, {}, ends)->first;
    put(v, Polynomial::symbol(variables_[v]) - Rational(1 / slope(equality, v)) * equality);
    return true;
  }

  bool settle(int v) { return settle(v, 1) || settle(v, -1); }

  /// It moves down for the side 1, and up for -1. That must loosen every condition that holds other open variables,
  /// and not raise the cost.
  bool settle(int v, int side) {
    std::vector<Polynomial> ends;
    std::vector<const Polynomial*> opposite;
    for (const Condition& condition : conditions_) {
      const Rational own = slope(condition.polynomial, v);
      if (own == 0) continue;
      const bool is_alone = holds_alone(condition, v);
      if (side * own > 0 && !is_alone) return false;
      if (side * own > 0)
        ends.push_back(Rational(side) * (Polynomial::symbol(variables_[v]) - Rational(1 / own) * condition.polynomial));
      if (side * own < 0 && is_alone) opposite.push_back(&condition.polynomial);
    }
    if (ends.empty() || !is_nonnegative(Rational(side) * symbols_.enclose(cost_.derivative(variables_[v]))))
      return false;
    const Polynomial image = Rational(side) * symbols_.apply(Meaning::Kind::Max, std::move(ends));
    for (const Polynomial* limit : opposite) {
      if (!is_nonnegative(symbols_.enclose(replaced(*limit, variables_[v], image)))) return false;
    }
    std::erase_if(conditions_, [&](const Condition& condition) {
      return slope(condition.polynomial, v) != 0 && holds_alone(condition, v);
    });
    put(v, image);
    return true;
  }

  Symbols& symbols_;
  const std::vector<Symbol>& variables_;
  std::vector<Condition> conditions_;
  Polynomial cost_;
  std::vector<Polynomial> solution_;
};

using Slopes = std::vector<std::pair<int, Rational>>;

/// The sum of the slopes is >= 0 along a direction. Where no term can be positive, all are 0, and where just one can,
/// that one is not negative. It returns whether a variable has lost a way to move.
bool narrow_cone(const Slopes& row, Box& cone) {
  const auto may_help = [&](const auto& term) {
    return !(term.second > 0 ? cone[term.first].upper : cone[term.first].lower);
  };
  const auto helpers = std::ranges::count_if(row, may_help);
  bool has_narrowed = false;
  for (const auto& term : row) {
    std::optional<Rational>& end = term.second > 0 ? cone[term.first].lower : cone[term.first].upper;
    if (end || helpers > static_cast<int>(may_help(term))) continue;
    end = 0;
    has_narrowed = true;
  }
  return has_narrowed;
}

/// Throws InputError unless no direction that keeps the conditions lowers the cost, whatever nature's point.
void require_bounded(const Symbols& symbols, const LinearProgram& program, Role direction, const Control& control) {
  const int size = count(program.variables);
  const LinearParts cost(Rational(cost_sign(direction)) * program.value, program.variables);
  std::vector<Slopes> rows;
  for (const Condition& condition : with_ranges(symbols, program)) {
    Slopes row;
    for (const auto& [v, slope] : LinearParts(condition.polynomial, program.variables).slopes)
      row.emplace_back(v, slope.constant());
    rows.push_back(row);
    for (auto& [v, slope] : row) slope = -slope;
    if (condition.equality) rows.push_back(std::move(row));
  }
  // The signs alone settle most programs, and the simplex method in rationals is slow on large ones.
  Box cone(size);
  for (bool has_narrowed = true; std::exchange(has_narrowed, false);) {
    control.check();
    for (const Slopes& row : rows) has_narrowed = narrow_cone(row, cone) || has_narrowed;
  }
  const auto rises = [&](const auto& term) { return is_nonnegative(symbols.enclose(term.second) * cone[term.first]); };
  if (std::ranges::all_of(cost.slopes, rises)) return;

  control.require_memory(static_cast<double>(sizeof(Rational)) * 4 * size * count(rows),
                         "the directions of the recourse");
  std::vector<Polyhedron::Affine> forms(rows.size(), Polyhedron::Affine(size + 1));
  for (int r = 0; r < count(rows); ++r) {
    for (const auto& [v, slope] : rows[r]) forms[r][v] = slope;
  }
  const auto has_direction = [&](Polyhedron::Affine falling) {
    falling[size] = -1;
    std::vector<Polyhedron::Affine> all = forms;
    all.push_back(std::move(falling));
    return !Polyhedron(size, std::move(all), &control).is_empty();
  };
  // Each slope counts at the end of its range that favours the direction. Without such an end its variable must rest.
  Polyhedron::Affine falling(size + 1);
  Polyhedron::Affine moves = falling;
  bool may_fall = false;
  for (const auto& [v, slope] : cost.slopes) {
    const Interval range = symbols.enclose(slope);
    const std::optional<Rational> end = range.is_point() || cone[v].lower ? range.lower
                                        : cone[v].upper                   ? range.upper
                                                                          : std::nullopt;
    if (end) {
      falling[v] = -*end;
    } else if (cone[v].lower || cone[v].upper) {
      moves[v] = cone[v].lower ? 1 : -1;
    } else {
      for (const int side : {1, -1}) {
        Polyhedron::Affine alone(size + 1);
        alone[v] = side;
        may_fall = may_fall || has_direction(std::move(alone));
      }
    }
  }
  if (!may_fall && !has_direction(std::move(moves)) && !has_direction(std::move(falling))) return;
  const bool is_certain = std::ranges::all_of(cost.slopes, [](const auto& term) { return term.second.degree() == 0; });
  throw InputError("recourse",
                   fmt::format("it {} unbounded: its constraints allow a direction that improves its objective "
                               "for ever; give its variables bounds",
                               is_certain ? "is" : "may be"));
}

LinearProgram dual_of(Symbols& symbols, const LinearProgram& primal, Role direction) {
  const Rational sign = cost_sign(direction);
  LinearProgram dual;
  const auto multiplier = [&](bool is_free) {
    dual.variables.push_back(
        symbols.add_variable("multiplier", false, is_free ? Interval() : Interval{Rational(0), {}}));
    return Polynomial::symbol(dual.variables.back());
  };
  Polynomial lagrangian = sign * primal.value;
  for (const Condition& condition : primal.conditions)
    lagrangian.add_multiple(-1, multiplier(condition.equality) * condition.polynomial);
  for (const Symbol variable : primal.variables) {
    const auto [lower, upper] = symbols.ranges()[variable];
    if (lower && upper) lagrangian += multiplier(false) * (Polynomial::symbol(variable) - Polynomial(*upper));
  }
  LinearParts parts(lagrangian, primal.variables);
  for (const auto& [v, slope] : parts.slopes) {
    const auto& [lower, upper] = symbols.ranges()[primal.variables[v]];
    dual.conditions.push_back({!lower && upper ? -slope : slope, !lower && !upper, symbols[primal.variables[v]].name});
    parts.rest.add_multiple(lower.value_or(upper.value_or(0)), slope);
  }
  dual.value = sign * parts.rest;
  return dual;
}

}  // namespace

LinearParts::LinearParts(const Polynomial& polynomial, const std::vector<Symbol>& variables) {
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    int i = 0;
    while (i < monomial.degree() && !is_among(monomial[i], variables)) ++i;
    if (i == monomial.degree()) {
      rest.add(monomial, coefficient);
    } else {
      slopes[monomial[i] - variables.front()].add(monomial / Monomial{monomial[i]}, coefficient);
    }
  }
}

void require_linear(const Symbols& symbols, const LinearProgram& program, const Polynomial& polynomial,
                    const std::vector<Symbol>& allowed, const std::string& place) {
  const LinearParts parts(polynomial, program.variables);
  for (const Symbol variable : symbols.variables_in(parts.rest)) {
    if (!is_among(variable, program.variables)) continue;
    throw InputError(place, fmt::format("a recourse must be linear, and {} stands inside a function; write a new "
                                        "variable above its pieces",
                                        quote(symbols[variable].name)));
  }
  for (const auto& [v, slope] : parts.slopes) {
    for (const Symbol variable : symbols.variables_in(slope)) {
      if (is_among(variable, allowed)) continue;
      throw InputError(place,
                       fmt::format("a recourse must be linear, and {} is multiplied by {}; only nature's variables "
                                   "may multiply it, and only in the objective",
                                   quote(symbols[program.variables[v]].name), quote(symbols[variable].name)));
    }
  }
}

void add_recourse(StatedGame& game, LinearProgram program, Role direction, const Control& control) {
  game.recourse_role = direction;
  for (const Symbol variable : program.variables) game.response_names.push_back(game.symbols[variable].name);
  if (std::optional<std::vector<Polynomial>> solution = LeastPoint(game.symbols, program, direction).run(control)) {
    game.responses = *std::move(solution);
    Substitution solved(game.symbols);
    for (int v = 0; v < count(program.variables); ++v) solved.set(program.variables[v], game.responses[v]);
    game.payoff += solved(program.value);
    return;
  }
  require_bounded(game.symbols, program, direction, control);
  PerRole<LinearProgram>& forms = game.recourse.emplace();
  forms[opponent(direction)] = dual_of(game.symbols, program, direction);
  forms[direction] = std::move(program);
}

}  // namespace motzkin::piecewise
