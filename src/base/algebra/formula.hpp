#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/algebra/span.hpp"

namespace motzkin {

/// A function of a few integers, as a program for a stack. It defines a table without storing its entries,
/// and terms that differ only in their variables share one.
class Formula {
 public:
  enum class Operation { Argument, Constant, Negate, Sign, Abs, Invert, Power, Add, Multiply, Min, Max, Less, Equal };

  /// `operand` is the number of an Argument, or the exponent of a Power. To Invert 0 gives 0.
  void append(Operation operation, int operand = 0);
  void append_constant(const Rational& constant);

  Rational evaluate(const std::vector<long>& arguments) const;

  /// Nothing, unless machine integers suffice.
  std::optional<long> evaluate_integer(const std::vector<long>& arguments) const;

  /// Holds every value while each argument stays in its span.
  Span enclose(const std::vector<Span>& arguments) const;
  /// Equal for equal programs.
  std::string key() const;

 private:
  struct Step {
    Operation operation;
    int operand;
  };

  template <class Number>
  bool run(const std::vector<long>& arguments, const std::vector<Number>& constants, Number* stack) const;

  std::vector<Step> steps_;
  std::vector<Rational> constants_;
  std::vector<long> integer_constants_;  // as many as constants_, unless one of them is not a machine integer
};

}  // namespace motzkin
