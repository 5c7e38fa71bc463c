#include "method/piecewise/cells/cell_prover.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/piecewise/cells/exact_point.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "numeric/lp/sparse_program.hpp"
#include "numeric/lp/sparse_system.hpp"

namespace motzkin::piecewise {
namespace {

bool falls_for_ever(const Rational& slope, const Interval& range) { return !(slope * range).lower; }

/// Makes exact the multipliers of one cell.
class CellProver {
 public:
  CellProver(const ExactCell& cell, const Control& control)
      : cell_(cell), size_(count(cell.ranges)), control_(control) {}

  std::optional<CellProof> from(const Multipliers& multipliers) const {
    CellProof proof;
    for (const auto& [first, second, multiplier] : multipliers.multiples) {
      if (!std::isfinite(multiplier)) return std::nullopt;
      if (has_factor(first) && has_factor(second) && (multiplier > 0 || is_equality(first) || is_equality(second)))
        proof.multiples.push_back({first, second, multiplier});
    }
    for (const Vector& cone : multipliers.cones) proof.cones.emplace_back(cone.begin(), cone.end());
    fit_cones(proof);
    Polynomial rest = cell_.lagrangian(proof);
    // The checker minimises an uncoupled variable on its range, which no multiplier of an end can beat.
    const std::vector<bool> is_coupled = coupled_variables(rest, size_);
    std::erase_if(proof.multiples, [&](const CellProof::Multiple& multiple) {
      const int v = (multiple.first - count(cell_.conditions)) / 2;
      const bool is_idle = multiple.first >= count(cell_.conditions) && multiple.second < 0 && !is_coupled[v];
      if (is_idle) rest.add_multiple(multiple.multiplier, cell_.factor(multiple.first).polynomial);
      return is_idle;
    });
    if (!level_slopes(is_coupled, proof, rest) || !find_level(is_coupled, proof, rest)) return std::nullopt;
    return proof;
  }

  /// Of a linear cell.
  std::optional<CellProof> by_simplex() const {
    const auto is_curved = [](const Condition& condition) { return condition.polynomial.degree() > 1; };
    if (cell_.cost.degree() > 1 || !cell_.cones.empty() || std::ranges::any_of(cell_.conditions, is_curved))
      return std::nullopt;
    lp::SparseProgram program;
    for (int v = 0; v < size_; ++v)
      program.columns.push_back({-cell_.cost.coefficient({v}), cell_.ranges[v].lower, cell_.ranges[v].upper});
    for (const Condition& condition : cell_.conditions) {
      program.rows.push_back({{}, -condition.polynomial.constant(), condition.equality});
      for (const Symbol v : condition.polynomial.symbols())
        program.rows.back().terms.emplace_back(v, condition.polynomial.coefficient({v}));
    }
    const std::optional<lp::Solution> solution = lp::seek_exactly(program, control_);
    if (!solution) return std::nullopt;
    CellProof proof;
    for (int c = 0; c < count(cell_.conditions); ++c) {
      if (solution->prices[c] != 0) proof.multiples.push_back({c, -1, solution->prices[c]});
    }
    return proof;
  }

 private:
  bool is_equality(int factor) const {
    return factor >= 0 && factor < count(cell_.conditions) && cell_.conditions[factor].equality;
  }

  bool has_factor(int factor) const {
    const int end = factor - count(cell_.conditions);
    return end < 0 || (end % 2 == 0 ? cell_.ranges[end / 2].lower : cell_.ranges[end / 2].upper).has_value();
  }

  static void fit_cones(CellProof& proof) {
    for (std::vector<Rational>& vector : proof.cones) {
      Rational squares;
      for (int i = 1; i < count(vector); ++i) squares += vector[i] * vector[i];
      if (vector[0] < 0 || vector[0] * vector[0] < squares)
        vector[0] = round_up(square_root(exactly(squares)).upper.value());
    }
  }

  /// A slope towards a missing end must be exactly 0. Each multiplier changes in proportion to its size.
  bool level_slopes(const std::vector<bool>& is_coupled, CellProof& proof, Polynomial& rest) const {
    const auto is_flat = [&](int v) {
      return !is_coupled[v] && rest.coefficient({v, v}) == 0 && !cell_.ranges[v].is_bounded();
    };
    const auto falls = [&](int v) { return is_flat(v) && falls_for_ever(rest.coefficient({v}), cell_.ranges[v]); };
    const std::vector<int> variables = all_indices(size_);
    if (std::ranges::none_of(variables, falls)) return true;
    std::vector<std::pair<Rational*, Polynomial>> levers;
    std::vector<Rational> sizes;
    for (CellProof::Multiple& multiple : proof.multiples) {
      if (multiple.second >= 0 || cell_.factor(multiple.first).polynomial.degree() > 1) continue;
      levers.emplace_back(&multiple.multiplier, cell_.factor(multiple.first).polynomial);
      sizes.push_back(is_equality(multiple.first) ? Rational(1) : power_of_two_above(multiple.multiplier));
    }
    for (int k = 0; k < count(proof.cones); ++k) {
      for (int i = 0; i < count(proof.cones[k]); ++i) {
        levers.emplace_back(&proof.cones[k][i], cell_.cones[k][i]);
        sizes.push_back(power_of_two_above(proof.cones[k][0]));
      }
    }
    std::vector<lp::Equation> equations;
    for (const int v : variables) {
      if (!is_flat(v)) continue;
      lp::Equation equation{.right_side = rest.coefficient({v})};
      Rational size;
      for (int l = 0; l < count(levers); ++l) {
        const Rational effect = sizes[l] * levers[l].second.coefficient({v});
        if (effect != 0) equation.terms[l] = effect;
        size += abs(effect);
      }
      if (falls(v) || abs(equation.right_side) <= cell_tuning::flat_slope * size)
        equations.push_back(std::move(equation));
    }
    const std::optional<std::vector<Rational>> changes =
        lp::solve_sparse(std::move(equations), count(levers), lp::Pivots::Stable, control_);
    if (!changes) return false;
    for (int l = 0; l < count(levers); ++l) *levers[l].first += sizes[l] * (*changes)[l];
    if (std::ranges::any_of(proof.multiples, [&](const CellProof::Multiple& multiple) {
          return multiple.multiplier < 0 && !is_equality(multiple.first) && !is_equality(multiple.second);
        }))
      return false;
    fit_cones(proof);
    rest = cell_.lagrangian(proof);
    return std::ranges::none_of(variables, falls);
  }

