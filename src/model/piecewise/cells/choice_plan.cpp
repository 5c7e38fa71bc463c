#include "model/piecewise/cells/choice_plan.hpp"

#include <set>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "model/piecewise/plain_program.hpp"
#include "model/piecewise/pressure.hpp"

namespace motzkin::piecewise {
namespace {

using Part = ChoicePlan::Part;

constexpr int most_whole_values = 256;

class Planner {
 public:
  Planner(const Program& program, const Control& control)
      : program_(program),
        symbols_(program.symbols),
        control_(control),
        plan_{.parts = std::vector<Part>(symbols_.size()),
              .ranges = symbols_.ranges(),
              .conditions = program.conditions} {}

  std::optional<ChoicePlan> run() && {
    if (!classify()) return std::nullopt;
    find_blocks();
    // On a line, the pieces of a kink are intervals, which need no variable of their own.
    for (const std::vector<Symbol>& block : plan_.blocks) {
      const auto is_held_max = [&](Symbol symbol) { return symbols_[symbol].kind == Meaning::Kind::Max; };
      if (std::ranges::count_if(block, is_held_max) + 1 != count(block)) continue;
      for (const Symbol symbol : block) {
        if (is_held_max(symbol)) plan_.parts[symbol] = Part::BindingChoice;
      }
    }
    find_blocks();
    for (const Symbol symbol : locals_) {
      if (plan_.parts[symbol] != Part::Real || symbols_[symbol].kind != Meaning::Kind::Max) continue;
      for (const Polynomial& piece : symbols_[symbol].operands)
        plan_.conditions.push_back({Polynomial::symbol(symbol) - piece});
    }
    if (!narrow()) return std::nullopt;
    order();
    return std::move(plan_);
  }

 private:
  bool is_local(Symbol symbol) const { return plan_.parts[symbol] != Part::Parameter; }
  bool is_whole(Symbol symbol) const { return symbols_[symbol].is_variable() && symbols_[symbol].integer; }

  bool classify() {
    std::vector<Symbol> roots = program_.cost.symbols();
    std::vector<Pressure> pressures(symbols_.size());
    press(program_.cost, Pressure::on_cost(), symbols_, plan_.ranges, pressures);
    for (const Condition& condition : program_.conditions) {
      press(condition.polynomial, Pressure::on_condition(condition.equality), symbols_, plan_.ranges, pressures);
      for (const Symbol symbol : condition.polynomial.symbols()) roots.push_back(symbol);
    }
    for (const Symbol variable : program_.variables) {
      plan_.parts[variable] = is_whole(variable) ? Part::Choice : Part::Real;
      roots.push_back(variable);
    }
    for (const Symbol symbol : symbols_.reached_from(std::move(roots))) {
      for (const Polynomial& operand : symbols_[symbol].operands) {
        if (std::ranges::any_of(operand.symbols(), [&](Symbol inner) { return is_local(inner); }))
          plan_.parts[symbol] = Part::Real;
      }
      if (is_local(symbol)) locals_.push_back(symbol);
    }
    for (int i = count(locals_) - 1; i >= 0; --i) {
      const Meaning& meaning = symbols_[locals_[i]];
      const Pressure pressure = pressures[locals_[i]];
      if (meaning.is_variable()) continue;
      if (meaning.kind != Meaning::Kind::Max && (meaning.kind != Meaning::Kind::Norm || pressure.up)) return false;
      if (pressure.up)
        plan_.parts[locals_[i]] = pressure.down || !pressure.is_linear ? Part::BindingChoice : Part::Choice;
      for (const Polynomial& operand : meaning.operands)
        press(operand, on_operands(meaning, pressure), symbols_, plan_.ranges, pressures);
    }
    return true;
  }

  void add_tangle(std::vector<Symbol> roots) {
    std::vector<Symbol> reached = symbols_.reached_from(std::move(roots));
    std::erase_if(reached, [&](Symbol symbol) { return !is_local(symbol); });
    if (reached.size() > 1) tangles_.insert(std::move(reached));
  }

  void add_tangles_of_terms(const Polynomial& polynomial) {
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      std::vector<Symbol> factors = monomial.factors();
      std::erase_if(factors, [&](Symbol symbol) { return !is_local(symbol); });
      if (factors.size() > 1) add_tangle(std::move(factors));
    }
  }

  void find_blocks() {
    tangles_.clear();
    add_tangles_of_terms(program_.cost);
    for (const Condition& condition : program_.conditions) add_tangle(condition.polynomial.symbols());
    for (const Symbol symbol : locals_) {
      control_.check();
      if (plan_.parts[symbol] != Part::Choice) add_tangle({symbol});
      for (const Polynomial& piece : symbols_[symbol].operands) add_tangles_of_terms(piece);
    }
    Partition linked(symbols_.size());
    for (const std::vector<Symbol>& tangle : tangles_) {
      const auto first = std::ranges::find_if(tangle, [&](Symbol symbol) { return plan_.parts[symbol] == Part::Real; });
      for (const Symbol symbol : tangle) {
        if (plan_.parts[symbol] == Part::Real) linked.unite(*first, symbol);
      }
    }
    plan_.blocks.clear();
    plan_.block_of.assign(symbols_.size(), -1);
    for (const Symbol symbol : locals_) {
      if (plan_.parts[symbol] != Part::Real) continue;
      if (linked.find(symbol) == symbol) plan_.blocks.emplace_back();
      plan_.block_of[symbol] =
          linked.find(symbol) == symbol ? count(plan_.blocks) - 1 : plan_.block_of[linked.find(symbol)];
      plan_.blocks[plan_.block_of[symbol]].push_back(symbol);
    }
  }

