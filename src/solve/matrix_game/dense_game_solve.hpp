#pragma once

#include "method/matrix_game/incumbents.hpp"
#include "motzkin/result.hpp"

namespace motzkin {

/// Solves a matrix game exactly. Floating point proposes a basis, lifting gives its weights, and the checker decides.
/// A basis that fails is the start of the simplex method in a higher precision, as in Applegate, Cook, Dash and
/// Espinoza's exact solver.
class DenseGameSolve {
 public:
  DenseGameSolve(DenseGame game, const Options& options, Control& control);
  DenseGameSolve(const DenseGameSolve&) = delete;
  DenseGameSolve& operator=(const DenseGameSolve&) = delete;

  /// Throws Stopped at a limit.
  void run();
  /// The equilibrium, or else what the best strategies in floating point secure.
  Result result() &&;

 private:
  void follow_central_path();
  /// Leaves its last basis as the next start. Returns whether that is optimal in this precision.
  template <class Real>
  bool pivot(const Real& zero, int precision, int tolerance_bits, int most_pivots);
  bool prove_basis();
  void prove(PerRole<matrix_games::Mixture> mixtures, const Control& control);

  DenseGame game_;
  const Options& options_;
  Control& control_;
  matrix_games::ScaledArray array_;
  matrix_games::Incumbents incumbents_;
  matrix_games::Supports start_;
  std::optional<matrix_games::Supports> contenders_;  // the strategies that the simplex method is held to
  PerRole<Vector> vertex_;                            // the weights at its last optimum
  int bases_ = 0;
  std::vector<Guarantee> guarantees_;
  PerRole<Rational> secured_;
  double proof_seconds_ = 0;
};

}  // namespace motzkin