  bool find_level(const std::vector<bool>& is_coupled, CellProof& proof, const Polynomial& rest) const {
    std::vector<int> places(size_, -1);
    int order = 0;
    for (int v = 0; v < size_; ++v) {
      if (is_coupled[v]) places[v] = order++;
      const Rational square = rest.coefficient({v, v});
      if (!is_coupled[v] && ((square < 0 && !cell_.ranges[v].is_bounded()) ||
                             (square == 0 && falls_for_ever(rest.coefficient({v}), cell_.ranges[v]))))
        return false;
    }
    if (order == 0) return true;
    for (const double bend : cell_tuning::bends) {
      CellProof bent = proof;
      Polynomial convex = rest;
      for (int v = 0; v < size_ && bend > 0; ++v) {
        if (!is_coupled[v] || !cell_.ranges[v].is_bounded()) continue;
        const int lower = count(cell_.conditions) + 2 * v;
        bent.multiples.push_back({lower, lower + 1, bend * largest_curvature(rest)});
        convex.add_multiple(-bent.multiples.back().multiplier,
                            cell_.factor(lower).polynomial * cell_.factor(lower + 1).polynomial);
      }
      if ((bent.level = level_of(convex, places, order))) {
        proof = std::move(bent);
        return true;
      }
    }
    return false;
  }

  static double largest_curvature(const Polynomial& quadratic) {
    double largest = 0;
    for (const auto& [monomial, coefficient] : quadratic.terms())
      largest = monomial.degree() == 2 ? std::max(largest, std::abs(coefficient.get_d())) : 0;
    return largest;
  }

  static std::optional<Rational> level_of(const Polynomial& quadratic, const std::vector<int>& places, int order) {
    Matrix hessian(order, order);
    Vector descent(order);
    for (const auto& [monomial, coefficient] : quadratic.terms()) {
      if (monomial.is_one() || places[monomial[0]] < 0) continue;
      if (monomial.degree() == 1) descent[places[monomial[0]]] = -coefficient.get_d();
      for (int i = 0; i < 2 && monomial.degree() == 2; ++i)
        hessian(places[monomial[i]], places[monomial[1 - i]]) += coefficient.get_d();
    }
    const std::optional<Vector> point = solve_definite(hessian, descent);
    if (!point) return std::nullopt;
    double least = 0;
    double size = 0;
    for (int i = 0; i < order; ++i) {
      least -= descent[i] * (*point)[i] / 2;
      for (int j = 0; j < order; ++j) size += std::abs(hessian(i, j) * (*point)[i] * (*point)[j]);
    }
    const double level = least - cell_tuning::level_margin * size;
    return std::isfinite(level) ? std::optional<Rational>(level) : std::nullopt;
  }

  const ExactCell& cell_;
  int size_;
  const Control& control_;
};

}  // namespace

bool prove_cells(const ReplyProblem& reply, const CellMaster& master, const Frame& frame, const PathProblem& problem,
                 const PathSolution& path, bool with_products, std::vector<CellProof>& proofs, const Control& control) {
  const Diagram& diagram = *problem.diagram;
  ExactDiagram exact = at_parameters(diagram, reply, problem.measure());
  Parameters parameters = master.parameters_at(problem, decimals(reply.opposing[0][0].point), decimals(reply.prices));
  const FloatCells cells(diagram, frame, problem.measure(), parameters);
  for (int c = 0; c < count(diagram.cells); ++c) {
    control.check();
    const FloatCell cell = cells(c);
    const std::optional<CellMinimum> direct = direct_minimum(cell, control);
    if (direct && direct->least == HUGE_VAL) continue;
    const ExactCell exact_cell = exact.cell(c);
    if (std::ranges::any_of(exact_cell.ranges, std::mem_fn(&Interval::is_empty))) continue;
    const CellProver prover(exact_cell, control);
    std::optional<CellProof> proof;
    if (direct) {
      proof = prover.from(direct->multipliers);
    } else {
      if (const auto known = path.multipliers.find(c); known != path.multipliers.end())
        proof = prover.from(known->second);
      if (!proof) proof = prover.by_simplex();
      if (!proof) proof = prover.from(minimum_of(cell, with_products, control).multipliers);
    }
    if (!proof) return false;
    if (proof->multiples.empty() && proof->cones.empty() && !proof->level) continue;
    proof->measure = problem.measure();
    proof->cell = c;
    proofs.push_back(*std::move(proof));
  }
  return true;
}

}  // namespace motzkin::piecewise
