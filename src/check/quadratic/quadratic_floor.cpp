#include "check/quadratic/quadratic_floor.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "check/quadratic/orbits.hpp"
#include "check/quadratic/packing.hpp"

namespace motzkin::quadratic {
namespace {

constexpr int cut_bits = 2 * UnitProgram::factor_bits - product_bits;

/// 2^bits times the cost, less some multiples. At a feasible point it is at most that multiple of the true cost.
class Remainder {
 public:
  Remainder(const Part& part, int bits) : part_(part), form_(part.order()) {
    if (bits < 0 || bits > most_leaf_bits) throw Refuted("the bits of a leaf are not between 0 and 59");
    const FixedForm cost = part.cost();
    for (const auto& [low, high, coefficient] : cost.terms) form_(low, high) += coefficient * (Wide{1} << bits);
    form_(0, 0) -= cost.error * (Wide{1} << bits);
  }

  WideForm after(const QuadraticNode& node, const Control& control) && {
    for (const std::vector<std::int64_t>& run : node.products) {
      control.check();
      subtract_products(run);
    }
    for (const std::vector<std::int64_t>& run : node.cliques) subtract_cliques(run);
    return std::move(form_);
  }

 private:
  void subtract_products(const std::vector<std::int64_t>& run) {
    if (run.size() < 3 || run[1] < 0 || run[1] > part_.factors()) throw Refuted("a run of products is malformed");
    for (int k = 2; k < count(run); ++k) {
      if (run[k] != 0) subtract_product(known_factor(run[0]), known_factor(run[1] + k - 2), run[k]);
    }
  }

  void subtract_cliques(const std::vector<std::int64_t>& run) {
    if (run.size() < 2 || run[0] < 1 || run[0] > largest_clique || run[1] < 0 || run[1] >= run[0] ||
        (count(run) - 2) % (run[0] + 1) != 0)
      throw Refuted("a run of cliques is malformed");
    std::vector<int> literals(run[0]);
    for (auto next = run.begin() + 2; next != run.end();) {
      const std::int64_t multiplier = *next++;
      for (int& literal : literals) literal = known_factor(*next++);
      subtract_clique(static_cast<int>(run[1]), literals, multiplier);
    }
  }

  int known_factor(std::int64_t number) const {
    if (number < 0 || number >= part_.factors() || part_.factor(static_cast<int>(number)).terms.empty())
      throw Refuted("a leaf uses a factor that its box lacks");
    return static_cast<int>(number);
  }

  /// Returns its magnitude.
  Wide weigh(std::int64_t multiplier, int weight) {
    const Wide magnitude = multiplier < 0 ? -Wide{multiplier} : multiplier;
    if ((weight_ += magnitude * weight) > most_leaf_weight) throw Refuted("the multipliers of a leaf pass 2^54");
    return magnitude;
  }

  void subtract_product(int first, int second, std::int64_t multiplier) {
    const FixedForm& left = part_.factor(first);
    const FixedForm& right = part_.factor(second);
    if (first != 0 && !(left.is_linear() && right.is_linear())) throw Refuted("a product has a degree above 2");
    if (multiplier < 0 && !part_.vanishes(first, second)) throw Refuted("an inequality has a negative multiplier");
    form_(0, 0) -= weigh(multiplier, 1) * (Part::one >> cut_bits) * (left.error + right.error);
    part_.expand_product(
        first, second, [&](int i, int j, std::int64_t a, std::int64_t b) { subtract(i, j, Wide{a} * b, multiplier); });
  }

  /// What is cut off the term goes at the expense of the constant.
  void subtract(int i, int j, Wide term, std::int64_t multiplier) {
    const Wide kept = term >> cut_bits;
    form_(i, j) -= kept * multiplier;
    if (multiplier > 0 && kept << cut_bits != term) form_(0, 0) -= multiplier;
  }

