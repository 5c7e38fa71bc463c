#include "method/piecewise/cells/exact_mixture.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "check/piecewise/guarantee.hpp"
#include "method/piecewise/cells/covariance.hpp"
#include "method/piecewise/cells/exact_point.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "model/piecewise/ambiguity.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/lp/sparse_program.hpp"
#include "numeric/lp/sparse_system.hpp"

namespace motzkin::piecewise {
namespace {

Vector spreads_of(const Party& party, const Frame& frame) {
  Vector spreads;
  for (const Symbol variable : party.variables) spreads.push_back(frame.spread(variable));
  return spreads;
}

/// The values at the basis of a floating-point solve. It need not be optimal, and to confirm that would take far
/// longer.
std::optional<Point> feasible_values(const lp::SparseProgram& program, const Control& control) {
  const int columns = count(program.columns);
  std::vector<lp::Simplex::Line> lines;
  for (const lp::SparseProgram::Column& column : program.columns)
    lines.push_back({.constant = column.objective.get_d()});
  lp::Simplex simplex(false);
  simplex.add_columns(std::exchange(lines, {}));
  for (const lp::SparseProgram::Row& row : program.rows) {
    lp::Simplex::Line& line = lines.emplace_back(lp::Simplex::Line{.two_sided = row.equality});
    for (const auto& [column, coefficient] : row.terms) {
      line.places.push_back(column);
      line.coefficients.push_back(coefficient.get_d());
    }
    const double size = largest_magnitude(line.coefficients);
    for (double& coefficient : line.coefficients) coefficient /= size;
    line.constant = row.bound.get_d() / size;
  }
  simplex.add_rows(lines);
  const bool is_solved = simplex.resolve(control) == lp::Simplex::Ending::Optimal;
  control.check();
  if (!is_solved) return std::nullopt;
  const std::vector<bool> is_basic = simplex.basis();
  std::vector<lp::Equation> equations;
  for (int r = 0; r < count(program.rows); ++r) {
    if (is_basic[columns + r] && !program.rows[r].equality) continue;
    equations.push_back({.right_side = program.rows[r].bound});
    for (const auto& [column, coefficient] : program.rows[r].terms) {
      if (is_basic[column]) equations.back().terms[column] = coefficient;
    }
  }
  std::optional<Point> values = lp::solve_sparse(std::move(equations), columns, lp::Pivots::Sparse, control);
  if (values && std::ranges::none_of(*values, [](const Rational& value) { return value < 0; })) return values;
  std::optional<lp::Solution> solution = lp::seek_exactly(program, control, simplex.standings());
  return solution ? std::optional(std::move(solution->values)) : std::nullopt;
}

class Mending {
 public:
  Mending(const StatedGame& game, Role role, const Frame& frame, const std::vector<FloatAtom>& atoms, double noise,
          const Control& control)
      : game_(game),
        role_(role),
        party_(game.parties[role]),
        atoms_(atoms),
        noise_(noise),
        control_(control),
        symbols_(game.symbols),
        spreads_(spreads_of(party_, frame)),
        mean_(party_.variables.size()),
        rows_of_(party_.variables.size()) {
    for (const FloatAtom& atom : atoms) {
      for (int v = 0; v < count(mean_); ++v) mean_[v] += atom.weight * atom.point[v] / party_.measures();
    }
    if (party_.moments) mean_ = decimals(party_.moments->mean);
    for (int r = 0; r < count(party_.rows); ++r) {
      if (party_.rows[r].kind != Expectation::Kind::Equal && party_.rows[r].kind != Expectation::Kind::AtLeast)
        continue;
      scalar_rows_.push_back(r);
      for (const Symbol variable : symbols_.variables_in(party_.rows[r].integrand)) {
        if (frame.position_of(variable) >= 0) rows_of_[frame.position_of(variable)].push_back(r);
      }
    }
  }

