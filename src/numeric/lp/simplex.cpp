#include "numeric/lp/simplex.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>
#include <algorithm>
#include <cmath>
#include <utility>

#include "base/support/count.hpp"

namespace motzkin::lp {
namespace {

/// Clp overlooks errors of about 1e-6 whatever its tolerances are, so it gets the bounds and objective times this.
constexpr double magnification = 4096;

// Clp's flags. The first keeps its arrays and its factorisation from one dual solve to the next, and the second spares
// a new factorisation after a few pivots. The third says that the basis is still the one that was factored.
constexpr int keep_work_areas = 1 + 2 + 4;
constexpr unsigned trust_recent_factorisation = 2048;
constexpr int same_basis = 512;

std::vector<double> reduced(const double* magnified, int size) {
  std::vector<double> values(magnified, magnified + size);
  for (double& value : values) value /= magnification;
  return values;
}

/// Clp aborts on numbers that it takes for infinite.
double tamed(double number) { return std::isnan(number) ? 0 : std::clamp(number, -1e18, 1e18); }

struct Packed {
  explicit Packed(const std::vector<Simplex::Line>& lines) {
    for (const Simplex::Line& line : lines) {
      for (int i = 0; i < count(line.coefficients); ++i) {
        if (line.coefficients[i] == 0) continue;
        indices.push_back(line.places.empty() ? i : line.places[i]);
        values.push_back(tamed(line.coefficients[i]));
      }
      starts.push_back(count(values));
      constants.push_back(tamed(magnification * line.constant));
    }
    // Clp reads a null pointer as a missing argument.
    indices.push_back(0);
    values.push_back(0);
  }

  std::vector<CoinBigIndex> starts{0};
  std::vector<int> indices;
  std::vector<double> values;
  std::vector<double> constants;
};

class Watch : public ClpEventHandler {
 public:
  explicit Watch(const Control& control) : control_(control) {}
  ClpEventHandler* clone() const override { return new Watch(*this); }
  int event(Event which) override { return which == endOfIteration && control_.expired() ? 0 : -1; }

