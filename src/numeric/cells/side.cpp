#include "numeric/cells/side.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/support/count.hpp"
#include "numeric/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::cells {
namespace {

/// The lower triangle of `sum` gains left right', over their first columns.
void add_lower_product(const Matrix& left, const Matrix& right, int columns, Matrix& sum, const Control& control) {
  for (int first = 0; first < sum.rows(); first += tuning::band_columns) {
    control.check();
    add_product(sum.rows() - first, std::min(tuning::band_columns, sum.rows() - first), columns, 1,
                view(left).at(first, 0), Op::Plain, view(right).at(first, 0), Op::Transposed,
                view(sum).at(first, first));
  }
}

/// The cell's image times its response.
void weigh(const Cell& cell, Vector& weighed) {
  const Matrix& entries = cell.image.entries;
  weighed.assign(entries.values().size(), 0);
  add_product(entries.rows(), entries.columns(), entries.columns(), 1, view(entries), Op::Plain, view(cell.response()),
              Op::Plain, View<double>{weighed.data(), std::max(entries.rows(), 1)});
}

void scatter(const Image& image, const Vector& weighed, Matrix& sum) {
  const int places = count(image.places);
  for (int q = 0; q < places; ++q) {
    double* column = sum.column(image.places[q]);
    for (int e = 0; e < image.entries.columns(); ++e) {
      const double factor = image.entries(q, e);
      const double* source = weighed.data() + static_cast<std::ptrdiff_t>(e) * places;
      for (int p = q; p < places && factor != 0; ++p) column[image.places[p]] += factor * source[p];
    }
  }
}

}  // namespace

Side::Side(int moments, std::vector<std::vector<sdp::Term>> features) : features_(std::move(features)), uses_(moments) {
  for (int f = 0; f < count(features_); ++f) {
    for (const sdp::Term& term : features_[f]) uses_[term.variable].push_back({f, term.coefficient});
    entries_ += count(features_[f]);
  }
}

bool Side::is_narrow(const Image& image) const { return count(image.places) < tuning::narrow_share * features(); }

bool Side::is_dense() const { return entries_ > tuning::dense_share * features() * count(uses_); }

Image Side::in_features(const Image& image) const {
  Image result;
  std::vector<int> position(features(), -1);
  for (const int moment : image.places) {
    for (const sdp::Term& use : uses_[moment]) position[use.variable] = 0;
  }
  for (int f = 0; f < features(); ++f) {
    if (position[f] < 0) continue;
    position[f] = count(result.places);
    result.places.push_back(f);
  }
  result.entries = Matrix(count(result.places), image.entries.columns());
  for (int e = 0; e < image.entries.columns(); ++e) {
    for (int p = 0; p < count(image.places); ++p) {
      if (image.entries(p, e) == 0) continue;
      for (const sdp::Term& use : uses_[image.places[p]])
        result.entries(position[use.variable], e) += use.coefficient * image.entries(p, e);
    }
  }
  return result;
}

Cell& Side::add(std::unique_ptr<Cell> cell) {
  if (Image& image = cell->image; image.is_in_moments) {
    std::size_t uses = 0;
    for (const int moment : image.places) uses += uses_[moment].size();
    const bool spreads = uses > 2 * image.places.size();
    if (!spreads || !is_narrow(image) || count(uses_) > 2 * features()) image = in_features(image);
  }
  return *cells_.emplace_back(std::move(cell));
}

void Side::remove_if(const std::function<bool(const Cell&)>& is_unwanted) {
  std::erase_if(cells_, [&](const std::unique_ptr<Cell>& cell) { return is_unwanted(*cell); });
}

Vector Side::image(double length) const {
  Vector sum(features());
  Vector moments(uses_.size());
  for (const std::unique_ptr<Cell>& cell : cells_) {
    const Image& image = cell->image;
    Vector& target = image.is_in_moments ? moments : sum;
    for (int e = 0; e < image.entries.columns(); ++e) {
      const double value = cell->values()[e] + length * cell->step()[e];
      const double* column = image.entries.column(e);
      for (int p = 0; p < count(image.places); ++p) target[image.places[p]] += value * column[p];
    }
  }
  for (int m = 0; m < count(moments); ++m) {
    if (moments[m] == 0) continue;
    for (const sdp::Term& use : uses_[m]) sum[use.variable] += use.coefficient * moments[m];
  }
  return sum;
}

Vector Side::on_moments(const Vector& multipliers) const {
  Vector sum(uses_.size());
  for (int m = 0; m < count(sum); ++m) {
    for (const sdp::Term& use : uses_[m]) sum[m] += use.coefficient * multipliers[use.variable];
  }
  return sum;
}

