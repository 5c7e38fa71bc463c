#include "method/piecewise/cells/conic_program.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "numeric/conic/problem.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/sdp/solver.hpp"

namespace motzkin::piecewise {
namespace {

void append_entries(const Affine& affine, int row, std::vector<sdp::Entry>& entries) {
  for (const sdp::Term& term : affine.terms) entries.push_back({term.variable, row, 0, term.coefficient});
  if (affine.constant != 0) entries.push_back({sdp::constant_term, row, 0, affine.constant});
}

void add_entry(Affine& affine, int variable, double value) {
  variable == sdp::constant_term ? void(affine.constant += value) : affine.terms.push_back({variable, value});
}

Matrix scalar_matrix(double value) {
  Matrix matrix(1, 1);
  matrix(0, 0) = value;
  return matrix;
}

}  // namespace

/// The program in units in which its numbers are near 1.
class ConicProgram::Scaled {
 public:
  Scaled(const ConicProgram& program, Affine objective, std::optional<double> unit, double box)
      : constraints_(program.constraints_),
        objective_(std::move(objective)),
        units_(program.boxed_.size()),
        factors_(constraints_.size(), 1) {
    find_units();
    unit_ = unit ? *unit : typical_constant();
    for (double& each : units_) each *= unit_;
    for (int c = 0; c < count(constraints_); ++c) {
      for (sdp::Entry& entry : constraints_[c].block.entries)
        entry.value *= factors_[c] * unit_of(entry.variable) / unit_;
      if (constraints_[c].margin > 0) constraints_[c].block.entries.push_back({.value = -constraints_[c].margin});
    }
    for (int v = 0; v < count(units_) && std::isfinite(box); ++v) {
      if (!program.boxed_[v]) continue;
      for (const double side : {1 / box, -1 / box})
        constraints_.push_back({.block = {1, {{v, 0, 0, side}, {.value = 1}}}});
    }
    objective_.merge();
    costs_.resize(units_.size());
    for (const auto& [variable, coefficient] : objective_.terms)
      costs_[variable] = -coefficient * units_[variable] / unit_;
  }

  Solution solve(int threads, const Control& control) const {
    const auto is_large = [](const Constraint& constraint) {
      return constraint.kind == Constraint::Kind::Block && constraint.block.size > 2;
    };
    Solution solution =
        std::ranges::any_of(constraints_, is_large) ? by_semidefinite(threads, control) : by_second_order(control);
    for (int c = count(factors_); c < count(constraints_); ++c) {
      const sdp::Entry& side = constraints_[c].block.entries[0];
      solution.touches_box = solution.touches_box || side.value * solution.variables[side.variable] > 0.99;
    }
    solution.duals.resize(factors_.size());
    for (int c = 0; c < count(factors_); ++c) {
      for (double& entry : solution.duals[c].values()) entry *= factors_[c];
    }
    for (int v = 0; v < count(units_); ++v) solution.variables[v] *= units_[v];
    solution.objective = objective_.evaluate(solution.variables);
    solution.units = units_;
    solution.unit = unit_;
    return solution;
  }

 private:
  double unit_of(int variable) const { return variable == sdp::constant_term ? 1 : units_[variable]; }

  /// A variable's unit changes some constraint in cost units by 1. Other constraints are scaled to fit, and then set
  /// the units of the variables that are left.
  void find_units() {
    std::vector<bool> is_scaled;
    is_scaled.reserve(constraints_.size());
    for (const Constraint& constraint : constraints_) is_scaled.push_back(constraint.in_cost_units);
    constexpr int passes = 6;
    for (int pass = 0; pass <= passes; ++pass) {
      Vector largest(units_.size());
      for (const auto& [variable, coefficient] : objective_.terms)
        largest[variable] = pass == 1 ? std::abs(coefficient) : 0;
      for (int c = 0; c < count(constraints_); ++c) {
        for (const sdp::Entry& entry : constraints_[c].block.entries) {
          if (is_scaled[c] && entry.variable >= 0)
            largest[entry.variable] = std::max(largest[entry.variable], factors_[c] * std::abs(entry.value));
        }
      }
      for (int v = 0; v < count(units_); ++v) {
        if (units_[v] == 0 && (largest[v] > 0 || pass == passes)) units_[v] = largest[v] > 0 ? 1 / largest[v] : 1;
      }
      for (int c = 0; c < count(constraints_) && pass > 0; ++c) {
        if (is_scaled[c]) continue;
        double size = 0;
        for (const sdp::Entry& entry : constraints_[c].block.entries)
          size = entry.variable < 0 ? size : std::max(size, std::abs(entry.value) * units_[entry.variable]);
        is_scaled[c] = size > 0;
        if (size > 0) factors_[c] = 1 / size;
      }
    }
  }

  /// The median. The end of a range is often only a safe guess, and counts where there is nothing else.
  double typical_constant() const {
    std::array<Vector, 2> constants;
    for (int c = 0; c < count(constraints_); ++c) {
      const Constraint& constraint = constraints_[c];
      double size = 0;
      for (const sdp::Entry& entry : constraint.block.entries)
        size = entry.variable < 0 ? std::max(size, std::abs(entry.value)) : size;
      const bool is_end = constraint.kind == Constraint::Kind::Block && !constraint.in_cost_units &&
                          constraint.block.entries.size() == 2;
      if (size > 0) constants.at(is_end ? 1 : 0).push_back(size * factors_[c]);
    }
    Vector& sizes = constants.at(constants[0].empty() ? 1 : 0);
    std::ranges::sort(sizes);
    return sizes.empty() ? 1 : sizes[(sizes.size() - 1) / 2];
  }

