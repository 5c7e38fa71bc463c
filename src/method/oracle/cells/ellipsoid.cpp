#include "method/oracle/cells/ellipsoid.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/support/count.hpp"
#include "method/oracle/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::oracle {
namespace {

/// Adds the part of a direction that is orthogonal to the basis, if there is one.
void extend_basis(std::vector<Vector>& basis, Vector direction) {
  const double length = std::sqrt(dot(direction, direction));
  for (int pass = 0; pass < 2; ++pass) {
    for (const Vector& known : basis)
      add_scaled(count(direction), -dot(known, direction), known.data(), direction.data());
  }
  const double rest = std::sqrt(dot(direction, direction));
  if (!(rest > cell_tuning::least_new_direction * length)) return;
  for (double& entry : direction) entry /= rest;
  basis.push_back(std::move(direction));
}

/// The least face that holds a point, in the reals that are not at an end of their range.
class LeastFace {
 public:
  LeastFace(const FeasibleSet& feasible_set, const Vector& point) : point_(point) {
    const Domain& domain = feasible_set.domain();
    for (const int real : domain.reals()) {
      const bool is_barycentric = domain[real].kind == Coordinate::Kind::Barycentric;
      if ((is_barycentric ? point[real] : 1 - std::abs(point[real])) > cell_tuning::least_room) free_.push_back(real);
    }
    for (const FeasibleSet::Rule& rule : feasible_set.rules()) {
      if (!rule.has_reals || free_.empty()) continue;
      Vector normal = restricted(rule.polynomial.gradient(point));
      if (largest_magnitude(normal) == 0) continue;
      if (const double room = rule.polynomial(point); rule.equality || room <= cell_tuning::least_room) {
        extend_basis(normals_, std::move(normal));
      } else {
        for (double& entry : normal) entry /= room;
        facets_.push_back(std::move(normal));
      }
    }
  }

  const std::vector<int>& free() const { return free_; }

  /// Orthonormal, one a column.
  Matrix directions(int measure, const std::vector<Point>& others) const {
    std::vector<Vector> basis = normals_;
    const bool is_whole = count(free_) - count(normals_) <= cell_tuning::largest_face;
    for (int i = 0; is_whole && i < count(free_) && basis.size() < free_.size(); ++i) {
      Vector unit(free_.size());
      unit[i] = 1;
      extend_basis(basis, std::move(unit));
    }
    for (const Point& other : others) {
      if (is_whole || count(basis) - count(normals_) == cell_tuning::largest_section) break;
      if (other.measure != measure) continue;
      Vector towards = other.coordinates;
      add_scaled(count(towards), -1, point_.data(), towards.data());
      extend_basis(basis, restricted(towards));
    }
    return from_columns({basis.begin() + count(normals_), basis.end()}, count(free_));
  }

  /// How each facet's room changes along the directions, as a share of what it is at the point. One a column.
  std::vector<Vector> slopes(const Matrix& directions) const {
    std::vector<Vector> all;
    for (const Vector& facet : facets_) {
      Vector slope = product(directions, facet, Op::Transposed);
      if (largest_magnitude(slope) > cell_tuning::least_new_direction * largest_magnitude(facet))
        all.push_back(std::move(slope));
    }
    return all;
  }

 private:
  Vector restricted(const Vector& full) const {
    Vector part;
    part.reserve(free_.size());
    for (const int real : free_) part.push_back(full[real]);
    return part;
  }

  const Vector& point_;
  std::vector<int> free_;
  std::vector<Vector> normals_;  // of the tight constraints, orthonormal
  std::vector<Vector> facets_;   // the others, over their room
};

/// The m shares of room z = 1 + slopes' d are nonnegative where (sum z)^2 >= (m - 1) |z|^2, which is the largest round
/// cone in the orthant. That is an ellipsoid in d, here as its centre and its axes, and grown until it meets a facet.
std::optional<Matrix> inscribed_frame(const std::vector<Vector>& slopes, int dimension) {
  Matrix shape(dimension, dimension);
  Vector centre(dimension);
  for (const Vector& slope : slopes) {
    add_scaled(dimension, 1, slope.data(), centre.data());
    for (int j = 0; j < dimension; ++j)
      add_scaled(dimension, (count(slopes) - 1) * slope[j], slope.data(), shape.column(j));
  }
  for (int j = 0; j < dimension; ++j) add_scaled(dimension, -centre[j], centre.data(), shape.column(j));
  if (!cholesky(dimension, dimension, view(shape))) return std::nullopt;

  Matrix frame(dimension, dimension + 1);
  std::ranges::copy(centre, frame.column(0));
  solve_triangular(dimension, 1, read(shape), Op::Plain, view(frame));
  for (int j = 0; j < dimension; ++j) frame(j, j + 1) = 1;
  solve_triangular(dimension, dimension + 1, read(shape), Op::Transposed, view(frame));
  double radius = HUGE_VAL;
  for (const Vector& slope : slopes) {
    const Vector along = product(frame, slope, Op::Transposed);
    radius = std::min(radius, (1 + along[0]) / std::sqrt(dot(dimension, along.data() + 1, along.data() + 1)));
  }
  if (!(radius > 0) || std::isinf(radius)) return std::nullopt;
  std::for_each(frame.column(1), frame.column(dimension + 1), [&](double& entry) { entry *= radius; });
  return frame;
}

}  // namespace

