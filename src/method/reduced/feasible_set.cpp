#include "method/reduced/feasible_set.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/reduced/tuning.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/linalg/nonnegative.hpp"

namespace motzkin {
namespace {

FeasibleSet::Rule make_rule(const Domain& domain, const Polynomial& polynomial, bool equality) {
  int real_degree = 0;
  for (const auto& term : polynomial.terms()) {
    int degree = 0;
    for (const int coordinate : term.first.factors()) degree += domain[coordinate].is_indicator() ? 0 : 1;
    real_degree = std::max(real_degree, degree);
  }
  return {RealPolynomial(polynomial), equality, real_degree <= 1, real_degree > 0};
}

double margin_of(const FeasibleSet::Rule& rule, double margin) { return rule.linear || rule.equality ? 0 : margin; }

}  // namespace

FeasibleSet::FeasibleSet(const Domain& domain)
    : domain_(&domain), on_simplex_(domain.size() > 0 && domain[0].kind == Coordinate::Kind::Barycentric) {
  for (const Inequality& inequality : domain.inequalities()) {
    if (inequality.kind == Inequality::Kind::Regular) rules_.push_back(make_rule(domain, inequality.polynomial, false));
  }
  for (const Polynomial& equality : domain.equalities()) rules_.push_back(make_rule(domain, equality, true));
  if (std::any_of(rules_.begin(), rules_.end(), [](const Rule& rule) { return rule.equality && !rule.linear; }))
    factor_equalities();
}

void FeasibleSet::factor_equalities() {
  std::map<Polynomial, Rule*> by_equality;
  const int equalities = count(domain_->equalities());
  for (int e = 0; e < equalities; ++e) by_equality[domain_->equalities()[e]] = &rules_[count(rules_) - equalities + e];
  std::vector<const Polynomial*> linear;
  for (const Inequality& inequality : domain_->inequalities()) {
    if (inequality.polynomial.degree() != 1) continue;
    for (const Polynomial* other : linear) {
      const auto found = by_equality.find(normalised_equality(inequality.polynomial * *other));
      if (found != by_equality.end())
        found->second->factors = {RealPolynomial(inequality.polynomial), RealPolynomial(*other)};
    }
    linear.push_back(&inequality.polynomial);
  }
}

bool FeasibleSet::contains(const Vector& point) const {
  return std::all_of(rules_.begin(), rules_.end(),
                     [&](const Rule& rule) { return rule.violation(rule.polynomial(point)) <= tolerance; });
}

bool FeasibleSet::meets_real_rules(const Vector& point, double margin) const {
  return std::all_of(rules_.begin(), rules_.end(), [&](const Rule& rule) {
    return !rule.has_reals || rule.violation(rule.polynomial(point) - margin_of(rule, margin)) <= tolerance;
  });
}

void FeasibleSet::project_onto_hull(Vector& point) const {
  if (!on_simplex_) {
    for (const int real : domain_->reals()) point[real] = std::clamp(point[real], -1.0, 1.0);
    return;
  }
  // The nearest point of the simplex is max(point - level, 0), at the level that makes it add up to 1.
  Vector sorted = point;
  std::sort(sorted.rbegin(), sorted.rend());
  double sum = 0;
  double level = 0;
  for (int i = 0; i < count(sorted) && (i == 0 || sorted[i] > level); ++i) {
    sum += sorted[i];
    level = (sum - 1) / (i + 1);
  }
  for (double& entry : point) entry = std::max(0.0, entry - level);
}

bool FeasibleSet::take_newton_step(Vector& point, double margin, const Control* control) const {
  const std::vector<int>& reals = domain_->reals();
  std::vector<Vector> normals;
  Vector needs;
  for (const Rule& rule : rules_) {
    if (!rule.has_reals) continue;
    // A product has no useful tangent where its factors are alike. The smaller one is sent to 0 instead.
    const RealPolynomial& polynomial =
        rule.factors.empty() ? rule.polynomial : rule.factors[rule.factors[0](point) <= rule.factors[1](point) ? 0 : 1];
    const Vector gradient = polynomial.gradient(point);
    const double need = margin_of(rule, margin) - polynomial(point);
    for (const double sign : {1.0, -1.0}) {
      if (sign < 0 && !rule.equality) continue;
      Vector& normal = normals.emplace_back();
      for (const int real : reals) normal.push_back(sign * gradient[real]);
      // A little room keeps rules that together form an equality consistent under rounding.
      needs.push_back(sign * need - tolerance / 16);
    }
  }
  if (control != nullptr) control->spend(tuning::newton_step_effort(count(normals), count(reals)));
  const std::optional<Vector> step = shortest_step(normals, needs, count(reals), control);
  if (!step) return false;
  for (int i = 0; i < count(reals); ++i) point[reals[i]] += (*step)[i];
  return true;
}

/// The nearest point of the box on the first rule that `clipped` breaks, if that is linear. It is the clipping of the
/// point plus a multiple of the normal, and the rule's value rises with that multiple. Where it meets the other rules
/// too, it is the projection, at a cost that is linear in the size.
bool FeasibleSet::project_onto_one_rule(const Vector& clipped, Vector& point) const {
  const auto broken = std::ranges::find_if(
      rules_, [&](const Rule& rule) { return rule.has_reals && rule.violation(rule.polynomial(clipped)) > tolerance; });
  if (on_simplex_ || broken == rules_.end() || !broken->linear || broken->equality) return false;
  const Vector normal = broken->polynomial.gradient(clipped);
  std::vector<std::pair<double, double>> kinks;  // the multiple, and the change of the slope there
  for (const int real : domain_->reals()) {
    const double entry = normal[real];
    if (entry == 0) continue;
    const double sign = std::copysign(1.0, entry);
    kinks.emplace_back(std::max(0.0, (-sign - point[real]) / entry), entry * entry);
    kinks.emplace_back(std::max(0.0, (sign - point[real]) / entry), -entry * entry);
  }
  std::ranges::sort(kinks);
  double need = -broken->polynomial(clipped);
  double multiple = 0;
  double slope = 0;
  for (const auto& [at, change] : kinks) {
    if (slope * (at - multiple) >= need) break;
    need -= slope * (at - multiple);
    multiple = at;
    slope += change;
  }
  if (slope > 0) multiple += need / slope;
  for (const int real : domain_->reals()) point[real] = std::clamp(point[real] + multiple * normal[real], -1.0, 1.0);
  return true;
}

bool FeasibleSet::project(Vector& point, double margin, const Control* control) const {
  if (!are_finite(point)) return false;
  Vector clipped = point;
  project_onto_hull(clipped);
  if (meets_real_rules(clipped, margin)) {
    point = std::move(clipped);
    return contains(point);
  }
  if (Vector nearest = point; project_onto_one_rule(clipped, nearest) && meets_real_rules(nearest, margin)) {
    point = std::move(nearest);
    return contains(point);
  }
  constexpr int most_steps = 50;
  for (int step = 0; step < most_steps; ++step) {
    if (!take_newton_step(point, margin, control)) return false;
    project_onto_hull(point);
    if (meets_real_rules(point, margin)) return contains(point);
  }
  return false;
}

void FeasibleSet::snap(Vector& point, double reach) const {
  const std::vector<int>& reals = domain_->reals();
  std::vector<const Rule*> near;
  Vector needs;
  for (const Rule& rule : rules_) {
    if (!rule.has_reals || rule.polynomial(point) > reach) continue;
    near.push_back(&rule);
    needs.push_back(-rule.polynomial(point));
  }
  if (largest_magnitude(needs) <= tolerance) return;
  Matrix normals(count(near), count(reals));
  for (int r = 0; r < count(near); ++r) {
    const Vector gradient = near[r]->polynomial.gradient(point);
    for (int i = 0; i < count(reals); ++i) normals(r, i) = gradient[reals[i]];
  }
  const Vector step = least_squares(std::move(normals), std::move(needs));
  Vector moved = point;
  for (int i = 0; i < count(reals); ++i) moved[reals[i]] += step[i];
  if (largest_magnitude(step) <= 100 * reach && project(moved)) point = std::move(moved);
}

void FeasibleSet::equalise(Vector& point, double reach) const {
  std::vector<int> order = domain_->reals();
  std::sort(order.begin(), order.end(), [&](int a, int b) { return point[a] < point[b]; });
  for (int first = 0, end = 0; first < count(order); first = end) {
    const double least = point[order[first]];
    double excess = 0;
    for (; end < count(order) && point[order[end]] - least <= reach; ++end) excess += point[order[end]] - least;
    for (int i = first; i < end; ++i) point[order[i]] = least + excess / (end - first);
  }
}

void FeasibleSet::round_choices(Vector& point) const {
  for (const std::vector<int>& choice : domain_->choices()) {
    double least_value = 1;
    int best = choice[0];
    for (const int indicator : choice) {
      least_value -= point[indicator];
      if (point[indicator] > point[best]) best = indicator;
    }
    const bool chosen = point[best] > least_value;
    for (const int indicator : choice) point[indicator] = chosen && indicator == best ? 1 : 0;
  }
}

Matrix FeasibleSet::tangents(const Vector& point) const {
  const std::vector<int>& reals = domain_->reals();
  Matrix normal_span(count(reals), count(reals));
  for (const Rule& rule : rules_) {
    if (!rule.has_reals || rule.polynomial(point) > tuning::active_constraint) continue;
    const Vector gradient = rule.polynomial.gradient(point);
    for (int j = 0; j < count(reals); ++j) {
      for (int i = 0; i < count(reals) && gradient[reals[j]] != 0; ++i)
        normal_span(i, j) += gradient[reals[i]] * gradient[reals[j]];
    }
  }
  const Spectrum spectrum = symmetric_eigen(std::move(normal_span));
  std::vector<Vector> moves;
  for (int j = 0; j < count(reals); ++j) {
    if (spectrum.values[j] > tolerance) continue;
    Vector& move = moves.emplace_back(point.size());
    for (int i = 0; i < count(reals); ++i) move[reals[i]] = spectrum.vectors(i, j);
  }
  return from_columns(moves, count(point));
}

std::vector<Vector> FeasibleSet::neighbours(const Vector& point, double distance) const {
  std::vector<Vector> found;
  for (const int real : domain_->reals()) {
    for (const double step : {distance, -distance}) {
      Vector moved = point;
      moved[real] += step;
      if (!project(moved)) continue;
      const bool apart = !std::equal(moved.begin(), moved.end(), point.begin(),
                                     [&](double a, double b) { return std::abs(a - b) < distance / 100; });
      if (apart) found.push_back(std::move(moved));
    }
  }
  return found;
}

Vector FeasibleSet::random_point(Random& random) const {
  Vector point(domain_->size());
  for (const std::vector<int>& choice : domain_->choices()) {
    if (const std::size_t pick = random() % (choice.size() + 1); pick < choice.size()) point[choice[pick]] = 1;
  }
  std::uniform_real_distribution<double> uniform(on_simplex_ ? 0 : -1.25, 1.25);
  for (const int real : domain_->reals()) point[real] = uniform(random);
  project_onto_hull(point);
  return point;
}

}  // namespace motzkin
