#pragma once

// When the oracle method on cells gets its turns, and proves what it has. Effort is in modelled seconds.

namespace motzkin::cell_engine_tuning {

/// The other engines go first for this long, since they end small problems sooner.
inline constexpr double head_start_of_others = 0.04;
/// While it gains, it gets this many times the effort of each other engine.
inline constexpr double lead = 16;
/// It has stopped gaining once its effort is that many times what it was when its gap last halved, and that much more.
/// Its share then falls, down to one part in the third number.
inline constexpr double patience = 3;
inline constexpr double least_patience = 0.2;
inline constexpr double idlest_weight = 2;

/// Candidates are proved when their gap is this many times the allowed loss, of which the user's gap is five. A best
/// response then gets the effort so far, and at least the second number.
inline constexpr double closing_losses = 2.5;
inline constexpr double first_patience = 2;
/// Before that, they are proved each time that the effort has grown by this factor. Such a proof may lose that share of
/// their gap, and each of its best responses gets that share of the effort so far.
inline constexpr double report_growth = 4;
inline constexpr double early_loss_share = 0.05;
inline constexpr double report_share = 0.15;
inline constexpr double least_report_patience = 0.05;
/// A proof is tried so often, each time below the reply that refuted the last.
inline constexpr int most_tries = 4;
/// After a floor that was cut short, the next try aims this many times as far down, so that it is reached.
inline constexpr double unproved_growth = 1.2;
/// The last rounds leave this many times the seconds of the last proofs before a limit.
inline constexpr double reserved_proofs = 1.5;

/// Rounding and checking a strategy, by the entries of the payoff, the moments of all atoms, and the rows to meet.
inline constexpr double certify_effort(double entries, double moments, double rows) {
  return 3e-6 * entries + 3e-7 * moments + 2e-7 * rows * rows * rows;
}

}  // namespace motzkin::cell_engine_tuning
