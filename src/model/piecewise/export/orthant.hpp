#pragma once

#include "model/piecewise/export/smooth_game.hpp"
#include "model/piecewise/polytope/vertices.hpp"

namespace motzkin::piecewise {

/// Burer's form of a set with linear conditions and binary variables: the vectors v >= 0 at which one linear form is 1,
/// and others and some products vanish. The entries of v are the symbols 0, 1, ...
///
/// Where a polyhedron has few vertices and rays, v holds their weights instead, and nothing has to vanish.
class Orthant {
 public:
  /// Throws InputError for any other set.
  Orthant(const Symbols& symbols, const std::vector<Symbol>& variables, const std::vector<Condition>& conditions);

  /// The quadratic form in v that equals a monomial of degree at most 2 in the variables.
  Polynomial quadratic_form(const Monomial& monomial) const;

  const Polynomial& unit() const { return unit_; }
  const std::vector<Polynomial>& equations() const { return equations_; }
  /// A quadratic form that is nonnegative on the orthant, and 0 just on the set's cone.
  Polynomial violation() const;

 private:
  Polynomial new_entry() { return Polynomial::symbol(size_++); }
  Polynomial linear_form(const Polynomial& affine) const;
  void add_variable(Symbol variable, const Meaning& meaning, const Interval& range);
  void take_weights(const std::vector<Symbol>& variables, const Generators& generators);

  int size_ = 1;
  Polynomial unit_ = Polynomial::symbol(0);
  std::optional<Polynomial> shift_;  // which each free variable subtracts from its own entry
  std::map<Symbol, Polynomial> forms_;
  std::vector<Polynomial> equations_;
  Polynomial products_;
};

}  // namespace motzkin::piecewise
