#include "method/quadratic/leaf.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "check/quadratic/quadratic_floor.hpp"
#include "method/quadratic/tuning.hpp"

namespace motzkin::quadratic {
namespace {

/// A multiplier of 1 is 2^(bits - that) in a leaf.
constexpr int bits_of_one = product_bits - UnitProgram::cost_bits;

/// All that is subtracted from a node's cost to leave a strictly convex form.
class Multiples {
 public:
  Multiples(const NodeSolver& node, dnn::Packed form, double shift) : node_(node), part_(node.part()) {
    for (int r = 0; r < count(node.cuts()); ++r) {
      const Cut& cut = node.cuts()[r];
      const double multiplier = node.admm().penalty() * node.admm().polyhedron().rows()[r].multiplier;
      cut.is_product() ? products_.push_back({cut.numbers[0], cut.numbers[1], multiplier})
                       : void(cliques_.emplace_back(cut, multiplier));
    }
    add_signs();
    add_shift(shift, form);
    add_equalities(form);
    std::ranges::sort(products_, {}, [](const Product& product) { return std::pair(product.first, product.second); });
    std::ranges::sort(cliques_);
  }

  /// Infinite, if a multiplier is no number.
  double weight() const {
    double sum = 0;
    for (const Product& product : products_) sum += std::abs(product.multiplier);
    for (const auto& [cut, multiplier] : cliques_) sum += multiplier * clique_weight(cut.size);
    return std::isnan(sum) ? HUGE_VAL : sum;
  }

  QuadraticNode rounded(int bits) const {
    const double scale = std::ldexp(1, bits - bits_of_one);
    QuadraticNode leaf{.bits = bits};
    for (const auto& [first, second, multiplier] : products_) {
      const std::int64_t whole = std::llround(scale * multiplier);
      if (whole == 0) continue;
      std::vector<std::vector<std::int64_t>>& runs = leaf.products;
      if (runs.empty() || runs.back()[0] != first ||
          second - runs.back()[1] + 2 > count(runs.back()) + tuning::longest_run_gap)
        runs.push_back({first, second});
      runs.back().resize(second - runs.back()[1] + 3);
      runs.back().back() += whole;
    }
    for (const auto& [cut, multiplier] : cliques_) {
      const std::int64_t whole = std::llround(scale * multiplier);
      if (whole == 0) continue;
      std::vector<std::vector<std::int64_t>>& runs = leaf.cliques;
      if (runs.empty() || runs.back()[0] != cut.size || runs.back()[1] != cut.threshold)
        runs.push_back({cut.size, cut.threshold});
      runs.back().push_back(whole);
      runs.back().insert(runs.back().end(), cut.factors().begin(), cut.factors().end());
    }
    return leaf;
  }

 private:
  struct Product {
    int first = 0;
    int second = 0;
    double multiplier = 0;
  };

  int literal_at(int place, bool is_complement = false) const {
    return part_.literal(part_.coordinate_at(place), is_complement);
  }
  double slope(int place) const { return node_.lifting().axis(place).slope; }

  void add_signs() {
    const dnn::Packed& signs = node_.admm().polyhedron().sign_multipliers();
    for (int i = 1; i < part_.order() && !signs.empty(); ++i) {
      for (int j = i + 1; j < part_.order(); ++j) {
        const double multiplier = 2 * node_.admm().penalty() * signs[dnn::packed_index(i, j)] / (slope(i) * slope(j));
        if (multiplier != 0) products_.push_back({literal_at(i), literal_at(j), multiplier});
      }
    }
  }

  /// The inequality of the ball is the sum of t (1 - t) / slope^2.
  void add_shift(double shift, dnn::Packed& form) {
    const dnn::Ball& ball = node_.face().ball();
    form[0] -= shift * ball.radius_squared;
    for (int i = 1; i < part_.order(); ++i) {
      products_.push_back({literal_at(i), literal_at(i, true), shift / (slope(i) * slope(i))});
      form[dnn::packed_index(i, i)] += shift;
      form[dnn::packed_index(0, i)] -= shift * ball.centre[i];
      form[0] += shift * ball.centre[i] * ball.centre[i];
    }
  }

  void add_equalities(const dnn::Packed& form) {
    if (node_.face().is_whole_cone()) return;
    const std::vector<Vector> rows = node_.face().multipliers(form, tuning::stiffness * node_.admm().penalty());
    for (int e = 0; e < count(rows); ++e) {
      if (rows[e].empty()) continue;
      double constant = rows[e][0];
      for (int i = 1; i < part_.order(); ++i) {
        products_.push_back({node_.equalities()[e], literal_at(i), rows[e][i] / slope(i)});
        constant -= rows[e][i] * node_.lifting().axis(i).offset / slope(i);
      }
      products_.push_back({node_.equalities()[e], 0, constant});
    }
  }

