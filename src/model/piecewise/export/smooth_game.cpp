#include "model/piecewise/export/smooth_game.hpp"

#include <fmt/core.h>

#include "base/support/spelling.hpp"
#include "motzkin/error.hpp"

namespace motzkin::piecewise {

void refuse_export(const std::string& why) { throw InputError("", "the game cannot be written in that form: " + why); }

SmoothGame::SmoothGame(const Game& model) : stated(as_stated_game(model, Control())) {
  for (const Role role : both_roles) {
    const Party& party = stated.parties[role];
    if (const std::optional<Player>& player = model.players[role]) take_names(player->variables, party.variables, role);
    for (const Symbol symbol : party.sample_symbols) owners_[symbol] = role;
    sets[role].variables = party.variables;
  }
  for (const Role role : both_roles) {
    for (const Condition& condition : stated.parties[role].conditions) add_condition(role, condition);
  }
  for (const Condition& condition : stated.robust) {
    const Role role = stated.committed.value();
    SmoothSet plain = sets[opponent(role)];
    Polynomial polynomial = smoothed(role, condition.polynomial);
    robust.push_back({std::move(polynomial), std::exchange(sets[opponent(role)], std::move(plain))});
  }
  for (const Role role : both_roles) {
    for (Expectation& row : stated.parties[role].rows)
      row.integrand = smoothed(role, {row.integrand, row.kind != Expectation::Kind::AtLeast, row.text}).polynomial;
  }
  stated.payoff = smoothed(Role::Maximizer, stated.payoff + take_recourse());
}

void SmoothGame::take_names(const std::vector<VariableGroup>& groups, const std::vector<Symbol>& variables,
                            Role owner) {
  auto variable = variables.begin();
  for (const VariableGroup& group : groups) {
    for (const std::string& name : group.names) {
      taken_.insert({name, stated.symbols[*variable].name});
      owners_[*variable] = owner;
      names_[*variable++] = name;
    }
  }
}

std::string SmoothGame::fresh_name(const std::string& stem) {
  std::string name = stem + std::to_string(++last_numbers_[stem]);
  while (!taken_.insert(name).second) name += '_';
  return name;
}

Symbol SmoothGame::add_variable(Role owner, const std::string& stem, Interval range) {
  const Symbol variable = stated.symbols.add_variable(fresh_name(stem), false, std::move(range));
  owners_[variable] = owner;
  names_[variable] = stated.symbols[variable].name;
  return variable;
}

int SmoothGame::degree_in(Role role, const Monomial& monomial) const {
  return static_cast<int>(std::ranges::count(monomial.factors(), role, [&](Symbol symbol) { return owner(symbol); }));
}

int SmoothGame::degree_in(Role role, const Polynomial& polynomial) const {
  int degree = 0;
  for (const auto& term : polynomial.terms()) degree = std::max(degree, degree_in(role, term.first));
  return degree;
}

bool SmoothGame::is_own(Role role, const Polynomial& polynomial) const {
  return std::ranges::all_of(stated.symbols.variables_in(polynomial),
                             [&](Symbol variable) { return owner(variable) == role; });
}

/// Returns its value. Nature moves last, so it can solve it. A player who is alone does so itself.
Polynomial SmoothGame::take_recourse() {
  if (!stated.recourse) return {};
  const Role committed = stated.committed.value();
  const Role role = stated.parties[opponent(committed)].is_present ? opponent(committed) : committed;
  const LinearProgram& program = (*stated.recourse)[role];
  for (const Symbol variable : program.variables) {
    owners_[variable] = role;
    names_[variable] = fresh_name(role == stated.recourse_role ? "response" : "dual");
    sets[role].variables.push_back(variable);
  }
  for (const Condition& condition : program.conditions) {
    if (!is_own(role, condition.polynomial))
      refuse_export("the recourse is on nature's side, whose set would then depend on the decision");
    add_condition(role, condition);
  }
  return program.value;
}

Condition SmoothGame::smoothed(Role role, Condition condition) {
  if (condition.equality && !stated.symbols.is_smooth(condition.polynomial))
    refuse_export("the equality " + quote(condition.text) + " holds a kink");
  condition.polynomial = smoothed(role, std::move(condition.polynomial));
  return condition;
}

void SmoothGame::add_condition(Role role, const Condition& condition) {
  Condition smooth = smoothed(role, condition);
  sets[role].conditions.push_back(std::move(smooth));
}

Polynomial SmoothGame::smoothed(Role gainer, Polynomial polynomial) {
  // The pieces of a kink hold earlier symbols only, so each kink is met once, with its whole slope.
  while (!stated.symbols.is_smooth(polynomial)) {
    std::vector<Symbol> kinks = polynomial.symbols();
    std::erase_if(kinks, [&](Symbol symbol) { return stated.symbols[symbol].is_variable(); });
    polynomial = without(kinks.back(), gainer, polynomial);
  }
  return polynomial;
}

Polynomial SmoothGame::without(Symbol kink, Role gainer, const Polynomial& polynomial) {
  const Meaning::Kind kind = stated.symbols[kink].kind;
  if (kind != Meaning::Kind::Max && kind != Meaning::Kind::Norm)
    refuse_export("it has a sign, a comparison or a division");
  const Interval slope = stated.symbols.enclose(polynomial.derivative(kink));
  if (!is_nonnegative(slope) && !is_nonpositive(slope))
    refuse_export("a kink is multiplied by something that may have either sign");
  const Role winner = is_nonnegative(slope) ? gainer : opponent(gainer);
  const Polynomial alone = Polynomial::symbol(kink);
  if (is_own(opponent(winner), alone))
    return replaced(polynomial, kink, Polynomial::symbol(ceiling_over(kink, opponent(winner))));
  if (!is_own(winner, alone) && stated.committed != opponent(winner)) {
    refuse_export(fmt::format("a kink in both players' variables favours the {}, who does not see the other's point",
                              role_name(winner)));
  }
  const Rational sign = winner == gainer ? 1 : -1;
  return sign * with_weights(kink, winner, sign * polynomial);
}

Polynomial SmoothGame::with_weights(Symbol kink, Role chooser, const Polynomial& gain) {
  const bool is_norm = stated.symbols[kink].kind == Meaning::Kind::Norm;
  Polynomial total;
  Polynomial chosen;
  for (const Polynomial& piece : stated.symbols[kink].operands) {
    const Interval range = is_norm ? Interval{Rational(-1), Rational(1)} : Interval{Rational(0), {}};
    sets[chooser].variables.push_back(add_variable(chooser, "weight", range));
    const Polynomial weight = Polynomial::symbol(sets[chooser].variables.back());
    total += is_norm ? weight * weight : weight;
    chosen += weight * piece;
  }
  // Weights that add up to the slope flow through nested kinks as the dual of a longest path does, and raise no degree.
  const Polynomial slope = gain.derivative(kink);
  const bool flows = !is_norm && slope.degree() <= 1 && stated.symbols.is_smooth(slope) && is_own(chooser, slope);
  sets[chooser].conditions.push_back({(flows ? slope : Polynomial(1)) - total, !is_norm});
  if (flows) return replaced(gain, kink, {}) + chosen;
  if (!slope.derivative(kink).is_zero()) refuse_export("a kink that favours a player is raised to a power");
  return replaced(gain, kink, chosen);
}

Symbol SmoothGame::ceiling_over(Symbol kink, Role role) {
  if (const auto known = sets[role].ceilings.find(kink); known != sets[role].ceilings.end()) return known->second;
  const Symbol ceiling = add_variable(role, "above", stated.symbols.ranges()[kink]);
  sets[role].variables.push_back(ceiling);
  sets[role].ceilings[kink] = ceiling;
  const Meaning& meaning = stated.symbols[kink];
  if (meaning.kind == Meaning::Kind::Norm) {
    Polynomial excess({ceiling, ceiling}, 1);
    for (const Polynomial& operand : meaning.operands) excess.add_multiple(-1, operand * operand);
    add_condition(role, {std::move(excess)});
    return ceiling;
  }
  for (const Polynomial& piece : meaning.operands) {
    // The range says what a constant piece does.
    if (piece.degree() > 0) add_condition(role, {Polynomial::symbol(ceiling) - piece});
  }
  return ceiling;
}

Expression SmoothGame::spelt(const Polynomial& polynomial) const {
  Expression sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    std::vector<Expression> factors;
    if (abs(coefficient) != 1 || monomial.is_one()) factors.emplace_back(Rational(abs(coefficient)));
    for (const Symbol symbol : monomial.factors()) factors.push_back(named(names_.at(symbol)));
    const Expression magnitude(Expression::Kind::Product, "", std::move(factors));
    sum += coefficient < 0 ? -magnitude : magnitude;
  }
  return sum;
}

Constraint SmoothGame::spelt(const Condition& condition) const {
  return {spelt(condition.polynomial), condition.equality ? Sense::Equal : Sense::AtLeast, 0};
}

std::vector<VariableGroup> SmoothGame::declared(const std::vector<Symbol>& variables) const {
  std::vector<VariableGroup> groups;
  for (const Symbol variable : variables) {
    const auto& [lower, upper] = stated.symbols.ranges()[variable];
    const VariableType type = stated.symbols[variable].integer ? VariableType::Integer : VariableType::Real;
    if (groups.empty() || groups.back().type != type || groups.back().lower != lower || groups.back().upper != upper)
      groups.push_back({.type = type, .lower = lower, .upper = upper});
    groups.back().names.push_back(names_.at(variable));
  }
  return groups;
}

}  // namespace motzkin::piecewise
