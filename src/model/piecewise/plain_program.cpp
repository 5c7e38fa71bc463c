#include "model/piecewise/plain_program.hpp"

#include <utility>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "model/piecewise/pressure.hpp"

namespace motzkin::piecewise {
namespace {

/// Of polynomial >= 0. Returns whether an end was added.
bool add_ends_from(const Polynomial& polynomial, Box& ranges) {
  Rational total;
  int open = 0;
  const auto greatest = [&](const auto& term) { return (term.second * enclose(term.first, ranges)).upper; };
  for (const auto& term : polynomial.terms()) {
    const std::optional<Rational> most = greatest(term);
    total += most.value_or(0);
    if (!most && ++open > 1) return false;
  }
  bool has_added = false;
  for (const auto& term : polynomial.terms()) {
    if (term.first.is_one()) continue;
    std::optional<Rational>& end = term.second > 0 ? ranges[term.first[0]].lower : ranges[term.first[0]].upper;
    const std::optional<Rational> most = greatest(term);
    if (end || (most && open > 0)) continue;
    end = (most.value_or(0) - total) / term.second;
    has_added = true;
  }
  return has_added;
}

class Rewriting {
 public:
  Rewriting(const Program& program, const std::optional<Focus>& focus, const Control& control)
      : program_(program),
        symbols_(program.symbols),
        focus_(focus),
        control_(control),
        ranges_(symbols_.ranges()),
        pressures_(symbols_.size()),
        is_used_(symbols_.size()),
        conditions_(program.conditions) {}

  PlainProgram run() && {
    if (focus_) values_ = values_at(focus_->point);
    for (const Symbol variable : program_.variables) is_used_[variable] = true;
    use(program_.cost, Pressure::on_cost());
    for (const Condition& condition : conditions_)
      use(condition.polynomial, Pressure::on_condition(condition.equality));
    for (Symbol symbol = symbols_.size() - 1; symbol >= 0; --symbol) {
      if (is_used_[symbol] && is_kink(symbol)) hold_down(symbol);
    }
    narrow();
    for (Symbol symbol = 0; symbol < symbols_.size(); ++symbol) {
      if (is_used_[symbol] && is_kink(symbol) && pressures_[symbol].up) push_up(symbol);
    }
    return {write(), is_exact_};
  }

 private:
  bool is_kink(Symbol symbol) const {
    return symbols_[symbol].kind == Meaning::Kind::Max || symbols_[symbol].kind == Meaning::Kind::Norm;
  }

  Box values_at(const Point& point) const {
    Box values = ranges_;
    for (int i = 0; i < count(point); ++i) values[program_.variables[i]] = exactly(point[i]);
    for (Symbol symbol = 0; symbol < symbols_.size(); ++symbol) {
      if (!symbols_[symbol].is_variable()) values[symbol] = enclose(symbols_[symbol], values);
    }
    return values;
  }

  void use(const Polynomial& polynomial, Pressure pressure) {
    press(polynomial, pressure, symbols_, ranges_, pressures_);
    for (const Symbol symbol : polynomial.symbols()) {
      is_used_[symbol] = true;
      if (is_kink(symbol) || symbols_[symbol].is_variable()) continue;
      for (const Symbol variable : symbols_.variables_in(Polynomial::symbol(symbol))) is_used_[variable] = true;
    }
  }

  /// The operands times vectors of length at most 1.
  std::vector<Polynomial> tangents_of(Symbol norm) const {
    constexpr int bits = 52;
    constexpr int fan_bits = 13;
    const std::vector<Polynomial>& operands = symbols_[norm].operands;
    Polynomial tangent;
    Point shares(operands.size());
    Rational squares;
    const std::optional<Rational>& length = values_[norm].upper;
    for (int i = 0; i < count(operands); ++i) {
      const Interval value = enclose(operands[i], values_);
      if (length <= Rational(0) || !value.is_point()) continue;
      const Rational share = value.lower.value() / length.value() * power_of_two(bits);
      shares[i] = sgn(share) * floor_of(abs(share)) * power_of_two(-bits);
      tangent.add_multiple(shares[i], operands[i]);
      squares += shares[i] * shares[i];
    }
    std::vector<Polynomial> tangents{tangent};
    for (int k = 0; focus_.value().fans && k < 2 * count(operands); ++k) {
      const Rational tilt = (k % 2 == 0 ? 1 : -1) * power_of_two(-fan_bits);
      const Rational square = squares + (2 * shares[k / 2] + tilt) * tilt;
      if (square == 0) continue;
      const Rational scale =
          floor_of(power_of_two(bits) / square_root(exactly(square)).upper.value()) * power_of_two(-bits);
      tangents.push_back(scale * (tangent + tilt * operands[k / 2]));
    }
    return tangents;
  }

