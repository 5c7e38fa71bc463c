#include "method/oracle/cells/cell_generation.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/hierarchy/fit.hpp"
#include "method/oracle/cells/coupling.hpp"
#include "method/oracle/cells/tuning.hpp"
#include "method/oracle/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::oracle {
namespace {

bool is_searched(const ReducedSide& side, int measure) {
  return !side.is_scalar(measure) && side.mass(measure).upper != Rational(0);
}

PerRole<int> feature_counts(const ReducedProblem& reduced) {
  const int coupled = count(coupled_features(reduced).maximizer);
  return {coupled + count(reduced.sides.maximizer.rows()), coupled + count(reduced.sides.minimizer.rows())};
}

bool starts_by_splitting(const ReducedProblem& reduced, const PerRole<int>& features) {
  return cells::CellGame::factor_effort(features) > cell_tuning::least_step_for_splitting &&
         FactoredGame::applies(reduced);
}

std::vector<CellPlay> as_plays(const Mixture& mixture) {
  std::vector<CellPlay> plays;
  for (const auto& [point, weight] : mixture) {
    const Ellipsoid ellipsoid{point.measure, from_columns({point.coordinates}, count(point.coordinates))};
    plays.push_back({std::make_shared<const Ellipsoid>(ellipsoid), {weight}});
  }
  return plays;
}

}  // namespace

CellGeneration::CellGeneration(const ReducedProblem& reduced, std::uint64_t seed, const Control& control)
    : reduced_(reduced),
      control_(control),
      random_(seed),
      width_(cell_tuning::first_width),
      features_(feature_counts(reduced)),
      margin_{cell_tuning::first_margin, cell_tuning::first_margin} {
  for (const Role role : both_roles) {
    const ReducedSide& side = reduced.sides[role];
    mass_rows_[role] = mass_rows(side);
    for (int m = 0; m < side.measures(); ++m)
      responses_[role].emplace_back(
          ResponseSet{reduced.presolved.saddle.symbols, side.measure(m), side.feasible_set(m)});
  }
  if (starts_by_splitting(reduced, features_)) splitting_.emplace(reduced, random_, control);
}

double CellGeneration::first_effort(const ReducedProblem& reduced) {
  const PerRole<int> features = feature_counts(reduced);
  if (!starts_by_splitting(reduced, features))
    return cell_tuning::first_master_steps * cells::CellGame::factor_effort(features);
  return cell_tuning::first_splitting_steps * cell_tuning::splitting_effort(count(reduced.payoff), features.maximizer);
}

void CellGeneration::add(Role role, const std::vector<Point>& points) {
  for (const Point& point : points) {
    control_.check();
    master_->add(role, std::make_shared<const Ellipsoid>(ellipsoid_around(reduced_.sides[role], point, heavy_[role])));
  }
}

void CellGeneration::refute(Role role, const std::vector<Point>& replies, double fall) {
  Candidate& candidate = candidates_[role];
  candidate.replies.insert(candidate.replies.end(), replies.begin(), replies.end());
  candidate.secured -= fall;
  if (splitting_) splitting_->take_in(opponent(role), replies);
  if (master_) add(opponent(role), replies);
}

std::vector<std::pair<double, Point>> CellGeneration::search(Role role, int measure, const RealPolynomial& cost,
                                                             const std::vector<Point>& starts, const Control& control) {
  SearchRequest request{cost};
  for (const Point& start : starts) {
    if (start.measure == measure) request.starts.push_back(start.coordinates);
  }
  std::vector<Vector> ends = responses_[role][measure].search(request, random_, control);
  std::vector<std::pair<double, Point>> found;
  for (Vector& end : ends) {
    Point point{measure, std::move(end)};
    const auto is_same = [&](const auto& known) {
      return hierarchy::is_within(known.second, point, cell_tuning::same_reply);
    };
    if (std::ranges::none_of(found, is_same)) found.emplace_back(cost(point.coordinates), std::move(point));
  }
  std::ranges::sort(found);
  return found;
}

/// The replies to a few random costs.
void CellGeneration::seed() {
  constexpr int draws = 4;
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const Role role : both_roles) {
    const ReducedSide& side = reduced_.sides[role];
    for (int m = 0; m < side.measures(); ++m) {
      for (int draw = 0; draw < draws && is_searched(side, m); ++draw) {
        Vector costs(side.moments());
        for (double& cost : costs) cost = uniform(random_);
        for (auto& found : search(role, m, side.polynomial(m, costs), {}, control_)) add(role, {found.second});
      }
    }
  }
}

void CellGeneration::rebuild_master() {
  auto fresh = std::make_unique<CellMaster>(reduced_, width_, control_);
  for (const Role role : both_roles) {
    for (CellPlay& play : master_->plays(role)) {
      if (!reduced_.sides[role].is_scalar(play.ellipsoid->measure)) fresh->add(role, std::move(play.ellipsoid));
    }
  }
  master_ = std::move(fresh);
  is_master_cold_ = true;
}

