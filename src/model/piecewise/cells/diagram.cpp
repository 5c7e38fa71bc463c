#include "model/piecewise/cells/diagram.hpp"

#include <set>

#include "base/support/count.hpp"
#include "model/piecewise/cells/choice_plan.hpp"

namespace motzkin::piecewise {
namespace {

// These limits belong to the certificate's format: they may rise, and never fall.
constexpr int most_arcs = 400'000;
constexpr std::size_t most_pooled_terms = 2'000'000;

constexpr double effort_per_arc = 1e-6;
constexpr double effort_per_pooled_term = 1e-6;

struct HasNoDiagram {};

/// Numbers the distinct polynomials. That of 0 is 0.
class Pool {
 public:
  Pool() { (*this)(Polynomial()); }

  int operator()(Polynomial polynomial) {
    const auto [place, is_new] = numbers_.try_emplace(std::move(polynomial), count(items_));
    if (!is_new) return place->second;
    if ((terms_ += place->first.terms().size()) > most_pooled_terms) throw HasNoDiagram();
    items_.push_back(&place->first);
    return place->second;
  }

  const Polynomial& operator[](int number) const { return *items_[number]; }
  int size() const { return count(items_); }
  std::size_t terms() const { return terms_; }

 private:
  std::map<Polynomial, int> numbers_;
  std::vector<const Polynomial*> items_;
  std::size_t terms_ = 0;
};

class Builder {
 public:
  Builder(const Program& program, ChoicePlan plan, const Control& control)
      : program_(program), plan_(std::move(plan)), control_(control), turns_(plan_.parts.size()) {
    for (int s = 0; s < count(plan_.steps); ++s) {
      if (plan_.steps[s].choice >= 0) turns_[plan_.steps[s].choice] = s;
    }
  }

  Diagram run() && {
    distribute();
    for (const ChoicePlan::Step& step : plan_.steps) {
      const std::map<State, int> layer = std::exchange(layer_, {});
      const std::size_t pooled = pool_.terms();
      step.choice >= 0 ? choose(step.choice, layer) : minimise(step.block, layer);
      control_.spend(effort_per_arc * count(layer) +
                     effort_per_pooled_term * static_cast<double>(pool_.terms() - pooled));
    }
    // Whatever a wrong order of steps had left over would show here.
    if (layer_.size() != 1 || layer_.begin()->first != State{0}) throw HasNoDiagram();
    drop_dead_ends();
    for (int l = 0; l < lengths_.size(); ++l) diagram_.lengths.push_back(lengths_[l]);
    return std::move(diagram_);
  }

 private:
  /// What remains of the cost, and then of each condition that has begun: twice its number, plus 1 for an equality.
  using State = std::vector<int>;
  static constexpr int holds = -1;
  static constexpr int fails = -2;

  bool is_local(Symbol symbol) const { return plan_.parts[symbol] != ChoicePlan::Part::Parameter; }

  /// The choice among the symbols that is made first, or else a real, or else -1.
  Symbol owner_of(const std::vector<Symbol>& symbols) const {
    Symbol owner = -1;
    for (const Symbol symbol : symbols) {
      if (!is_local(symbol)) continue;
      if (owner < 0 || (plan_.is_choice(symbol) && (!plan_.is_choice(owner) || turns_[symbol] < turns_[owner])))
        owner = symbol;
    }
    return owner;
  }

  Form form_of(const Polynomial& polynomial, int block) const {
    const std::vector<Symbol>& variables = plan_.blocks[block];
    std::map<std::pair<int, int>, Polynomial> coefficients;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      std::pair<int, int> place;
      Monomial parameters;
      for (const Symbol symbol : monomial.factors()) {
        if (!is_local(symbol)) {
          parameters.append(symbol);
          continue;
        }
        if (plan_.block_of[symbol] != block || place.first != 0) throw HasNoDiagram();
        place = {place.second, static_cast<int>(std::ranges::lower_bound(variables, symbol) - variables.begin()) + 1};
      }
      coefficients[place].add(parameters, coefficient);
    }
    Form form;
    for (auto& [place, coefficient] : coefficients) form.push_back({place.first, place.second, std::move(coefficient)});
    return form;
  }

