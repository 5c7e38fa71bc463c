#pragma once

#include <array>
#include <optional>
#include <span>

#include "check/quadratic/unit_program.hpp"
#include "motzkin/certificate.hpp"

namespace motzkin::quadratic {

/// Fixes each binary coordinate that a conflict or a linear constraint leaves one value, until none is left.
/// Nothing: the box holds no feasible point. Throws Stopped.
std::optional<Ranges> propagated(const UnitProgram& program, Ranges box, const Control& control);

/// The lower half of a box, and the upper. With symmetries of the box, the lower has the whole orbit of a binary at 0:
/// any other point has an image in the upper (Ostrowski's orbital branching). Throws Refuted.
std::array<Ranges, 2> halves(const UnitProgram& program, const Ranges& box, const Split& split,
                             const std::vector<Permutation>& symmetries);

/// The points at which a coordinate is at least `at`, or else at most that.
struct Slab {
  int coordinate = 0;
  bool is_upper = false;
  int at = 0;
};

/// A program within one box. Each coordinate that is not fixed has a place, and a variable t that runs from 0 to 1
/// over its range.
///
/// Factors cannot be negative at a feasible point, and are at most `one` in magnitude. With n coordinates, factor 0 is
/// 1, factor 1 + c is the t of coordinate c, factor 1 + n + c is its 1 - t, and the constraints follow.
class Part {
 public:
  static constexpr std::int64_t one = std::int64_t{1} << UnitProgram::factor_bits;

  Part(const UnitProgram& program, Ranges box);

  const UnitProgram& program() const { return program_; }
  const Ranges& box() const { return box_; }
  /// The number of places, with that of the constant.
  int order() const { return static_cast<int>(coordinates_.size()) + 1; }
  int coordinate_at(int place) const { return coordinates_[place - 1]; }
  /// 0 for a fixed coordinate.
  int place_of(int coordinate) const { return places_[coordinate]; }

  FixedForm cost() const { return restricted(program_.cost()); }

  int factors() const { return static_cast<int>(factors_.size()); }
  /// Those of a fixed coordinate have no terms.
  const FixedForm& factor(int number) const { return factors_[number]; }
  int literal(int coordinate, bool is_complement) const { return 1 + coordinate + (is_complement ? size() : 0); }
  int first_constraint() const { return 1 + 2 * size(); }
  bool is_literal(int number) const { return number > 0 && number < first_constraint(); }
  bool is_complement(int literal) const { return literal > size(); }
  int coordinate_of(int literal) const { return (literal - 1) % size(); }
  /// What a node's zeros cut off: where a binary's literal is 1, or a real's passes the number that follows it.
  /// Throws Refuted.
  std::vector<Slab> slabs_of(const std::vector<int>& zeros) const;
  /// The box around the rest. Throws Refuted, if there is none.
  Ranges without(const std::vector<Slab>& slabs) const;
  /// Whether the product of two factors is 0 at every feasible point.
  bool vanishes(int first, int second) const;

  /// Calls visit(place, place, a, b) for each term a * b of a product. Both factors are linear, or the first is 0.
  template <class Visit>
  void expand_product(int first, int second, Visit visit) const {
    for (const FixedForm::Term& left : factors_[first].terms) {
      for (const FixedForm::Term& right : factors_[second].terms) {
        if (left.coefficient != 0 && right.coefficient != 0)
          visit(first == 0 ? right.low : left.high, right.high, left.coefficient, right.coefficient);
      }
    }
  }

  /// The same for Padberg's clique inequality on literals f of different coordinates, with the threshold q:
  ///
  ///     sum of f_a f_b over the pairs - q sum of f_a + q (q + 1) / 2 >= 0
  ///
  /// At a corner with the sum s, that is (s - q) (s - q - 1) / 2. It is multilinear, so it holds between them too.
  template <class Visit>
  void expand_clique(int threshold, std::span<const int> literals, Visit visit) const {
    visit(0, 0, one * (threshold * (threshold + 1) / 2), one);
    for (std::size_t a = 0; a < literals.size(); ++a) {
      for (const FixedForm::Term& term : factors_[literals[a]].terms)
        visit(0, term.high, -threshold * one, term.coefficient);
      for (std::size_t b = 0; b < a; ++b) expand_product(literals[a], literals[b], visit);
    }
  }

 private:
  int size() const { return program_.size(); }
  FixedForm restricted(const FixedForm& form) const;

  const UnitProgram& program_;
  Ranges box_;
  std::vector<int> coordinates_;
  std::vector<int> places_;
  std::vector<FixedForm> factors_;
};

}  // namespace motzkin::quadratic
