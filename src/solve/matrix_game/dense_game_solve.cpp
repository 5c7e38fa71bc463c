#include "solve/matrix_game/dense_game_solve.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/support/count.hpp"
#include "check/matrix_game/dense_check.hpp"
#include "method/matrix_game/interior_point.hpp"
#include "method/matrix_game/tableau.hpp"
#include "method/matrix_game/tuning.hpp"
#include "numeric/linalg/threads.hpp"

namespace motzkin {

using namespace matrix_games;
namespace dense_tuning = matrix_games::tuning;

DenseGameSolve::DenseGameSolve(DenseGame game, const Options& options, Control& control)
    : game_(std::move(game)),
      options_(options),
      control_(control),
      array_(ScaledArray::of(game_.payoffs)),
      incumbents_(array_, control),
      start_(incumbents_.safest()) {}

void DenseGameSolve::follow_central_path() {
  const ScaledPayoffs<double> payoffs(array_, 0);
  control_.require_memory(dense_tuning::interior_bytes * payoffs.rows() * payoffs.columns(),
                          "the interior-point method");
  const ThreadScope team(options_.threads);
  ThreadGovernor governor;
  InteriorPoint path(payoffs, control_);
  for (int iteration = 1;; ++iteration) {
    control_.begin_stage(fmt::format("iteration {}", iteration));
    if (!path.step()) break;
    governor.review();
    for (const Role role : both_roles) incumbents_.offer(role, path.weights(role), path.bound(role));
    incumbents_.show_bounds();
  }
  for (const Role role : both_roles) start_[role] = path.support(role);
}

template <class Real>
bool DenseGameSolve::pivot(const Real& zero, int precision, int tolerance_bits, int most_pivots) {
  control_.begin_stage(fmt::format("simplex method in {} bits", precision));
  const ScaledArray array = contenders_ ? array_.part(*contenders_) : array_;
  control_.require_memory(dense_tuning::tableau_bytes(precision) * array.entries->rows() * array.entries->columns(),
                          "the simplex method");
  const std::vector<int> leading = all_indices(count(start_.maximizer));
  Tableau<Real> tableau({array, zero}, contenders_ ? Supports{leading, leading} : start_, tolerance_bits, control_);
  const bool is_optimal = tableau.optimise(most_pivots);
  start_ = tableau.basis();
  for (const Role role : both_roles) {
    const auto in_game = [&](int strategy) { return contenders_ ? (*contenders_)[role][strategy] : strategy; };
    std::ranges::transform(start_[role], start_[role].begin(), in_game);
    vertex_[role].assign(is_optimal ? game_.strategies(role) : 0, 0);
    if (!is_optimal) continue;
    const Vector weights = tableau.weights(role);
    for (int strategy = 0; strategy < count(weights); ++strategy) vertex_[role][in_game(strategy)] = weights[strategy];
    incumbents_.offer(role, vertex_[role]);
  }
  incumbents_.show_bounds();
  return is_optimal;
}

bool DenseGameSolve::prove_basis() {
  control_.begin_stage("exact equilibrium");
  const Stopwatch stopwatch(control_, proof_seconds_);
  control_.require_memory(
      dense_tuning::atom_bytes * count(start_.maximizer) * (game_.payoffs->rows() + game_.payoffs->columns()),
      "the certificate");
  std::optional<PerRole<Mixture>> mixtures = equalising_mixtures(*array_.entries, start_, bases_++, control_);
  if (!mixtures) return false;
  prove(*std::move(mixtures), control_);
  if (secured_.maximizer != secured_.minimizer) guarantees_.clear();
  return !guarantees_.empty();
}

void DenseGameSolve::prove(PerRole<Mixture> mixtures, const Control& control) {
  std::vector<Guarantee> guarantees;
  guarantees.reserve(both_roles.size());  // growing would copy the first
  for (const Role role : both_roles) {
    guarantees.push_back(guarantee_of(game_, role, std::move(mixtures[role])));
    secured_[role] = secured_payoff(game_, guarantees.back(), control);
  }
  guarantees_ = std::move(guarantees);
}

void DenseGameSolve::run() {
  using namespace dense_tuning;
  incumbents_.show_bounds();
  const int rows = game_.payoffs->rows();
  const int columns = game_.payoffs->columns();
  const int most_pivots = most_pivots_per_line * (rows + columns);
  const auto pivot_in_doubles = [&](int pivots) { return pivot(0.0, 53, tolerance_bits_of_double, pivots); };
  bool is_optimal = pivot_in_doubles(first_pivots(std::min(rows, columns)));
  if (!is_optimal) {
    follow_central_path();
    is_optimal = pivot_in_doubles(most_pivots);
  }
  if (is_optimal && prove_basis()) return;
  if (pivot(Extended(), 106, tolerance_bits_of_extended, most_pivots) && prove_basis()) return;
  for (int precision = first_long_precision;; precision *= 2) {
    contenders_.reset();
    if (precision <= last_restricted_precision && !vertex_.maximizer.empty())
      contenders_ = contenders({array_, 0}, start_, vertex_);
    if (pivot(mpf_class(0, precision), precision, tolerance_bits(precision), most_pivots) && prove_basis()) return;
  }
}

Result DenseGameSolve::result() && {
  if (guarantees_.empty()) {
    const Stopwatch stopwatch(control_, proof_seconds_);
    prove({incumbents_.mixture(Role::Maximizer), incumbents_.mixture(Role::Minimizer)}, Control());
  }
  Result result = verified_dense_result(game_, guarantees_, secured_, options_.gap);
  result.proof_seconds = proof_seconds_;
  result.method = "oracle";
  if (options_.method == Method::Auto) result.choice = "the game is a matrix of payoffs";
  result.oracle = {.rounds = std::max(bases_, 1), .responses = {"enumeration", "enumeration"}};
  for (const Guarantee& guarantee : guarantees_) result.oracle->points[guarantee.role] = count(guarantee.atoms);
  result.certificate.presolve.emplace();
  result.certificate.guarantees = std::move(guarantees_);
  return result;
}

}  // namespace motzkin