 private:
  const Control& control_;
};

}  // namespace

Simplex::Simplex(bool equilibrate) : clp_(std::make_unique<ClpSimplex>()) {
  clp_->setLogLevel(0);
  if (!equilibrate) clp_->scaling(0);
}

Simplex::~Simplex() = default;

void Simplex::add_columns(const std::vector<Line>& columns) {
  cool();
  Packed packed(columns);
  for (double& objective : packed.constants) objective = -objective;  // Clp minimises
  std::vector<double> lower;
  lower.reserve(columns.size());
  for (const Line& column : columns) lower.push_back(column.two_sided ? -COIN_DBL_MAX : 0);
  const std::vector<double> upper(columns.size(), COIN_DBL_MAX);
  clp_->addColumns(count(columns), lower.data(), upper.data(), packed.constants.data(), packed.starts.data(),
                   packed.indices.data(), packed.values.data());
}

void Simplex::add_rows(const std::vector<Line>& rows) {
  cool();
  has_new_rows_ = true;
  const Packed packed(rows);
  std::vector<double> upper;
  upper.reserve(rows.size());
  for (const Line& row : rows) upper.push_back(row.two_sided ? tamed(magnification * row.constant) : COIN_DBL_MAX);
  clp_->addRows(count(rows), packed.constants.data(), upper.data(), packed.starts.data(), packed.indices.data(),
                packed.values.data());
}

void Simplex::remove_columns(const std::vector<int>& columns) {
  cool();
  clp_->deleteColumns(count(columns), columns.data());
}

void Simplex::remove_rows(const std::vector<int>& rows) {
  cool();
  clp_->deleteRows(count(rows), rows.data());
}

void Simplex::watch(const Control& control) {
  const Watch watch(control);
  clp_->passInEventHandler(&watch);
  clp_->setMaximumIterations(1000 + 50 * (clp_->numberRows() + clp_->numberColumns()));
}

void Simplex::spend(const Control& control) const {
  constexpr double effort_per_element = 1.2e-8;  // in each iteration
  constexpr int iterations_of_setup = 5;
  // A sparse basis touches few of the elements.
  const double touched = std::min(1.0 * clp_->getNumElements(),
                                  2.0 * (clp_->numberRows() + clp_->numberColumns()) + 0.1 * clp_->getNumElements());
  control.spend(effort_per_element * (clp_->numberIterations() + iterations_of_setup) *
                (is_warm_ ? touched : clp_->getNumElements()));
}

bool Simplex::solve(const Control& control) {
  cool();
  watch(control);
  has_start_ = true;
  if (std::exchange(has_new_rows_, false)) {
    clp_->dual();
    spend(control);
  }
  // The dual method can end at a basis that new columns still improve.
  if (!control.expired()) clp_->primal();
  spend(control);

  if (!clp_->isProvenOptimal() && !control.expired()) {
    clp_->allSlackBasis(true);
    clp_->primal();
  }
  return clp_->isProvenOptimal();
}

void Simplex::set_range(int column, double lower, double upper) {
  const auto end = [](double given) {
    return std::isinf(given) ? std::copysign(COIN_DBL_MAX, given) : tamed(magnification * given);
  };
  clp_->setColumnBounds(column, end(lower), end(upper));
}

void Simplex::set_objective(int column, double objective) {
  clp_->setObjectiveCoefficient(column, -tamed(magnification * objective));
}

Simplex::Ending Simplex::resolve(const Control& control, int most_iterations) {
  constexpr int least_presolved_rows = 200;
  if (!std::exchange(has_start_, true) && clp_->numberRows() >= least_presolved_rows) {
    watch(control);
    ClpSolve options;
    options.setSolveType(ClpSolve::useDual);
    options.setSpecialOption(2, 1);  // installs no signal handler
    clp_->initialSolve(options);
    spend(control);
  }
  watch(control);
  if (most_iterations > 0) clp_->setMaximumIterations(most_iterations);
  clp_->setSpecialOptions(clp_->specialOptions() | trust_recent_factorisation);
  clp_->dual(0, keep_work_areas);
  is_warm_ = true;
  spend(control);
  if (ending() == Ending::Other && most_iterations == 0) cool();
  return ending();
}

void Simplex::cool() {
  if (!std::exchange(is_warm_, false)) return;
  clp_->finish();
  clp_->setWhatsChanged(0);
  clp_->setSpecialOptions(clp_->specialOptions() & ~trust_recent_factorisation);
}

Simplex::Ending Simplex::ending() const {
  if (clp_->isProvenOptimal()) return Ending::Optimal;
  return clp_->isProvenPrimalInfeasible() ? Ending::Infeasible : Ending::Other;
}

std::vector<double> Simplex::conflict() const {
  const std::unique_ptr<double[]> ray(clp_->infeasibilityRay());
  return ray ? std::vector<double>(ray.get(), ray.get() + clp_->numberRows()) : std::vector<double>();
}

std::vector<double> Simplex::values() const { return reduced(clp_->primalColumnSolution(), clp_->numberColumns()); }

std::vector<double> Simplex::prices() const { return reduced(clp_->dualRowSolution(), clp_->numberRows()); }

std::vector<bool> Simplex::basis() const {
  std::vector<bool> basic(clp_->numberColumns() + clp_->numberRows());
  for (int i = 0; i < count(basic) && clp_->statusExists(); ++i) basic[i] = clp_->getStatus(i) == ClpSimplex::basic;
  return basic;
}

Basis Simplex::standings() const {
  Basis basis(clp_->numberColumns() + clp_->numberRows(), Standing::AtLower);
  for (int i = 0; i < count(basis) && clp_->statusExists(); ++i) {
    if (clp_->getStatus(i) == ClpSimplex::basic) basis[i] = Standing::Basic;
    if (clp_->getStatus(i) == ClpSimplex::atUpperBound && i < clp_->numberColumns()) basis[i] = Standing::AtUpper;
  }
  return basis;
}

void Simplex::set_standings(const Basis& basis) {
  has_start_ = true;
  clp_->setWhatsChanged(clp_->whatsChanged() & ~same_basis);
  if (!clp_->statusExists()) clp_->createStatus();
  for (int i = 0; i < count(basis); ++i) {
    const bool is_column = i < clp_->numberColumns();
    const bool has_lower = !is_column || clp_->columnLower()[i] > -COIN_DBL_MAX;
    const bool has_upper = is_column && clp_->columnUpper()[i] < COIN_DBL_MAX;
    ClpSimplex::Status status = has_lower ? ClpSimplex::atLowerBound : ClpSimplex::isFree;
    if (has_upper && (basis[i] == Standing::AtUpper || !has_lower)) status = ClpSimplex::atUpperBound;
    clp_->setStatus(i, basis[i] == Standing::Basic ? ClpSimplex::basic : status);
  }
}

double Simplex::objective() const { return -clp_->objectiveValue() / (magnification * magnification); }

std::vector<std::vector<double>> Simplex::tableau_multipliers(const std::vector<int>& columns) {
  std::vector<std::vector<double>> multipliers(columns.size());
  if (is_warm_ && clp_->isProvenOptimal() && clp_->rowArray(0) != nullptr && clp_->pivotVariable() != nullptr) {
    for (int r = 0; r < clp_->numberRows(); ++r) {
      const auto place = std::ranges::find(columns, clp_->pivotVariable()[r]) - columns.begin();
      if (place == count(columns)) continue;
      multipliers[place].resize(clp_->numberRows());
      clp_->getBInvRow(r, multipliers[place].data());
    }
  }
  return multipliers;
}

}  // namespace motzkin::lp
