#pragma once

#include "model/piecewise/stages/candidates.hpp"

namespace motzkin::piecewise {

/// A weight times two factors, which are >= 0 on a region. It is a part of a column of the response, or it is set aside
/// from the slack of a line. RuleFrame numbers both.
struct RuleTerm {
  int target = 0;
  int first = 0;
  int second = 0;
  Rational weight;
};

/// A decision rule: a response that is a polynomial in the coordinates.
using Rule = std::vector<RuleTerm>;

/// What changes from one basis to the next. With n columns and m rows, k < n + m is a column or a row's slack that
/// enters or leaves, and n + m + k is a column that comes to rest at its upper end, or ceases to.
using BasisChange = std::vector<int>;

/// A region is split, or has a rule, or else a basis for each of its candidates.
struct ResponseBranch {
  std::optional<Split> split;
  std::optional<Rule> rule;
  std::vector<BasisChange> bases;  ///< the first changes the basis of all the slacks
};

/// For each measure, a tree in preorder, which shows a feasible response to every point.
struct ResponseFloor {
  std::vector<std::vector<ResponseBranch>> trees;
};

}  // namespace motzkin::piecewise
