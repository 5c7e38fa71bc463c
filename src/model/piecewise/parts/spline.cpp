#include "model/piecewise/parts/spline.hpp"

#include <set>

#include "base/support/count.hpp"
#include "model/piecewise/plain_program.hpp"

namespace motzkin::piecewise {
namespace {

/// Sums are cheap in this form.
struct Spline {
  Polynomial first;
  std::map<Rational, Polynomial> changes;  ///< what is added at each breakpoint

  void add_multiple(const Rational& factor, const Spline& other) {
    first.add_multiple(factor, other.first);
    for (const auto& [place, change] : other.changes) changes[place].add_multiple(factor, change);
  }

  /// Each segment begins where the last one ended.
  static Spline of(const std::vector<Segment>& segments) {
    Spline spline{segments[0].polynomial};
    for (int s = 1; s < count(segments); ++s) {
      if (segments[s].polynomial != segments[s - 1].polynomial)
        spline.changes[segments[s].range.lower.value()] = segments[s].polynomial - segments[s - 1].polynomial;
    }
    return spline;
  }
};

class Splines {
 public:
  Splines(Symbol variable, const Interval& range) : variable_(variable), range_(range) {
    splines_[variable].first = Polynomial::symbol(variable);
  }

  /// After its operands' symbols.
  bool add_kink(Symbol kink, const Meaning& meaning) {
    std::vector<Spline> pieces;
    for (const Polynomial& piece : meaning.operands) pieces.push_back(spline_of(piece));
    std::vector<Segment> segments;
    bool is_rational = true;
    sweep(pieces, [&](const Interval& range, const std::vector<Polynomial>& parts) {
      is_rational = is_rational && add_envelope(range, parts, segments);
    });
    if (is_rational) splines_[kink] = Spline::of(segments);
    return is_rational;
  }

  std::vector<Segment> segments(const Polynomial& polynomial) const {
    std::vector<Spline> sum{spline_of(polynomial)};
    std::erase_if(sum[0].changes, [](const auto& change) { return change.second.is_zero(); });
    std::vector<Segment> segments;
    sweep(sum, [&](const Interval& range, const auto& parts) { segments.push_back({range, parts[0]}); });
    return segments;
  }

 private:
  /// Visits each range between the breakpoints of all, with their polynomials there.
  template <class Visit>
  void sweep(const std::vector<Spline>& splines, Visit visit) const {
    std::set<Rational> places;
    std::vector<Polynomial> parts;
    for (const Spline& spline : splines) {
      parts.push_back(spline.first);
      for (const auto& change : spline.changes) places.insert(change.first);
    }
    std::optional<Rational> start = range_.lower;
    for (const Rational& place : places) {
      visit(Interval{std::exchange(start, place), place}, parts);
      for (int s = 0; s < count(splines); ++s) {
        if (splines[s].changes.contains(place)) parts[s] += splines[s].changes.at(place);
      }
    }
    visit(Interval{start, range_.upper}, parts);
  }

  Spline spline_of(const Polynomial& polynomial) const {
    Spline sum;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      if (monomial.degree() == 1) {
        sum.add_multiple(coefficient, splines_.at(monomial[0]));
        continue;
      }
      std::vector<Spline> factors;
      for (const Symbol symbol : monomial.factors()) factors.push_back(splines_.at(symbol));
      std::vector<Segment> product;
      sweep(factors, [&](const Interval& range, const std::vector<Polynomial>& parts) {
        Polynomial& whole = product.emplace_back(Segment{range, Polynomial(1)}).polynomial;
        for (const Polynomial& part : parts) whole = whole * part;
      });
      sum.add_multiple(coefficient, Spline::of(product));
    }
    return sum;
  }

  /// Walks along the greatest of the pieces. Each turn is to a steeper one.
  bool add_envelope(const Interval& range, const std::vector<Polynomial>& pieces,
                    std::vector<Segment>& segments) const {
    std::vector<Rational> slopes;
    std::vector<Rational> heights;
    for (const Polynomial& piece : pieces) {
      const Polynomial excess = piece - pieces[0];
      if (excess.degree() > 1) return false;
      slopes.push_back(excess.coefficient({variable_}));
      heights.push_back(excess.constant());
    }
    const auto rank = [&](int j) -> std::pair<Rational, Rational> {
      if (!range.lower) return {-slopes[j], heights[j]};
      return {heights[j] + slopes[j] * *range.lower, slopes[j]};
    };
    int top = std::ranges::max(all_indices(count(pieces)), {}, rank);
    for (std::optional<Rational> start = range.lower;;) {
      std::optional<Rational> end = range.upper;
      int next = -1;
      for (int j = 0; j < count(pieces); ++j) {
        if (slopes[j] <= slopes[top]) continue;
        const Rational crossing = (heights[top] - heights[j]) / (slopes[j] - slopes[top]);
        if (end && (crossing > *end || (crossing == *end && (next < 0 || slopes[j] <= slopes[next])))) continue;
        end = crossing;
        next = j;
      }
      segments.push_back({{std::exchange(start, end), end}, pieces[top]});
      if (next < 0) return true;
      top = next;
    }
  }

