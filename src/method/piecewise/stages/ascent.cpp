#include "method/piecewise/stages/ascent.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/stages/tuning.hpp"

namespace motzkin::piecewise {
namespace {

bool is_higher(double value, double than) { return value > than + stage_tuning::rounding * std::abs(than); }

/// Between -1 and 1.
double uniform_noise(std::mt19937_64& random) { return std::ldexp(static_cast<double>(random() >> 11), -52) - 1; }

double largest_magnitude(const Reals& numbers) {
  double largest = 0;
  for (const double number : numbers) largest = std::max(largest, std::abs(number));
  return largest > 0 ? largest : 1;
}

}  // namespace

Ascent::Ascent(const RoundedProblem& problem, Responder& responder, Leaders& leaders, const Control& control)
    : problem_(problem), responder_(responder), leaders_(leaders), control_(control), size_(problem.exact.coordinates) {
  for (int j = 0; j < size_; ++j) {
    middle_.push_back((problem.lower[j] + problem.upper[j]) / 2);
    if (problem.exact.symbols[j].integer) wholes_.push_back(j);
  }
  std::vector<lp::Simplex::Line> rows;
  for (const auto& [slack, equality, text] : problem.exact.conditions) {
    if (!problem.exact.is_affine(slack) || slack.degree() == 0) continue;
    lp::Simplex::Line& row =
        rows.emplace_back(lp::Simplex::Line{{}, -slack.constant().get_d(), equality, slack.symbols()});
    for (const Symbol j : row.places) {
      row.coefficients.push_back(slack.coefficient({j}).get_d() * problem.width(j));
      row.constant -= slack.coefficient({j}).get_d() * problem.lower[j];
    }
    const double unit = largest_magnitude(row.coefficients);
    for (double& coefficient : row.coefficients) coefficient /= unit;
    row.constant /= unit;
  }
  if (rows.empty()) return;
  lp::Simplex& polytope = polytope_.emplace(false);
  polytope.add_columns(std::vector<lp::Simplex::Line>(size_));
  for (int j = 0; j < size_; ++j) polytope.set_range(j, 0, 1);
  polytope.add_rows(rows);
}

Ascent::Tangent Ascent::tangent(double value) const {
  Tangent found{responder_.prices(), {}, std::isfinite(value)};
  for (int c = 0; c < count(problem_.varying_costs) && found.has_gain; ++c)
    found.amounts.push_back(responder_.amount(problem_.varying_costs[c].first));
  return found;
}

double Ascent::height(const Tangent& tangent, const Reals& point) const {
  const Reals values = problem_.with_functions(point);
  double sum = tangent.has_gain ? problem_.gain(values) : 0;
  for (int i = 0; i < count(tangent.prices); ++i) {
    if (tangent.prices[i] != 0) sum += tangent.prices[i] * problem_.needs[i](values);
  }
  for (int c = 0; c < count(tangent.amounts); ++c) sum += tangent.amounts[c] * problem_.varying_costs[c].second(values);
  return sum;
}

/// For the whole width of each coordinate.
Reals Ascent::slopes(const Tangent& tangent, Reals point) const {
  Reals found;
  for (int j = 0; j < size_; ++j) {
    const double step = problem_.exact.symbols[j].integer ? 1 : stage_tuning::difference_step * problem_.width(j);
    const double own = std::clamp(point[j], problem_.lower[j], problem_.upper[j]);
    const double high = point[j] = std::min(own + step, problem_.upper[j]);
    const double above = height(tangent, point);
    const double low = point[j] = std::max(own - step, problem_.lower[j]);
    found.push_back((above - height(tangent, point)) / (high - low) * problem_.width(j));
    point[j] = own;
  }
  control_.spend(stage_tuning::walk_effort * size_ * (1 + count(tangent.prices) / 10.0));
  return found;
}

Reals Ascent::current_corner() const {
  Reals point = polytope_.value().values();
  for (int j = 0; j < size_; ++j) {
    const double share = point[j];
    point[j] = share < stage_tuning::rounding       ? problem_.lower[j]
               : share > 1 - stage_tuning::rounding ? problem_.upper[j]
                                                    : problem_.lower[j] + share * problem_.width(j);
  }
  return point;
}

/// Fixes the fractional ones in turn, at the nearer whole number that leaves a point.
bool Ascent::round_whole_coordinates(Reals& point) {
  lp::Simplex& polytope = polytope_.value();
  const auto is_fractional = [&](int j) {
    return std::abs(point[j] - std::round(point[j])) > stage_tuning::clear_margin;
  };
  const auto fixes = [&](int j, double value) {
    const double share = (value - problem_.lower[j]) / problem_.width(j);
    polytope.set_range(j, share, share);
    return polytope.solve(control_);
  };
  bool is_feasible = true;
  for (int fixed = 0; is_feasible && fixed < count(wholes_); ++fixed) {
    const auto j = std::ranges::find_if(wholes_, is_fractional);
    if (j == wholes_.end()) break;
    const double nearer = std::round(point[*j]);
    is_feasible = fixes(*j, nearer) || fixes(*j, nearer + (point[*j] > nearer ? 1 : -1));
    point = current_corner();
  }
  for (const int j : wholes_) {
    point[j] = std::round(point[j]);
    polytope.set_range(j, 0, 1);
  }
  return is_feasible;
}

std::optional<Reals> Ascent::highest_corner(const Reals& slopes) {
  Reals point;
  if (polytope_) {
    const double unit = largest_magnitude(slopes);
    for (int j = 0; j < size_; ++j) polytope_->set_objective(j, slopes[j] / unit);
    control_.spend(stage_tuning::response_effort(count(problem_.conditions), size_));
    if (!polytope_->solve(control_)) return std::nullopt;
    point = current_corner();
    if (!round_whole_coordinates(point)) return std::nullopt;
  } else {
    for (int j = 0; j < size_; ++j) point.push_back(slopes[j] > 0 ? problem_.upper[j] : problem_.lower[j]);
  }
  return problem_.admits(point) ? std::optional(std::move(point)) : std::nullopt;
}

/// Single steps of whole coordinates, which see the products that slopes miss.
void Ascent::flip(const Tangent& tangent, Reals& point) const {
  double reached = height(tangent, point);
  bool has_gained = true;
  for (int pass = 0; pass < stage_tuning::most_ascent_steps && std::exchange(has_gained, false); ++pass) {
    for (const int j : wholes_) {
      for (const int step : {1, -1}) {
        point[j] += step;
        const bool is_in_range = point[j] >= problem_.lower[j] && point[j] <= problem_.upper[j];
        const double next = is_in_range ? height(tangent, point) : reached;
        if (is_higher(next, reached) && problem_.admits(point)) {
          reached = next;
          has_gained = true;
        } else {
          point[j] -= step;
        }
      }
    }
  }
}

double Ascent::visit(const Reals& point) {
  const double value = responder_.value(point);
  leaders_.offer(value, point);
  return value;
}

void Ascent::from_point(const Reals& point) {
  Reals here = point;
  double value = problem_.admits(here) ? visit(here) : responder_.value(here);
  bool is_inside = problem_.admits(here);
  for (int step = 0; step < stage_tuning::most_ascent_steps && !std::isnan(value); ++step) {
    const Tangent plane = tangent(value);
    const double level = height(plane, here);
    std::optional<Reals> next = highest_corner(slopes(plane, here));
    if (is_inside && (!next || height(plane, *next) < level)) next = here;
    if (!next) return;
    flip(plane, *next);
    if (is_inside && !is_higher(height(plane, *next), level)) return;
    const double reached = visit(*next);
    if (is_inside && !is_higher(reached, value)) return;
    here = *std::move(next);
    value = reached;
    is_inside = true;
  }
}

void Ascent::from_slopes(const Reals& slopes) {
  if (const std::optional<Reals> corner = highest_corner(slopes)) from_point(*corner);
}

void Ascent::from_prices(Reals prices) { from_slopes(slopes({std::move(prices), {}, false}, middle_)); }

void Ascent::sample(int corners, std::mt19937_64& random) {
  for (int c = 0; c < corners; ++c) {
    const double lean = uniform_noise(random);
    Reals direction(size_);
    for (double& slope : direction) slope = lean + uniform_noise(random);
    if (const std::optional<Reals> corner = highest_corner(direction)) visit(*corner);
  }
}

void Ascent::search(const std::vector<Reals>& earlier, int ascents, std::mt19937_64& random) {
  const auto noise = [&] { return uniform_noise(random); };
  for (const Reals& point : earlier) {
    if (problem_.admits(point)) visit(point);
  }
  // The greatest total need is the likeliest to have no response.
  from_prices(Reals(problem_.needs.size(), 1));
  const std::vector<Leaders::Lead> first = leaders_.all();
  for (int l = 0; l < std::min(count(first), ascents / 4); ++l) from_point(first[l].point);
  for (int a = 0; a < ascents && leaders_.best() < HUGE_VAL; ++a) {
    Reals direction(size_);
    if (a % 2 == 0 && !leaders_.all().empty()) {
      const Reals near = leaders_.all()[random() % leaders_.all().size()].point;
      direction = slopes(tangent(responder_.value(near)), near);
      const double floor = largest_magnitude(direction) / size_;
      for (double& slope : direction) slope += stage_tuning::slope_noise * (std::abs(slope) + floor) * noise();
    } else {
      std::ranges::generate(direction, noise);
    }
    from_slopes(direction);
  }
}

}  // namespace motzkin::piecewise
