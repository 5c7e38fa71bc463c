#pragma once

#include "model/piecewise/program.hpp"

namespace motzkin::piecewise {

/// How a program falls apart once its kinks and whole variables are chosen. Every symbol that does not depend on the
/// program's variables is a parameter.
struct ChoicePlan {
  enum class Part {
    Parameter,
    Real,           ///< a real variable, or a kink that is held down and so becomes one
    Choice,         ///< a whole variable, or a kink whose piece the minimiser would choose by itself
    BindingChoice,  ///< a kink whose chosen piece must be kept the greatest by conditions
  };

  /// It makes a choice, or else minimises over the reals of one block.
  struct Step {
    Symbol choice = -1;
    int block = -1;
  };

  std::vector<Part> parts;  ///< by symbol
  Box ranges;
  std::vector<Condition> conditions;        ///< the program's, and those that keep a real above its pieces
  std::vector<std::vector<Symbol>> blocks;  ///< reals that no term or condition links to any others
  std::vector<int> block_of;                ///< by symbol, or -1
  std::vector<Step> steps;

  bool is_choice(Symbol symbol) const { return parts[symbol] == Part::Choice || parts[symbol] == Part::BindingChoice; }
};

/// Nothing: a function is of no such part, or a whole variable has too many values. Throws Stopped.
std::optional<ChoicePlan> plan_choices(const Program& program, const Control& control);

}  // namespace motzkin::piecewise