  /// Of atoms that with_moments_fitted() has placed.
  std::optional<Mixture> filled(const Frame& frame) {
    // The least shrink keeps each place as it is, where none would snap it to a simple fraction.
    const std::optional<Mixture> mixture = drawn_in(std::numeric_limits<double>::min());
    return mixture ? with_moments_filled(symbols_, party_, frame, *mixture, row_means(game_, role_, *mixture, control_))
                   : std::nullopt;
  }

  std::optional<Mixture> run() {
    int failed_programs = 0;
    for (const double shrink : cell_tuning::shrinks) {
      std::optional<Mixture> mixture = drawn_in(shrink);
      if (!mixture) return std::nullopt;
      const std::vector<Interval> means = row_means(game_, role_, *mixture, control_);
      if (!breach(party_, means, control_)) return mixture;
      if (!needs_program(means, shrink) || failed_programs >= cell_tuning::most_failed_programs) continue;
      std::optional<Mixture> mended;
      for (const int neighbours : cell_tuning::neighbours_per_row) {
        if (!mended) mended = with_rows_mended(*mixture, means, neighbours);
      }
      if (mended && !breach(party_, row_means(game_, role_, *mended, control_), control_)) return mended;
      failed_programs += mended ? 0 : 1;
    }
    return std::nullopt;
  }

 private:
  bool needs_program(const std::vector<Interval>& means, double shrink) const {
    return std::ranges::any_of(scalar_rows_, [&](int r) {
      if (party_.rows[r].kind == Expectation::Kind::Equal) return means[r] != exactly(0);
      const bool is_radius = !party_.samples.empty() && r + 1 == count(party_.rows);
      return !is_nonnegative(means[r]) && (!is_radius || shrink == cell_tuning::shrinks.back());
    });
  }

  /// A coordinate that is within the noise of an end, or of its sample, is put there.
  Point exact_place(const FloatAtom& atom, double shrink) const {
    Point point;
    for (int v = 0; v < count(mean_); ++v) {
      const Symbol variable = party_.variables[v];
      const double anchor = party_.samples.empty() ? mean_[v] : party_.samples[atom.measure][v].get_d();
      const double tolerance = spreads_[v] * std::min(noise_ / atom.weight, cell_tuning::largest_snap);
      const auto is_near = [&](const std::optional<Rational>& mark) {
        return mark && std::abs(mark->get_d() - atom.point[v]) <= tolerance;
      };
      const auto& [lower, upper] = symbols_.ranges()[variable];
      if (!party_.samples.empty() && is_near(party_.samples[atom.measure][v])) {
        point.push_back(party_.samples[atom.measure][v]);
      } else if (shrink == 0 && (is_near(lower) || is_near(upper))) {
        point.push_back(is_near(lower) ? lower.value() : upper.value());
      } else {
        const double place = atom.point[v] + shrink * (anchor - atom.point[v]);
        const std::optional<Rational> simple =
            shrink > 0 ? std::nullopt
                       : simple_fraction_near(place, noise_ * spreads_[v], cell_tuning::snap_denominator_of_atoms);
        point.push_back(simple ? *simple : rounded(place, spreads_[v]));
      }
    }
    return point;
  }

  std::optional<Mixture> drawn_in(double shrink) {
    std::vector<std::map<Point, double>> measures(party_.measures());
    for (const FloatAtom& atom : atoms_) {
      control_.check();
      if (!(atom.weight > 0) || !std::ranges::all_of(atom.point, [](double entry) { return std::isfinite(entry); }))
        continue;
      if (std::optional<Point> point =
              feasible_point_near(symbols_, party_, exact_place(atom, shrink), spreads_, control_))
        measures[atom.measure][*std::move(point)] += atom.weight;
    }
    Mixture mixture;
    for (int m = 0; m < count(measures); ++m) {
      if (measures[m].empty()) return std::nullopt;
      const auto heaviest = std::ranges::max_element(measures[m], {}, [](const auto& item) { return item.second; });
      const int first = count(mixture);
      mixture.push_back({m, Rational(1) / count(measures), heaviest->first});
      for (const auto& [point, weight] : measures[m]) {
        if (&point == &heaviest->first) continue;
        mixture.push_back({m, rounded(weight, weight) / count(measures), point});
        mixture[first].weight -= mixture.back().weight;
      }
      if (mixture[first].weight <= 0) return std::nullopt;
    }
    return mixture;
  }

