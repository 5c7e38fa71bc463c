#include "check/convex/program.hpp"

#include <algorithm>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/spelling.hpp"
#include "check/convex/cuts.hpp"

namespace motzkin {
namespace {

/// The boxes of a tree, in the order of its nodes.
class BoxWalk {
 public:
  BoxWalk(const ConvexProgram& program, Box root) : program_(program), box_(std::move(root)) {}

  const Box& box() const { return box_; }
  bool has_ended() const { return has_ended_; }

  void descend(const Split& split) {
    require_whole(split.variable);
    Interval& range = box_[split.variable];
    if (!is_integer(split.at) || !range.contains(split.at) || !range.contains(split.at + 1))
      throw Refuted("a split must lie at a whole number, and leave a value on each side");
    path_.push_back({split.variable, range, &split});
    range.upper = split.at;
  }

  void check(const Presolve::Range& narrower) const {
    require_whole(narrower.variable);
    for (const std::optional<Rational>* end : {&narrower.lower, &narrower.upper}) {
      if (*end && (!is_integer(**end) || !box_[narrower.variable].contains(**end)))
        throw Refuted("the ends of a narrower range must be whole numbers within the box");
    }
  }

  void narrow(const Presolve::Range& narrower) {
    Interval& range = box_[narrower.variable];
    path_.push_back({narrower.variable, range});
    if (narrower.lower) range.lower = narrower.lower;
    if (narrower.upper) range.upper = narrower.upper;
    if (range.is_empty()) throw Refuted("a narrower range is empty");
  }

  void leave_leaf() {
    for (; !path_.empty() && path_.back().waiting == nullptr; path_.pop_back())
      box_[path_.back().variable] = std::move(path_.back().before);
    has_ended_ = path_.empty();
    if (has_ended_) return;
    Change& turn = path_.back();
    box_[turn.variable] = {Rational(std::exchange(turn.waiting, nullptr)->at + 1), turn.before.upper};
  }

 private:
  struct Change {
    int variable;
    Interval before;
    const Split* waiting = nullptr;  ///< whose upper half is still to come
  };

  void require_whole(int variable) const {
    if (variable < 0 || variable >= program_.size() || !program_.is_integer(variable))
      throw Refuted("a split must cut a whole variable, and so must a narrower range");
  }