Point Ellipsoid::at(const Vector& z) const {
  Point point{measure, {frame.column(0), frame.column(1)}};
  for (int k = 0; k < count(z); ++k) add_scaled(frame.rows(), z[k], frame.column(k + 1), point.coordinates.data());
  return point;
}

bool is_quadratic_on_polytopes(const ReducedSide& side) {
  for (int m = 0; m < side.measures(); ++m) {
    const auto is_quadratic = [&](int moment) {
      const Monomial& monomial = side.representative(moment).monomial;
      int reals = 0;
      for (int i = 0; i < monomial.degree(); ++i) reals += side.domain(m)[monomial[i]].is_indicator() ? 0 : 1;
      return reals <= 2;
    };
    if (!std::ranges::all_of(side.feasible_set(m).rules(), &FeasibleSet::Rule::linear) ||
        !std::ranges::all_of(side.moments_of(m), is_quadratic))
      return false;
  }
  return true;
}

Ellipsoid ellipsoid_around(const ReducedSide& side, const Point& point, const std::vector<Point>& others) {
  const LeastFace face(side.feasible_set(point.measure), point.coordinates);
  const Matrix directions = face.directions(point.measure, others);
  const std::optional<Matrix> frame =
      directions.columns() == 0 ? std::nullopt : inscribed_frame(face.slopes(directions), directions.columns());
  Ellipsoid ellipsoid{point.measure, Matrix(count(point.coordinates), frame ? frame->columns() : 1)};
  std::ranges::copy(point.coordinates, ellipsoid.frame.column(0));
  if (!frame) return ellipsoid;
  const Matrix moves = product(directions, *frame);
  for (int k = 0; k < moves.columns(); ++k) {
    for (int i = 0; i < moves.rows(); ++i) ellipsoid.frame(face.free()[i], k) += moves(i, k);
  }
  return ellipsoid;
}

BallImages::BallImages(const ReducedProblem& reduced, Role role)
    : side_(reduced.sides[role]), members_(side_.measures()) {
  const std::vector<Moment>& moments = reduced.presolved.sides[role].moments;
  std::vector<int> orbit_sizes(side_.moments());
  for (int f = 0; f < count(moments); ++f) ++orbit_sizes[side_.moment_of(f)];
  for (int f = 0; f < count(moments); ++f) {
    const int moment = side_.moment_of(f);
    members_[moments[f].measure].push_back({&moments[f].monomial, moment, 1.0 / orbit_sizes[moment]});
  }
  for (std::vector<Member>& members : members_) std::ranges::stable_sort(members, {}, &Member::moment);
}

cells::Image BallImages::of(const Ellipsoid& ellipsoid) const {
  const Domain& domain = side_.domain(ellipsoid.measure);
  const int order = ellipsoid.order();
  const int one = domain.size();
  Matrix forms(order, one + 1);  // of each coordinate, and of 1
  std::vector<char> vanishes(one, 1);
  forms(0, one) = 1;
  for (int c = 0; c < one; ++c) {
    for (int k = 0; k < order; ++k) {
      forms(k, c) = ellipsoid.frame(c, k);
      if (forms(k, c) != 0) vanishes[c] = 0;
    }
  }
  cells::Image image{.is_in_moments = true};
  std::vector<Vector> rows;
  for (const Member& member : members_[ellipsoid.measure]) {
    const Monomial& monomial = *member.monomial;
    std::array<int, 2> reals{one, one};
    bool is_zero = false;
    for (int i = 0; i < monomial.degree() && !is_zero; ++i) {
      is_zero = vanishes[monomial[i]] != 0;
      if (!domain[monomial[i]].is_indicator()) reals = {reals[1], monomial[i]};
    }
    if (is_zero) continue;
    if (image.places.empty() || image.places.back() != member.moment) {
      image.places.push_back(member.moment);
      rows.emplace_back(cells::unknowns_of(order));
    }
    for (int j = 0; j < order; ++j) {
      const double factor = member.share * forms(j, reals[1]);
      for (int i = 0; i < order && factor != 0; ++i)
        rows.back()[cells::unknown_at(std::min(i, j), std::max(i, j))] += factor * forms(i, reals[0]);
    }
  }
  image.entries = Matrix(count(rows), cells::unknowns_of(order));
  for (int p = 0; p < count(rows); ++p) {
    for (int e = 0; e < count(rows[p]); ++e) image.entries(p, e) = rows[p][e];
  }
  return image;
}

}  // namespace motzkin::oracle
