#include "check/quadratic/part.hpp"

#include "base/algebra/integers.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "check/quadratic/orbits.hpp"

namespace motzkin::quadratic {
namespace {

/// Narrows the box by sign * constraint >= 0. Returns false if that cannot hold in the part.
bool narrow_by(const Part& part, const FixedForm& constraint, int sign, Ranges& box) {
  const std::int64_t slack = constraint.ceiling(sign);
  if (slack < 0) return false;
  if (!constraint.is_linear()) return true;
  for (const FixedForm::Term& term : constraint.terms) {
    if (term.high == 0 || std::abs(term.coefficient) <= slack) continue;
    const int coordinate = part.coordinate_at(term.high);
    if (!part.program().is_binary(coordinate)) continue;
    sign* term.coefficient > 0 ? box[coordinate].lower = Range::whole : box[coordinate].upper = 0;
  }
  return true;
}

}  // namespace

std::optional<Ranges> propagated(const UnitProgram& program, Ranges box, const Control& control) {
  for (;;) {
    control.check();
    const Part part(program, box);
    for (int f = part.first_constraint(); f < part.factors(); ++f) {
      const FixedForm& constraint = part.factor(f);
      if (!narrow_by(part, constraint, 1, box) || (constraint.is_equality && !narrow_by(part, constraint, -1, box)))
        return std::nullopt;
    }
    for (int c = 0; c < program.size(); ++c) {
      if (box[c].lower < Range::whole) continue;
      for (const int other : program.conflicts(c)) box[other].upper = 0;
    }
    int order = 1;
    for (const Range& range : box) {
      if (range.lower > range.upper) return std::nullopt;
      order += range.is_point() ? 0 : 1;
    }
    if (order == part.order()) return box;
  }
}

std::array<Ranges, 2> halves(const UnitProgram& program, const Ranges& box, const Split& split,
                             const std::vector<Permutation>& symmetries) {
  const int c = split.variable;
  if (c < 0 || c >= program.size() || box[c].is_point()) throw Refuted("a split needs a coordinate that is not fixed");
  std::array<Ranges, 2> children{box, box};
  if (program.is_binary(c)) {
    if (split.at != 0) throw Refuted("a binary coordinate is split at 0");
    for (const int image : orbit_of(c, symmetries)) children[0][image].upper = 0;
    children[1][c].lower = Range::whole;
    return children;
  }
  const Rational at = split.at * Range::whole;
  if (!is_integer(at) || at <= box[c].lower || at >= box[c].upper)
    throw Refuted("a real coordinate is split inside its range, at a multiple of 2^-20");
  children[0][c].upper = children[1][c].lower = static_cast<int>(at.get_num().get_si());
  return children;
}

Part::Part(const UnitProgram& program, Ranges box)
    : program_(program), box_(std::move(box)), places_(size()), factors_(first_constraint()) {
  factors_[0].terms = {{0, 0, one}};
  for (int c = 0; c < size(); ++c) {
    if (box_[c].is_point()) continue;
    coordinates_.push_back(c);
    places_[c] = count(coordinates_);
    factors_[literal(c, false)].terms = {{0, 0, 0}, {0, places_[c], one}};
    factors_[literal(c, true)].terms = {{0, 0, one}, {0, places_[c], -one}};
  }
  for (const FixedForm& constraint : program.constraints()) factors_.push_back(restricted(constraint));
}

std::vector<Slab> Part::slabs_of(const std::vector<int>& zeros) const {
  std::vector<Slab> slabs;
  for (auto next = zeros.begin(); next != zeros.end(); ++next) {
    if (!is_literal(*next) || place_of(coordinate_of(*next)) == 0)
      throw Refuted("a zero needs a factor of a coordinate that is not fixed");
    Slab slab{coordinate_of(*next), !is_complement(*next), is_complement(*next) ? 0 : Range::whole};
    if (!program_.is_binary(slab.coordinate)) {
      if (++next == zeros.end() || *next <= box_[slab.coordinate].lower || *next >= box_[slab.coordinate].upper)
        throw Refuted("the zero of a real coordinate needs a number inside its range");
      slab.at = *next;
    }
    slabs.push_back(slab);
  }
  return slabs;
}

Ranges Part::without(const std::vector<Slab>& slabs) const {
  Ranges box = box_;
  for (const auto& [c, is_upper, at] : slabs) {
    const int end = program_.is_binary(c) ? Range::whole - at : at;
    is_upper ? box[c].upper = std::min(box[c].upper, end) : box[c].lower = std::max(box[c].lower, end);
    if (box[c].lower > box[c].upper) throw Refuted("the zeros of a node leave an empty box");
  }
  return box;
}

bool Part::vanishes(int first, int second) const {
  if (factors_[first].is_equality || factors_[second].is_equality) return true;
  if (!is_literal(first) || !is_literal(second)) return false;
  const int left = coordinate_of(first);
  const int right = coordinate_of(second);
  if (left == right) return first != second && program_.is_binary(left);
  return !is_complement(first) && !is_complement(second) && program_.are_in_conflict(left, right);
}

/// Each coordinate becomes lower + width * t. Rounding is towards 0, so the sum of the magnitudes does not grow.
FixedForm Part::restricted(const FixedForm& form) const {
  struct Affine {
    std::int64_t lower = Range::whole;
    std::int64_t width = 0;
    int place = 0;
  };
  const auto affine = [&](int place) {
    if (place == 0) return Affine();
    const Range& range = box_[place - 1];
    return Affine{range.lower, range.upper - range.lower, places_[place - 1]};
  };
  FixedForm result{.error = form.error, .is_equality = form.is_equality};
  std::vector<std::int64_t> linear(order());
  std::vector<FixedForm::Term> products;
  for (const FixedForm::Term& term : form.terms) {
    const auto times = [&](std::int64_t share) {
      constexpr std::int64_t divisor = std::int64_t{Range::whole} * Range::whole;
      const Wide product = Wide{term.coefficient} * share;
      if (product % divisor != 0) ++result.error;
      return static_cast<std::int64_t>(product / divisor);
    };
    const Affine left = affine(term.low);
    const Affine right = affine(term.high);
    linear[0] += times(left.lower * right.lower);
    linear[left.place] += times(left.width * right.lower);
    linear[right.place] += times(left.lower * right.width);
    if (const std::int64_t both = times(left.width * right.width)) products.push_back({left.place, right.place, both});
  }
  for (int place = 0; place < order(); ++place) {
    if (place == 0 || linear[place] != 0) result.terms.push_back({0, place, linear[place]});
  }
  result.terms.insert(result.terms.end(), products.begin(), products.end());
  return result;
}

}  // namespace motzkin::quadratic