  const NodeSolver& node_;
  const Part& part_;
  std::vector<Product> products_;
  std::vector<std::pair<Cut, double>> cliques_;
};

/// A floor in the units of Lifting, less what a checker may lose whose floating point rounds otherwise.
double sure_floor(const UnitProgram& program, const Rational& floor, double room) {
  const double near = in_cost_units(program, floor - program.offset());
  return near - tuning::hint_share * (room + tuning::least_room * std::abs(near));
}

/// Half the room buys a further shift. Rounding moves the eigenvalues by about sqrt(order) units, and must not undo it.
Leaf rounded_leaf(const NodeSolver& node, double room, std::optional<NodeFloors>& floors, const Control& control) {
  const Part& part = node.part();
  dnn::Packed form = node.admm().lagrangian();
  const dnn::BallBound bound = node.face().least_in_ball(form, control);
  const double spare_shift = room / (2 * std::max(node.face().radius_squared(), 1.0));
  const Multiples multiples(node, std::move(form), bound.shift + spare_shift);
  const double most_bits =
      std::min<double>(most_leaf_bits, bits_of_one + std::log2(0.5 * most_leaf_weight / multiples.weight()));
  const auto checked = [&](QuadraticNode proof) {
    control.spend(tuning::leaf_effort(part.order(), numbers_in(proof)));
    const Rational floor = floors.emplace(part, proof, control).on_box();
    return Leaf{std::move(proof), sure_floor(part.program(), floor, room)};
  };
  if (!(most_bits >= 0)) return checked({});
  const double bits = std::max(0.0, bits_of_one + 1 + std::log2(std::sqrt(part.order()) / spare_shift));
  Leaf leaf = checked(multiples.rounded(static_cast<int>(std::min(bits, most_bits))));
  if (leaf.floor >= bound.value - room) return leaf;
  return checked(multiples.rounded(static_cast<int>(std::min(bits + tuning::further_bits, most_bits))));
}

}  // namespace

Leaf rounded_leaf(const NodeSolver& node, double room, const Control& control) {
  std::optional<NodeFloors> floors;
  return rounded_leaf(node, room, floors, control);
}

/// The remainder is below the target within an ellipsoid. Only what lies beyond that is worth an exact check.
Fixing fixing_by_reduced_costs(const NodeSolver& node, double room, double target, const Control& control) {
  const Part& part = node.part();
  std::optional<NodeFloors> floors;
  Leaf leaf = rounded_leaf(node, room, floors, control);
  const double rise = std::ldexp(tuning::rise_margin * (target - leaf.floor), leaf.proof.bits + UnitProgram::cost_bits);
  Fixing fixing{std::move(leaf.proof)};
  for (int place = 1; place < part.order(); ++place) {
    control.check();
    const int c = part.coordinate_at(place);
    const auto [lower, upper] = part.box()[c];
    const auto [centre, variance] = floors.value().of_remainder().spread(place);
    for (const bool is_upper : {centre < 0.5, centre >= 0.5}) {
      const double reach = (is_upper ? centre : 1 - centre) + std::sqrt(rise * variance);  // from the other end
      const bool is_binary = part.program().is_binary(c);
      if (!(reach < (is_binary ? 1 : 1 - tuning::least_narrowing))) continue;
      const int steps =
          is_binary ? Range::whole : 1 + static_cast<int>(std::max(reach, tuning::least_kept_share) * (upper - lower));
      const Slab slab{c, is_upper, is_upper ? lower + steps : upper - steps};
      if ((is_binary || steps < upper - lower) && sure_floor(part.program(), floors->on_slab(slab), room) >= target)
        fixing.slabs.push_back(slab);
      if (is_binary) break;
    }
  }
  control.spend(tuning::fixing_effort(part.order(), count(fixing.slabs)));
  return fixing;
}

double Fixing::worth(const Part& part) const {
  double sum = 0;
  for (const auto& [c, is_upper, at] : slabs) {
    const auto [lower, upper] = part.box()[c];
    sum += part.program().is_binary(c) ? 1 : static_cast<double>(is_upper ? upper - at : at - lower) / (upper - lower);
  }
  return sum;
}

void Fixing::keep_whole_orbits(const Part& part, const std::vector<int>& orbits) {
  const Ranges rest = part.without(slabs);
  std::vector<bool> is_uneven(orbits.size());
  for (int c = 0; c < count(orbits); ++c) {
    if (rest[c] != rest[orbits[c]]) is_uneven[orbits[c]] = true;
  }
  std::erase_if(slabs, [&](const Slab& slab) { return is_uneven[orbits[slab.coordinate]]; });
}

QuadraticNode Fixing::with_zeros(const Part& part) && {
  for (const auto& [c, is_upper, at] : slabs) {
    proof.zeros.push_back(part.literal(c, !is_upper));
    if (!part.program().is_binary(c)) proof.zeros.push_back(at);
  }
  return std::move(proof);
}

double in_cost_units(const UnitProgram& program, const Rational& difference) {
  return to_double(difference / program.unit() * power_of_two(-UnitProgram::cost_bits));
}

Rational true_cost(const UnitProgram& program, double cost) {
  return program.offset() + Rational(cost) * program.unit() * power_of_two(UnitProgram::cost_bits);
}

double numbers_in(const QuadraticNode& node) {
  double numbers = 0;
  for (const std::vector<std::int64_t>& run : node.products) numbers += count(run);
  for (const std::vector<std::int64_t>& run : node.cliques) numbers += count(run);
  for (const std::vector<int>& image : node.symmetries) numbers += count(image);
  return numbers + count(node.zeros);
}

}  // namespace motzkin::quadratic
