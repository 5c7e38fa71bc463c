#pragma once

#include "method/piecewise/exchange/priced_program.hpp"
#include "method/piecewise/exchange/real_cost.hpp"
#include "solve/piecewise/exchange/replier.hpp"

namespace motzkin::piecewise {

/// The committed side of a generation.
struct Decision {
  RealCost* cost = nullptr;  ///< without it the cost is 0, and only feasibility is at stake
  Point point;
  /// With it, the real variables are chosen together with the prices, by cuts that hold where the game is convex.
  const Extent* extent = nullptr;
};

/// The worst distribution against a decision, in floating point: column generation, or for a decision that moves
/// Kelley's cutting planes. Nature's points come from its searches. Each function throws Stopped.
class Generation {
 public:
  /// A decision with prices.
  struct Query {
    Vector moves;  ///< of the real variables, in their units
    Vector prices;
    double cost = HUGE_VAL;  ///< against the points that are known
  };

  enum class State { Working, Converged, Failed };

  /// The columns with weight must reach each measure. The tolerance is relative, as a gap is.
  Generation(const StatedGame& game, Replier& nature, Decision decision, const Vector& weights, double tolerance,
             const Control& control);

  /// Solves the linear program, and seeks cuts.
  State advance();
  /// Whether any of these columns cuts off the optimum. Then there is more to do.
  bool take(const std::vector<int>& columns);
  void cap_price(int row, double cap) {
    program_.cap_price(row, cap);
    last_optimum_.reset();
  }

  double value() const { return unit_ * program_.value(); }
  const Vector& weights() const { return program_.weights(); }
  /// The best so far, and after convergence the optimum.
  const Query& best() const { return best_; }
  double cost_of(const Query& query) const { return unit_ * query.cost; }
  Vector point_of(const Query& query) const;
  Replier::Pricing pricing_of(const Query& query, double raise) const;

 private:
  std::optional<PricedProgram::Cut> cut_at(int column, const Query& query);
  bool add_cuts(const std::vector<int>& columns, Query& query);
  bool add_conditions(const Query& query, bool is_first);
  bool separate(Query query, bool is_last_resort);
  void set_caps();
  bool widens();

  const StatedGame& game_;
  Replier& nature_;
  Decision decision_;
  double tolerance_;
  const Control& control_;
  PricedProgram program_;
  Vector start_;
  std::vector<int> moving_;
  std::optional<Tape> conditions_;
  double unit_ = 1;
  std::map<int, double> costs_;  // by column, against a decision that stays
  double widening_ = 1;
  double narrower_value_ = HUGE_VAL;
  double search_due_ = 0;
  int rounds_ = 0;
  Query optimum_;
  Query best_;
  std::optional<Query> last_optimum_;
};

}  // namespace motzkin::piecewise