int CellGeneration::most_new_cells(Role role) const {
  return cell_tuning::least_new_cells + features_[role] / cell_tuning::features_per_new_cell;
}

Vector CellGeneration::margins(Role role) const {
  const ReducedSide& side = reduced_.sides[role];
  Vector all(side.measures());
  for (int m = 0; m < count(all); ++m)
    all[m] = side.is_scalar(m) || side.mass(m).is_point() || mass_rows_[role][m].row >= 0 ? 0 : margin_[role];
  return all;
}

/// The means of the cells, and as many new starts as the effort pays for: random points, and points between a mean and
/// another, or a random one.
std::vector<Point> CellGeneration::starts(Role role, const std::vector<CellPlay>& plays, double effort) {
  const ReducedSide& side = reduced_.sides[role];
  std::vector<Point> all;
  for (const CellPlay& play : plays) {
    if (is_searched(side, play.ellipsoid->measure)) all.push_back(play.mean());
  }
  const int means = count(all);
  const double paid = effort_per_start_[role] > 0 ? effort / effort_per_start_[role] : 0;
  const double wanted = most_new_cells(role) *
                        std::clamp(paid / most_new_cells(role), cell_tuning::fewest_starts, cell_tuning::most_starts);
  for (int s = 0; s < wanted && means > 0; ++s) {
    Point start = all[random_() % (1 + random_() % means)];
    const FeasibleSet& feasible_set = side.feasible_set(start.measure);
    const Point& other = all[random_() % means];
    const bool crosses = s % 3 == 0 && other.measure == start.measure;
    const Vector towards = crosses ? other.coordinates : feasible_set.random_point(random_);
    for (int c = 0; c < count(towards); ++c) {
      if (s % 3 == 2 || random_() % 2 == 0) start.coordinates[c] = towards[c];
    }
    feasible_set.round_choices(start.coordinates);
    all.push_back(std::move(start));
  }
  return all;
}

CellGeneration::Pricing CellGeneration::price(Role role, const Vector& costs, const std::vector<CellPlay>& plays,
                                              double effort, double least_gain) {
  const ReducedSide& side = reduced_.sides[role];
  const Vector margin = margins(role);
  const std::vector<Point> from = starts(role, plays, effort);
  const double begin = control_.effort();
  Pricing pricing{.floors = Vector(side.measures(), HUGE_VAL)};
  std::vector<std::pair<double, Point>> better;
  for (int m = 0; m < side.measures(); ++m) {
    if (side.is_scalar(m) && side.mass(m).is_bounded()) pricing.floors[m] = reduced_.scale * costs[m];
    if (!is_searched(side, m)) continue;
    std::vector<std::pair<double, Point>> found = search(role, m, side.polynomial(m, costs), from, control_);
    if (found.empty()) continue;
    const double floor = found[0].first;
    pricing.floors[m] = reduced_.scale * floor;
    pricing.gain = std::max(pricing.gain, margin[m] - floor);
    for (auto& [cost, point] : found) {
      if (margin[m] - cost > least_gain) better.emplace_back(cost - margin[m], point);
      pricing.replies.push_back(std::move(point));
    }
  }
  effort_per_start_[role] = (control_.effort() - begin) / std::max(count(from), 1);
  std::ranges::sort(better);
  for (int k = 0; k < std::min(count(better), most_new_cells(role)); ++k)
    pricing.better.push_back(std::move(better[k].second));
  return pricing;
}

void CellGeneration::note_candidate(Role role, const std::vector<CellPlay>& plays, Vector prices, Pricing& replies) {
  const Role other = opponent(role);
  const double least_floor = reduced_.scale * margin_[other] / cell_tuning::margin_fall;
  const double secured =
      secured_against(reduced_.sides[other], mass_rows_[other], replies.floors, 0, least_floor, prices);
  if (secured > candidates_[role].secured)
    candidates_[role] = {plays, std::move(prices), std::move(replies.replies), secured, least_floor};
}

/// Returns whether that changes the master.
bool CellGeneration::lower_margin(Role role, const Pricing& pricing, double loss) {
  using namespace cell_tuning;
  const double last = final_margin_share * loss / masses_[role];
  const bool is_used_up = pricing.gain >= margin_[role] / 2 && !pricing.better.empty();
  if (is_used_up || margin_[role] <= last * (1 + final_share) || std::ranges::max(margins(role)) == 0) return false;
  const double earlier = std::exchange(margin_[role], std::max(last, std::min(margin_[role] / margin_fall, 2 * gain_)));
  gain_ = std::max(gain_, earlier / fastest_fall);
  return true;
}

