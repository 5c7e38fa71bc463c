#include "numeric/lp/basic_solution.hpp"

#include "base/algebra/integer_multiple.hpp"
#include "base/support/count.hpp"
#include "numeric/lp/sparse_system.hpp"
#include "numeric/lp/tuning.hpp"

namespace motzkin::lp {
namespace {

/// Sums of short fractions times long integers, each over the common denominator of its fractions.
class ProductSum {
 public:
  void add(const Rational& coefficient, const mpz_class& whole) {
    if (whole == 0) return;
    if (coefficient.get_den() == denominator_) {
      mpz_addmul(numerator_.get_mpz_t(), coefficient.get_num_mpz_t(), whole.get_mpz_t());
      return;
    }
    const mpz_class common = lcm(denominator_, coefficient.get_den());
    if (common != denominator_) numerator_ *= common / denominator_;
    numerator_ += whole * (coefficient.get_num() * (common / coefficient.get_den()));
    denominator_ = common;
  }

  Rational over(const mpz_class& divisor) const { return fraction(numerator_, denominator_ * divisor); }

 private:
  mpz_class numerator_;
  mpz_class denominator_ = 1;
};

}  // namespace

BasicSolution::BasicSolution(const SparseProgram& program)
    : program_(&program), columns_(count(program.columns)), values_(columns_), gains_(columns_ + program.rows.size()) {}

std::optional<Rational> BasicSolution::lower(int variable) const {
  return variable < columns_ ? program_->columns[variable].lower : program_->rows[variable - columns_].bound;
}

std::optional<Rational> BasicSolution::upper(int variable) const {
  if (variable < columns_) return program_->columns[variable].upper;
  return program_->rows[variable - columns_].equality ? lower(variable) : std::nullopt;
}

bool BasicSolution::find_values(const Basis& basis, const Control& control) {
  for (int c = 0; c < columns_; ++c) {
    const SparseProgram::Column& column = program_->columns[c];
    if (basis[c] == Standing::Basic) continue;
    values_[c] =
        basis[c] == Standing::AtUpper && column.upper ? *column.upper : column.lower.value_or(column.upper.value_or(0));
  }
  std::vector<Equation> tight;
  for (int r = 0; r < count(program_->rows); ++r) {
    control.spend(tuning::entry_effort * count(program_->rows[r].terms));
    if (basis[columns_ + r] == Standing::Basic) continue;
    Equation& equation = tight.emplace_back(Equation{.right_side = program_->rows[r].bound});
    for (const auto& [c, coefficient] : program_->rows[r].terms) {
      if (basis[c] == Standing::Basic && coefficient != 0)
        equation.terms.emplace_hint(equation.terms.end(), c, coefficient);
      if (values_[c] != 0) equation.right_side -= coefficient * values_[c];
    }
  }
  std::optional<std::vector<Rational>> basic = solve_sparse(std::move(tight), columns_, Pivots::Sparse, control);
  if (!basic) return false;
  for (int c = 0; c < columns_; ++c) {
    if (basis[c] == Standing::Basic) values_[c] = std::move((*basic)[c]);
  }
  const IntegerMultiple whole = integer_multiple(values_);
  for (int r = 0; r < count(program_->rows); ++r) {
    if (basis[columns_ + r] != Standing::Basic) {
      values_.push_back(program_->rows[r].bound);
      continue;
    }
    control.check();
    ProductSum sum;
    for (const auto& [c, coefficient] : program_->rows[r].terms) sum.add(coefficient, whole.entries[c]);
    values_.push_back(sum.over(whole.factor));
  }
  return true;
}

bool BasicSolution::find_gains(const Basis& basis, const Control& control) {
  const int rows = count(program_->rows);
  std::vector<Equation> flat(columns_);
  for (int c = 0; c < columns_; ++c) {
    if (basis[c] == Standing::Basic) flat[c].right_side = -program_->columns[c].objective;
  }
  for (int r = 0; r < rows; ++r) {
    if (basis[columns_ + r] == Standing::Basic) continue;
    for (const auto& [c, coefficient] : program_->rows[r].terms) {
      if (basis[c] == Standing::Basic && coefficient != 0)
        flat[c].terms.emplace_hint(flat[c].terms.end(), r, coefficient);
    }
  }
  const std::optional<std::vector<Rational>> prices = solve_sparse(std::move(flat), rows, Pivots::Sparse, control);
  if (!prices) return false;
  const IntegerMultiple whole = integer_multiple(*prices);
  std::vector<ProductSum> sums(columns_);
  for (int r = 0; r < rows; ++r) {
    if ((*prices)[r] == 0) continue;
    control.check();
    gains_[columns_ + r] = -(*prices)[r];
    for (const auto& [c, coefficient] : program_->rows[r].terms) {
      if (basis[c] != Standing::Basic) sums[c].add(coefficient, whole.entries[r]);
    }
  }
  for (int c = 0; c < columns_; ++c) {
    if (basis[c] == Standing::Basic) continue;
    sums[c].add(program_->columns[c].objective, whole.factor);
    gains_[c] = sums[c].over(whole.factor);
  }
  return true;
}

std::optional<BasicSolution> BasicSolution::at(const SparseProgram& program, const Basis& basis,
                                               const Control& control) {
  BasicSolution solution(program);
  if (basis.size() != solution.gains_.size() || !solution.find_values(basis, control) ||
      !solution.find_gains(basis, control))
    return std::nullopt;
  return solution;
}

Rational BasicSolution::primal_error(int variable) const {
  const std::optional<Rational> least = lower(variable);
  if (least && values_[variable] < *least) return *least - values_[variable];
  const std::optional<Rational> most = upper(variable);
  return most && values_[variable] > *most ? Rational(values_[variable] - *most) : Rational(0);
}

Rational BasicSolution::dual_error(int variable) const {
  const Rational& gain = gains_[variable];
  return gain == 0 || (gain > 0 ? upper(variable) : lower(variable)) == values_[variable] ? Rational(0) : abs(gain);
}

bool BasicSolution::is_optimal() const {
  for (int v = 0; v < count(values_); ++v) {
    if (primal_error(v) != 0 || dual_error(v) != 0) return false;
  }
  return true;
}

Solution BasicSolution::solution() const {
  Solution solution{{values_.begin(), values_.begin() + columns_}, {}, 0};
  for (int v = columns_; v < count(gains_); ++v) solution.prices.emplace_back(-gains_[v]);
  for (int c = 0; c < columns_; ++c) {
    if (program_->columns[c].objective != 0) solution.objective += program_->columns[c].objective * values_[c];
  }
  return solution;
}

}  // namespace motzkin::lp
