#include "method/piecewise/stages/worst_case_search.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/piecewise/stages/rule_program.hpp"
#include "method/piecewise/stages/tuning.hpp"

namespace motzkin::piecewise {
namespace {

/// Near the mean, and not near an end. An infinite range is cut ever further out.
Rational split_value(const Interval& range, bool is_whole, double mean) {
  Rational at;
  if (range.is_bounded()) {
    const Rational width = range.upper.value() - range.lower.value();
    const double share = std::isnan(mean) ? 0.5 : (mean - to_double(range.lower.value())) / to_double(width);
    const double grid = stage_tuning::split_grid;
    at = range.lower.value() + width * Rational(std::round(std::clamp(share, 0.25, 0.75) * grid) / grid);
  } else if (range.lower) {
    at = *range.lower + 1 + abs(*range.lower);
  } else if (range.upper) {
    at = *range.upper - 1 - abs(*range.upper);
  }
  return is_whole ? Rational(floor_of(at)) : at;
}

}  // namespace

WorstCaseSearch::Tools::Tools(WorstCaseSearch& search)
    : responder(search.problem_, search.used_, search.control_),
      ascent(search.problem_, responder, search.leaders_, search.control_) {}

WorstCaseSearch::WorstCaseSearch(WorstCaseProblem problem, int leaders, const Control& control)
    : exact_(std::move(problem)), problem_(exact_), candidates_(exact_, control), control_(control), leaders_(leaders) {
  nodes_.push_back({candidates_.whole_set()});
  open_.emplace(HUGE_VAL, 0);
}

void WorstCaseSearch::explore(const std::vector<Reals>& earlier, double share, std::mt19937_64& random) {
  Tools tools(*this);
  const int ascents = std::max(stage_tuning::least_ascents, static_cast<int>(share * stage_tuning::ascents));
  const double effort = stage_tuning::search_sweep_effort * ascents / stage_tuning::ascents;
  if (!nodes_[0].is_bounded && has_at_most(nodes_[0].region, effort)) {
    examine(nodes_[0], tools, 0, HUGE_VAL);
  } else {
    tools.ascent.search(earlier, ascents, random);
  }
}

double WorstCaseSearch::rule_effort(const Region& region) const {
  const auto open = static_cast<double>(std::ranges::count(region.ranges, false, &Interval::is_point));
  double lines = count(exact_.rows) + 1;
  double columns = 0;
  for (int k = 0; k < count(used_); ++k) {
    columns += static_cast<double>(used_[k]);
    lines += static_cast<double>(used_[k] && exact_.columns[k].upper);
  }
  return stage_tuning::rule_effort(lines * (open + 1), (lines + columns) * (2 * open + 1 + count(exact_.conditions)));
}

bool WorstCaseSearch::has_other_reals() const {
  for (int j = 0; j < exact_.coordinates; ++j) {
    if (!exact_.symbols[j].integer && !candidates_.has_ends(j)) return true;
  }
  return false;
}

/// Whether a sweep takes at most that effort.
bool WorstCaseSearch::has_at_most(const Region& region, double effort) const {
  double most = effort / stage_tuning::response_effort(count(exact_.rows), count(exact_.columns));
  if (has_other_reals()) most = std::min(most, stage_tuning::most_generators);
  double seen = 0;
  const bool are_few =
      candidates_.for_each(region, std::max(most, 1.0), [&](const Point&, const Point*) { return ++seen > 0; });
  control_.spend(stage_tuning::walk_effort * seen * exact_.coordinates);
  return are_few;
}

void WorstCaseSearch::examine(Node& node, Tools& tools, double slack, double enough) {
  const double rules = std::min(stage_tuning::least_rules_of_a_sweep * (rules_ + 2) / (low_rules_ + 1),
                                stage_tuning::most_rules_of_a_sweep);
  const double effort =
      std::clamp(rules * rule_effort(node.region), stage_tuning::least_sweep_effort, stage_tuning::most_sweep_effort);
  // A cut through a polytope makes new vertices, so the root is worth more.
  if (has_at_most(node.region, node.depth == 0 && has_other_reals() ? stage_tuning::most_sweep_effort : effort)) {
    Sweep sweep(problem_, candidates_, node.region, tools.responder, leaders_, enough, control_);
    has_no_bound_ = sweep.has_no_bound();
    if (!sweep.is_complete() && sweep.highest() > enough) return;
    if (sweep.is_complete()) {
      node.own_bound = sweep.highest();
      node.sweep = std::move(sweep);
    }
  } else {
    find_rule(node, tools);
    ++rules_;
    low_rules_ += static_cast<int>(node.own_bound <= leaders_.best() + slack);
  }
  node.is_bounded = true;
}

/// Half as many again, which lose the least at the prices of the best point. False: there are none.
bool WorstCaseSearch::choose_more_columns(Responder& responder) {
  Reals prices(exact_.rows.size());
  if (std::isfinite(leaders_.best()) && std::isfinite(responder.value(leaders_.all()[0].point)))
    prices = responder.prices();
  std::vector<std::pair<double, int>> losses;
  for (int k = 0; k < count(used_); ++k) {
    if (used_[k]) continue;
    double loss = exact_.columns[k].cost.constant().get_d();
    for (const auto& [row, coefficient] : exact_.columns[k].entries) loss -= prices[row] * coefficient.get_d();
    losses.emplace_back(loss, k);
  }
  std::ranges::sort(losses);
  const int more = std::min(count(losses), 1 + (count(used_) - count(losses)) / 2);
  for (int l = 0; l < more; ++l) used_[losses[l].second] = true;
  return more > 0;
}

void WorstCaseSearch::find_rule(Node& node, Tools& tools) {
  const RuleFrame frame(exact_, node.region);
  std::mt19937_64 random;
  if (node.depth == 0) tools.ascent.sample(stage_tuning::samples_of_a_coordinate * exact_.coordinates, random);
  // The columns that responses have needed are mostly enough, and far fewer than all.
  for (bool has_more = true; has_more; has_more = node.depth == 0 && choose_more_columns(tools.responder)) {
    const bool varies = rule_effort(node.region) <= stage_tuning::most_rule_effort;
    RuleProgram program(exact_, frame, used_, varies, control_);
    std::optional<Rule> rule = program.solve();
    if (program.may_be_unbounded()) rule = program.solve(std::isfinite(leaders_.best()) ? leaders_.best() - 1 : 0);
    const std::optional<Rational> ceiling = rule ? frame.ceiling(*rule, control_) : std::nullopt;
    if (!ceiling) continue;
    node.own_bound = to_double(*ceiling);
    node.rule = std::move(rule);
    node.split = choose_split(node.region, program.spreads(), program.mean_point());
    tools.ascent.from_point(program.mean_point());
    tools.ascent.from_prices(program.mean_prices());
    return;
  }
  const Reals unknown(exact_.coordinates, NAN);
  node.split = choose_split(node.region, Reals(exact_.coordinates), unknown);
  Reals middle;
  for (int j = 0; j < exact_.coordinates; ++j) {
    const Interval& range = node.region.ranges[j];
    middle.push_back(to_double(range.is_point() ? range.lower.value() : split_value(range, false, NAN)));
  }
  tools.ascent.from_point(middle);
}

/// The greatest spread, weighted by the share of its range that is left. Without any, the widest.
std::optional<Split> WorstCaseSearch::choose_split(const Region& region, const Reals& spreads,
                                                   const Reals& mean) const {
  int chosen = -1;
  double highest = 0;
  const double least_spread =
      stage_tuning::rounding * (1 + (std::isfinite(leaders_.best()) ? std::abs(leaders_.best()) : 0));
  for (int j = 0; j < exact_.coordinates; ++j) {
    const Interval& range = region.ranges[j];
    if (range.is_point() || std::ranges::count(region.inner, j) > 0) continue;
    const double reach = std::abs(to_double(range.lower.value_or(range.upper.value_or(0))));
    const double share = range.is_bounded() ? to_double(range.upper.value() - range.lower.value()) / problem_.width(j)
                                            : problem_.width(j) / (problem_.width(j) + reach);
    const double score = (spreads[j] + least_spread) * share;
    if ((share < stage_tuning::least_width && !(exact_.symbols[j].integer && range.is_bounded())) || score <= highest)
      continue;
    highest = score;
    chosen = j;
  }
  if (chosen < 0) return std::nullopt;
  if (candidates_.has_ends(chosen)) return Split{chosen};
  return Split{chosen, split_value(region.ranges[chosen], exact_.symbols[chosen].integer, mean[chosen])};
}

void WorstCaseSearch::branch(int number, double bound) {
  Node& node = nodes_[number];
  std::optional<std::vector<Region>> parts = node.split ? candidates_.parts(node.region, *node.split) : std::nullopt;
  is_stuck_ = is_stuck_ || !parts;
  if (!parts) return;
  const double terms = node.rule ? count(*node.rule) : 0;
  control_.require_memory(count(nodes_) * (terms + 2 * exact_.coordinates) * stage_tuning::bytes_of_a_term,
                          "the tree of responses");
  std::vector<int>& children = node.children.emplace();
  for (Region& part : *parts) {
    children.push_back(count(nodes_));
    open_.emplace(bound, count(nodes_));
    nodes_.push_back({std::move(part), node.depth + 1});
  }
}

bool WorstCaseSearch::is_finished(double slack) const {
  return has_no_bound_ || leaders_.best() == HUGE_VAL || open_.empty() ||
         open_.top().first <= leaders_.best() + slack || nodes_[0].sweep || is_stuck_;
}

void WorstCaseSearch::tighten(double slack, double enough, double last_effort) {
  std::optional<Tools> tools;
  while (!is_finished(slack) && leaders_.best() <= enough && control_.effort() <= last_effort) {
    const auto [inherited, number] = open_.top();
    Node& node = nodes_[number];
    if (node.is_bounded) {
      open_.pop();
      branch(number, inherited);
      continue;
    }
    examine(node, tools ? *tools : tools.emplace(*this), slack, enough);
    open_.pop();
    if (!node.sweep) open_.emplace(std::min(inherited, node.own_bound), number);
  }
}

double WorstCaseSearch::best_bound(int number, std::vector<bool>& is_split) const {
  const Node& node = nodes_[number];
  if (!node.children) return node.own_bound;
  double highest = -HUGE_VAL;
  for (const int child : *node.children) highest = std::max(highest, best_bound(child, is_split));
  is_split[number] = highest < node.own_bound;
  return std::min(highest, node.own_bound);
}

bool WorstCaseSearch::write(int number, const std::vector<bool>& is_split, std::vector<ResponseBranch>& branches) {
  Node& node = nodes_[number];
  if (is_split[number]) {
    branches.push_back({.split = node.split});
    return std::ranges::all_of(node.children.value(), [&](int child) { return write(child, is_split, branches); });
  }
  if (node.sweep && !node.sweep->confirm(problem_, candidates_, node.region, leaders_, control_)) return false;
  branches.push_back(node.sweep ? ResponseBranch{.bases = node.sweep->bases()} : ResponseBranch{.rule = node.rule});
  return true;
}

double WorstCaseSearch::bound() const {
  std::vector<bool> is_split(nodes_.size());
  return has_no_bound_ ? HUGE_VAL : best_bound(0, is_split);
}

std::optional<std::vector<ResponseBranch>> WorstCaseSearch::proof() {
  std::vector<bool> is_split(nodes_.size());
  if (has_no_bound_ || best_bound(0, is_split) == HUGE_VAL) return std::nullopt;
  std::vector<ResponseBranch> branches;
  has_no_bound_ = !write(0, is_split, branches);
  return has_no_bound_ ? std::nullopt : std::optional(std::move(branches));
}

void WorstCaseSearch::remember(std::vector<Reals>& earlier, int most) const {
  for (int l = count(leaders_.all()) - 1; l >= 0; --l) {
    std::erase(earlier, leaders_.all()[l].point);
    earlier.push_back(leaders_.all()[l].point);
  }
  earlier.erase(earlier.begin(), earlier.end() - std::min(count(earlier), most));
}

std::vector<Point> WorstCaseSearch::points() const {
  std::vector<Point> found;
  for (const Leaders::Lead& lead : leaders_.all()) {
    const std::optional<Point> exact = lead.exact ? lead.exact : problem_.exact_point(lead.point, control_);
    if (!exact) continue;
    Point& point = found.emplace_back();
    for (const Polynomial& entry : exact_.player_point) point.push_back(entry.evaluate(*exact));
  }
  return found;
}

}  // namespace motzkin::piecewise
