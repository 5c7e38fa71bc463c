#pragma once

// The tolerances and patience of the exchange methods. Effort is in modelled seconds.
namespace motzkin::piecewise::exchange_tuning {

// Dissection.

/// Cases are taken up to so many, where the plain program would be linear, and where it would not.
inline constexpr double most_linear_cases = 4;
inline constexpr double most_cases = 512;
/// A result file nests no deeper than its reader allows.
inline constexpr int deepest_dissection = 40;
inline constexpr int most_points = 8;
/// A program without a minimum gives its points from a box, which grows from the first radius to the last.
inline constexpr double first_radius = 16;
inline constexpr double radius_growth = 8;
inline constexpr double last_radius = 1e13;
/// A norm's tangents may fall short of it by this share of the accuracy, but no less than a nonlinear solve can reach.
inline constexpr double tangent_share = 0.1;
inline constexpr double least_shortfall = 1e-10;

// Search.

inline constexpr int most_starts = 24;
inline constexpr int kicked_starts = 6;
/// After its first starts, a search ends at this effort, plus that of all else since the last one.
inline constexpr double least_search_effort = 5e-4;

// Generation.

/// Floating point aims at this share of the gap, which is cheap beside a proof and gives the value two more digits.
inline constexpr double rough_share = 0.01;
/// A query lies this far from the linear program's optimum towards the best one so far (Ben-Ameur and Neto).
inline constexpr double smoothing = 0.6;
/// Scaled prices and moves start within these caps, which grow by the factor while that gains, up to the last.
inline constexpr double first_price_cap = 16;
inline constexpr double first_move_cap = 4;
inline constexpr double cap_growth = 8;
inline constexpr double last_cap = 1e9;
/// The scaled cost of a point without a feasible recourse, and the cap on the prices of two sides that mix.
inline constexpr double penalty = 1e4;
/// The best query is weighed again after so many rounds, since new points may show that it is not.
inline constexpr int rounds_of_trust = 8;
inline constexpr int least_new_cuts = 12;
/// Up to so many rows are each tried to be left out of a conflict.
inline constexpr int most_sifted_rows = 64;

// The loops.

/// A nested solve may take this effort, or so many times all that its engine has had.
inline constexpr double least_patience = 0.5;
inline constexpr double patience_growth = 2;
/// Bounds along the way are first proved after this effort, and again when it has grown by the factor.
inline constexpr double first_report = 0.02;
inline constexpr double report_growth = 3;
/// Each of those proofs gets this share of the effort so far.
inline constexpr double report_share = 0.5;
/// A program that is the whole problem takes nearly the whole gap.
inline constexpr double whole_gap_share = 0.9;
/// Any other with whole variables starts at this gap.
inline constexpr double roughest_gap = 0.01;
/// Where no other engine is likely to do better, they get this share of the effort.
inline constexpr double leading_weight = 1.0 / 32;
/// After a round without progress all tolerances shrink by this factor, up to so many times.
inline constexpr double tightening = 16;
inline constexpr int most_stalls = 3;
/// Every so many points are sought with a margin on the robust constraints: this many times the last violation, and at
/// least the rounding of a proof.
inline constexpr int margin_period = 3;
inline constexpr double margin_factor = 3;
inline constexpr double least_margin = 1e-9;
/// Like that margin, this is relative to the constraint's terms. Most proofs need no more accuracy.
inline constexpr double rough_margin = 1e-5;
/// A coordinate this many units out is taken to be on its way to infinity.
inline constexpr double escaping_distance = 1e4;

}  // namespace motzkin::piecewise::exchange_tuning
