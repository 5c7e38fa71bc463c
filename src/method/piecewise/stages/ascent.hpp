#pragma once

#include <random>

#include "method/piecewise/stages/responder.hpp"

namespace motzkin::piecewise {

/// Konno's mountain climbing: the prices of the rows at a point, and then the best point at those prices.
/// It offers the leaders each point that it meets. Its functions throw Stopped.
class Ascent {
 public:
  /// All of them outlive it.
  Ascent(const RoundedProblem& problem, Responder& responder, Leaders& leaders, const Control& control);

  /// From the best of some earlier points, from the needs, near the leaders, and at random.
  void search(const std::vector<Reals>& earlier, int ascents, std::mt19937_64& random);

  /// Visits corners all over the set, without climbing.
  void sample(int corners, std::mt19937_64& random);

  void from_point(const Reals& point);
  void from_prices(Reals prices);

 private:
  /// The payoff to first order in the recourse, near the last point that had a response.
  struct Tangent {
    Reals prices;
    Reals amounts;  ///< of the columns whose costs vary
    bool has_gain = true;
  };

  Tangent tangent(double value) const;
  double height(const Tangent& tangent, const Reals& point) const;
  Reals slopes(const Tangent& tangent, Reals point) const;
  std::optional<Reals> highest_corner(const Reals& slopes);
  bool round_whole_coordinates(Reals& point);
  Reals current_corner() const;
  void flip(const Tangent& tangent, Reals& point) const;
  void from_slopes(const Reals& slopes);
  double visit(const Reals& point);

  const RoundedProblem& problem_;
  Responder& responder_;
  Leaders& leaders_;
  const Control& control_;
  int size_;
  Reals middle_;
  std::vector<int> wholes_;
  std::optional<lp::Simplex> polytope_;  // of the affine conditions, in shares of the ranges
};

}  // namespace motzkin::piecewise