  /// Weight goes from one atom to another point.
  struct Shift {
    int from = 0;
    int to = -1;  ///< an atom, or else the point below
    Point point;
  };

  bool can_lend(const ExactAtom& atom) const {
    return atom.weight * party_.measures() >= cell_tuning::least_lending_weight;
  }

  std::vector<Shift> shifts_of(const Mixture& mixture, int neighbours) {
    std::vector<Shift> shifts;
    std::vector<int> lenders;
    for (int a = 0; a < count(mixture); ++a) {
      if (can_lend(mixture[a])) lenders.push_back(a);
    }
    if (lenders.empty()) return shifts;
    std::shuffle(lenders.begin(), lenders.end(), random_);
    for (int i = 0; i < std::min(count(lenders), neighbours * count(scalar_rows_) / 3); ++i) {
      const int first = static_cast<int>(
          std::ranges::lower_bound(mixture, mixture[lenders[i]].measure, {}, &ExactAtom::measure) - mixture.begin());
      if (first != lenders[i]) shifts.insert(shifts.end(), {{first, lenders[i]}, {lenders[i], first}});
    }
    for (int k = 0; 2 * k < neighbours * std::max(count(scalar_rows_), count(mean_)); ++k) {
      control_.check();
      const int v = k % count(mean_);
      const int from = lenders[random_() % lenders.size()];
      const int exponent = std::ilogb(spreads_[v]) + (k / count(mean_) % 3 == 2 ? 2 : -1);
      for (const int side : {-1, 1}) {
        Point point = mixture[from].point;
        point[v] += side * (symbols_[party_.variables[v]].integer ? Rational(1) : power_of_two(exponent));
        std::optional<Point> feasible = feasible_point_near(symbols_, party_, std::move(point), spreads_, control_);
        if (feasible && *feasible != mixture[from].point) shifts.push_back({from, -1, *std::move(feasible)});
      }
    }
    return shifts;
  }

  std::optional<Mixture> with_rows_mended(Mixture mixture, const std::vector<Interval>& means, int neighbours) {
    const std::vector<Shift> shifts = shifts_of(mixture, neighbours);
    lp::SparseProgram program;
    std::vector<lp::SparseProgram::Row> rows(party_.rows.size());
    std::map<int, std::map<int, Rational>> at_atoms;
    for (const Shift& shift : shifts) {
      control_.check();
      const ExactAtom& from = mixture[shift.from];
      const ExactAtom to{from.measure, 0, shift.to < 0 ? shift.point : mixture[shift.to].point};
      std::vector<bool> has_changed(rows.size());
      for (int v = 0; v < count(mean_); ++v) {
        if (to.point[v] == from.point[v]) continue;
        for (const int r : rows_of_[v]) has_changed[r] = true;
      }
      Substitution before = at_atom(symbols_, party_, from);
      Substitution after = at_atom(symbols_, party_, to);
      for (const int r : scalar_rows_) {
        if (!has_changed[r]) continue;
        const auto [old, is_new] = at_atoms[shift.from].try_emplace(r);
        if (is_new) old->second = before.value(party_.rows[r].integrand).upper.value();
        const Rational change = after.value(party_.rows[r].integrand).lower.value() - old->second;
        if (change != 0) rows[r].terms.emplace_back(count(program.columns), change);
      }
      program.columns.push_back({Rational(shift.to < 0 ? -cell_tuning::neighbour_cost : -1)});
    }
    // The errors are tiny, so the program works in units of the largest.
    Rational unit;
    for (const int r : scalar_rows_) {
      Rational size;
      for (const auto& [column, change] : rows[r].terms) size = std::max<Rational>(size, abs(change));
      rows[r].equality = party_.rows[r].kind == Expectation::Kind::Equal;
      rows[r].bound = -means[r].lower.value();
      if (size == 0 && (rows[r].equality ? rows[r].bound != 0 : rows[r].bound > 0)) return std::nullopt;
      if (size > 0 && (rows[r].equality || rows[r].bound > 0))
        unit = std::max(unit, power_of_two_above(rows[r].bound / size));
    }
    for (const int r : scalar_rows_) {
      if (rows[r].terms.empty()) continue;
      rows[r].bound /= unit;
      program.rows.push_back(std::move(rows[r]));
    }
    const std::optional<Point> amounts = feasible_values(program, control_);
    if (!amounts) return std::nullopt;
    for (int s = 0; s < count(shifts); ++s) {
      if ((*amounts)[s] == 0) continue;
      const Rational weight = (*amounts)[s] * unit;
      const Shift& shift = shifts[s];
      mixture[shift.from].weight -= weight;
      shift.to < 0 ? mixture.push_back({mixture[shift.from].measure, weight, shift.point})
                   : void(mixture[shift.to].weight += weight);
    }
    if (std::ranges::any_of(mixture, [](const ExactAtom& atom) { return atom.weight <= 0; })) return std::nullopt;
    return mixture;
  }