void Side::distribute(const Vector& multipliers, const std::function<void(Cell&, Vector&)>& visit) const {
  const Vector by_moment = on_moments(multipliers);
  Vector gathered;
  Vector part;
  for (const std::unique_ptr<Cell>& cell : cells_) {
    const Image& image = cell->image;
    const Vector& source = image.is_in_moments ? by_moment : multipliers;
    gathered.resize(image.places.size());
    for (int p = 0; p < count(gathered); ++p) gathered[p] = source[image.places[p]];
    part.resize(cell->values().size());
    for (int e = 0; e < count(part); ++e) part[e] = dot(count(gathered), gathered.data(), image.entries.column(e));
    visit(*cell, part);
  }
}

void Side::add_through_moments(Matrix& normal, const Control& control) {
  Matrix& responses = moment_responses_;
  const int moments = responses.rows();
  for_lower_triangle(moments, [&](int i, int j) { responses(j, i) = responses(i, j); });
  if (is_dense()) {
    if (dense_features_.rows() == 0) {
      dense_features_ = Matrix(features(), moments);
      for (int m = 0; m < moments; ++m) {
        for (const sdp::Term& use : uses_[m]) dense_features_(use.variable, m) += use.coefficient;
      }
    }
    return add_lower_product(product(dense_features_, responses), dense_features_, moments, normal, control);
  }
  // A few columns at a time, so that the second product runs along short rows.
  constexpr int strip = 16;
  Vector column(moments);
  Matrix rows(strip, moments);
  for (int first = 0; first < features(); first += strip) {
    control.check();
    const int width = std::min(strip, features() - first);
    for (int k = 0; k < width; ++k) {
      std::ranges::fill(column, 0);
      for (const sdp::Term& term : features_[first + k])
        add_scaled(moments, term.coefficient, responses.column(term.variable), column.data());
      for (int m = 0; m < moments; ++m) rows(k, m) = column[m];
    }
    for (int i = first; i < features(); ++i) {
      std::array<double, strip> sums{};
      for (const sdp::Term& term : features_[i]) {
        for (int k = 0; k < strip; ++k) sums[k] += term.coefficient * rows(k, term.variable);
      }
      for (int k = 0; k < width; ++k) normal(i, first + k) += sums[k];
    }
  }
}

void Side::form_normal_matrix(Matrix& normal, const Control& control) {
  const bool uses_moments = std::ranges::any_of(cells_, [](const auto& cell) { return cell->image.is_in_moments; });
  if (uses_moments && moment_responses_.rows() == 0) moment_responses_ = Matrix(count(uses_), count(uses_));
  moment_responses_.set_zero();
  normal.set_zero();
  Matrix left(features(), tuning::batch_columns);
  Matrix right = left;
  int waiting = 0;
  Vector weighed;
  for (const std::unique_ptr<Cell>& cell : cells_) {
    control.check();
    const Image& image = cell->image;
    weigh(*cell, weighed);
    if (is_narrow(image)) {
      scatter(image, weighed, image.is_in_moments ? moment_responses_ : normal);
      continue;
    }
    for (int e = 0, next = 0; e < image.entries.columns(); ++e) {
      for (int p = 0; p < count(image.places); ++p) {
        left(image.places[p], waiting) = weighed[next++];
        right(image.places[p], waiting) = image.entries(p, e);
      }
      if (++waiting < tuning::batch_columns) continue;
      add_lower_product(left, right, std::exchange(waiting, 0), normal, control);
      left.set_zero();
      right.set_zero();
    }
  }
  add_lower_product(left, right, waiting, normal, control);
  if (uses_moments) add_through_moments(normal, control);
}

double Side::bytes() const {
  double numbers = 0;
  for (const std::unique_ptr<Cell>& cell : cells_)
    numbers += count(cell->response().values()) + count(cell->image.entries.values());
  return sizeof(double) * numbers;
}

double Side::step_effort() const {
  using namespace tuning;
  const double order = features();
  double effort = 0;
  bool uses_moments = false;
  for (const std::unique_ptr<Cell>& cell : cells_) {
    const double unknowns = count(cell->values());
    const double places = count(cell->image.places);
    effort += cell_effort(unknowns, places) + dense_effort_per_multiplication * places * unknowns * unknowns;
    effort += unknowns / 2 *
              (is_narrow(cell->image) ? sparse_effort_per_multiplication * places * places
                                      : dense_effort_per_multiplication * order * order);
    uses_moments = uses_moments || cell->image.is_in_moments;
  }
  if (!uses_moments) return effort;
  const double moments = count(uses_);
  return effort + (moments + order / 2) * (is_dense() ? dense_effort_per_multiplication * order * moments
                                                      : sparse_effort_per_multiplication * entries_ / 2);
}

}  // namespace motzkin::cells
