#include "method/oracle/cells/cell_master.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/support/count.hpp"
#include "method/oracle/cells/coupling.hpp"
#include "method/oracle/cells/tuning.hpp"

namespace motzkin::oracle {
namespace {

double largest_coefficient(const sdp::Affine& form) {
  double largest = 0;
  for (const sdp::Term& term : form.terms) largest = std::max(largest, std::abs(term.coefficient));
  return largest > 0 ? largest : 1;
}

}  // namespace

CellMaster::CellMaster(const ReducedProblem& reduced, double width, const Control& control)
    : reduced_(reduced),
      control_(control),
      width_(width),
      images_{{reduced, Role::Maximizer}, {reduced, Role::Minimizer}},
      rows_{scaled_rows(Role::Maximizer), scaled_rows(Role::Minimizer)},
      game_(empty_game(control)) {
  for (const Role role : both_roles) {
    for (int r = 0; r < count(rows_[role]); ++r) {
      const Row& row = rows_[role][r];
      if (!row.equality) add_row_cell(role, r, -1);
      for (const double sign : {1.0, -1.0}) {
        if (!row.may_break || (sign < 0 && !row.equality)) continue;
        cells::Cell& breach = add_row_cell(role, r, sign);
        breach.mass_cost = width;
        breaches_[role].push_back(&breach);
      }
    }
    for (int m = 0; m < reduced.sides[role].measures(); ++m) {
      if (reduced.sides[role].is_scalar(m)) add(role, std::make_shared<const Ellipsoid>(Ellipsoid{m, Matrix(0, 1)}));
    }
  }
}

double CellMaster::cap(Role role) const {
  double size = 1;
  for (const ReducedRow& row : reduced_.sides[role].rows())
    size = std::max(size, std::abs(row.excess.constant) / largest_coefficient(row.excess));
  return width_ * std::max(size, reduced_.scale);
}

std::vector<CellMaster::Row> CellMaster::scaled_rows(Role role) const {
  const ReducedSide& side = reduced_.sides[role];
  std::vector<Row> rows;
  for (const ReducedRow& row : side.rows()) {
    Row& scaled = rows.emplace_back(Row{{}, 1 / largest_coefficient(row.excess), row.equality, !row.members.empty()});
    scaled.excess.add_multiple(scaled.scale, row.excess);
    if (row.excess.terms.empty() && row.excess.constant == 0) scaled.excess.constant = row.equality ? 0 : 1;
  }
  for (int m = 0; m < side.measures(); ++m) {
    if (side.is_scalar(m) || side.mass(m).is_point()) continue;
    // A row of entries of size 1, such as a trace, allows a mass of that many times its bound.
    rows.push_back({{{{m, -1 / (cap(role) * std::max(side.domain(m).size(), 1))}}, 1}});
  }
  return rows;
}

cells::CellGame CellMaster::empty_game(const Control& control) {
  PerRole<std::vector<std::vector<sdp::Term>>> features = coupled_features(reduced_);
  coupled_ = count(features.maximizer);
  PerRole<cells::Side> sides;
  PerRole<Vector> targets;
  for (const Role role : both_roles) {
    for (const Row& row : rows_[role]) {
      features[role].push_back(row.excess.terms);
      targets[role].push_back(-row.excess.constant);
    }
    sides[role] = cells::Side(reduced_.sides[role].moments(), std::move(features[role]));
  }
  return {std::move(sides), coupled_, std::move(targets), control};
}

cells::Cell& CellMaster::add_row_cell(Role role, int row, double sign) {
  std::unique_ptr<cells::Cell> cell = cells::ball(1);
  cell->image = {.places = {coupled_ + row}, .entries = Matrix(1, 1)};
  cell->image.entries(0, 0) = sign;
  return game_.side(role).add(std::move(cell));
}

void CellMaster::add(Role role, std::shared_ptr<const Ellipsoid> ellipsoid) {
  const ReducedSide& side = reduced_.sides[role];
  std::unique_ptr<cells::Cell> cell =
      side.is_scalar(ellipsoid->measure) ? cells::scalar(cap(role)) : cells::ball(ellipsoid->order());
  cell->image = images_[role].of(*ellipsoid);
  control_.spend(cell_tuning::ellipsoid_effort(side.moments(), count(side.feasible_set(ellipsoid->measure).rules()),
                                               count(cell->image.places), count(cell->values())));
  entries_[role].push_back({&game_.side(role).add(std::move(cell)), std::move(ellipsoid)});
}

void CellMaster::set_margins(Role role, const Vector& margins) {
  for (const Entry& entry : entries_[role]) entry.cell->mass_cost = -margins[entry.ellipsoid->measure];
}

double CellMaster::solve(double cost_error, double tolerance) {
  control_.require_memory(game_.side(Role::Maximizer).bytes() + game_.side(Role::Minimizer).bytes(),
                          "the master of the oracle method");
  return game_.solve(cost_error, tolerance, control_);
}

void CellMaster::drop_idle_cells(Role role, double least_mass) {
  std::vector<const Entry*> idle;
  int active = 0;
  for (Entry& entry : entries_[role]) {
    const bool is_used = entry.cell->values()[0] >= least_mass || entry.ellipsoid->frame.rows() == 0;
    entry.idle = is_used ? 0 : entry.idle + 1;
    active += is_used ? 1 : 0;
    if (entry.idle >= cell_tuning::idle_rounds) idle.push_back(&entry);
  }
  std::ranges::stable_sort(idle, {}, [](const Entry* entry) { return entry->cell->values()[0]; });
  idle.resize(std::clamp(cells(role) - 2 * active - cell_tuning::spare_cells, 0, count(idle)));
  std::set<const cells::Cell*> leaving;
  for (const Entry* entry : idle) leaving.insert(entry->cell);
  std::erase_if(entries_[role], [&](const Entry& entry) { return leaving.contains(entry.cell); });
  game_.side(role).remove_if([&](const cells::Cell& cell) { return leaving.contains(&cell); });
}

std::vector<CellPlay> CellMaster::plays(Role role) const {
  std::vector<CellPlay> all;
  all.reserve(entries_[role].size());
  for (const Entry& entry : entries_[role]) all.push_back({entry.ellipsoid, entry.cell->values()});
  std::ranges::stable_sort(all, std::greater(), [](const CellPlay& play) { return play.moments[0]; });
  return all;
}

double CellMaster::mass(Role role) const {
  double sum = 0;
  for (const Entry& entry : entries_[role])
    sum += reduced_.sides[role].is_scalar(entry.ellipsoid->measure) ? 0 : entry.cell->values()[0];
  return sum;
}

Vector CellMaster::reduced_costs(Role role) const {
  Vector costs = game_.side(role).on_moments(game_.multipliers(role));
  for (double& cost : costs) cost = -cost;
  return costs;
}

Vector CellMaster::prices(Role role) const {
  Vector all(reduced_.sides[role].rows().size());
  for (int r = 0; r < count(all); ++r)
    all[r] = game_.multipliers(role)[coupled_ + r] * rows_[role][r].scale * reduced_.scale;
  return all;
}

double CellMaster::strain(Role role) const {
  const Role other = opponent(role);
  const ReducedSide& opposing = reduced_.sides[other];
  double most = 0;
  for (const cells::Cell* breach : breaches_[role]) most = std::max(most, width_ * breach->values()[0]);
  for (int r = count(opposing.rows()); r < count(rows_[other]); ++r)
    most = std::max(most, game_.multipliers(other)[coupled_ + r]);
  const Vector costs = reduced_costs(other);
  for (int m = 0; m < opposing.measures(); ++m) most = std::max(most, opposing.is_scalar(m) ? std::abs(costs[m]) : 0);
  return most;
}

}  // namespace motzkin::oracle
