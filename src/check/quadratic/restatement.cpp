#include "check/quadratic/restatement.hpp"

#include <algorithm>

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"

namespace motzkin::quadratic {
namespace {

using Constraint = Restatement::Constraint;

bool is_mixed_product(const Monomial& monomial) { return monomial.degree() == 2 && monomial[0] != monomial[1]; }

bool is_idle(const Constraint& constraint) {
  if (constraint.is_equality) return constraint.polynomial.is_zero();
  Rational least;
  for (const auto& [monomial, coefficient] : constraint.polynomial.terms()) {
    if (monomial.is_one() || coefficient < 0) least += coefficient;
  }
  return least >= 0;
}

/// Whether it says just that each of its terms is 0.
bool forbids_terms(const Constraint& constraint) {
  const Polynomial::Terms& terms = constraint.polynomial.terms();
  const bool is_negative = !constraint.is_equality || terms.begin()->second < 0;
  return std::ranges::all_of(terms, [&](const auto& term) { return (term.second < 0) == is_negative; });
}

bool forbids_products(const Constraint& constraint) {
  return forbids_terms(constraint) &&
         std::ranges::all_of(constraint.polynomial.terms(), [](const auto& t) { return is_mixed_product(t.first); });
}

/// Whether it holds at the two ends of one coordinate, and nowhere between.
bool forbids_inside(const Constraint& constraint) {
  const Polynomial::Terms& terms = constraint.polynomial.terms();
  if (terms.size() != 2 || terms.begin()->first.degree() != 1) return false;
  const Symbol c = terms.begin()->first[0];
  const Rational square = constraint.polynomial.coefficient({c, c});
  return square == -terms.begin()->second && (constraint.is_equality || square > 0);
}

/// Whether it is linear in two coordinates, and fails at just that corner where both are 1.
bool forbids_upper_corner(const Constraint& constraint) {
  const Polynomial::Terms& terms = constraint.polynomial.terms();
  if (constraint.is_equality || terms.size() != 3 || constraint.polynomial.degree() != 1) return false;
  const Rational constant = constraint.polynomial.constant();
  const Rational& first = std::next(terms.begin())->second;
  const Rational& second = terms.rbegin()->second;
  return constant > 0 && constant + first >= 0 && constant + second >= 0 && constant + first + second < 0;
}

class Restating {
 public:
  Restating(const Domain& domain, const Control& control) : domain_(domain), control_(control) {}

  Restatement run(const Polynomial& cost, const std::vector<int>& complements) && {
    move_to_unit_box(cost, complements);
    drop_zeros();
    absorb_epigraph();
    find_binaries();
    separate_exclusions();
    absorb_penalties();
    return std::move(result_);
  }

 private:
  /// How many of the constraints that pass a test each coordinate stands in.
  template <class Test>
  std::vector<int> uses(Test test) const {
    std::vector<int> numbers(domain_.size());
    for (const Constraint& constraint : result_.constraints) {
      if (!test(constraint)) continue;
      for (const Symbol c : constraint.polynomial.symbols()) ++numbers[c];
    }
    return numbers;
  }

  /// The forms of the coordinates. Those that stay as they are have none.
  void substitute(const std::vector<std::optional<Polynomial>>& forms) {
    const auto apply = [&](Polynomial& polynomial) {
      control_.check();
      if (std::ranges::any_of(polynomial.symbols(), [&](Symbol c) { return forms[c].has_value(); }))
        polynomial = polynomial.substituted([&](Symbol c) { return forms[c] ? *forms[c] : Polynomial::symbol(c); });
    };
    if (std::ranges::any_of(forms, &std::optional<Polynomial>::has_value)) {
      apply(result_.cost);
      for (Constraint& constraint : result_.constraints) apply(constraint.polynomial);
    }
    std::erase_if(result_.constraints, is_idle);
  }

  void move_to_unit_box(const Polynomial& cost, const std::vector<int>& complements) {
    result_.cost = cost;
    for (const Inequality& inequality : domain_.inequalities()) {
      if (inequality.kind != Inequality::Kind::Ball && inequality.polynomial.degree() <= 2)
        result_.constraints.push_back({inequality.polynomial, false});
    }
    for (const Polynomial& equality : domain_.equalities()) {
      if (equality.degree() <= 2) result_.constraints.push_back({equality, true});
    }
    std::vector<std::optional<Polynomial>> forms(domain_.size());
    for (const int c : complements) {
      if (c < 0 || c >= domain_.size()) throw Refuted("a complement names a coordinate that the domain lacks");
      forms[c] = Polynomial(1) - Polynomial::symbol(c);
    }
    for (const int c : domain_.reals()) {
      if (domain_[c].kind == Coordinate::Kind::Interval)
        forms[c] = Rational(2) * forms[c].value_or(Polynomial::symbol(c)) - Polynomial(1);
    }
    substitute(forms);
  }

