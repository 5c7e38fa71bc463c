#pragma once

#include "model/piecewise/game.hpp"
#include "numeric/linalg/matrix.hpp"

namespace motzkin::piecewise {

/// Where a player's distribution is likely to lie. Floating-point work writes a variable as centre + spread * place.
class Frame {
 public:
  /// From its samples, moments, rows, ranges and conditions, as far as they tell.
  Frame(const Symbols& symbols, const Party& party);

  /// Any other symbol has the centre 0, and the mean of the spreads.
  double centre(Symbol symbol, int measure) const;
  double spread(Symbol symbol) const { return position_of(symbol) < 0 ? mean_spread_ : spreads_[position_of(symbol)]; }

  /// Among the player's variables, or -1.
  int position_of(Symbol symbol) const;

 private:
  const Party& party_;
  Vector centres_;
  Vector spreads_;
  double mean_spread_ = 1;
};

}  // namespace motzkin::piecewise
