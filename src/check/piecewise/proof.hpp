#pragma once

#include "check/piecewise/cells/cell_proof.hpp"
#include "check/piecewise/parts/dissection.hpp"
#include "check/piecewise/parts/escape.hpp"
#include "check/piecewise/stages/response_tree.hpp"
#include "model/piecewise/plain_program.hpp"

// The certificate of a piecewise game. docs/piecewise-certificates.md defines every field.
namespace motzkin::piecewise {

/// An ordinary certificate for the plain program of each measure.
struct ProgramFloor {
  std::optional<Focus> focus;
  std::vector<Certificate> proofs;
};

/// How to bound a reply problem from below. One member is set.
struct Floor {
  std::optional<ProgramFloor> programs;
  std::optional<CellFloor> cells;
  std::optional<ResponseFloor> responses;
  std::vector<Dissection> dissections;  ///< one for the program of each measure
};

/// What one side plays, with a proof of what that secures.
struct StatedGuarantee {
  /// Several, against a committed side: it meets the one that is worst for its point. With none, the floor is to show
  /// that the opponent has no strategy.
  std::vector<Mixture> strategies;
  std::vector<Witness> witnesses;
  std::vector<Rational> prices;  ///< one for each of the opponent's rows
  Floor floor;
  std::vector<Floor> robust;     ///< of the committed side: one for each robust constraint, which must be >= 0
  bool has_counterpart = false;  ///< as in the opponent's ReplyProblem
  /// A lone player's point misses a nonlinear equality. The bound is for a feasible one next to it, without a floor.
  bool is_near = false;
  /// Of the committed side, in place of a floor: its opponent gains without limit against every point.
  std::optional<Escape> escape;
};

/// A feasible point of the recourse and one of its dual, of the same value.
using Response = PerRole<Point>;

}  // namespace motzkin::piecewise

struct motzkin::PiecewiseProof {
  PerRole<std::optional<piecewise::StatedGuarantee>> guarantees;
  /// A worst case for the committed side's point. If it is empty, the opponent's first strategy stands for it.
  piecewise::Mixture reply;
  std::vector<piecewise::Response> responses;  ///< one for each of its atoms
};