  void drop_zeros() {
    std::vector<std::optional<Polynomial>> forms(domain_.size());
    for (const Constraint& constraint : result_.constraints) {
      const Polynomial::Terms& terms = constraint.polynomial.terms();
      if (terms.size() == 1 && constraint.polynomial.degree() == 1 && forbids_terms(constraint))
        forms[terms.begin()->first[0]].emplace();
    }
    substitute(forms);
  }

  /// The cost less a multiple of the constraint is nowhere larger, and lacks the real.
  void absorb_epigraph() {
    if (domain_.is_finite()) return;
    const std::vector<int> constraints_of = uses([](const Constraint&) { return true; });
    for (auto constraint = result_.constraints.begin(); constraint != result_.constraints.end(); ++constraint) {
      const Polynomial& polynomial = constraint->polynomial;
      if (polynomial.degree() < 2) continue;
      for (const Symbol c : polynomial.symbols()) {
        if (domain_[c].is_indicator() || constraints_of[c] > 1) continue;
        control_.check();
        const Rational slope = polynomial.coefficient({c});
        const Rational price = result_.cost.coefficient({c});
        if (slope * price == 0 || (slope * price < 0 && !constraint->is_equality) || !is_linear_in(polynomial, c) ||
            !is_linear_in(result_.cost, c))
          continue;
        result_.cost.add_multiple(-price / slope, polynomial);
        result_.epigraph = {c, Polynomial::symbol(c) - Rational(1 / slope) * polynomial};
        result_.constraints.erase(constraint);
        return;
      }
    }
  }

  static bool is_linear_in(const Polynomial& polynomial, Symbol c) {
    return std::ranges::none_of(
        polynomial.terms(), [&](const auto& term) { return term.first.degree() == 2 && term.first.power_of(c) > 0; });
  }

  /// A real that is above 0, and has only products that must be 0, is free to slide. It slides to an end of its range
  /// at no loss if the cost is concave along it.
  void find_binaries() {
    result_.is_binary.assign(domain_.size(), true);
    if (!domain_.is_finite()) {
      const std::vector<int> at_ends = uses(forbids_inside);
      const std::vector<int> ties = uses([](const Constraint& constraint) { return !forbids_products(constraint); });
      for (const int c : domain_.reals())
        result_.is_binary[c] = at_ends[c] > 0 || (ties[c] == 0 && result_.cost.coefficient({c, c}) <= 0);
      std::erase_if(result_.constraints, forbids_inside);
    }
    for (int c = 0; c < domain_.size(); ++c) {
      if (!result_.is_binary[c]) continue;
      const Rational square = result_.cost.coefficient({c, c});
      result_.cost.add({c}, square);
      result_.cost.add({c, c}, -square);
    }
  }

  bool is_on_binaries(const Polynomial& polynomial) const {
    return std::ranges::all_of(polynomial.symbols(), [&](Symbol c) { return result_.is_binary[c]; });
  }

  void exclude(int first, int second) {
    result_.exclusions.emplace_back(first, second);
    result_.cost.add({first, second}, -result_.cost.coefficient({first, second}));
  }

  void separate_exclusions() {
    std::erase_if(result_.constraints, [&](const Constraint& constraint) {
      const Polynomial::Terms& terms = constraint.polynomial.terms();
      const bool is_pair = forbids_upper_corner(constraint);
      if (!(is_pair || forbids_products(constraint)) || !is_on_binaries(constraint.polynomial)) return false;
      if (is_pair) exclude(std::next(terms.begin())->first[0], terms.rbegin()->first[0]);
      for (auto term = terms.begin(); !is_pair && term != terms.end(); ++term) exclude(term->first[0], term->first[1]);
      return true;
    });
  }

  /// If each product costs more than one of its binaries gains, some minimiser has none of them: that binary can drop
  /// to 0, as long as no constraint holds it up.
  void absorb_penalties() {
    std::vector<bool> may_drop(domain_.size(), true);
    for (const Constraint& constraint : result_.constraints) {
      for (const auto& [monomial, coefficient] : constraint.polynomial.terms()) {
        for (int i = 0; i < monomial.degree() && (constraint.is_equality || coefficient > 0); ++i)
          may_drop[monomial[i]] = false;
      }
    }
    std::vector<std::pair<int, int>> penalised;
    for (const auto& term : result_.cost.terms()) {
      const Monomial& monomial = term.first;
      if (monomial.degree() < 2) continue;
      const auto drops = [&](int c) { return may_drop[c] && term.second + result_.cost.coefficient({c}) >= 0; };
      if (term.second < 0 || !result_.is_binary[monomial[0]] || !result_.is_binary[monomial[1]] ||
          !(drops(monomial[0]) || drops(monomial[1])))
        return;
      penalised.emplace_back(monomial[0], monomial[1]);
    }
    for (const auto& [first, second] : penalised) exclude(first, second);
  }

  const Domain& domain_;
  const Control& control_;
  Restatement result_;
};

}  // namespace

Restatement restated(const Domain& domain, const Polynomial& cost, const std::vector<int>& complements,
                     const Control& control) {
  return Restating(domain, control).run(cost, complements);
}

}  // namespace motzkin::quadratic
