#include "method/quadratic/lifting.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/support/count.hpp"
#include "method/quadratic/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::quadratic {
namespace {

constexpr double factor_unit = 1.0 / Part::one;

/// Adds coefficient * z_i z_j.
void add_to_form(dnn::Packed& form, int i, int j, double coefficient) {
  form[dnn::packed_index(i, j)] += i == j ? coefficient : coefficient / 2;
}

/// Calls add(i, j, coefficient) for the terms of a product of two functions slope * z + offset.
template <class Add>
void expand_axes(int i, const Axis& left, int j, const Axis& right, double coefficient, Add add) {
  add(i, j, coefficient * left.slope * right.slope);
  add(i, 0, coefficient * left.slope * right.offset);
  add(0, j, coefficient * left.offset * right.slope);
  add(0, 0, coefficient * left.offset * right.offset);
}

}  // namespace

Lifting::Lifting(const Part& part, const std::vector<Axis>& axes)
    : part_(part), whole_axes_(axes), axes_(1), sums_(dnn::packed_size(order())) {
  for (int place = 1; place < order(); ++place)
    axes_.push_back(axis_on(part.coordinate_at(place), part.box()[part.coordinate_at(place)]));
}

/// A narrow range matters less, but must still be resolved. So z shrinks with the root of its width.
Axis Lifting::axis_on(int coordinate, const Range& range) const {
  const Axis& whole = whole_axes_[coordinate];
  return {whole.slope / std::sqrt(static_cast<double>(range.upper - range.lower) / Range::whole), whole.offset};
}

dnn::Packed Lifting::cost() const {
  dnn::Packed form(sums_.size());
  for (const auto& [low, high, coefficient] : part_.cost().terms) {
    expand_axes(low, axes_[low], high, axes_[high], std::ldexp(coefficient, -UnitProgram::cost_bits),
                [&](int i, int j, double share) { add_to_form(form, i, j, share); });
  }
  return form;
}

Vector Lifting::linear(int factor) const {
  Vector entries(order());
  for (const FixedForm::Term& term : part_.factor(factor).terms) {
    entries[term.high] += factor_unit * term.coefficient * axes_[term.high].slope;
    entries[0] += factor_unit * term.coefficient * axes_[term.high].offset;
  }
  return entries;
}

dnn::Ball Lifting::ball() const {
  dnn::Ball ball{{1}};
  for (int place = 1; place < order(); ++place) {
    ball.centre.push_back((0.5 - axes_[place].offset) / axes_[place].slope);
    ball.radius_squared += std::pow(0.5 / axes_[place].slope, 2);
  }
  return ball;
}

dnn::Row Lifting::row(const Cut& cut) {
  dnn::Row row{.is_equality = cut.is_product() && part_.vanishes(cut.numbers[0], cut.numbers[1])};
  std::vector<dnn::Row::Term> touched;
  const auto add = [&](int i, int j, double coefficient) {
    const int index = dnn::packed_index(i, j);
    if (index > 0 && sums_[index] == 0 && coefficient != 0) touched.push_back({0, index, i == j ? 1 : 0.5F});
    sums_[index] += coefficient;
  };
  const auto visit = [&](int i, int j, std::int64_t a, std::int64_t b) {
    expand_axes(i, axes_[i], j, axes_[j], (factor_unit * a) * (factor_unit * b), add);
  };
  cut.is_product() ? part_.expand_product(cut.numbers[0], cut.numbers[1], visit)
                   : part_.expand_clique(cut.threshold, cut.factors(), visit);
  row.constant = std::exchange(sums_[0], 0);
  for (dnn::Row::Term& term : touched) term.coefficient = std::exchange(sums_[term.index], 0);
  std::erase_if(touched, [](const dnn::Row::Term& term) { return term.coefficient == 0; });
  row.terms.assign(touched.begin(), touched.end());
  return row;
}

dnn::Iterate Lifting::cold_start() const {
  dnn::Iterate start{dnn::Packed(sums_.size()), dnn::Packed(sums_.size())};
  for (int place = 0; place < order(); ++place)
    start.moments[dnn::packed_index(place, place)] = starts_from_zero(place) ? 0 : 1;
  const dnn::Packed form = cost();
  const double norm = std::sqrt(dot(count(form) - 1, form.data() + 1, form.data() + 1));
  start.penalty = tuning::first_penalty * (norm > 0 ? norm : 1) / order();
  return start;
}

/// The slack is restricted as a quadratic form, and so stays semidefinite. The moments lose their fixed rows, and
/// their mean moves into the box.
dnn::Iterate Lifting::warm_start(const Ranges& larger, const dnn::Iterate& iterate) const {
  std::vector<int> places{0};
  std::vector<Axis> maps(1);  // each old z as a function of the new
  for (int c = 0; c < count(larger); ++c) {
    if (larger[c].is_point()) continue;
    const Range& range = part_.box()[c];
    const double width = larger[c].upper - larger[c].lower;
    const double share = (range.upper - range.lower) / width;
    const Axis old = axis_on(c, larger[c]);
    const Axis own = range.is_point() ? Axis() : axis_on(c, range);
    places.push_back(part_.place_of(c));
    maps.push_back({share * own.slope / old.slope,
                    ((range.lower - larger[c].lower) / width + share * own.offset - old.offset) / old.slope});
  }
  const dnn::Packed& old = iterate.moments;
  Vector means(places.size(), 1);
  for (int i = 1; i < count(places); ++i) {
    if (places[i] == 0) continue;
    const auto [slope, offset] = axes_[places[i]];
    means[i] = (old[dnn::packed_index(0, i)] - maps[i].offset) / maps[i].slope;
    if (maps[i].slope != 1) means[i] = std::clamp(means[i], -offset / slope, (1 - offset) / slope);
  }
  dnn::Iterate start{dnn::Packed(sums_.size()), dnn::Packed(sums_.size()), iterate.penalty};
  for (int j = 0, index = 0; j < count(places); ++j) {
    for (int i = 0; i <= j; ++i, ++index) {
      expand_axes(places[i], maps[i], places[j], maps[j], (i == j ? 1 : 2) * iterate.slack[index],
                  [&](int a, int b, double share) { add_to_form(start.slack, a, b, share); });
      if ((i > 0 && places[i] == 0) || (j > 0 && places[j] == 0)) continue;
      double& moment = start.moments[dnn::packed_index(places[i], places[j])];
      moment = means[i] * means[j];
      if (i > 0)
        moment += (old[index] - old[dnn::packed_index(0, i)] * old[dnn::packed_index(0, j)]) /
                  (maps[i].slope * maps[j].slope);
    }
  }
  return start;
}

}  // namespace motzkin::quadratic