  Symbol variable_;
  const Interval& range_;
  std::map<Symbol, Spline> splines_;
};

/// Each segment gets a share between 0 and 1. Where the slope falls, a binary says whether the run before is full.
void add_increments(Symbol variable, const std::vector<Segment>& segments, Program& program) {
  const auto add_variable = [&](bool integer) {
    return Polynomial::symbol(program.symbols.add_variable("", integer, {Rational(0), Rational(1)}));
  };
  const auto slope = [&](int s) { return segments[s].polynomial.coefficient({variable}); };
  const Rational start = segments[0].range.lower.value();
  Polynomial balance = Polynomial::symbol(variable) - Polynomial(start);
  program.cost.add({}, segments[0].polynomial.constant() + slope(0) * start);
  std::vector<Polynomial> run;
  Polynomial is_reached;
  for (int s = 0; s < count(segments); ++s) {
    if (s > 0 && slope(s) < slope(s - 1)) {
      is_reached = add_variable(true);
      for (const Polynomial& share : std::exchange(run, {})) program.conditions.push_back({share - is_reached});
    }
    const Polynomial& share = run.emplace_back(add_variable(false));
    if (!is_reached.is_zero()) program.conditions.push_back({is_reached - share});
    const Rational length = segments[s].range.upper.value() - segments[s].range.lower.value();
    balance.add_multiple(-length, share);
    program.cost.add_multiple(length * slope(s), share);
  }
  program.conditions.push_back({std::move(balance), true});
}

bool is_linear_and_not_convex(Symbol variable, const std::vector<Segment>& segments) {
  const auto slope = [&](const Segment& segment) { return segment.polynomial.coefficient({variable}); };
  return std::ranges::all_of(segments, [](const Segment& segment) { return segment.polynomial.degree() < 2; }) &&
         !std::ranges::is_sorted(segments, {}, slope);
}

}  // namespace

std::optional<std::vector<Segment>> segments_of(const Symbols& symbols, const Polynomial& polynomial, Symbol variable,
                                                const Interval& range, const Control& control) {
  Splines splines(variable, range);
  for (const Symbol symbol : symbols.reached_from(polynomial.symbols())) {
    control.check();
    if (symbol != variable &&
        (symbols[symbol].kind != Meaning::Kind::Max || !splines.add_kink(symbol, symbols[symbol])))
      return std::nullopt;
  }
  return splines.segments(polynomial);
}

std::map<Symbol, Polynomial> univariate_sums(const Symbols& symbols, const Polynomial& polynomial) {
  std::map<Symbol, Polynomial> sums;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const Polynomial term(monomial, coefficient);
    if (symbols.is_smooth(term)) continue;
    const std::vector<Symbol> variables = symbols.variables_in(term);
    if (variables.size() == 1) sums[variables[0]].add(monomial, coefficient);
  }
  return sums;
}

std::optional<Program> in_increments(const Program& program, const Control& control) {
  const std::map<Symbol, Polynomial> sums = univariate_sums(program.symbols, program.cost);
  if (sums.empty()) return std::nullopt;
  Box ranges = program.symbols.ranges();
  add_implied_ends(program.conditions, ranges);
  std::optional<Program> rewritten;
  for (const auto& [variable, sum] : sums) {
    if (!ranges[variable].is_bounded() || ranges[variable].is_empty()) continue;
    const auto segments = segments_of(program.symbols, sum, variable, ranges[variable], control);
    if (!segments || !is_linear_and_not_convex(variable, *segments)) continue;
    if (!rewritten) rewritten = program;
    rewritten->cost.add_multiple(-1, sum);
    add_increments(variable, *segments, *rewritten);
  }
  return rewritten;
}

}  // namespace motzkin::piecewise
