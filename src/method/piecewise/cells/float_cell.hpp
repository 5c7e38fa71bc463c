#pragma once

#include "method/piecewise/cells/frame.hpp"
#include "method/piecewise/cells/parameters.hpp"
#include "model/piecewise/cells/diagram.hpp"

namespace motzkin::piecewise {

/// A quadratic in the places of a block, which count from 1. Each entry is a term: its value, times a variable of the
/// conic program unless it is constant, times the places `column` <= `row`. The place 0 is the number 1.
using Quadratic = std::vector<sdp::Entry>;

/// A cell in floating point, in the places of its frame. Only its cost may hold variables of a conic program.
struct FloatCell {
  struct Factor {
    Quadratic quadratic;
    bool equality = false;
    bool is_range = false;  ///< it is linear in one variable, and so is part of the ranges
  };

  Quadratic cost;
  std::vector<Factor> conditions;
  std::vector<std::vector<Quadratic>> cones;
  Vector centres;
  Vector spreads;
  Vector lower;  ///< like these, by variable from 0, and infinite where an end is missing
  Vector upper;

  int size() const { return static_cast<int>(lower.size()); }
  bool is_empty() const;
  bool has_only_ranges() const;

  /// As a proof numbers them.
  Quadratic factor(int index) const;
  int end_factor(int variable, bool is_upper) const {
    return static_cast<int>(conditions.size()) + 2 * variable + (is_upper ? 1 : 0);
  }
};

/// The cells of a diagram on one measure. Each function throws NotConic.
class FloatCells {
 public:
  FloatCells(const Diagram& diagram, const Frame& frame, int measure, Parameters& parameters);

  /// Without the block's own constant, which every path has.
  FloatCell operator()(int cell) const;
  const Affine& constant() const { return constant_; }

 private:
  Quadratic placed(const Form& form, const FloatCell& cell, bool may_vary) const;
  void add_conditions(const std::vector<FormCondition>& conditions, FloatCell& cell) const;

  const Diagram& diagram_;
  Parameters& parameters_;
  std::vector<FloatCell> blocks_;
  Affine constant_;
};

/// Adds up like terms, and drops those that cancel.
void merge(Quadratic& quadratic);

inline bool is_linear(const Quadratic& quadratic) {
  return std::ranges::all_of(quadratic, [](const sdp::Entry& entry) { return entry.column == 0; });
}

}  // namespace motzkin::piecewise
