#pragma once

#include "method/piecewise/exchange/tape.hpp"

namespace motzkin::piecewise {

/// A point of a tape whose first output is a cost, and whose others are conditions.
struct Position {
  const Tape& tape;
  std::vector<bool> is_equality;  ///< by output
  Vector values;
  Vector slopes;  ///< all 0, outside a line
  double work = 0;
};

/// What changes along a line, each in rising order.
struct Influence {
  std::vector<int> functions;
  std::vector<int> terms;  ///< of the cost
  std::vector<int> conditions;
};

/// The cost along one line through a position, which stays where it is until the line ends.
class Line {
 public:
  using Direction = std::vector<std::pair<Symbol, double>>;

  struct Span {
    double back = 0;  ///< the least step
    double forth = 0;
    double unit = 1;
    bool is_whole = false;
  };

  Line(Position& position, Direction direction, const Influence& influence, Span span);
  /// Leaves the position at the best step found.
  ~Line();
  Line(const Line&) = delete;
  Line& operator=(const Line&) = delete;

  /// Tries the ends, the kinks, and steps of every size.
  void survey();
  /// Goes downhill from the best step so far.
  void descend();
  /// To the nearest kink or end, if there are kinks: points that share their breakpoints make small games.
  void jump(double step);

  bool has_moved() const { return best_.step != 0; }

 private:
  struct Probe {
    double step = 0;
    double cost = 0;  ///< of the terms that change; infinite where a condition fails
    double slope = 0;
  };

  void place(double step);
  Probe probe(double step);
  void try_near(double step);
  Vector kinks();
  void narrow(Probe low, Probe high, int side);

  Position& position_;
  Direction direction_;
  const Influence& influence_;
  Span span_;
  Vector origin_;
  Vector allowed_;  // how far each condition may fail
  double rounding_ = 0;
  Probe best_;
};

}  // namespace motzkin::piecewise
