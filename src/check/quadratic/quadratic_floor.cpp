#include "check/quadratic/quadratic_floor.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "check/quadratic/wide_form.hpp"

namespace motzkin::quadratic {
namespace {

/// 2^bits times the cost, less some multiples. At a feasible point it is at most that multiple of the true cost.
class Remainder {
 public:
  Remainder(const Part& part, int bits) : part_(part), form_(part.order()) {
    if (bits < 0 || bits > most_leaf_bits) throw Refuted("the bits of a leaf are not between 0 and 59");
    const FixedForm cost = part.cost();
    for (const auto& [low, high, coefficient] : cost.terms) form_(low, high) += coefficient * (Wide{1} << bits);
    form_(0, 0) -= cost.error * (Wide{1} << bits);
  }

  const WideForm& form() const { return form_; }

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

 private:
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
    form_(0, 0) -= weigh(multiplier, 1) * Part::one * (left.error + right.error);
    part_.expand_product(
        first, second, [&](int i, int j, std::int64_t a, std::int64_t b) { form_(i, j) -= Wide{a} * b * multiplier; });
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
                        [&](int i, int j, std::int64_t a, std::int64_t b) { form_(i, j) -= Wide{a} * b * multiplier; });
  }

  const Part& part_;
  WideForm form_;
  Wide weight_ = 0;
};

}  // namespace

Rational leaf_floor(const Part& part, const QuadraticNode& leaf, const Control& control) {
  Remainder remainder(part, leaf.bits);
  for (const std::vector<std::int64_t>& run : leaf.products) {
    control.check();
    remainder.subtract_products(run);
  }
  for (const std::vector<std::int64_t>& run : leaf.cliques) remainder.subtract_cliques(run);
  const UnitProgram& program = part.program();
  return program.offset() + program.unit() * power_of_two(-leaf.bits) * from_wide(remainder.form().floor(control));
}

std::optional<Rational> confirmed_level(const Domain& domain, const Polynomial& cost, const QuadraticFloor& proof,
                                        const Control& control) {
  const UnitProgram program(domain, cost, control);
  std::optional<Rational> level;
  std::vector<Ranges> open{program.root()};
  for (const QuadraticNode& node : proof.tree) {
    if (open.empty()) throw Refuted("the tree goes on after its last leaf");
    std::optional<Ranges> box = propagated(program, std::move(open.back()), control);
    open.pop_back();
    if (node.split) {
      if (!box) throw Refuted("the tree splits an empty box");
      const std::array<Ranges, 2> children = halves(program, *box, *node.split);
      open.insert(open.end(), children.rbegin(), children.rend());
    } else if (box) {
      if (leaf_floor(Part(program, *std::move(box)), node, control) < proof.level)
        throw Inconclusive("a leaf does not reach the level of its tree");
      level = proof.level;
    }
  }
  if (!open.empty()) throw Refuted("the tree leaves a box without a proof");
  return level;
}

}  // namespace motzkin::quadratic
