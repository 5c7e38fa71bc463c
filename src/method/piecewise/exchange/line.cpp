#include "method/piecewise/exchange/line.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "method/piecewise/exchange/tuning.hpp"

namespace motzkin::piecewise {

Line::Line(Position& position, Direction direction, const Influence& influence, Span span)
    : position_(position), direction_(std::move(direction)), influence_(influence), span_(span) {
  for (const auto& [variable, slope] : direction_) {
    origin_.push_back(position_.values[variable]);
    position_.slopes[variable] = slope;
  }
  const std::vector<RealPolynomial>& outputs = position_.tape.outputs();
  for (const int c : influence_.conditions) {
    const double value = outputs[c](position_.values);
    allowed_.push_back(std::max(position_.is_equality[c] ? std::abs(value) : -value, 0.0) +
                       exchange_tuning::condition_rounding * magnitude(outputs[c], position_.values));
  }
  for (const int t : influence_.terms) {
    const auto& [monomial, coefficient] = outputs[0].terms()[t];
    const double value = coefficient * monomial.evaluate(position_.values);
    best_.cost += value;
    rounding_ += exchange_tuning::least_gain * (std::abs(value) + std::abs(coefficient));
  }
  position_.work += exchange_tuning::line_effort;
}

Line::~Line() {
  for (const auto& step : direction_) position_.slopes[step.first] = 0;
  place(best_.step);
}

void Line::place(double step) {
  for (int d = 0; d < count(direction_); ++d)
    position_.values[direction_[d].first] = origin_[d] + step * direction_[d].second;
  for (const int f : influence_.functions) {
    const Tape::Function& function = position_.tape.functions()[f];
    const Sloped result = function.along(position_.values, position_.slopes);
    position_.values[function.symbol] = result.value;
    position_.slopes[function.symbol] = result.slope;
    const int operands = function.argument < 0 ? count(function.operands) : 2;
    position_.work += exchange_tuning::term_effort * operands * (1 + count(function.operands.back().terms()));
  }
}

Line::Probe Line::probe(double step) {
  place(step);
  const std::vector<RealPolynomial>& outputs = position_.tape.outputs();
  for (int i = 0; i < count(allowed_); ++i) {
    const int c = influence_.conditions[i];
    const double value = outputs[c](position_.values);
    position_.work += exchange_tuning::term_effort * count(outputs[c].terms());
    const double miss = position_.is_equality[c] ? std::abs(value) : -value;
    if (miss > allowed_[i] &&
        miss > allowed_[i] + exchange_tuning::condition_rounding * magnitude(outputs[c], position_.values))
      return {step, HUGE_VAL, 0};
  }
  Probe found{step};
  for (const int t : influence_.terms) {
    const auto& [monomial, coefficient] = outputs[0].terms()[t];
    const Sloped term = along(monomial, position_.values, position_.slopes);
    found.cost += coefficient * term.value;
    found.slope += coefficient * term.slope;
  }
  position_.work += exchange_tuning::term_effort * (count(influence_.terms) + 2);
  if (found.cost < best_.cost - rounding_) best_ = found;
  return found;
}

void Line::jump(double step) {
  if (Vector stops = kinks(); !stops.empty()) {
    stops.insert(stops.end(), {span_.back, span_.forth});
    step = std::ranges::min(stops, {}, [&](double stop) { return std::abs(stop - step); });
  }
  const Probe found = probe(span_.is_whole ? std::round(step) : step);
  if (std::isfinite(found.cost)) best_ = found;
}

void Line::try_near(double step) {
  if (!(step >= span_.back && step <= span_.forth)) return;
  probe(span_.is_whole ? std::floor(step) : step);
  if (span_.is_whole && step != std::floor(step)) probe(std::ceil(step));
}

/// Where the tangent of a kink's greatest piece meets that of another.
Vector Line::kinks() {
  place(0);
  Vector steps;
  for (const int f : influence_.functions) {
    const Tape::Function& function = position_.tape.functions()[f];
    for (const double place : function.breakpoints)
      steps.push_back((place - position_.values[function.argument]) / position_.slopes[function.argument]);
    if (function.kind != Meaning::Kind::Max || function.argument >= 0) continue;
    const Sloped top{position_.values[function.symbol], position_.slopes[function.symbol]};
    for (const RealPolynomial& operand : function.operands) {
      const Sloped piece = along(operand, position_.values, position_.slopes);
      const double step = piece.slope == top.slope ? 0 : (top.value - piece.value) / (piece.slope - top.slope);
      if (step != 0) steps.push_back(step);
    }
  }
  std::erase_if(steps, [&](double step) { return !(step > span_.back && step < span_.forth); });
  std::ranges::sort(steps);
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  return steps;
}

void Line::survey() {
  const double length = span_.forth - span_.back;
  if (span_.is_whole && length <= 2 * exchange_tuning::grid) {
    for (int k = 0; k <= length; ++k) {
      if (span_.back + k != 0) probe(span_.back + k);
    }
    return;
  }
  for (const double step : kinks()) try_near(step);
  try_near(span_.back);
  try_near(span_.forth);
  for (int k = 1; k < exchange_tuning::grid; ++k) try_near(span_.back + length * k / exchange_tuning::grid);
  for (double step = span_.unit / 4; step < length / exchange_tuning::grid;) {
    try_near(step);
    try_near(-step);
    step *= 2;
  }
}

void Line::descend() {
  const double start = best_.step;
  for (const int side : {1, -1}) {
    const double room = side > 0 ? span_.forth - start : start - span_.back;
    if (span_.is_whole) {
      for (double stride = 1; stride >= 1;) {
        const double before = best_.step;
        try_near(before + side * stride);
        stride = best_.step != before ? 2 * stride : stride / 2;
      }
      continue;
    }
    if (room <= exchange_tuning::sidestep * span_.unit) continue;
    const Probe kept = best_;
    Probe low = probe(start + side * exchange_tuning::sidestep * span_.unit);
    if (!(side * low.slope * span_.unit < -rounding_)) {
      best_ = kept;
      continue;
    }
    for (double stride = exchange_tuning::first_stride * span_.unit;; stride *= 4) {
      const Probe high = probe(start + side * std::min(stride, room));
      if (!(high.cost < low.cost && side * high.slope < 0)) return narrow(low, high, side);
      if (stride >= room) return;
      low = high;
    }
  }
}

/// By turns: the crossing of the tangents, which is exact at a kink; the secant of the slopes, which is exact for a
/// parabola; and the middle.
void Line::narrow(Probe low, Probe high, int side) {
  for (int turn = 0; turn < exchange_tuning::most_refinements; ++turn) {
    const double width = high.step - low.step;
    double share = 0.5;
    if (side * high.slope >= 0 && std::isfinite(high.cost) && turn % 3 < 2) {
      share = (turn % 3 == 0 ? low.cost - high.cost + high.slope * width : -low.slope * width) /
              ((high.slope - low.slope) * width);
      const double lowest = low.cost + low.slope * width * share;
      if (turn % 3 == 0 && share >= 0 && share <= 1 && lowest >= best_.cost - 2 * rounding_) return;
      if (!(share > 0 && share < 1)) share = 0.5;
    }
    if (-low.slope * width <= rounding_) return;
    const Probe middle = probe(low.step + share * width);
    if (std::isfinite(middle.cost) && std::abs(middle.slope * width) <= rounding_) return;
    (middle.cost <= low.cost && side * middle.slope < 0 ? low : high) = middle;
  }
}

}  // namespace motzkin::piecewise
