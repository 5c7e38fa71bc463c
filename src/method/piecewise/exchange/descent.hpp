#pragma once

#include <random>

#include "method/piecewise/exchange/extent.hpp"
#include "method/piecewise/exchange/line.hpp"
#include "model/piecewise/program.hpp"

namespace motzkin::piecewise {

/// Local search on a program that has no other variables than the player's, in floating point. It moves along lines:
/// one variable, two that a tight condition links, or all as in the last sweep. Each function throws Stopped.
class Descent {
 public:
  /// On a side without an end, it stays within `reach` units of the centre.
  Descent(const Program& program, const Extent& extent, double reach, std::minstd_rand& random, const Control& control);

  /// The point must be feasible.
  void start_at(const Vector& point);
  /// Moves at random, and stays feasible.
  void kick();
  /// With `leaps`, each move goes to the best that is seen of its whole line. Returns whether anything moved.
  bool descend(bool leaps);

  Vector point() const;
  double cost() const { return tape_.outputs()[0](position_.values); }

 private:
  using Move = std::vector<std::pair<int, double>>;  // of the player's variables
  enum class Manner { Descend, Leap, Random };

  struct Link {
    int output = 0;
    bool is_linear = false;
    std::vector<int> variables;
    Vector slopes;  ///< of a linear condition
  };

  void find_influences(const Symbols& symbols);
  Line::Span span_of(const Move& move) const;
  bool take(const Move& move, Manner manner);
  std::vector<Move> pairs();

  const Program& program_;
  const Extent& extent_;
  std::minstd_rand& random_;
  const Control& control_;
  Tape tape_;
  Position position_;
  Vector lower_;
  Vector upper_;
  std::vector<Influence> influences_;                          // by variable, without linear conditions
  std::vector<Link> links_;                                    // by condition
  std::vector<std::vector<std::pair<int, double>>> in_links_;  // by variable: its linear conditions, with its slopes
};

}  // namespace motzkin::piecewise