  std::vector<Polynomial> pieces_in_focus(Symbol kink) const {
    if (symbols_[kink].kind == Meaning::Kind::Norm) return tangents_of(kink);
    std::vector<Polynomial> pieces = symbols_[kink].operands;
    const std::optional<Rational>& level = values_[kink].lower;
    std::erase_if(pieces, [&](const Polynomial& piece) {
      const std::optional<Rational> height = enclose(piece, values_).upper;
      return level && height && *height < *level - focus_.value().margin;
    });
    return pieces;
  }

  Polynomial excess_of_square(Symbol norm) const {
    Polynomial excess({norm, norm}, 1);
    for (const Polynomial& operand : symbols_[norm].operands) excess.add_multiple(-1, operand * operand);
    return excess;
  }

  void hold_down(Symbol kink) {
    control_.check();
    const Meaning& meaning = symbols_[kink];
    Pressure& pressure = pressures_[kink];
    if (std::ranges::all_of(meaning.operands, [](const Polynomial& operand) { return operand.degree() == 0; })) {
      pressure = {};  // an irrational constant, of which the range is all that remains
      is_exact_ = false;
      return;
    }
    const bool is_focused = focus_ && !pressure.up;
    const std::vector<Polynomial> pieces = is_focused ? pieces_in_focus(kink) : meaning.operands;
    is_exact_ = is_exact_ && pieces == meaning.operands;
    for (const Polynomial& piece : pieces) use(piece, on_operands(meaning, pressure));
    if (!pressure.down) return;
    if (is_focused && pieces.size() == 1 && pressure.is_linear && meaning.kind == Meaning::Kind::Max) {
      images_[kink] = pieces[0];
    } else if (meaning.kind == Meaning::Kind::Norm && !is_focused) {
      conditions_.push_back({excess_of_square(kink)});
    } else {
      for (const Polynomial& piece : pieces) {
        if (piece.degree() > 0) conditions_.push_back({Polynomial::symbol(kink) - piece});
      }
    }
  }

  /// The ends that this gives the variables hold at every feasible point, and so do those of the kinks.
  void narrow() {
    Box implied = ranges_;
    add_implied_ends(conditions_, implied);
    for (Symbol symbol = 0; symbol < symbols_.size(); ++symbol) {
      if (!is_used_[symbol] || symbols_[symbol].is_variable()) continue;
      implied[symbol] = enclose(symbols_[symbol], implied);
      if (!implied[symbol].is_empty()) ranges_[symbol] = implied[symbol];
    }
    implied_ = std::move(implied);
  }

  Polynomial add_binary() {
    ranges_.push_back({Rational(0), Rational(1)});
    is_used_.push_back(true);
    return Polynomial::symbol(count(ranges_) - 1);
  }

  void push_up(Symbol kink) {
    control_.check();
    const std::vector<Polynomial>& pieces = symbols_[kink].operands;
    if (symbols_[kink].kind == Meaning::Kind::Norm) return conditions_.push_back({-excess_of_square(kink)});
    std::vector<Polynomial> choices{Polynomial(1)};
    for (int j = 1; j < count(pieces); ++j) {
      choices.push_back(add_binary());
      choices[0].add_multiple(-1, choices.back());
    }
    if (pieces.size() > 2) conditions_.push_back({choices[0]});
    // Each piece's greatest distance below the kink.
    std::vector<Rational> depths;
    for (const Polynomial& piece : pieces) {
      constexpr int most_paired = 8;
      std::optional<Rational> depth = enclose(Polynomial::symbol(kink) - piece, implied_).upper;
      if (count(pieces) <= most_paired) {
        Meaning differences{Meaning::Kind::Max};
        for (const Polynomial& other : pieces) differences.operands.push_back(other - piece);
        depth = enclose(differences, implied_).upper;
      }
      if (depth) depths.push_back(*depth);
    }
    if (depths.size() == pieces.size()) {
      for (int j = 0; j < count(pieces); ++j)
        conditions_.push_back({pieces[j] + depths[j] * (Polynomial(1) - choices[j]) - Polynomial::symbol(kink)});
      return;
    }
    Polynomial chosen;
    for (int j = 0; j < count(pieces); ++j) chosen += choices[j] * pieces[j];
    if (pressures_[kink].is_linear && !pressures_[kink].down) {
      images_[kink] = std::move(chosen);
    } else {
      conditions_.push_back({chosen - Polynomial::symbol(kink)});
    }
  }