void CellGeneration::split() {
  using namespace cell_tuning;
  FactoredGame& game = splitting_.value();
  const double begin = control_.effort();
  const double last = least_splitting_steps + (1 + splitting_round_share) * splitting_steps_;
  for (; splitting_steps_ < last; ++splitting_steps_) game.step();
  const double effort = control_.effort() - begin;
  PerRole<std::vector<Point>> better;
  for (const Role role : both_roles) {
    const Role other = opponent(role);
    Mixture mixture = game.mixture(role);
    const Vector prices = game.prices(other);
    if (!make_feasible(reduced_, role, prices, mixture)) continue;
    Vector costs = fully_priced_costs(reduced_, other, reduced_.sides[role].moments_at(mixture), prices);
    for (double& cost : costs) cost /= reduced_.scale;
    Pricing replies = price(other, costs, as_plays(game.mixture(other)), search_share * effort / 2, HUGE_VAL);
    better[other] = replies.replies;
    note_candidate(role, as_plays(mixture), prices, replies);
  }
  for (const Role role : both_roles) game.take_in(role, better[role]);
  if (std::isfinite(gap())) value_ = candidates_.maximizer.secured + gap() / 2;
  splitting_effort_ += control_.effort() - begin;
}

void CellGeneration::start_master() {
  master_ = std::make_unique<CellMaster>(reduced_, width_, control_);
  if (!splitting_) return seed();
  for (const Role role : both_roles) {
    std::vector<Point> points;
    for (WeightedPoint& atom : splitting_->mixture(role)) {
      const auto is_near = [&](const Point& known) {
        return hierarchy::is_within(known, atom.point, cell_tuning::same_atom);
      };
      if (!reduced_.sides[role].is_scalar(atom.point.measure) && std::ranges::none_of(points, is_near))
        points.push_back(std::move(atom.point));
    }
    add(role, points);
  }
  gain_ = std::min(gain_, gap() / reduced_.scale);
  splitting_.reset();
}

bool CellGeneration::round(double allowed) {
  using namespace cell_tuning;
  ++rounds_;
  const double step = cells::CellGame::factor_effort(features_);
  if (splitting_ &&
      (splitting_effort_ < splitting_master_steps * step || control_.seconds_left() < useful_master_steps * step)) {
    split();
    return true;
  }
  if (!master_) start_master();
  return solve_master(allowed);
}

bool CellGeneration::solve_master(double allowed) {
  using namespace cell_tuning;
  const double loss = allowed / reduced_.scale;
  const double tolerance = std::max(final_share * loss, master_share * std::min(gain_, largest_tolerated_gain));
  for (const Role role : both_roles) master_->set_margins(role, margins(role));
  const double begin = control_.effort();
  const double error = master_->solve(std::max(std::exchange(is_master_cold_, false) ? 1 : gain_,
                                               tolerance / std::max(masses_.maximizer, masses_.minimizer)),
                                      tolerance);
  const double effort = control_.effort() - begin;
  if (!(error <= failed_error * tolerance)) {
    rebuild_master();
    return ++failures_ < most_failures;
  }
  const Vector prices = master_->prices(Role::Minimizer);
  value_ = 0;
  for (int r = 0; r < count(prices); ++r) value_ -= prices[r] * reduced_.sides.minimizer.rows()[r].excess.constant;

  const double accuracy = std::max(error, tolerance);
  const PerRole<std::vector<CellPlay>> plays{master_->plays(Role::Maximizer), master_->plays(Role::Minimizer)};
  PerRole<Pricing> pricings;
  for (const Role role : both_roles) {
    masses_[role] = std::max(master_->mass(role), 1.0);
    pricings[role] = price(role, master_->reduced_costs(role), plays[role], search_share * effort / 2,
                           final_share * loss / masses_[role]);
  }
  bool is_strained = false;
  for (const Role role : both_roles) {
    const bool leans = master_->strain(role) > accuracy;
    is_strained = is_strained || leans;
    if (!leans) note_candidate(role, plays[role], master_->prices(opponent(role)), pricings[opponent(role)]);
  }

  const double gain = std::max(pricings.maximizer.gain, pricings.minimizer.gain);
  const double earlier_gain = std::exchange(gain_, std::max(gain, gain_ / fastest_fall));
  bool has_changed = tolerance > final_share * loss;
  for (const Role role : both_roles) {
    has_changed = lower_margin(role, pricings[role], loss) || !pricings[role].better.empty() || has_changed;
    heavy_[role].clear();
    for (int k = 0; k < std::min(count(plays[role]), 2 * largest_section); ++k)
      heavy_[role].push_back(plays[role][k].mean());
    // A cell's mass times its least reduced cost is about its share of the error.
    master_->drop_idle_cells(role,
                             accuracy / (1 + master_->cells(role)) / std::max(earlier_gain, accuracy) * idle_share);
    add(role, pricings[role].better);
  }
  if (!is_strained || (has_changed && gain_ > gain_to_widen)) return has_changed;
  width_ *= width_growth;
  rebuild_master();
  return width_ <= tuning::widest;
}

}  // namespace motzkin::oracle
