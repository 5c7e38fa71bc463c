#include "check/convex/cuts.hpp"

#include <algorithm>
#include <set>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"

namespace motzkin {
namespace {

class CutDerivation {
 public:
  CutDerivation(const CuttingPlane& cut, const CombinationBounds& bounds, const Box& box)
      : cut_(cut), bounds_(bounds), box_(box), complemented_(cut.complemented.begin(), cut.complemented.end()) {
    bounds.check_multiples(cut.conditions, cut.multipliers, !cut.clique.empty());
    for (const int c : cut.conditions) {
      if (!bounds.conditions()[c].is_linear()) throw Refuted("a cut needs linear conditions");
    }
  }

  /// The sum of multiplier * (condition - its slack) is 0. A condition's numerators make its slack whole, if they can.
  Polynomial rounding() const {
    std::map<int, Rational> sum;
    Rational right_side;
    for (int k = 0; k < count(cut_.conditions); ++k) {
      const Rational weight = cut_.multipliers[k] / condition(k).denominator;
      right_side -= weight * condition(k).constant;
      for (const auto& [variable, numerator] : condition(k).terms) sum[variable] += weight * numerator;
    }
    const auto needs_no_end = [&](int v, const Rational& a) { return a == 0 || (is_whole(v) && is_integer(a)); };
    for (const auto& [v, a] : sum) right_side -= needs_no_end(v, a) ? Rational(0) : Rational(a * origin(v));
    const Rational f = right_side - floor_of(right_side);
    const auto rounded = [&](const Rational& a, bool whole) -> Rational {
      const mpz_class below = floor_of(a);
      return whole ? Rational(f * below + std::min<Rational>(f, a - below)) : std::max<Rational>(a, 0);
    };

    Polynomial inequality(-f * ceiling_of(right_side));
    for (const auto& [v, a] : sum) {
      if (needs_no_end(v, a)) {
        inequality.add({v}, f * a);
      } else {
        add_distance(inequality, v, rounded(direction(v) * a, is_whole(v)));
      }
    }
    for (int k = 0; k < count(cut_.conditions); ++k) {
      if (bounds_.is_equality(cut_.conditions[k])) continue;
      const bool whole =
          std::ranges::all_of(condition(k).terms, [&](const auto& term) { return is_whole(term.variable); });
      const Rational factor = rounded(-cut_.multipliers[k] / condition(k).denominator, whole);
      if (factor == 0) continue;
      inequality.add({}, factor * condition(k).constant);
      for (const auto& [variable, numerator] : condition(k).terms) inequality.add({variable}, factor * numerator);
    }
    return inequality;
  }

  Polynomial clique() const {
    const int size = count(cut_.clique);
    std::map<int, int> members;
    Polynomial inequality(1);
    for (const int v : cut_.clique) {
      if (v < 0 || v >= count(box_) || !is_whole(v) || !box_[v].is_bounded() || *box_[v].upper - *box_[v].lower != 1 ||
          !members.emplace(v, count(members)).second)
        throw Refuted("a clique needs different whole variables of two values each");
      add_distance(inequality, v, -1);
    }
    std::vector<std::vector<bool>> conflicts(size, std::vector<bool>(size));
    for (int k = 0; k < count(cut_.conditions); ++k) mark_conflicts(k, members, conflicts);
    for (int i = 0; i < size; ++i) {
      if (std::count(conflicts[i].begin(), conflicts[i].end(), true) < size - 1)
        throw Refuted("the conditions of a clique let two of its variables leave their ends together");
    }
    return inequality;
  }

 private:
  const IntegerQuadratic& condition(int k) const { return bounds_.conditions()[cut_.conditions[k]]; }
  bool is_whole(int variable) const { return bounds_.program().is_integer(variable); }
  int direction(int variable) const { return complemented_.contains(variable) ? -1 : 1; }

  const Rational& origin(int variable) const {
    const std::optional<Rational>& end = direction(variable) > 0 ? box_[variable].lower : box_[variable].upper;
    if (!end) throw Refuted("a cut counts a variable from an end that it lacks");
    return *end;
  }

  /// Adds the factor times the variable's distance from its origin.
  void add_distance(Polynomial& sum, int variable, const Rational& factor) const {
    sum.add({variable}, direction(variable) * factor);
    sum.add({}, -direction(variable) * factor * origin(variable));
  }

  /// Two members conflict when leaving their ends loses more than the condition's greatest value in the box.
  void mark_conflicts(int k, const std::map<int, int>& members, std::vector<std::vector<bool>>& conflicts) const {
    const int sign = sgn(cut_.multipliers[k]);
    Rational most = sign * condition(k).constant;
    std::vector<std::pair<int, mpz_class>> losses;
    for (const auto& [v, numerator] : condition(k).terms) {
      const mpz_class slope = sign * numerator;
      const std::optional<Rational>& end = slope > 0 ? box_[v].upper : box_[v].lower;
      if (!end) return;
      most += slope * *end;
      if (members.contains(v) && direction(v) * slope < 0) losses.emplace_back(members.at(v), abs(slope));
    }
    for (const auto& [i, first] : losses) {
      for (const auto& [j, second] : losses) conflicts[i][j] = conflicts[i][j] || (i != j && first + second > most);
    }
  }

  const CuttingPlane& cut_;
  const CombinationBounds& bounds_;
  const Box& box_;
  std::set<int> complemented_;
};

}  // namespace

Polynomial inequality_of(const CuttingPlane& cut, const CombinationBounds& bounds, const Box& box) {
  const CutDerivation derivation(cut, bounds, box);
  const Polynomial inequality = cut.clique.empty() ? derivation.rounding() : derivation.clique();
  std::vector<Rational> coefficients;
  for (const auto& term : inequality.terms()) coefficients.push_back(term.second);
  if (coefficients.empty()) return {};
  return Rational(primitive_multiple(coefficients)[0] / coefficients[0]) * inequality;
}

}  // namespace motzkin