  void subtract_clique(int threshold, const std::vector<int>& literals, std::int64_t multiplier) {
    if (multiplier < 0) throw Refuted("an inequality has a negative multiplier");
    weigh(multiplier, clique_weight(count(literals)));
    int last = -1;
    for (const int literal : literals) {
      if (!part_.is_literal(literal) || part_.coordinate_of(literal) <= last)
        throw Refuted("a clique needs factors of different coordinates, in rising order");
      last = part_.coordinate_of(literal);
    }
    part_.expand_clique(threshold, literals,
                        [&](int i, int j, std::int64_t a, std::int64_t b) { subtract(i, j, Wide{a} * b, multiplier); });
  }

  const Part& part_;
  WideForm form_;
  Wide weight_ = 0;
};

/// Goes through a tree. Each box in it holds no feasible point below the level, once its children hold none.
class TreeCheck {
 public:
  TreeCheck(const UnitProgram& program, const Rational& level, const Control& control)
      : program_(program), level_(level), control_(control), open_{program.root()} {}

  void take(const QuadraticNode& node) {
    if (open_.empty()) throw Refuted("the tree goes on after its last leaf");
    std::optional<Ranges> box = propagated(program_, std::move(open_.back()), control_);
    open_.pop_back();
    if (!box && (node.split || !node.zeros.empty())) throw Refuted("the tree divides an empty box");
    if (!box) return;
    if (node.split) return divide(*box, *node.split, node.symmetries);
    may_have_points_ = true;
    const Part part(program_, *std::move(box));
    if (!node.zeros.empty()) return fix(part, node);
    if (!(node.packing ? packing_reaches(part, level_, control_) : reaches(NodeFloors(part, node, control_).on_box())))
      throw Inconclusive("a leaf does not reach the level of its tree");
  }

  /// Returns whether there may be a feasible point.
  bool finish() const {
    if (!open_.empty()) throw Refuted("the tree leaves a box without a proof");
    return may_have_points_;
  }

 private:
  bool reaches(const Rational& floor) const { return program_.raised(floor) >= level_; }

  void divide(const Ranges& box, const Split& split, const std::vector<Permutation>& symmetries) {
    for (const Permutation& image : symmetries) {
      control_.check();
      (symmetry_check_ ? *symmetry_check_ : symmetry_check_.emplace(program_)).require(image, box);
    }
    const std::array<Ranges, 2> children = halves(program_, box, split, symmetries);
    open_.insert(open_.end(), children.rbegin(), children.rend());
  }

  void fix(const Part& part, const QuadraticNode& node) {
    const std::vector<Slab> slabs = part.slabs_of(node.zeros);
    open_.push_back(part.without(slabs));
    const NodeFloors floors(part, node, control_);
    for (const Slab& slab : slabs) {
      control_.check();
      if (!reaches(floors.on_slab(slab))) throw Inconclusive("a zero cuts off a part that does not reach the level");
    }
  }

  const UnitProgram& program_;
  const Rational& level_;
  const Control& control_;
  std::vector<Ranges> open_;
  std::optional<SymmetryCheck> symmetry_check_;
  bool may_have_points_ = false;
};

}  // namespace

NodeFloors::NodeFloors(const Part& part, const QuadraticNode& node, const Control& control)
    : part_(part), bits_(node.bits), floors_(Remainder(part, node.bits).after(node, control), control) {}

Rational NodeFloors::on_slab(const Slab& slab) const {
  const auto [lower, upper] = part_.box()[slab.coordinate];
  return true_cost(floors_.on_slab(part_.place_of(slab.coordinate), slab.is_upper, slab.at - lower, upper - lower));
}

Rational NodeFloors::true_cost(Wide floor) const {
  return part_.program().offset() + part_.program().unit() * power_of_two(-bits_) * from_wide(floor);
}

std::optional<Rational> confirmed_level(const Domain& domain, const Polynomial& cost, const QuadraticFloor& proof,
                                        const Control& control) {
  const UnitProgram program(domain, cost, control, proof.complements);
  TreeCheck check(program, proof.level, control);
  for (const QuadraticNode& node : proof.tree) check.take(node);
  return check.finish() ? std::optional(proof.level) : std::nullopt;
}

}  // namespace motzkin::quadratic
