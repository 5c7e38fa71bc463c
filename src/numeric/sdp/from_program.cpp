#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "base/support/limits.hpp"
#include "motzkin/error.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/sdp/standard_form.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {
namespace {

/// Errors are relative to all of the data, so a block on a far smaller scale than another could be broken unseen.
void bring_to_scale(Block& block) {
  double coefficient = 0;
  double constant = 0;
  for (const Entry& entry : block.entries) {
    double& largest = entry.variable == constant_term ? constant : coefficient;
    largest = std::max(largest, std::abs(entry.value));
  }
  const double scale = coefficient > 0 ? coefficient : constant;
  if (scale == 0 || (scale > tuning::least_block_scale && scale < tuning::most_block_scale)) return;
  for (Entry& entry : block.entries) entry.value = std::ldexp(entry.value, -std::ilogb(scale));
}

}  // namespace

Problem from_program(const SemidefiniteProgram& program, const Control& control) {
  Problem problem;
  Side& side = problem.sides.minimizer;
  side.cost = program.cost;
  if (!are_finite(side.cost)) {
    throw InputError("cost", "a number is not finite");
  }
  std::vector<int> target;  // a block's number, or the first inequality of a diagonal one
  for (const int size : program.block_sizes) {
    if (size == 0 || size > limits::sdp_order || size < -limits::sdp_order) {
      throw InputError("block_sizes",
                       fmt::format("a block's order must be from 1 to the limit of {}", limits::sdp_order));
    }
    target.push_back(size > 1 ? count(side.blocks) : count(side.inequalities));
    if (size > 1) {
      side.blocks.push_back({size, {}});
    } else {
      control.require_memory(8.0 * sizeof(Affine) * (count(side.inequalities) + std::abs(size)),
                             "the semidefinite program");
      side.inequalities.resize(side.inequalities.size() + std::abs(size));
    }
  }
  for (int e = 0; e < count(program.entries); ++e) {
    const auto [matrix, block, row, column, value] = program.entries[e];
    const int size = block >= 0 && block < count(target) ? program.block_sizes[block] : 0;
    if (matrix < 0 || matrix > side.variables() || std::min(row, column) < 0 ||
        std::max(row, column) >= std::abs(size) || (size < 0 && row != column) || !std::isfinite(value)) {
      throw InputError(fmt::format("entries[{}]", e), "the entry lies outside its block, or is not finite");
    }
    if (size > 1) {
      side.blocks[target[block]].entries.push_back({matrix - 1, row, column, matrix == 0 ? -value : value});
    } else if (matrix == 0) {
      side.inequalities[target[block] + row].constant -= value;
    } else {
      side.inequalities[target[block] + row].terms.push_back({matrix - 1, value});
    }
  }
  for (Block& block : side.blocks) bring_to_scale(block);
  return problem;
}

}  // namespace motzkin::sdp
