#include "check/matrix_game/dense_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/algebra/integers.hpp"
#include "base/support/count.hpp"
#include "check/saddle/atoms.hpp"
#include "check/saddle/claims.hpp"
#include "check/saddle/presentation.hpp"
#include "check/saddle/verified_result.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

/// The place of the only entry that is not 0, if that is a 1.
std::optional<int> vertex_of(const std::vector<Rational>& point) {
  const auto is_used = [](const Rational& entry) { return sgn(entry) != 0; };
  const auto first = std::ranges::find_if(point, is_used);
  if (first == point.end() || *first != 1 || std::any_of(first + 1, point.end(), is_used)) return std::nullopt;
  return static_cast<int>(first - point.begin());
}

/// The payoff is linear, so only this matters. Every point adds up to 1, and so the mean adds up to the whole weight.
std::vector<Rational> mean_of(const DenseGame& game, const Guarantee& guarantee, const Control& control) {
  std::vector<Rational> mean(game.strategies(guarantee.role));
  for (const ExactAtom& atom : guarantee.atoms) {
    const std::optional<int> vertex = vertex_of(atom.point);
    if (vertex && atom.measure == 0 && atom.weight >= 0 && atom.point.size() == mean.size()) {
      mean[*vertex] += atom.weight;
      continue;
    }
    if (check_atoms(game.players, {.role = guarantee.role, .atoms = {atom}}, control))
      throw Refuted("an atom lies off the simplex");
    for (int i = 0; i < count(mean); ++i) mean[i] += atom.weight * atom.point[i];
  }
  return mean;
}

bool is_plainly_exhaustive(const Guarantee& guarantee) {
  return guarantee.question == Question::Value && guarantee.symmetries.empty() && guarantee.prices.empty() &&
         !guarantee.radius && guarantee.floors.size() == 1 && guarantee.floors[0].exhaustive &&
         !guarantee.floors[0].termwise && !guarantee.floors[0].program;
}

bool suits_dense_game(const Certificate& certificate) {
  const std::vector<Guarantee>& guarantees = certificate.guarantees;
  const PerRole<Presolve> presolve = certificate.presolve.value_or(PerRole<Presolve>());
  return (guarantees.size() < 2 || (guarantees.size() == 2 && guarantees[0].role != guarantees[1].role)) &&
         std::ranges::all_of(guarantees, is_plainly_exhaustive) && certificate.branches.empty() &&
         !certificate.program && presolve.maximizer.empty() && presolve.minimizer.empty();
}

}  // namespace

Rational secured_payoff(const DenseGame& game, const Guarantee& guarantee, const Control& control) {
  std::vector<Rational> mean = mean_of(game, guarantee, control);
  std::vector<int> support = all_indices(count(mean));
  std::erase_if(support, [&](int i) { return mean[i] == 0; });
  std::erase(mean, 0);
  const IntegerMultiple weights = integer_multiple(mean);
  if (std::accumulate(weights.entries.begin(), weights.entries.end(), mpz_class()) != weights.factor)
    throw Refuted("the weights have the wrong sum");

  const Role other = opponent(guarantee.role);
  IntegerLines lines(*game.payoffs);
  mpz_class worst;
  mpz_class worst_factor = 1;
  for (int reply = 0; reply < game.strategies(other); ++reply) {
    control.check();
    const IntegerMultiple& line = other == Role::Maximizer ? lines.row(reply, support) : lines.column(support, reply);
    mpz_class payoff = whole_dot(line.entries, weights.entries);
    if (reply > 0 && cost_sign(other) * cmp(payoff * worst_factor, worst * line.factor) >= 0) continue;
    worst = std::move(payoff);
    worst_factor = line.factor;
  }
  return fraction(worst, worst_factor * weights.factor);
}

Result verified_dense_result(const DenseGame& game, const std::vector<Guarantee>& guarantees,
                             const PerRole<Rational>& secured, double gap) {
  // The atoms can take more memory than the matrix, so they are not copied into the evidence.
  std::vector<Checked> evidence;
  evidence.reserve(guarantees.size());
  for (const Guarantee& guarantee : guarantees)
    evidence.push_back({{.role = guarantee.role}, {.bound = secured[guarantee.role]}});
  Result result = verified_result(game.players, evidence, gap);
  for (const Guarantee& guarantee : guarantees) present_strategy(game.players, guarantee, result);
  return result;
}

std::optional<Verdict> audit_dense_game(const Model& model, const Result& result) {
  if (!suits_dense_game(result.certificate)) return std::nullopt;
  const Control control;
  const std::vector<Guarantee>& guarantees = result.certificate.guarantees;
  std::string place = "certificate";
  try {
    const std::optional<DenseGame> game = as_dense_game(model, control);
    if (!game) return std::nullopt;
    PerRole<Rational> secured;
    for (int k = 0; k < count(guarantees); ++k) {
      place = fmt::format("certificate.guarantees[{}], of the {}", k, role_name(guarantees[k].role));
      secured[guarantees[k].role] = secured_payoff(*game, guarantees[k], control);
    }
    return judge(result, verified_dense_result(*game, guarantees, secured, result.gap));
  } catch (const Refuted& refuted) {
    return Verdict{.failure = fmt::format("{}: {}", place, refuted.what())};
  } catch (const Stopped& stop) {
    throw InputError(place, std::string("cannot be checked: ") + stop.what());
  }
}

}  // namespace motzkin