  const StatedGame& game_;
  Role role_;
  const Party& party_;
  const std::vector<FloatAtom>& atoms_;
  double noise_;
  const Control& control_;
  Symbols symbols_;
  Vector spreads_;
  Vector mean_;
  std::vector<int> scalar_rows_;
  std::vector<std::vector<int>> rows_of_;  // those of them that hold each variable
  std::mt19937_64 random_;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the neighbours only have to be generic
};

}  // namespace

std::optional<Mixture> exact_mixture(const StatedGame& game, Role role, const Frame& frame,
                                     const std::vector<FloatAtom>& atoms, double noise, const Control& control) {
  if (atoms.empty()) return std::nullopt;
  if (const Party& party = game.parties[role]; has_only_exact_moments(party)) {
    const std::optional<std::vector<FloatAtom>> fitted = with_moments_fitted(party.moments.value(), atoms);
    std::optional<Mixture> mixture =
        fitted ? Mending(game, role, frame, *fitted, noise, control).filled(frame) : std::nullopt;
    if (mixture) return mixture;
  }
  return Mending(game, role, frame, atoms, noise, control).run();
}

std::vector<Point> points_around(const StatedGame& game, Role role, const Frame& frame, const Vector& point,
                                 bool with_neighbours, const Control& control) {
  const Party& party = game.parties[role];
  Symbols symbols = game.symbols;
  const Vector spreads = spreads_of(party, frame);
  std::vector<Point> points;
  const auto add = [&](Point guess) {
    if (std::optional<Point> feasible = feasible_point_near(symbols, party, std::move(guess), spreads, control))
      points.push_back(*std::move(feasible));
  };
  if (!std::ranges::all_of(point, [](double entry) { return std::isfinite(entry); })) return points;
  Point centre;
  for (int v = 0; v < count(point); ++v) centre.push_back(rounded(point[v], spreads[v]));
  add(snapped(point, spreads).value_or(centre));
  // Each neighbour is also pushed outwards, so that its repair leaves it on the boundary.
  for (int k = 0; with_neighbours && k < 2 * count(point); ++k) {
    Point neighbour;
    for (int v = 0; v < count(point); ++v) {
      const double outwards = cell_tuning::tangent_spread * (point[v] - frame.centre(party.variables[v], 0));
      const double aside = v == k / 2 ? (k % 2 == 0 ? 1 : -1) * cell_tuning::tangent_spread * spreads[v] : 0;
      neighbour.push_back(rounded(point[v] + outwards + aside, spreads[v]));
    }
    add(std::move(neighbour));
  }
  return points;
}

}  // namespace motzkin::piecewise
