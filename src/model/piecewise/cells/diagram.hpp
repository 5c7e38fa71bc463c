#pragma once

#include "model/piecewise/program.hpp"

// A program's minimum as a shortest path. A path of the decision diagram chooses a piece of each kink and a value of
// each whole variable. What then remains is a sum of quadratic programs in separate blocks of reals: its cells. Choices
// that leave the same remainder lead to one node, so a sum or a chain of n kinks has about n or n^2 arcs, and not 2^n.
namespace motzkin::piecewise {

/// A quadratic in the reals of a block, which count from 1. The index 0 stands for the number 1.
struct FormTerm {
  int first = 0;
  int second = 0;          ///< at least the first
  Polynomial coefficient;  ///< in the parameters
};
using Form = std::vector<FormTerm>;

struct FormCondition {
  Form form;
  bool equality = false;
};

struct Block {
  std::vector<Symbol> variables;
  Box ranges;
  Form cost;
  std::vector<FormCondition> conditions;
  std::vector<std::vector<Form>> cones;  ///< in each, the first is at least the length of the others
};

/// A block, with what the choices add to its cost and its conditions.
struct Cell {
  int block = 0;
  Form cost;
  std::vector<FormCondition> conditions;
};

/// Its length is a polynomial in the parameters, plus the minimum of its cell if it has one.
struct Arc {
  int from = 0;
  int to = 0;
  int length = 0;  ///< among the diagram's lengths
  int cell = -1;
  Symbol whole = -1;  ///< the variable that it sets
  double value = 0;
};

struct Diagram {
  Symbols symbols;
  std::vector<Symbol> parameters;  ///< those in use, with the symbols inside them
  std::vector<Symbol> prices;      ///< one parameter for each row
  std::vector<Block> blocks;
  std::vector<Cell> cells;
  std::vector<Polynomial> lengths;
  std::vector<Arc> arcs;  ///< by rising `from`, which is less than `to`. Each lies on a path from node 0 to the last.
  int nodes = 0;
};

/// Every feasible point lies on a path, at its own cost. Nothing: the program has no such form, or it is too large.
/// Throws Stopped.
std::optional<Diagram> diagram_of(Program program, const Control& control);

}  // namespace motzkin::piecewise
