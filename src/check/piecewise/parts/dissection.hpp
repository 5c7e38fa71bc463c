#pragma once

#include "check/saddle/commitment.hpp"
#include "model/piecewise/parts/parts.hpp"

namespace motzkin::piecewise {

/// A lower bound on a program, by parts.
struct Dissection {
  enum class Kind {
    Leaf,        ///< by an ordinary certificate for the plain program, or without one by the ranges
    Blocks,      ///< the sum over parts that share no variable
    Cases,       ///< the least over the pieces of a kink
    Segments,    ///< the least over the segments of a cost in one variable
    Increments,  ///< that of one other form of the same program
    Tangents,    ///< that of a relaxation, in which some norms only stay above tangents
  };

  Kind kind = Kind::Leaf;
  Symbol kink = 0;
  bool is_fenced = false;
  std::vector<Dissection> parts;  ///< none: each is a leaf without a certificate
  Certificate proof;
  std::vector<NormTangent> tangents;

  bool is_evident() const { return kind == Kind::Leaf && proof.empty(); }
};

/// Of a tidied program. Throws Refuted, and Stopped.
LeastCost check_dissection(const Program& program, const Dissection& dissection, const Control& control);

}  // namespace motzkin::piecewise