  Polynomial with_images(const Polynomial& polynomial) const {
    if (std::ranges::none_of(polynomial.symbols(), [&](Symbol symbol) { return images_.contains(symbol); }))
      return polynomial;
    return polynomial.substituted([&](Symbol symbol) {
      const auto image = images_.find(symbol);
      return image == images_.end() ? Polynomial::symbol(symbol) : image->second;
    });
  }

  static std::string name_of(Symbol symbol) { return "v" + std::to_string(symbol); }

  Expression spelt(Symbol symbol, bool is_in_table) const {
    if (symbol >= symbols_.size() || symbols_[symbol].is_variable() || (is_kink(symbol) && !is_in_table))
      return named(name_of(symbol));
    std::vector<Expression> operands;
    for (const Polynomial& operand : symbols_[symbol].operands) operands.push_back(spelt(operand, true));
    if (is_kink(symbol)) return call("max", std::move(operands));
    if (symbols_[symbol].kind == Meaning::Kind::Positive) return compare(operands[0], ">", 0);
    // Where the divisor is 0, at an infeasible point, both brackets turn this into 0 / 1.
    return compare(operands[0], "!=", 0) / (operands[0] + compare(operands[0], "==", 0));
  }

  Expression spelt(const Polynomial& polynomial, bool is_in_table) const {
    Expression sum;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      std::vector<Expression> factors{coefficient};
      for (int i = 0; i < monomial.degree(); ++i) factors.push_back(spelt(monomial[i], is_in_table));
      sum += Expression(Expression::Kind::Product, "", std::move(factors));
    }
    return sum;
  }

  Game write() {
    for (auto& [kink, image] : images_) image = with_images(image);
    Player player;
    const auto declare = [&](Symbol symbol) {
      const bool integer = symbol >= symbols_.size() || symbols_[symbol].integer;
      player.variables.push_back({{name_of(symbol)},
                                  integer ? VariableType::Integer : VariableType::Real,
                                  ranges_[symbol].lower,
                                  ranges_[symbol].upper});
      is_used_[symbol] = false;
    };
    for (const Symbol variable : program_.variables) declare(variable);
    for (Symbol symbol = 0; symbol < count(ranges_); ++symbol) {
      const bool is_table = symbol < symbols_.size() && !symbols_[symbol].is_variable() && !is_kink(symbol);
      if (is_used_[symbol] && !is_table && !images_.contains(symbol)) declare(symbol);
    }
    if (player.variables.empty())
      player.variables.push_back({{"nothing"}, VariableType::Real, Rational(0), Rational(0)});
    for (const Condition& condition : conditions_) {
      control_.check();
      player.constraints.emplace_back(spelt(with_images(condition.polynomial), false),
                                      condition.equality ? Sense::Equal : Sense::AtLeast, 0);
    }
    return {.players = {.minimizer = std::move(player)}, .payoff = {spelt(with_images(program_.cost), false)}};
  }

  const Program& program_;
  const Symbols& symbols_;
  const std::optional<Focus>& focus_;
  const Control& control_;
  Box ranges_;  // of the symbols, and then of the binaries
  Box implied_;
  Box values_;  // at the focus
  std::vector<Pressure> pressures_;
  std::vector<bool> is_used_;
  std::vector<Condition> conditions_;
  std::map<Symbol, Polynomial> images_;  // of the kinks that need no variable
  bool is_exact_ = true;
};

}  // namespace

void add_implied_ends(const std::vector<Condition>& conditions, Box& ranges) {
  constexpr int most_passes = 4;
  bool has_added = true;
  for (int pass = 0; pass < most_passes && std::exchange(has_added, false); ++pass) {
    for (const Condition& condition : conditions) {
      if (condition.polynomial.degree() != 1) continue;
      has_added = add_ends_from(condition.polynomial, ranges) || has_added;
      if (condition.equality) has_added = add_ends_from(-condition.polynomial, ranges) || has_added;
    }
  }
}

PlainProgram as_plain_program(const Program& program, const std::optional<Focus>& focus, const Control& control) {
  return Rewriting(program, focus, control).run();
}

}  // namespace motzkin::piecewise
