#pragma once

#include <deque>
#include <map>
#include <unordered_map>

#include "model/piecewise/interval.hpp"

namespace motzkin::piecewise {

using Point = std::vector<Rational>;

/// What a symbol stands for: a variable, or a function of polynomials in earlier symbols.
struct Meaning {
  enum class Kind {
    Variable,
    Max,         ///< a kink, whose operands are its pieces
    Norm,        ///< Euclidean
    Positive,    ///< 1 where its operand is positive, else 0. Like the next, it holds whole variables only.
    Reciprocal,  ///< 0 at 0
  };

  Kind kind = Kind::Variable;
  std::vector<Polynomial> operands;
  std::string name;
  bool integer = false;

  bool is_variable() const { return kind == Kind::Variable; }
};

/// The values of a function, while the symbols of its operands stay in their ranges.
Interval enclose(const Meaning& function, const Box& ranges);

/// With these symbols, every expression of a game is a polynomial.
class Symbols {
 public:
  Symbol add_variable(std::string name, bool integer, Interval range);

  /// The function's symbol, which is the same for the same operands, or something simpler that equals it on the ranges.
  Polynomial apply(Meaning::Kind kind, std::vector<Polynomial> operands);

  /// A symbol of its own for the polynomial, as a kink of one piece, so that its square is not expanded.
  Polynomial abbreviate(Polynomial polynomial);

  int size() const { return static_cast<int>(meanings_.size()); }
  const Meaning& operator[](Symbol symbol) const { return meanings_[symbol]; }
  const Box& ranges() const { return ranges_; }
  Interval enclose(const Polynomial& polynomial) const { return piecewise::enclose(polynomial, ranges_); }

  /// The symbols that these depend on, themselves included, in rising order.
  std::vector<Symbol> reached_from(std::vector<Symbol> symbols) const;
  std::vector<Symbol> variables_in(const Polynomial& polynomial) const;

  /// Whether all of its own symbols are variables.
  bool is_smooth(const Polynomial& polynomial) const;

 private:
  void drop_dominated(std::vector<Polynomial>& pieces) const;

  std::deque<Meaning> meanings_;
  Box ranges_;
  std::map<std::pair<Meaning::Kind, std::vector<Polynomial>>, Symbol> functions_;
};

/// Replaces variables, inside functions too. An image must stay within its variable's range.
class Substitution {
 public:
  /// The functions that arise are added to the symbols.
  explicit Substitution(Symbols& symbols) : symbols_(symbols) {}

  /// Every variable is set before the first polynomial is mapped.
  void set(Symbol variable, Polynomial image) { images_[variable] = std::move(image); }
  void set(const std::vector<Symbol>& variables, const Point& point);

  Polynomial operator()(const Polynomial& polynomial);

  /// Once every variable is set to a number, this is one number too, unless a norm is irrational.
  Interval value(const Polynomial& polynomial) { return symbols_.enclose((*this)(polynomial)); }

 private:
  const Polynomial& image(Symbol symbol);

  Symbols& symbols_;
  std::unordered_map<Symbol, Polynomial> images_;
};

/// The polynomial with one of its own symbols replaced.
Polynomial replaced(const Polynomial& polynomial, Symbol symbol, const Polynomial& image);

}  // namespace motzkin::piecewise