  /// Gives each term and condition to its block, or to the first of its choices.
  void distribute() {
    Polynomial constant;
    std::vector<Polynomial> costs(plan_.blocks.size());
    for (const auto& [monomial, coefficient] : program_.cost.terms()) {
      const Symbol owner = owner_of(monomial.factors());
      (owner < 0                ? constant
       : plan_.is_choice(owner) ? new_terms_[owner]
                                : costs[plan_.block_of[owner]])
          .add(monomial, coefficient);
    }
    for (int b = 0; b < count(plan_.blocks); ++b) {
      Block& block = diagram_.blocks.emplace_back(Block{.variables = plan_.blocks[b], .cost = form_of(costs[b], b)});
      for (const Symbol variable : block.variables) {
        block.ranges.push_back(plan_.ranges[variable]);
        if (program_.symbols[variable].kind != Meaning::Kind::Norm) continue;
        block.cones.push_back({form_of(Polynomial::symbol(variable), b)});
        for (const Polynomial& operand : program_.symbols[variable].operands)
          block.cones.back().push_back(form_of(operand, b));
      }
    }
    for (const Condition& condition : plan_.conditions) {
      const Symbol owner = owner_of(condition.polynomial.symbols());
      if (owner < 0) continue;
      if (plan_.is_choice(owner)) {
        new_conditions_[owner].push_back(2 * pool_(condition.polynomial) + static_cast<int>(condition.equality));
      } else {
        const int b = plan_.block_of[owner];
        diagram_.blocks[b].conditions.push_back({form_of(condition.polynomial, b), condition.equality});
      }
    }
    diagram_.nodes = 1;
    add_arc({.from = 0, .length = lengths_(std::move(constant))}, {0});
  }

  void add_arc(Arc arc, State state) {
    if (count(diagram_.arcs) >= most_arcs) throw HasNoDiagram();
    const auto [place, is_new] = layer_.try_emplace(std::move(state), diagram_.nodes);
    diagram_.nodes += is_new ? 1 : 0;
    arc.to = place->second;
    diagram_.arcs.push_back(arc);
  }

  /// To drop a condition is always safe.
  int pending(Polynomial polynomial, bool equality) {
    const Interval range = enclose(polynomial, plan_.ranges);
    if ((range.upper && *range.upper < 0) || (equality && range.lower > Rational(0))) return fails;
    if ((is_nonnegative(range) && (!equality || is_nonpositive(range))) || owner_of(polynomial.symbols()) < 0)
      return holds;
    return 2 * pool_(std::move(polynomial)) + static_cast<int>(equality);
  }

  std::vector<Polynomial> options_of(Symbol choice) const {
    std::vector<Polynomial> options = program_.symbols[choice].operands;
    if (!options.empty()) return options;
    for (Rational value = plan_.ranges[choice].lower.value(); value <= plan_.ranges[choice].upper; ++value)
      options.emplace_back(value);
    return options;
  }

  void choose(Symbol choice, const std::map<State, int>& layer) {
    const std::vector<Polynomial> options = options_of(choice);
    for (const Polynomial& option : options) {
      control_.check();
      std::vector<int> added;
      for (const Polynomial& other : options) {
        if (plan_.parts[choice] != ChoicePlan::Part::BindingChoice) break;
        added.push_back(pending(option - other, false));
      }
      std::unordered_map<int, int> conditions;
      const auto condition_after = [&](int code) {
        const auto [place, is_new] = conditions.try_emplace(code);
        if (is_new) place->second = pending(replaced(pool_[code / 2], choice, option), code % 2 == 1);
        return place->second;
      };
      for (const int code : new_conditions_[choice]) added.push_back(condition_after(code));
      std::unordered_map<int, std::pair<int, int>> costs;  // the remainder, and the length
      for (const auto& [state, node] : layer) {
        State next = added;
        for (int c = 1; c < count(state); ++c) next.push_back(condition_after(state[c]));
        if (std::ranges::find(next, fails) != next.end()) continue;
        std::erase(next, holds);
        std::ranges::sort(next);
        next.erase(std::unique(next.begin(), next.end()), next.end());
        const auto [cost, is_new] = costs.try_emplace(state[0]);
        if (is_new) cost->second = split_off_parameters(replaced(pool_[state[0]] + new_terms_[choice], choice, option));
        next.insert(next.begin(), cost->second.first);
        const bool is_whole = program_.symbols[choice].is_variable();
        add_arc({node, 0, cost->second.second, -1, is_whole ? choice : -1, option.constant().get_d()}, std::move(next));
      }
    }
  }