  const ConvexProgram& program_;
  Box box_;
  std::vector<Change> path_;
  bool has_ended_ = false;
};

LeastCost least_of_leaves(const CombinationBounds& bounds, BoxWalk walk, const std::vector<ProgramNode>& tree,
                          const Control& control) {
  LeastCost least{.infeasible = true};
  for (const ProgramNode& node : tree) {
    control.check();
    if (walk.has_ended()) throw Refuted("the tree has nodes after its last leaf");
    if (node.split) {
      walk.descend(*node.split);
      continue;
    }
    const Minorant minorant = bounds.minorant(node.combination);
    if (node.ranges.empty()) {
      least = std::min(least, bounds.shown_by(minorant, minorant.least_in(walk.box())));
      walk.leave_leaf();
      continue;
    }
    for (const Presolve::Range& range : node.ranges) walk.check(range);
    least = std::min(least, bounds.outside(minorant, walk.box(), node.ranges));
    for (const Presolve::Range& range : node.ranges) walk.narrow(range);
  }
  if (!walk.has_ended()) throw Refuted("the tree ends before its last leaf");
  return least;
}

/// The coefficients of s and of s^2, at point + s * ray.
std::pair<Rational, Rational> change_along(const Polynomial& quadratic, const std::vector<Rational>& point,
                                           const std::vector<Rational>& ray) {
  std::pair<Rational, Rational> change;
  for (const auto& [monomial, coefficient] : quadratic.terms()) {
    if (monomial.degree() == 1) change.first += coefficient * ray[monomial[0]];
    if (monomial.degree() < 2) continue;
    change.first += coefficient * (point[monomial[0]] * ray[monomial[1]] + point[monomial[1]] * ray[monomial[0]]);
    change.second += coefficient * monomial.evaluate(ray);
  }
  return change;
}

}  // namespace

LeastCost least_cost(const ConvexProgram& program, const ProgramProof& proof, const Control& control) {
  std::optional<Box> root = program.narrowed(proof.steps);
  if (!root || proof.tree.empty()) return {.infeasible = !root};
  confirm_curvatures(program, proof.curvatures, control);
  CombinationBounds bounds(program, proof.curvatures);
  for (const CuttingPlane& cut : proof.cuts) {
    control.check();
    bounds.add_inequality(inequality_of(cut, bounds, *root));
  }
  return least_of_leaves(bounds, {program, *std::move(root)}, proof.tree, control);
}

void check_points(const ConvexProgram& program, const std::vector<ExactAtom>& atoms, const Control& control) {
  std::vector<IntegerQuadratic> conditions;
  conditions.reserve(program.conditions.size());
  for (const Condition& condition : program.conditions) conditions.emplace_back(condition.polynomial);
  std::vector<bool> holds_zero(program.size());  // most entries of most points are 0
  for (int v = 0; v < program.size(); ++v) holds_zero[v] = program.symbols[v].range.contains(0);
  for (const ExactAtom& atom : atoms) {
    control.check();
    if (count(atom.point) != program.size()) throw Refuted("an atom has the wrong number of entries");
    for (int v = 0; v < program.size(); ++v) {
      const Rational& value = atom.point[v];
      if (sgn(value) == 0 ? !holds_zero[v]
                          : !program.symbols[v].range.contains(value) || (program.is_integer(v) && !is_integer(value)))
        throw Refuted("an atom gives " + quote(program.symbols[v].name) + " a value that it cannot take");
    }
    const IntegerMultiple point = integer_multiple(atom.point);
    for (int c = 0; c < count(conditions); ++c) {
      if (const int sign = conditions[c].sign(point); sign < 0 || (sign > 0 && program.conditions[c].equality))
        throw Refuted("an atom breaks " + quote(program.conditions[c].text));
    }
  }
}

void check_direction(const ConvexProgram& program, const std::vector<Rational>& point,
                     const std::vector<Rational>& ray) {
  if (count(ray) != program.size()) throw Refuted("the ray has the wrong number of entries");
  for (int v = 0; v < count(ray); ++v) {
    const SymbolInfo& variable = program.symbols[v];
    if ((ray[v] > 0 && variable.range.upper) || (ray[v] < 0 && variable.range.lower) ||
        (variable.integer && !is_integer(ray[v])))
      throw Refuted("the ray leaves the values of " + quote(variable.name));
  }
  for (const Condition& condition : program.conditions) {
    const auto [slope, bend] = change_along(condition.polynomial, point, ray);
    if (slope < 0 || bend < 0 || (condition.equality && slope + bend > 0))
      throw Refuted("the ray breaks " + quote(condition.text));
  }
}

void check_ray(const ConvexProgram& program, const std::vector<Rational>& point, const std::vector<Rational>& ray) {
  check_direction(program, point, ray);
  if (const auto [slope, bend] = change_along(program.cost, point, ray); slope >= 0 || bend > 0)
    throw Refuted("the cost does not fall for ever along the ray");
}

std::vector<std::string> conditions_in_use(const ConvexProgram& program, const ProgramProof& proof) {
  const int own = count(program.conditions);
  std::vector<bool> used(own + proof.cuts.size());
  const auto use = [&](const std::vector<int>& conditions) {
    for (const int c : conditions) {
      if (c >= 0 && c < count(used)) used[c] = true;
    }
  };
  for (const Presolve::Step& step : proof.steps) use(step.conditions);
  for (const ProgramNode& node : proof.tree) {
    if (!node.split) use(node.combination.conditions);
  }
  for (int c = count(used) - 1; c >= own; --c) {
    if (used[c]) use(proof.cuts[c - own].conditions);
  }
  std::vector<std::string> texts;
  for (int c = 0; c < own; ++c) {
    if (used[c] && !program.conditions[c].text.empty()) texts.push_back(program.conditions[c].text);
  }
  return texts;
}

}  // namespace motzkin