  bool narrow() {
    add_implied_ends(plan_.conditions, plan_.ranges);
    for (const Symbol symbol : locals_) {
      if (!is_whole(symbol)) continue;
      Interval& range = plan_.ranges[symbol];
      if (!range.is_bounded()) return false;
      range = {Rational(ceiling_of(range.lower.value())), Rational(floor_of(range.upper.value()))};
      if (range.upper.value() - range.lower.value() >= most_whole_values) return false;
    }
    return true;
  }

  /// What stays in the states of the diagram until all of its choices are made: the blocks, and then the tangles of
  /// choices alone.
  std::vector<std::set<Symbol>> waiting_choices() const {
    std::vector<std::set<Symbol>> waits(plan_.blocks.size());
    for (const std::vector<Symbol>& tangle : tangles_) {
      const auto real = std::ranges::find_if(tangle, [&](Symbol symbol) { return plan_.parts[symbol] == Part::Real; });
      std::set<Symbol>& choices = real == tangle.end() ? waits.emplace_back() : waits[plan_.block_of[*real]];
      for (const Symbol symbol : tangle) {
        if (plan_.is_choice(symbol)) choices.insert(symbol);
      }
    }
    for (const Symbol symbol : locals_) {
      for (const Symbol inner : operands_of(symbol)) {
        if (plan_.is_choice(symbol) && plan_.parts[inner] == Part::Real) waits[plan_.block_of[inner]].insert(symbol);
      }
    }
    return waits;
  }

  std::set<Symbol> operands_of(Symbol symbol) const {
    std::set<Symbol> inner;
    for (const Polynomial& operand : symbols_[symbol].operands) {
      for (const Symbol each : operand.symbols()) inner.insert(each);
    }
    return inner;
  }

  /// A choice comes after the kinks around it. Of those that may come, the next stays in the same connected part, and
  /// ends the most waits. One that only concerns a single block comes just before that.
  void order() {
    std::vector<std::set<Symbol>> waits = waiting_choices();
    std::map<Symbol, std::vector<int>> holds;
    std::map<Symbol, std::set<Symbol>> children;
    std::vector<int> parents(symbols_.size());
    Partition connected(symbols_.size());
    for (int w = 0; w < count(waits); ++w) {
      for (const Symbol choice : waits[w]) {
        holds[choice].push_back(w);
        connected.unite(choice, *waits[w].begin());
      }
    }
    std::set<Symbol> open;
    for (const Symbol symbol : locals_) {
      if (!plan_.is_choice(symbol)) continue;
      open.insert(symbol);
      for (const Symbol inner : operands_of(symbol)) {
        if (!plan_.is_choice(inner)) continue;
        children[symbol].insert(inner);
        ++parents[inner];
        connected.unite(symbol, inner);
      }
    }
    const auto is_minor = [&](Symbol choice) {
      return holds[choice].size() == 1 && holds[choice][0] < count(plan_.blocks) && children[choice].empty();
    };
    std::vector<int> major(waits.size());
    for (int w = 0; w < count(waits); ++w) {
      major[w] = count(waits[w]) - static_cast<int>(std::ranges::count_if(waits[w], is_minor));
      if (waits[w].empty()) plan_.steps.push_back({.block = w});
    }
    for (int part = -1; !open.empty();) {
      control_.check();
      const auto merit = [&](Symbol choice) {
        const bool is_due = parents[choice] == 0 && (!is_minor(choice) || major[holds[choice][0]] == 0);
        const auto ended = std::ranges::count_if(holds[choice], [&](int w) { return major[w] == 1; });
        return std::tuple(is_due, connected.find(choice) == part, is_minor(choice),
                          is_minor(choice) ? holds[choice][0] : ended, choice);
      };
      const Symbol choice = *std::ranges::max_element(open, {}, merit);
      open.erase(choice);
      part = connected.find(choice);
      plan_.steps.push_back({.choice = choice});
      for (const Symbol child : children[choice]) --parents[child];
      for (const int w : holds[choice]) {
        major[w] -= is_minor(choice) ? 0 : 1;
        waits[w].erase(choice);
        if (waits[w].empty() && w < count(plan_.blocks)) plan_.steps.push_back({.block = w});
      }
    }
  }

  const Program& program_;
  const Symbols& symbols_;
  const Control& control_;
  ChoicePlan plan_;
  std::vector<Symbol> locals_;             // the symbols that are no parameters
  std::set<std::vector<Symbol>> tangles_;  // those of them that one product or condition reaches
};

}  // namespace

std::optional<ChoicePlan> plan_choices(const Program& program, const Control& control) {
  return Planner(program, control).run();
}

}  // namespace motzkin::piecewise
