#pragma once

#include "model/piecewise/stages/worst_case.hpp"

namespace motzkin::piecewise {

/// A part of the player's set.
struct Region {
  Box ranges;
  std::vector<int> inner;  ///< coordinates that lie strictly between the ends of their ranges
};

/// With a value, the coordinate is at most that, or else at least that, or more if it is whole. Without one, it is at
/// its lower end, at its upper end, or strictly between them.
struct Split {
  int coordinate = 0;
  std::optional<Rational> at;
};

/// The points among which a worst case is to be found. Where the problem is convex in the real coordinates, these are
/// the vertices for each value of the whole ones, less those at which one coordinate can still move without a loss.
/// Otherwise they are all the points.
class Candidates {
 public:
  /// Takes a point, and perhaps a ray from it. It returns whether to go on.
  using Visit = std::function<bool(const Point& point, const Point* ray)>;

  /// The problem must not be empty. Both arguments outlive it. Throws Stopped, as its functions do.
  Candidates(const WorstCaseProblem& problem, const Control& control);

  bool are_finite() const { return are_finite_; }
  /// Whether a real coordinate is split by its ends, and not at a value.
  bool has_ends(int coordinate) const { return kinds_[coordinate] == Kind::Ends; }

  Region whole_set() const;
  /// Those that are not seen to be without a candidate. Nothing: the split is not allowed.
  std::optional<std::vector<Region>> parts(const Region& region, const Split& split) const;

  /// Visits those of a region, which must be finite, in a fixed order. False: it was stopped by the visitor, or
  /// because there are more than about `most`.
  bool for_each(const Region& region, double most, const Visit& visit) const;

 private:
  enum class Kind {
    Whole,
    Ends,   ///< a bounded real whose rows form a budget
    Other,  ///< any other real
  };

  /// An affine condition without other reals.
  struct Budget {
    Polynomial slack;
    bool equality = false;
  };

  class Walk;

  bool is_convex_in_reals(const Polynomial& polynomial);
  bool is_convex_in_reals();
  void classify(const std::vector<int>& reals, const std::vector<const Condition*>& rows);
  bool has_whole_corners(const std::vector<const Condition*>& rows) const;
  void classify_reals();
  void find_directions();

  const WorstCaseProblem& problem_;
  const Control& control_;
  bool are_finite_ = false;
  bool is_curved_ = false;  // convex, and not affine
  std::vector<Kind> kinds_;
  std::vector<bool> may_be_inner_;  // then it has one budget, on which at most one coordinate is inner
  std::vector<int> directions_;     // in which a coordinate never loses, or 0
  std::vector<Budget> budgets_;
  std::vector<std::vector<std::pair<int, Rational>>> slopes_;  // by coordinate, then by budget
  std::vector<Condition> nonlinear_;
  std::vector<Condition> other_rows_;
};

}  // namespace motzkin::piecewise
