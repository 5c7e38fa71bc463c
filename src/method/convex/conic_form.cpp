#include "method/convex/conic_form.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "method/convex/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::convex {
namespace {

/// Rows whose squares add up to minus the products, one set of linked variables at a time.
std::vector<conic::Row> square_roots(const std::vector<conic::Product>& products, const Control& control) {
  std::map<int, int> numbers;
  for (const conic::Product& product : products) {
    for (const int variable : {product.first, product.second}) numbers.emplace(variable, count(numbers));
  }
  Partition linked(count(numbers));
  for (const conic::Product& product : products) linked.unite(numbers[product.first], numbers[product.second]);
  const std::vector<int> labels = linked.labels();
  std::vector<std::vector<int>> blocks(numbers.size());
  std::vector<int> places(numbers.size());
  for (const auto& [variable, number] : numbers) {
    places[number] = count(blocks[labels[number]]);
    blocks[labels[number]].push_back(variable);
  }
  std::vector<Matrix> matrices;
  for (const std::vector<int>& block : blocks) {
    control.require_memory(40.0 * count(block) * count(block), "the factor of a quadratic constraint");
    matrices.emplace_back(count(block), count(block));
  }
  for (const auto& [first, second, coefficient] : products) {
    const int i = numbers[first];
    const int j = numbers[second];
    matrices[labels[i]](places[i], places[j]) -= coefficient / 2;
    matrices[labels[i]](places[j], places[i]) -= coefficient / 2;
  }
  std::vector<conic::Row> roots;
  for (int b = 0; b < count(blocks) && !blocks[b].empty(); ++b) {
    const double tolerance = tuning::negligible_pivot * largest_magnitude(matrices[b].values());
    for (const Vector& row : pivoted_cholesky(std::move(matrices[b]), tolerance).rows) {
      conic::Row& root = roots.emplace_back();
      for (int i = 0; i < count(row); ++i) {
        if (row[i] != 0) root.terms.emplace_back(blocks[b][i], row[i]);
      }
    }
  }
  return roots;
}

/// The fixed variables are left out.
class ConicForm {
 public:
  ConicForm(const ScaledProgram& program, bool may_miss, const Control& control)
      : program_(program), control_(control) {
    for (int v = 0; v < program.size(); ++v) {
      places_.push_back(program.lower[v] < program.upper[v] ? count(problem_.signs) : -1);
      if (places_[v] >= 0) problem_.signs.push_back(v < program.maximised ? -1 : 1);
    }
    problem_.slopes.resize(problem_.signs.size());
    may_miss ? add_miss() : add_cost();
    for (int r = 0; r < count(program.rows); ++r) add_row(r);
    for (int v = 0; v < program.size(); ++v) {
      for (const auto& [side, end] : {std::pair(1, program.lower[v]), std::pair(-1, program.upper[v])}) {
        if (places_[v] >= 0 && std::isfinite(end))
          add_cone({{{{places_[v], side}}, -side * end}}, problem_.signs[places_[v]]);
      }
    }
  }

  Guess solve() const {
    const conic::Solution solution = conic::solve(problem_, control_);
    Guess guess{.point = program_.lower, .multipliers = Vector(program_.rows.size())};
    for (int v = 0; v < program_.size(); ++v) {
      if (places_[v] >= 0) guess.point[v] = solution.variables[places_[v]];
    }
    for (const auto& [row, place, factor] : sources_) guess.multipliers[row] += factor * solution.multipliers[place];
    if (!miss_) {
      if (solution.error < tuning::acceptable_error && !is_broken_) guess.kind = Guess::Kind::Optimal;
    } else if (solution.variables[*miss_] > std::max(solution.error, tuning::least_miss)) {
      guess.kind = Guess::Kind::Infeasible;
      // A conflict should name few rows, and the method leaves a little on each.
      const double idle = tuning::idle_share * largest_magnitude(guess.multipliers);
      std::ranges::replace_if(
          guess.multipliers, [&](double multiplier) { return std::abs(multiplier) < idle; }, 0);
    }
    return guess;
  }

 private:
  /// A part of a row's multiplier.
  struct Source {
    int row;
    int place;
    double factor;
  };

  Quadratic in_free_variables(const Quadratic& form) const {
    Quadratic free;
    free.constant = form.constant;
    const auto add_term = [&](int v, double coefficient) {
      places_[v] < 0 ? void(free.constant += coefficient * program_.lower[v])
                     : free.terms.push_back({places_[v], coefficient});
    };
    for (const auto& [v, coefficient] : form.terms) add_term(v, coefficient);
    for (const auto& [first, second, coefficient] : form.products) {
      if (places_[first] < 0) {
        add_term(second, coefficient * program_.lower[first]);
      } else if (places_[second] < 0) {
        add_term(first, coefficient * program_.lower[second]);
      } else {
        free.products.push_back({places_[first], places_[second], coefficient});
      }
    }
    return free;
  }

  void add_cost() {
    Quadratic cost = in_free_variables(program_.cost);
    for (const auto& [place, coefficient] : cost.terms) problem_.slopes[place] += coefficient;
    problem_.products = std::move(cost.products);
  }

  void add_miss() {
    miss_ = count(problem_.signs);
    problem_.signs.push_back(1);
    problem_.slopes.push_back(1);
    add_cone({{{{*miss_, 1}}, 1}}, 1);
  }

  void add_cone(std::vector<conic::Row> rows, int sign, bool equality = false) {
    problem_.cones.push_back({count(problem_.rows), count(rows), sign, equality});
    for (conic::Row& row : rows) problem_.rows.push_back(std::move(row));
  }

  void add_row(int r) {
    const bool equality = program_.rows[r].exact->equality;
    Quadratic form = in_free_variables(program_.rows[r].form);
    if (form.terms.empty() && form.products.empty() && !miss_) {
      is_broken_ = is_broken_ || (equality ? std::abs(form.constant) : -form.constant) > tuning::least_miss;
      return;
    }
    const int sign = miss_ ? 1 : problem_.signs[form.terms.empty() ? form.products[0].first : form.terms[0].first];
    for (int side = 1; side >= (equality && miss_ ? -1 : 1); side -= 2) {
      conic::Row linear{form.terms, side * form.constant};
      for (auto& term : linear.terms) term.second *= side;
      if (miss_) linear.terms.emplace_back(*miss_, 1);
      sources_.push_back({r, count(problem_.rows), 1.0 * side});
      if (form.products.empty()) {
        add_cone({std::move(linear)}, sign, equality && !miss_);
        continue;
      }
      sources_.push_back({r, count(problem_.rows) + 1, 1});
      for (conic::Product& product : form.products) product.coefficient *= 4;
      std::vector<conic::Row> rows = square_roots(form.products, control_);
      rows.insert(rows.begin(), {{linear.terms, linear.constant + 1}, {linear.terms, linear.constant - 1}});
      add_cone(std::move(rows), sign);
    }
  }

  const ScaledProgram& program_;
  const Control& control_;
  conic::Problem problem_;
  std::vector<int> places_;  // of each variable among the free ones, or -1
  std::vector<Source> sources_;
  std::optional<int> miss_;
  bool is_broken_ = false;  // a row of fixed variables fails
};

}  // namespace

Guess interior_optimum(const ScaledProgram& program, const Control& control) {
  return ConicForm(program, false, control).solve();
}

Guess interior_conflict(const ScaledProgram& program, const Control& control) {
  return ConicForm(program, true, control).solve();
}

}  // namespace motzkin::convex