  std::pair<int, int> split_off_parameters(const Polynomial& polynomial) {
    Polynomial remainder;
    Polynomial length;
    for (const auto& [monomial, coefficient] : polynomial.terms())
      (owner_of(monomial.factors()) < 0 ? length : remainder).add(monomial, coefficient);
    return {pool_(std::move(remainder)), lengths_(std::move(length))};
  }

  void minimise(int block, const std::map<State, int>& layer) {
    const auto touches = [&](const std::vector<Symbol>& symbols) {
      return std::ranges::any_of(symbols, [&](Symbol symbol) { return plan_.block_of[symbol] == block; });
    };
    std::unordered_map<int, std::pair<int, int>> costs;  // the remainder, and the block's part
    std::unordered_map<int, bool> is_own;
    std::map<State, int> cells;
    for (const auto& [state, node] : layer) {
      control_.check();
      const auto [cost, is_new] = costs.try_emplace(state[0]);
      if (is_new) {
        Polynomial remainder;
        Polynomial own;
        for (const auto& [monomial, coefficient] : pool_[state[0]].terms())
          (touches(monomial.factors()) ? own : remainder).add(monomial, coefficient);
        cost->second = {pool_(std::move(remainder)), pool_(std::move(own))};
      }
      State next{cost->second.first};
      State taken{cost->second.second};
      for (int c = 1; c < count(state); ++c) {
        const auto [own, is_unknown] = is_own.try_emplace(state[c]);
        if (is_unknown) own->second = touches(pool_[state[c] / 2].symbols());
        (own->second ? taken : next).push_back(state[c]);
      }
      const auto [cell, is_first] = cells.try_emplace(taken, count(diagram_.cells));
      if (is_first) {
        diagram_.cells.push_back({block, form_of(pool_[taken[0]], block)});
        for (int c = 1; c < count(taken); ++c)
          diagram_.cells.back().conditions.push_back({form_of(pool_[taken[c] / 2], block), taken[c] % 2 == 1});
      }
      add_arc({.from = node, .cell = cell->second}, std::move(next));
    }
  }

  void drop_dead_ends() {
    std::vector<Arc>& arcs = diagram_.arcs;
    std::ranges::stable_sort(arcs, {}, &Arc::from);
    std::vector<bool> is_alive(diagram_.nodes);
    is_alive.back() = true;
    for (int a = count(arcs) - 1; a >= 0; --a) is_alive[arcs[a].from] = is_alive[arcs[a].from] || is_alive[arcs[a].to];
    std::erase_if(arcs, [&](const Arc& arc) { return !is_alive[arc.to]; });
  }

  const Program& program_;
  const ChoicePlan plan_;
  const Control& control_;
  std::vector<int> turns_;  // the step of each choice
  std::map<Symbol, Polynomial> new_terms_;
  std::map<Symbol, std::vector<int>> new_conditions_;
  Pool pool_;
  Pool lengths_;
  std::map<State, int> layer_;  // the last nodes
  Diagram diagram_;
};

}  // namespace

std::optional<Diagram> diagram_of(Program program, const Control& control) {
  std::optional<ChoicePlan> plan = plan_choices(program, control);
  if (!plan) return std::nullopt;
  std::vector<Symbol> roots = program.cost.symbols();
  for (const Condition& condition : program.conditions) {
    for (const Symbol symbol : condition.polynomial.symbols()) roots.push_back(symbol);
  }
  std::vector<Symbol> parameters = program.symbols.reached_from(std::move(roots));
  std::erase_if(parameters, [&](Symbol symbol) { return plan->parts[symbol] != ChoicePlan::Part::Parameter; });
  try {
    Diagram diagram = Builder(program, *std::move(plan), control).run();
    diagram.symbols = std::move(program.symbols);
    diagram.parameters = std::move(parameters);
    return diagram;
  } catch (const HasNoDiagram&) {
    return std::nullopt;
  }
}

}  // namespace motzkin::piecewise
