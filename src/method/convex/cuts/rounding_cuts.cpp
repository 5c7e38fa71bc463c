#include <algorithm>
#include <cmath>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/convex/cuts/knapsack.hpp"
#include "method/convex/cuts/separators.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {
namespace {

/// A real variable that lies far from its ends weakens a rounding. So it is traded for the slack of a nearly tight row.
class Aggregation {
 public:
  Aggregation(const ScaledProgram& program, const Guess& guess, const Control& control)
      : program_(program), point_(guess.point), control_(control), rows_of_(program.size()), links_(program.size()) {
    for (int r = 0; r < count(program.program.conditions); ++r) {
      const Quadratic& form = program.rows[r].form;
      slacks_.push_back(form(point_));
      for (int k = 0; k < count(form.terms) && form.products.empty(); ++k) {
        const auto& [v, coefficient] = form.terms[k];
        if (program.program.is_integer(v)) continue;
        const Exit exit{r, std::max(slacks_[r], 0.0) / std::abs(coefficient)};
        const bool is_link = count(form.terms) == 2 && program.program.is_integer(form.terms[1 - k].first);
        if (!is_link) rows_of_[v].push_back(exit);
        if (is_link && exit.distance < links_[v].distance) links_[v] = exit;
      }
    }
  }

  std::optional<CuttingPlane> cut_from(int first) const {
    RowSum sum;
    sum.add(program_, first, power_of_two(-program_.rows[first].exponent));
    for (int rows = 1; rows <= tuning::most_aggregated_rows; ++rows) {
      control_.spend(tuning::separation_effort_per_term * count(sum.terms));
      if (std::optional<CuttingPlane> cut = best_rounding(program_, with_links(sum), point_, slacks_)) return cut;
      if (slacks_[first] > tuning::integrality || !extend(sum)) break;
    }
    return std::nullopt;
  }

 private:
  /// A row that holds a real variable, and how far that can move before the row is tight.
  struct Exit {
    int row = -1;
    double distance = HUGE_VAL;
  };

  double distance_to_end(int v) const { return std::min(point_[v] - program_.lower[v], program_.upper[v] - point_[v]); }

  void eliminate(RowSum& sum, int variable, int row) const {
    const auto coefficient = [&](int r) { return program_.rows[r].exact->polynomial.coefficient({variable}); };
    Rational total;
    for (const auto& [r, multiplier] : sum.multipliers) total += multiplier * coefficient(r);
    sum.add(program_, row, -total / coefficient(row));
  }

  /// Puts a whole variable in the place of each real that it bounds more tightly than the real's own range.
  RowSum with_links(const RowSum& sum) const {
    RowSum linked = sum;
    for (const auto& [v, coefficient] : sum.terms) {
      const Exit& link = links_[v];
      if (link.distance < distance_to_end(v) - tuning::integrality && !linked.factors.contains(link.row))
        eliminate(linked, v, link.row);
    }
    return linked;
  }

  bool extend(RowSum& sum) const {
    double widest = tuning::integrality;
    std::optional<std::pair<int, int>> best;
    for (const auto& [v, coefficient] : sum.terms) {
      const double distance = std::min(distance_to_end(v), links_[v].distance);
      for (int k = 0; k < count(rows_of_[v]) && distance > widest; ++k) {
        const Exit& exit = rows_of_[v][k];
        if (exit.distance > tuning::integrality || sum.factors.contains(exit.row)) continue;
        widest = distance;
        best = {v, exit.row};
      }
    }
    if (best) eliminate(sum, best->first, best->second);
    return best.has_value();
  }

  const ScaledProgram& program_;
  const Vector& point_;
  const Control& control_;
  Vector slacks_;
  std::vector<std::vector<Exit>> rows_of_;  // by real variable, without its links
  std::vector<Exit> links_;                 // the tightest row of it and one whole variable
};

}  // namespace

std::vector<CuttingPlane> rounding_cuts(const ScaledProgram& program, const Guess& guess, const Control& control) {
  const Aggregation aggregation(program, guess, control);
  std::vector<CuttingPlane> cuts;
  for (int r = 0; r < count(program.program.conditions); ++r) {
    control.check();
    std::optional<CuttingPlane> cut = program.rows[r].form.products.empty() ? aggregation.cut_from(r) : std::nullopt;
    if (cut) cuts.push_back(*std::move(cut));
  }
  return cuts;
}

}  // namespace motzkin::convex
