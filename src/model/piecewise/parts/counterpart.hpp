#pragma once

#include "model/piecewise/game.hpp"

namespace motzkin::piecewise {

/// The robust counterpart of Ben-Tal and Nemirovski. Where a polynomial is linear in nature's variables, and their set
/// is a polyhedron that is not empty, its least value there is the optimum of the dual linear program.
///
/// The polyhedron may be stated with convex kinks, or be whole with a network matrix. A few kinks that nature pushes up
/// are taken case by case.
class Counterpart {
 public:
  /// The game has a committed side, whose opponent is nature.
  explicit Counterpart(const StatedGame& game);

  bool takes_constraint(int constraint) const { return cases_of(game_.robust[constraint].polynomial).has_value(); }
  /// It must be all of the cost, against points that are free of rows and bounded.
  bool takes_payoff() const;
  /// Whether the committed side's whole problem is then one program.
  bool takes_all() const;

  /// Polynomials in the committed side's variables and in new multipliers, on which conditions are added. Nature cannot
  /// get below the least of them, and gets there at the best multipliers. The symbols extend the game's.
  std::vector<Polynomial> least_values(const Polynomial& polynomial, Symbols& symbols,
                                       std::vector<Condition>& conditions) const;

 private:
  /// Symbols of nature that conditions link.
  struct Component {
    std::vector<Symbol> symbols;
    std::vector<Condition> conditions;  ///< with those that keep each kink above its pieces
    bool is_polyhedron = true;
    bool is_bounded = true;
  };

  void find_components(const Party& nature);
  void classify(Component& component) const;
  bool is_of_nature(Symbol symbol) const { return symbol < static_cast<int>(of_nature_.size()) && of_nature_[symbol]; }
  std::optional<std::vector<Polynomial>> cases_of(const Polynomial& polynomial) const;
  Polynomial least_of_linear(const Polynomial& polynomial, Symbols& symbols, std::vector<Condition>& conditions) const;

  const StatedGame& game_;
  std::vector<bool> of_nature_;  // by symbol: whether it reaches one of nature's variables
  std::vector<int> labels_;      // by symbol: its component
  std::map<int, Component> components_;
};

}  // namespace motzkin::piecewise
