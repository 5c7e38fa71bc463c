#include "method/quadratic/node_solver.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/support/count.hpp"
#include "method/quadratic/separation.hpp"
#include "method/quadratic/tuning.hpp"

namespace motzkin::quadratic {

NodeSolver::NodeSolver(const UnitProgram& program, Ranges box, const std::vector<Axis>& axes, const WarmStart* start,
                       const Control& control)
    : part_(program, std::move(box)),
      lifting_(part_, axes),
      face_(reduced_face(control)),
      admm_(lifting_.cost(), face_,
            start != nullptr ? lifting_.warm_start(start->box, start->iterate) : lifting_.cold_start()),
      is_root_(start == nullptr),
      inherited_bound_(is_root_ ? -HUGE_VAL : start->bound) {
  restrict_signs();
  std::map<Cut, double> first;
  for (int place = 1; place < part_.order(); ++place) {
    const int c = part_.coordinate_at(place);
    first[Cut::product(part_.literal(c, false), part_.literal(c, true))];
  }
  for (int f = part_.first_constraint(); f < part_.factors(); ++f) {
    if (!part_.factor(f).is_linear()) first[Cut::product(0, f)];
  }
  for (int k = 0; start != nullptr && k < count(start->cuts); ++k) {
    if (const std::optional<Cut> cut = start->cuts[k].first.within(part_))
      first[*cut] += start->cuts[k].second * shrinkage(*cut, start->box);
  }
  for (const auto& [cut, multiplier] : first) add(cut, multiplier);
  control.spend(tuning::setup_effort(part_.order(), admm_.polyhedron().terms()));
}

dnn::Face NodeSolver::reduced_face(const Control& control) {
  std::vector<Vector> rows;
  for (int f = part_.first_constraint(); f < part_.factors(); ++f) {
    if (!part_.factor(f).is_equality || !part_.factor(f).is_linear()) continue;
    equalities_.push_back(f);
    rows.push_back(lifting_.linear(f));
  }
  return {rows, lifting_.ball(), control};
}

/// A literal of a real grows as its range shrinks, so its multiplier falls.
double NodeSolver::shrinkage(const Cut& cut, const Ranges& larger) const {
  double product = 1;
  for (const int factor : cut.factors()) {
    if (!part_.is_literal(factor)) continue;
    const int c = part_.coordinate_of(factor);
    product *= static_cast<double>(part_.box()[c].upper - part_.box()[c].lower) / (larger[c].upper - larger[c].lower);
  }
  return product == 1 ? 1 : std::pow(product, 2.0 / cut.size);
}

void NodeSolver::restrict_signs() {
  for (int j = 1; j < part_.order(); ++j) {
    for (int i = 1; i < j && lifting_.starts_from_zero(j); ++i) {
      if (!lifting_.starts_from_zero(i)) continue;
      admm_.polyhedron().restrict_sign(dnn::packed_index(i, j),
                                       part_.program().are_in_conflict(part_.coordinate_at(i), part_.coordinate_at(j)));
    }
  }
}

bool NodeSolver::is_permanent(const Cut& cut) const {
  if (!cut.is_product()) return false;
  const int first = cut.numbers[0];
  const int second = cut.numbers[1];
  return part_.is_literal(second) ? part_.coordinate_of(first) == part_.coordinate_of(second)
                                  : !part_.factor(second).is_linear();
}

int NodeSolver::add(const Cut& cut, double multiplier) {
  if (known_.contains(cut)) return 0;
  dnn::Row row = lifting_.row(cut);
  const int terms = count(row.terms);
  const bool is_sign = terms == 1 && row.constant == 0 && cut.is_product() && part_.is_literal(cut.numbers[1]);
  if (terms == 0 || is_sign) return 0;
  row.multiplier = multiplier;
  admm_.polyhedron().add(std::move(row));
  known_.insert(cut);
  cuts_.push_back(cut);
  return terms;
}

void NodeSolver::add_first(const std::vector<Cut>& cuts, int most) {
  double room = tuning::new_terms_per_entry * dnn::packed_size(part_.order());
  for (auto cut = cuts.begin(); cut != cuts.end() && most > 0 && room > 0; ++cut) {
    const int terms = add(*cut, 0);
    room -= terms;
    most -= terms > 0 ? 1 : 0;
  }
}

void NodeSolver::drop_idle_cuts() {
  std::vector<int> kept;
  for (int r = 0; r < count(cuts_); ++r) {
    if (admm_.polyhedron().rows()[r].multiplier == 0 && !is_permanent(cuts_[r])) {
      known_.erase(cuts_[r]);
    } else {
      cuts_[kept.size()] = cuts_[r];
      kept.push_back(r);
    }
  }
  cuts_.resize(kept.size());
  admm_.polyhedron().keep(kept);
}

void NodeSolver::separate(double gap, Random& random, const Control& control) {
  drop_idle_cuts();
  const double least_violation =
      std::clamp(tuning::violation_per_gap * gap, tuning::finest_violation, tuning::coarsest_violation);
  const Separation separation(lifting_, admm_.moments(), least_violation);
  const int n = part_.order();
  if (count(cuts_) > tuning::most_cuts_per_place * n) return;
  if (!is_root_ || rounds() >= tuning::rounds_of_triangles)
    add_first(separation.hypermetrics(cuts_, tuning::tries_per_place * n, random, control),
              tuning::hypermetrics_per_place * n);
  add_first(separation.products(control), tuning::cuts_per_place * n);
  add_first(separation.triangles(control), tuning::cuts_per_place * n);
}

double NodeSolver::run_round(double target, Random& random, const Control& control) {
  if (!best_bounds_.empty() && !has_diverged()) separate(target - best_bounds_.back(), random, control);
  for (int cycle = 0; cycle < tuning::round_cycles; ++cycle) admm_.run_cycle(control);
  const double bound = face_.least_in_ball(admm_.lagrangian(), control).value;
  best_bounds_.push_back(std::max(best_bounds_.empty() ? -HUGE_VAL : best_bounds_.back(), bound));
  return bound;
}

bool NodeSolver::has_diverged() const {
  const dnn::Packed& moments = admm_.moments();
  return !(dot(count(moments), moments.data(), moments.data()) < tuning::wildest_moments * count(moments));
}

bool NodeSolver::has_stalled(double target) const {
  if (part_.order() == 1 || has_diverged()) return true;
  if (const double gap = target - best_bounds_.back(); !is_root_ && rounds() >= 2) {
    const bool has_recovered = best_bounds_.back() >= inherited_bound_ - tuning::recovered_share * gap;
    if (has_recovered && (best_bounds_.back() - best_bounds_[rounds() - 2]) * tuning::flat_horizon < gap) return true;
  }
  const int window = std::max(is_root_ ? tuning::root_window : tuning::node_window, rounds() / 4);
  if (rounds() <= window) return false;
  const double gain = best_bounds_.back() - best_bounds_[rounds() - 1 - window];
  return !(gain * (is_root_ ? tuning::root_horizon : tuning::node_horizon) > std::abs(target - best_bounds_.back()));
}

Vector NodeSolver::point_at(const Vector& z) const {
  Vector point;
  for (int c = 0; c < count(part_.box()); ++c) {
    const Range& range = part_.box()[c];
    const int place = part_.place_of(c);
    const double t = lifting_.axis(place).slope * z[place] + lifting_.axis(place).offset;
    point.push_back((range.lower + (range.upper - range.lower) * (t > 0 ? std::min(t, 1.0) : 0)) / Range::whole);
  }
  return point;
}

Vector NodeSolver::mean() const {
  Vector z(part_.order());
  for (int i = 0; i < count(z); ++i) z[i] = admm_.moments()[dnn::packed_index(0, i)];
  return point_at(z);
}

Vector NodeSolver::draw(Random& random) const {
  std::normal_distribution<double> normal;
  Vector z(part_.order());
  for (int k = 0; k < admm_.factor().columns(); ++k)
    add_scaled(count(z), normal(random), admm_.factor().column(k), z.data());
  const double lack = 1 - z[0];
  for (int i = 0; i < count(z); ++i) z[i] += lack * admm_.moments()[dnn::packed_index(0, i)];
  return point_at(z);
}

std::optional<Split> NodeSolver::split(const std::vector<int>& orbits) const {
  dnn::Packed weights = admm_.cost();
  for (double& weight : weights) weight = std::abs(weight);
  for (int r = 0; r < count(cuts_); ++r) {
    const dnn::Row& row = admm_.polyhedron().rows()[r];
    if (cuts_[r].numbers[0] != 0) continue;
    for (const dnn::Row::Term& term : row.terms)
      weights[term.index] += admm_.penalty() * std::abs(row.multiplier * term.coefficient * term.share);
  }
  const dnn::Packed& y = admm_.moments();
  const auto covariance = [&](int i, int j) {
    return y[dnn::packed_index(i, j)] - y[dnn::packed_index(0, i)] * y[dnn::packed_index(0, j)];
  };
  std::vector<int> sizes(orbits.size());
  for (const int orbit : orbits) ++sizes[orbit];
  int chosen = -1;
  double most = 0;
  for (int i = 1; i < part_.order(); ++i) {
    const int c = part_.coordinate_at(i);
    const double width = part_.box()[c].upper - part_.box()[c].lower;
    double blame = tuning::variance_blame * admm_.penalty() * covariance(i, i) * width / Range::whole;
    for (int j = 1; j < part_.order(); ++j) blame += weights[dnn::packed_index(i, j)] * std::abs(covariance(i, j));
    if (part_.program().is_binary(c)) blame *= sizes[orbits[c]];
    if (width < 2 || (chosen >= 0 && !(blame > most))) continue;
    chosen = c;
    most = blame;
  }
  if (chosen < 0) return std::nullopt;
  if (part_.program().is_binary(chosen)) return Split{chosen, 0};
  const Range& range = part_.box()[chosen];
  const int margin = std::max(1, static_cast<int>(tuning::least_split_share * (range.upper - range.lower)));
  const int at = static_cast<int>(mean()[chosen] * Range::whole);
  return Split{chosen, fraction(std::clamp(at, range.lower + margin, range.upper - margin), Range::whole)};
}

WarmStart NodeSolver::warm_start() const {
  if (has_diverged()) return {part_.box(), lifting_.cold_start()};
  WarmStart start{part_.box(), admm_.iterate()};
  for (int r = 0; r < count(cuts_); ++r) {
    if (const double multiplier = admm_.polyhedron().rows()[r].multiplier; multiplier != 0)
      start.cuts.emplace_back(cuts_[r], multiplier);
  }
  start.bound = std::max(inherited_bound_, best_bounds_.back());
  return start;
}

}  // namespace motzkin::quadratic
