#pragma once

#include "method/piecewise/cells/conic_program.hpp"
#include "model/piecewise/symbols.hpp"

namespace motzkin::piecewise {

/// A polynomial is not convex or concave in the free parameters, as its place would need.
struct NotConic {};

/// Writes polynomials in parameters for a conic program. A parameter is a number, or a variable of the program.
class Parameters {
 public:
  /// A lower bound that the program can raise to the value, an upper one that it can lower, or the value itself.
  enum class Side { Below, Above, Exact };

  /// Without a program, every parameter that is read must be a number.
  Parameters(const Symbols& symbols, ConicProgram* program)
      : symbols_(symbols), program_(program), images_(symbols.size()) {}

  void set(Symbol symbol, Affine image) { images_[symbol] = std::move(image); }
  void set(Symbol symbol, double number) { images_[symbol] = Affine{.constant = number}; }

  /// A kink or a square becomes a new variable above it. Throws NotConic.
  Affine operator()(const Polynomial& polynomial, Side side = Side::Exact);

 private:
  const Affine& image(Symbol symbol);
  Affine above_square(const std::map<std::pair<int, int>, double>& products);

  const Symbols& symbols_;
  ConicProgram* program_;
  std::vector<std::optional<Affine>> images_;
  std::map<std::map<std::pair<int, int>, double>, Affine> squares_;
};

/// Of a function whose operands have these values.
double value_of(Meaning::Kind kind, const Vector& operands);

}  // namespace motzkin::piecewise
