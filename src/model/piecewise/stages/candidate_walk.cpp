#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "model/piecewise/polytope/vertices.hpp"
#include "model/piecewise/stages/candidates.hpp"

namespace motzkin::piecewise {

/// Fixes one coordinate after another, depth first, and keeps the range of each budget's slack.
class Candidates::Walk {
 public:
  Walk(const Candidates& candidates, Region region)
      : all_(candidates), problem_(candidates.problem_), region_(std::move(region)), inner_on_(all_.budgets_.size()) {
    for (const Budget& budget : all_.budgets_) {
      const Interval slack = enclose(budget.slack, region_.ranges);
      least_.push_back(slack.lower.value());
      most_.push_back(slack.upper.value());
    }
    for (const int j : region_.inner) ++inner_on_[budget_of(j)];
    for (int j = 0; j < problem_.coordinates; ++j) {
      if (is_short(j)) short_.push_back(j);
    }
  }

  bool is_void() const { return breaks_a_budget() || breaks_a_nonlinear_condition(); }

  bool run(double most, const Visit& visit) {
    if (is_void()) return true;
    steps_left_ = most * steps_of_a_point * (problem_.coordinates + 1);
    points_left_ = most;
    visit_ = &visit;
    for (int j = 0; j < problem_.coordinates; ++j) {
      const Interval& range = region_.ranges[j];
      point_.push_back(range.lower.value_or(0));
      if (all_.kinds_[j] == Kind::Other) {
        others_.push_back(j);
      } else if (!range.is_point() && !is_inner(j)) {
        (all_.kinds_[j] == Kind::Whole ? wholes_ : reals_).push_back(j);
      }
    }
    return fix_wholes(0);
  }

 private:
  static constexpr double steps_of_a_point = 4;       // for each coordinate, with the dead ends
  static constexpr double most_generators = 100'000;  // beyond which the double description takes minutes

  int budget_of(int j) const { return all_.slopes_[j][0].first; }
  bool is_inner(int j) const { return std::ranges::find(region_.inner, j) != region_.inner.end(); }

  /// Whether it stays short of the end towards which it never loses.
  bool is_short(int j) const {
    const Interval& full = problem_.symbols.ranges()[j];
    const int direction = all_.directions_[j];
    return direction != 0 && (is_inner(j) || (direction > 0 ? region_.ranges[j].upper != full.upper
                                                            : region_.ranges[j].lower != full.lower));
  }

  bool is_free_to_move(int j) const {
    return std::ranges::all_of(all_.slopes_[j], [&](const auto& term) {
      const auto& [b, slope] = term;
      if (sgn(slope) == all_.directions_[j]) return true;
      return sgn(least_[b]) > 0 && (all_.kinds_[j] != Kind::Whole || least_[b] >= abs(slope));
    });
  }

  bool breaks_a_budget() const {
    for (int b = 0; b < count(least_); ++b) {
      const int least = sgn(least_[b]);
      const int most = sgn(most_[b]);
      if (most < 0 || (all_.budgets_[b].equality && least > 0)) return true;
      // At a vertex, an inner coordinate makes its budget tight.
      if (inner_on_[b] > 1 || (inner_on_[b] == 1 && (least >= 0 || most == 0))) return true;
    }
    return std::ranges::any_of(short_, [&](int j) { return is_free_to_move(j); });
  }

  bool breaks_a_nonlinear_condition() const {
    if (all_.nonlinear_.empty()) return false;
    const Box ranges = problem_.with_functions(region_.ranges);
    return std::ranges::any_of(all_.nonlinear_, [&](const Condition& condition) {
      const Interval value = enclose(condition.polynomial, ranges);
      return (value.upper && *value.upper < 0) || (condition.equality && value.lower > Rational(0));
    });
  }

  void move_end(int j, Rational& end, const Rational& to, int side) {
    if (end == to) return;
    shift_ = to - end;
    for (const auto& [b, slope] : all_.slopes_[j]) {
      product_ = slope * shift_;
      (sgn(slope) == side ? most_ : least_)[b] += product_;
    }
    end = to;
  }

  void set_range(int j, const Rational& lower, const Rational& upper) {
    move_end(j, region_.ranges[j].lower.value(), lower, -1);
    move_end(j, region_.ranges[j].upper.value(), upper, 1);
  }

  /// Goes on, unless what has just been said of the coordinate leaves no candidate.
  template <class Next>
  bool descend(int j, Next next) {
    if (--steps_left_ < 0) return false;
    if (++steps_ % 1024 == 0) all_.control_.check();
    const bool falls_short = is_short(j);
    if (falls_short) short_.push_back(j);
    const bool goes_on = (all_.kinds_[j] == Kind::Whole ? is_void() : breaks_a_budget()) || next();
    if (falls_short) short_.pop_back();
    return goes_on;
  }

  bool fix_wholes(int depth) {
    if (depth == count(wholes_)) return find_generators() && (generators_.vertices.empty() || fix_reals(0));
    const int j = wholes_[depth];
    const Rational lower = region_.ranges[j].lower.value();
    const Rational upper = region_.ranges[j].upper.value();
    for (point_[j] = lower; point_[j] <= upper; ++point_[j]) {
      set_range(j, point_[j], point_[j]);
      if (!descend(j, [&] { return fix_wholes(depth + 1); })) return false;
    }
    set_range(j, lower, upper);
    return true;
  }

