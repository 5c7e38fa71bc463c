#include "solve/engines/order_schedule.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/support/count.hpp"
#include "base/support/limits.hpp"
#include "method/hierarchy/tuning.hpp"
#include "method/oracle/tuning.hpp"
#include "motzkin/error.hpp"
#include "numeric/linalg/threads.hpp"
#include "solve/tuning.hpp"

namespace motzkin {
namespace {

constexpr int default_rise = 6;
/// A side with this few moments rises along with the other: it costs little, and may turn flat.
constexpr int few_moments = 40;

/// About how many moments a dense relaxation has, before presolve and symmetry.
double monomial_count(const ReducedSide& side, int order) {
  double total = 0;
  for (int m = 0; m < side.measures(); ++m) total += side.domain(m).monomials_up_to(2 * order);
  return total;
}

/// After presolve and symmetry, which can leave a tiny share. Nothing where they do nothing, or counting takes long.
std::optional<int> counted_moments(const ReducedSide& side, int order) {
  const auto is_plain = [&](int m) { return side.permutations(m).empty() && side.domain(m).choices().empty(); };
  if (std::ranges::all_of(all_indices(side.measures()), is_plain)) return std::nullopt;
  const Control small(Options{.memory_limit = hierarchy::tuning::counted_bytes});
  int moments = 0;
  try {
    for (int m = 0; m < side.measures(); ++m)
      moments += hierarchy::MomentIndex(side.domain(m), side.permutations(m), order, moments, 1, small).variables();
  } catch (const Stopped&) {
    return std::nullopt;
  }
  return moments;
}

}  // namespace

OrderSchedule::OrderSchedule(const ReducedProblem& reduced, const Options& options, bool strict)
    : reduced_(reduced),
      precision_{
          options.gap,
          std::clamp(options.gap * solve_tuning::error_share, solve_tuning::finest_error, solve_tuning::coarsest_error),
          ThreadScope::resolve(options.threads)},
      sparse_tolerance_(std::max(options.gap * hierarchy::tuning::sparse_error_share, solve_tuning::finest_error)),
      fixed_(options.order.has_value()),
      allows_sparse_(!fixed_ && options.relaxation != Relaxation::Classic) {
  for (const Role role : both_roles) {
    const int lowest = hierarchy::lowest_order(reduced.sides[role]);
    const int asked = options.order ? (*options.order)[role] : options.max_order.value_or(lowest + default_rise);
    if (strict && asked < lowest) {
      throw InputError(options.order ? "order" : "max-order",
                       fmt::format("the {}'s degrees need an order of at least {}", role_name(role), lowest));
    }
    highest_[role] = std::max(asked, lowest);
    dense_[role] = {.order = fixed_ ? highest_[role] : lowest, .relaxation = options.relaxation};
    choose(role);
  }
}

hierarchy::Precision OrderSchedule::precision() const {
  return is_sparse() ? hierarchy::Precision{precision_.gap, sparse_tolerance_, precision_.threads, true} : precision_;
}

double OrderSchedule::dense_effort(Role role, int order) const {
  return oracle::tuning::moment_effort(share_kept_[role] * monomial_count(reduced_.sides[role], order));
}

double OrderSchedule::effort(Role role, int least_order) const {
  if (specs_[role].sparse) return hierarchy::sparse_effort(reduced_.sides[role], specs_[role]);
  return dense_effort(role, std::max(least_order, specs_[role].order));
}

double OrderSchedule::effort(int least_order) const {
  return effort(Role::Maximizer, least_order) + effort(Role::Minimizer, least_order);
}

void OrderSchedule::choose(Role role) {
  specs_[role] = dense_[role];
  const double dense = dense_effort(role, dense_[role].order);
  if (!allows_sparse_ || dense <= hierarchy::tuning::cheap_dense_effort) return;
  std::optional<hierarchy::SparseLadder>& ladder = ladders_[role];
  if (!ladder) ladder.emplace(reduced_, role, std::min(highest_[role], limits::degree / 2));
  ladder->skip_to(dense_[role].order);
  const std::optional<hierarchy::RelaxationSpec>& rung = ladder->rung();
  if (!rung) return;
  const double least_dense =
      std::max(hierarchy::tuning::cheap_dense_effort,
               hierarchy::tuning::sparse_advantage * hierarchy::sparse_effort(reduced_.sides[role], *rung));
  if (dense <= least_dense) return;
  const std::optional<int> moments = counted_moments(reduced_.sides[role], dense_[role].order);
  if (!moments || oracle::tuning::moment_effort(*moments) > least_dense) specs_[role] = *rung;
}

double OrderSchedule::share_of_dense() const {
  return effort(1) / (dense_effort(Role::Maximizer, dense_.maximizer.order) +
                      dense_effort(Role::Minimizer, dense_.minimizer.order));
}

bool OrderSchedule::add_products(const PerRole<bool>& loose) {
  bool added = false;
  for (const Role role : both_roles) {
    for (int m = 0; m < reduced_.sides[role].measures() && !specs_[role].sparse; ++m) {
      if (!loose[role] || !hierarchy::defers_products(reduced_.sides[role].domain(m), specs_[role])) continue;
      added = specs_[role].finite_products = dense_[role].finite_products = true;
    }
  }
  return added;
}

bool OrderSchedule::raise(const PerRole<bool>& loose, const PerRole<int>& moments, const Control& control) {
  const auto may_rise = [&](Role role) {
    if (specs_[role].sparse) return !ladders_[role].value().is_exact();
    return specs_[role].order < std::min(highest_[role], limits::degree / 2);
  };
  if (std::none_of(both_roles.begin(), both_roles.end(), [&](Role role) { return loose[role] && may_rise(role); }))
    return false;
  const PerRole<hierarchy::RelaxationSpec> before = specs_;
  for (const Role role : both_roles) {
    const bool cheap = moments[role] <= few_moments && before[role].order <= before[opponent(role)].order;
    if (!may_rise(role) || !(loose[role] || (cheap && !before[role].sparse))) continue;
    if (before[role].sparse) {
      ladders_[role].value().climb(control);
    } else {
      ++dense_[role].order;
      dense_[role].finite_products = false;
    }
    choose(role);
  }
  return true;
}

bool OrderSchedule::climb(const PerRole<bool>& loose, const PerRole<int>& moments, const Control& control) {
  for (const Role role : both_roles) {
    if (!specs_[role].sparse)
      share_kept_[role] = moments[role] / monomial_count(reduced_.sides[role], specs_[role].order);
  }
  PerRole<bool> suspect = loose;
  if (!loose.maximizer && !loose.minimizer) {
    // Both relaxations look exact, so the gap is probably rounding. More digits come before a higher order.
    double& tolerance = is_sparse() ? sparse_tolerance_ : precision_.tolerance;
    if (++tight_failures_ == 1 && tolerance > solve_tuning::finest_error) {
      tolerance = std::max(tolerance * solve_tuning::error_share, solve_tuning::finest_error);
      return true;
    }
    if (tight_failures_ > 3 && !is_sparse()) {
      ending_ = "the relaxation looks exact, but its rounding to a proof leaves a gap";
      return false;
    }
    suspect = {true, true};
  }
  const bool was_sparse = is_sparse();
  if (add_products(suspect) || raise(suspect, moments, control)) {
    if (was_sparse && !is_sparse()) tight_failures_ = 0;
    return true;
  }
  ending_ = fmt::format("the bounds do not meet at order {},{}, {}", specs_.maximizer.order, specs_.minimizer.order,
                        fixed_ ? "the one that was asked for" : "and no higher one is allowed");
  return false;
}

}  // namespace motzkin