  static std::vector<Affine> rows_of(const Constraint& constraint) {
    const bool is_pair = constraint.kind == Constraint::Kind::Block && constraint.block.size == 2;
    std::vector<Affine> rows(is_pair ? 3 : constraint.block.size);
    for (const auto& [variable, row, column, value] : constraint.block.entries) {
      if (!is_pair) {
        add_entry(rows[row], variable, value);
      } else if (row != column) {
        add_entry(rows[2], variable, 2 * value);
      } else {
        add_entry(rows[0], variable, value);
        add_entry(rows[1], variable, row == 0 ? value : -value);
      }
    }
    for (Affine& row : rows) row.merge();
    return rows;
  }

  Solution by_second_order(const Control& control) const {
    conic::Problem problem{.signs = std::vector<int>(units_.size(), 1), .slopes = costs_};
    for (const Constraint& constraint : constraints_) {
      const std::vector<Affine> rows = rows_of(constraint);
      problem.cones.push_back({count(problem.rows), count(rows), 1, constraint.kind == Constraint::Kind::Equality});
      for (const Affine& row : rows) {
        problem.rows.push_back({.constant = row.constant});
        for (const auto& [variable, coefficient] : row.terms)
          problem.rows.back().terms.emplace_back(variable, coefficient);
      }
    }
    conic::Solution found = conic::solve(problem, control);
    Solution solution{.variables = std::move(found.variables), .error = found.error};
    for (int c = 0; c < count(constraints_); ++c) {
      const double* z = &found.multipliers[problem.cones[c].first];
      Matrix& dual = solution.duals.emplace_back(scalar_matrix(z[0]));
      if (constraints_[c].kind != Constraint::Kind::Block || constraints_[c].block.size != 2) continue;
      dual = Matrix(2, 2);
      dual.values() = {z[0] + z[1], z[2], z[2], z[0] - z[1]};
    }
    return solution;
  }

  Solution by_semidefinite(int threads, const Control& control) const {
    sdp::Problem problem;
    sdp::Side& side = problem.sides.minimizer;
    side.cost = costs_;
    for (const Constraint& constraint : constraints_) {
      if (constraint.block.size == 1) {
        (constraint.kind == Constraint::Kind::Equality ? side.equalities : side.inequalities)
            .push_back(rows_of(constraint)[0]);
        continue;
      }
      sdp::Block& block = side.blocks.emplace_back(constraint.block);
      if (constraint.kind != Constraint::Kind::Cone) continue;
      // The arrow matrix of a cone has its first row on the whole diagonal.
      for (const sdp::Entry& entry : constraint.block.entries) {
        for (int i = 1; i < block.size && entry.row == 0; ++i)
          block.entries.push_back({entry.variable, i, i, entry.value});
      }
    }
    const sdp::Settings settings{.tolerance = cell_tuning::semidefinite_tolerance,
                                 .acceptable = cell_tuning::semidefinite_acceptable,
                                 .unit = std::min(1.0, 1 / unit_),
                                 .threads = threads};
    sdp::Solution found = sdp::solve(problem, settings, control);
    control.check();
    sdp::SideSolution& own = found.sides.minimizer;
    const bool is_ray = found.status == sdp::Status::Falls || found.status == sdp::Status::Rises;
    Solution solution{.variables = std::move(own.variables), .error = is_ray ? HUGE_VAL : found.quality.error()};
    std::array<int, 3> next{};
    for (const Constraint& constraint : constraints_) {
      if (constraint.block.size > 1) {
        solution.duals.push_back(std::move(own.block_duals[next[0]++]));
      } else {
        solution.duals.push_back(scalar_matrix(constraint.kind == Constraint::Kind::Equality
                                                   ? own.equality_duals[next[1]++]
                                                   : own.inequality_duals[next[2]++]));
      }
    }
    return solution;
  }

  std::vector<Constraint> constraints_;
  Affine objective_;
  Vector units_;
  Vector factors_;  // of the constraints
  Vector costs_;
  double unit_ = 1;
};

int ConicProgram::add_variable(bool boxed) {
  boxed_.push_back(boxed);
  return count(boxed_) - 1;
}

int ConicProgram::add_row(Affine row, bool equality) {
  row.merge();
  sdp::Block block{1};
  append_entries(row, 0, block.entries);
  constraints_.push_back(
      {equality ? Constraint::Kind::Equality : Constraint::Kind::Block, std::move(block), in_cost_units_});
  return count(constraints_) - 1;
}

std::optional<int> ConicProgram::add_row_once(Affine row, bool equality) {
  row.merge();
  if (!known_rows_.emplace(row.terms, row.constant, equality).second) return std::nullopt;
  return add_row(std::move(row), equality);
}

int ConicProgram::add_cone(const std::vector<Affine>& rows) {
  sdp::Block block{count(rows)};
  for (int r = 0; r < count(rows); ++r) append_entries(rows[r], r, block.entries);
  constraints_.push_back({Constraint::Kind::Cone, std::move(block), in_cost_units_});
  return count(constraints_) - 1;
}

int ConicProgram::add_block(sdp::Block block) {
  constraints_.push_back({Constraint::Kind::Block, std::move(block), in_cost_units_});
  return count(constraints_) - 1;
}

ConicProgram::Solution ConicProgram::solve(Affine objective, std::optional<double> unit, double box, int threads,
                                           const Control& control) const {
  return Scaled(*this, std::move(objective), unit, box).solve(threads, control);
}

}  // namespace motzkin::piecewise