  bool fix_reals(int depth) {
    if (depth == count(reals_)) return finish();
    const int j = reals_[depth];
    const auto next = [&] { return fix_reals(depth + 1); };
    const Interval& full = problem_.symbols.ranges()[j];
    for (const Rational* end : {&full.lower.value(), &full.upper.value()}) {
      point_[j] = *end;
      set_range(j, *end, *end);
      if (!descend(j, next)) return false;
    }
    set_range(j, full.lower.value(), full.upper.value());
    if (!all_.may_be_inner_[j] || inner_on_[budget_of(j)] > 0) return true;
    region_.inner.push_back(j);
    ++inner_on_[budget_of(j)];
    const bool goes_on = descend(j, next);
    --inner_on_[budget_of(j)];
    region_.inner.pop_back();
    return goes_on;
  }

  /// Of the other reals, once the whole coordinates are fixed.
  bool find_generators() {
    are_rays_due_ = true;
    if (others_.empty()) {
      generators_.vertices.resize(1);
      return true;
    }
    Symbols symbols;
    for (const Interval& range : region_.ranges) symbols.add_variable("", false, range);
    std::vector<Polynomial> rows;
    std::vector<Condition> conditions;
    for (const Condition& row : all_.other_rows_) {
      rows.push_back(row.polynomial.substituted(
          [&](Symbol j) { return all_.kinds_[j] == Kind::Other ? Polynomial::symbol(j) : Polynomial(point_[j]); }));
      conditions.push_back({rows.back(), row.equality});
    }
    if (rows == generated_for_) return true;
    const int most = static_cast<int>(std::min(points_left_, most_generators));
    std::optional<Generators> found = generators_of(symbols, others_, conditions, most, all_.control_);
    if (!found) return false;
    generators_ = *std::move(found);
    generated_for_ = std::move(rows);
    return true;
  }

  bool emit(const Point* ray) { return --points_left_ >= 0 && (*visit_)(point_, ray); }

  bool finish() {
    for (const int j : region_.inner) {
      const auto& [b, slope] = all_.slopes_[j][0];
      point_[j] = region_.ranges[j].lower.value() - (slope > 0 ? least_[b] : most_[b]) / slope;
    }
    for (const Point& vertex : generators_.vertices) {
      for (int i = 0; i < count(others_); ++i) point_[others_[i]] = vertex[i];
      if (!emit(nullptr)) return false;
    }
    // Along a ray all is affine, with slopes that only the whole coordinates change.
    if (!std::exchange(are_rays_due_, false)) return true;
    return std::ranges::all_of(generators_.rays, [&](const Point& ray) {
      Point direction(problem_.coordinates);
      for (int i = 0; i < count(others_); ++i) direction[others_[i]] = ray[i];
      return emit(&direction);
    });
  }

  const Candidates& all_;
  const WorstCaseProblem& problem_;
  Region region_;
  std::vector<Rational> least_;  // these three by budget
  std::vector<Rational> most_;
  std::vector<int> inner_on_;
  std::vector<int> short_;

  std::vector<int> wholes_;
  std::vector<int> reals_;
  std::vector<int> others_;
  Point point_;
  Generators generators_;
  std::optional<std::vector<Polynomial>> generated_for_;
  bool are_rays_due_ = false;
  const Visit* visit_ = nullptr;
  double points_left_ = 0;
  double steps_left_ = 0;
  long steps_ = 0;
  Rational shift_;
  Rational product_;
};

bool Candidates::for_each(const Region& region, double most, const Visit& visit) const {
  constexpr int deepest = 2000;  // the walk recurses once for each coordinate
  return are_finite_ && problem_.coordinates <= deepest && Walk(*this, region).run(most, visit);
}

std::optional<std::vector<Region>> Candidates::parts(const Region& region, const Split& split) const {
  const int j = split.coordinate;
  if (j < 0 || j >= problem_.coordinates || has_ends(j) == split.at.has_value()) return std::nullopt;
  const Interval& range = region.ranges[j];
  if (range.is_point() || std::ranges::count(region.inner, j) > 0) return std::nullopt;
  std::vector<Region> found(2, region);
  if (split.at) {
    const bool is_whole = kinds_[j] == Kind::Whole;
    const Rational next = *split.at + static_cast<int>(is_whole);
    if ((is_whole && !is_integer(next)) || !range.contains(*split.at) || !range.contains(next)) return std::nullopt;
    found[0].ranges[j].upper = *split.at;
    found[1].ranges[j].lower = next;
  } else {
    found[0].ranges[j].upper = range.lower;
    found[1].ranges[j].lower = range.upper;
    if (may_be_inner_[j]) found.emplace_back(region).inner.push_back(j);
  }
  std::erase_if(found, [&](const Region& part) { return Walk(*this, part).is_void(); });
  return found;
}

}  // namespace motzkin::piecewise
