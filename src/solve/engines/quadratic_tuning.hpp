#pragma once

// When branch and cut gets its turns, and how near it aims.

namespace motzkin::quadratic_tuning {

/// Below, the tables and the interior-point method are quick.
inline constexpr double least_coordinates = 24;
/// The others first get this effort times its weight, in which they close what is easy.
inline constexpr double head_start_of_others = 0.04;
/// The longest first turn.
inline constexpr double first_turn = 0.3;
/// Up to the end of the root's first round.
inline constexpr double first_bound_effort(double coordinates) {
  return coordinates * coordinates * (4e-7 + 1.5e-9 * coordinates);
}

/// With fewer products, dynamic programs and small cliques are likely to be quicker, and it gets the lesser share.
inline constexpr double least_products_per_coordinate = 2;
inline constexpr double sparse_weight = 4;
/// Rows with more conflicts for each term are large cliques, which make the linear relaxation strong.
inline constexpr double most_pairs_per_term = 2;
/// On a graph with this share of all pairs, it runs before the linear tree, whose root cannot pause. It does so for
/// that effort, and for this multiple of the density times what the root's first solve is modelled to take.
inline constexpr double least_graph_density = 0.02;
inline constexpr double least_graph_head_start = 0.2;
inline constexpr double roots_per_density = 12;
/// It joins the tree of a convex program with so many switches for each coordinate.
inline constexpr double least_switch_share = 0.25;
/// On the bare simplex, the search over supports is quicker on all but the hardest problems.
inline constexpr double simplex_weight = 32;
/// Reals under constraints may need more digits than a first-order method finds soon.
inline constexpr double reals_weight = 1.0 / 16;
/// Where a linear cost has more than a graph of conflicts, or no point is known. Also where a nonconvex problem has
/// switches, which the first-order solver is slow to resolve.
inline constexpr double even_weight = 1;
inline constexpr double dense_weight = 1.0 / 64;

/// A proof may lose this share of the step between two whole costs, or of the gap.
inline constexpr double step_slack = 0.002;
inline constexpr double gap_slack = 0.1;
/// It aims no nearer, whatever the gap.
inline constexpr double finest_gap = 1e-9;

}  // namespace motzkin::quadratic_tuning
