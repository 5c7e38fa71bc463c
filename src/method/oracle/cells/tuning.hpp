#pragma once

// Tolerances of the oracle method on cells. Costs are in units of the payoff's scale, for each unit of mass.

namespace motzkin::oracle::cell_tuning {

// Ellipsoids.

/// A constraint with less room keeps its value throughout the ellipsoid, whose matrix would be too ill-conditioned.
inline constexpr double least_room = 1e-5;
/// A direction that is left with less of its length, once others are taken out, depends on them.
inline constexpr double least_new_direction = 1e-7;
/// A step's work on a cell grows with the fourth power of its dimension. A larger face gets a section through the
/// heaviest atoms, with the second number of dimensions.
inline constexpr int largest_face = 24;
inline constexpr int largest_section = 10;
inline constexpr double ellipsoid_effort(double moments, double rules, double places, double unknowns) {
  return 5e-6 + 6e-9 * moments + 5e-8 * rules + 1e-8 * places * unknowns;
}

// Rounds.

/// The master is solved to this share of what the last replies gained. Its prices are then central, and jump less.
inline constexpr double master_share = 0.3;
/// A larger gain says only that the master is far from the game.
inline constexpr double largest_tolerated_gain = 0.1;
/// That gain is taken to fall by at most this factor in a round.
inline constexpr double fastest_fall = 8;
/// The last master is solved to this share of the allowed loss.
inline constexpr double final_share = 0.05;
/// A master with a larger error, beside its tolerance, starts afresh. After so many of those, the method has failed.
inline constexpr double failed_error = 300;
inline constexpr int most_failures = 6;
/// The price of breaking a row, and the caps, start at this multiple of the data, which keeps the prices from jumping.
/// They grow by that factor where they bind although replies gain less than the next number.
inline constexpr double first_width = 10;
inline constexpr double width_growth = 10;
inline constexpr double gain_to_widen = 0.02;
/// What a free mass is paid at first, and at last as a share of the allowed loss.
inline constexpr double first_margin = 0.03;
inline constexpr double final_margin_share = 0.5;
inline constexpr double margin_fall = 4;
/// A round adds at most so many cells, and one more for every few features.
inline constexpr int least_new_cells = 20;
inline constexpr int features_per_new_cell = 2;
/// Two replies within this distance in each coordinate need only one cell.
inline constexpr double same_reply = 1e-3;
/// New starts get this share of the master's effort, within these numbers for each new cell that is allowed.
inline constexpr double search_share = 0.3;
inline constexpr double fewest_starts = 0.5;
inline constexpr double most_starts = 8;
/// A cell is idle when its least reduced cost is above the last gain over this.
inline constexpr double idle_share = 0.3;
/// A cell leaves after so many idle rounds, as far as the idle ones outnumber those in use by that many.
inline constexpr int idle_rounds = 3;
inline constexpr int spare_cells = 100;

// The first-order start.

/// It is used where a step of the master takes longer than this, until it has had the effort of that many. It goes on
/// while the time that is left would not pay for the third number.
inline constexpr double least_step_for_splitting = 2e-4;
inline constexpr double splitting_master_steps = 60;
inline constexpr double useful_master_steps = 60;
/// A first bound takes about so many steps of the master, or of the splitting.
inline constexpr double first_master_steps = 20;
inline constexpr double first_splitting_steps = 300;
/// A round of it takes so many steps, and that share of all before.
inline constexpr int least_splitting_steps = 30;
inline constexpr double splitting_round_share = 0.15;
/// For each row of a matrix. Optimal strategies of random games need about two.
inline constexpr int atoms_per_order = 3;
/// Atoms within this distance in each coordinate share a cell.
inline constexpr double same_atom = 0.02;
/// After a round, this share of the atoms gives way to the best replies.
inline constexpr double renewed_share = 0.05;
/// Over the norm of the coupling. With exact projections it converges below 1.
inline constexpr double splitting_step = 0.9;
inline constexpr double splitting_effort(double entries, double moments) { return 2e-9 * entries + 2e-8 * moments; }

// Strategies.

/// Weights and variances are first left out below this multiple of the allowed loss, which then falls a few times.
inline constexpr double first_negligible = 100;
inline constexpr double negligible_fall = 8;
inline constexpr int purifications = 10;
/// The weights that are left meet the rows to this error, within so many passes of least squares.
inline constexpr double row_error = 1e-13;
inline constexpr int weighing_passes = 6;
inline constexpr double purifying_effort(double atoms, double replies, double moments, double rows) {
  return 1e-8 * (atoms + replies) * moments + 1e-9 * atoms * rows * rows;
}
/// So many more atoms than conditions stay, as room for meeting those exactly.
inline constexpr int spare_atoms = 4;
/// Atoms that are further apart are never merged.
inline constexpr double merging_distance = 1e-2;

}  // namespace motzkin::oracle::cell_tuning
