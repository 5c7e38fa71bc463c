#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "numeric/cells/cell.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::cells {
namespace {

// The matrices are far too small to repay a call of BLAS.

template <class Visit>
void for_each_unknown(int order, Visit visit) {
  for (int j = 0, e = 0; j < order; ++j) {
    for (int i = 0; i <= j; ++i) visit(e++, i, j);
  }
}

/// Of the cost's matrix in the coefficient of an unknown, which stands for two entries off the diagonal.
double share_of_entry(int i, int j) { return i == j ? 1 : 0.5; }

/// The diagonal of the matrix E for which <E, X> >= 0 is the constraint of the ball.
double ball_sign(int i) { return i == 0 ? 1 : -1; }

/// The upper triangle becomes the R with R'R = a. Returns false unless a is definite.
bool factor_in_place(Matrix& a) {
  for (int j = 0; j < a.rows(); ++j) {
    for (int i = 0; i <= j; ++i) {
      double rest = a(i, j);
      for (int k = 0; k < i; ++k) rest -= a(k, i) * a(k, j);
      if (i == j && !(rest > 0)) return false;
      a(i, j) = i == j ? std::sqrt(rest) : rest / a(i, i);
    }
  }
  return true;
}

void invert_factored(const Matrix& factor, Matrix& inverse) {
  const int n = factor.rows();
  for (int j = 0; j < n; ++j) {
    double* x = inverse.column(j);
    for (int i = 0; i < n; ++i) {
      x[i] = i == j ? 1 : 0;
      for (int k = 0; k < i; ++k) x[i] -= factor(k, i) * x[k];
      x[i] /= factor(i, i);
    }
    for (int i = n - 1; i >= 0; --i) {
      x[i] /= factor(i, i);
      for (int k = 0; k < i; ++k) x[k] -= factor(k, i) * x[i];
    }
  }
}

/// The positive x with x - product / x = difference, and that quotient.
std::pair<double, double> smoothed_parts(double difference, double product) {
  const double larger = (std::abs(difference) + std::sqrt(difference * difference + 4 * product)) / 2;
  return difference > 0 ? std::pair(larger, product / larger) : std::pair(product / larger, larger);
}

/// The costs are S + price * E with a semidefinite S. The direction is that of Helmberg, Kojima and Monteiro, and the
/// price is eliminated within the cell.
class Ball : public Cell {
 public:
  explicit Ball(int order)
      : Cell(unknowns_of(order)),
        order_(order),
        slack_(values_.size()),
        slack_step_(values_.size()),
        fall_(values_.size()),
        pull_(values_.size()),
        inverse_(order, order),
        scratch_(order, order) {}

  int degree() const override { return order_ + (has_sphere() ? 1 : 0); }

  /// X / ratio - S stays as it is, by the smoothing of Chen, Harker, Kanzow and Smale.
  void centre(const Vector& costs, double product, double ratio) override {
    for_each_unknown(order_, [&](int e, int i, int j) {
      const double slack = share_of_entry(i, j) * costs[e] - (i == j ? price_ * ball_sign(i) : 0);
      scratch_(i, j) = scratch_(j, i) = values_[e] / ratio - slack;
    });
    if (has_sphere()) {
      std::tie(room_, price_) = smoothed_parts(room_ / ratio - price_, product / ratio);
      room_ *= ratio;
    }
    const Spectrum spectrum = has_sphere() ? symmetric_eigen(scratch_) : Spectrum{{scratch_(0, 0)}, {}};
    std::ranges::fill(values_, 0);
    std::ranges::fill(slack_, 0);
    for (int k = 0; k < order_; ++k) {
      const std::pair<double, double> parts = smoothed_parts(spectrum.values[k], product / ratio);
      for_each_unknown(order_, [&](int e, int i, int j) {
        const double entry = has_sphere() ? spectrum.vectors(i, k) * spectrum.vectors(j, k) : 1;
        values_[e] += ratio * parts.first * entry;
        slack_[e] += parts.second * entry;
      });
    }
  }

  double linearise(const Vector& costs) override {
    for_each_unknown(order_, [&](int e, int i, int j) {
      fall_[e] = slack_[e] / share_of_entry(i, j) + (i == j ? price_ * ball_sign(i) : 0) - costs[e];
    });
    if (is_definite(slack_, slack_step_, 0)) invert_factored(scratch_, inverse_);
    Matrix& x = scratch_;
    for_each_unknown(order_, [&](int e, int i, int j) { x(i, j) = x(j, i) = values_[e]; });
    for_each_unknown(order_, [&](int f, int k, int l) {
      for_each_unknown(order_, [&](int e, int i, int j) {
        response_(e, f) = (x(i, k) * inverse_(j, l) + x(i, l) * inverse_(j, k) + x(j, k) * inverse_(i, l) +
                           x(j, l) * inverse_(i, k)) /
                          4;
      });
    });
    if (!has_sphere()) return std::abs(fall_[0]);

    for (int f = 0; f < count(pull_); ++f) pull_[f] = room_of(response_.column(f));
    stiffness_ = room_ / price_ + std::max(room_of(pull_.data()), 0.0);
    for (int f = 0; f < count(pull_); ++f) {
      const double share = pull_[f] / stiffness_;
      for (int e = 0; e < count(pull_); ++e) response_(e, f) -= share * pull_[e];
    }
    return std::max(largest_magnitude(fall_), std::abs(room_of(values_.data()) - room_));
  }

  void aim(double product, double correction) override {
    scratch_.set_zero();
    if (correction > 0) multiply_steps();
    const double pair_target = product - correction * room_step_ * price_step_;
    for_each_unknown(order_, [&](int e, int i, int j) {
      double second_order = 0;
      for (int k = 0; k < order_; ++k)
        second_order += scratch_(k, i) * inverse_(k, j) + scratch_(k, j) * inverse_(k, i);
      step_[e] = product * inverse_(i, j) - values_[e] - correction * second_order / 2;
      slack_step_[e] = 0;
    });
    if (has_sphere()) {
      price_step_ = 0;
      room_step_ = pair_target / price_ - room_;
      const double rise = (pair_target / price_ - room_of(values_.data()) - room_of(step_.data())) / stiffness_;
      for (int e = 0; e < count(step_); ++e) step_[e] += rise * pull_[e];
      raise_price(rise);
    }
    lower_costs(fall_);
  }

  void lower_costs(const Vector& fall) override {
    double pulled = 0;
    for_each_unknown(order_, [&](int f, int i, int j) {
      const double* column = response_.column(f);
      for (int e = 0; e < count(step_); ++e) step_[e] += fall[f] * column[e];
      slack_step_[f] -= share_of_entry(i, j) * fall[f];
      pulled += pull_[f] * fall[f];
    });
    if (has_sphere()) raise_price(-pulled / stiffness_);
  }

  bool allows(double length) override {
    if (has_sphere() && !(room_ + length * room_step_ > 0 && price_ + length * price_step_ > 0)) return false;
    return is_definite(values_, step_, length) && is_definite(slack_, slack_step_, length);
  }

  double complementarity(double length) const override {
    double sum = (room_ + length * room_step_) * (price_ + length * price_step_);
    for_each_unknown(order_, [&](int e, int i, int j) {
      sum += (i == j ? 1 : 2) * (values_[e] + length * step_[e]) * (slack_[e] + length * slack_step_[e]);
    });
    return sum;
  }

  void advance(double length) override {
    for (int e = 0; e < count(values_); ++e) {
      values_[e] += length * step_[e];
      slack_[e] += length * slack_step_[e];
    }
    room_ += length * room_step_;
    price_ += length * price_step_;
  }

 private:
  bool has_sphere() const { return order_ > 1; }

  double room_of(const double* moments) const {
    double room = 0;
    for (int i = 0; i < order_; ++i) room += ball_sign(i) * moments[unknown_at(i, i)];
    return room;
  }

  /// Leaves the factor in the scratch matrix.
  bool is_definite(const Vector& entries, const Vector& step, double length) {
    for_each_unknown(order_, [&](int e, int i, int j) { scratch_(i, j) = entries[e] + length * step[e]; });
    return factor_in_place(scratch_);
  }

  /// The scratch matrix gains dS dX.
  void multiply_steps() {
    const auto at = [](int i, int j) { return unknown_at(std::min(i, j), std::max(i, j)); };
    for (int j = 0; j < order_; ++j) {
      for (int k = 0; k < order_; ++k) {
        for (int i = 0; i < order_; ++i) scratch_(i, j) += slack_step_[at(i, k)] * step_[at(k, j)];
      }
    }
  }

  void raise_price(double rise) {
    price_step_ += rise;
    room_step_ -= rise * room_ / price_;
    for (int i = 0; i < order_; ++i) slack_step_[unknown_at(i, i)] -= rise * ball_sign(i);
  }

  int order_;
  Vector slack_;  // the entries of S
  Vector slack_step_;
  Vector fall_;  // of the costs, from what S and the price stand for to what they are
  Vector pull_;  // the response to E, at a fixed price
  Matrix inverse_;
  Matrix scratch_;
  double room_ = 0;  // <E, X>, once the residual is gone
  double room_step_ = 0;
  double price_ = 0;
  double price_step_ = 0;
  double stiffness_ = 1;
};

double ball_form(const Vector& first, const Vector& second) { return 2 * first[0] * second[0] - dot(first, second); }

}  // namespace

std::unique_ptr<Cell> ball(int order) { return std::make_unique<Ball>(order); }

/// X is the sum of z z' over the mean and the factors of the covariance. A rotation of two such vectors keeps that sum,
/// and can put the second on the sphere.
std::vector<BallAtom> atoms_of(const Vector& moments, int order, double negligible) {
  Vector mean(order);
  for (int i = 0; i < order; ++i) mean[i] = moments[unknown_at(0, i)] / std::sqrt(moments[0]);
  Matrix covariance(order, order);
  for_each_unknown(order, [&](int e, int i, int j) {
    covariance(i, j) = covariance(j, i) = i == 0 ? 0 : moments[e] - mean[i] * mean[j];
  });
  std::vector<Vector> factors;
  if (largest_magnitude(covariance.values()) > negligible) factors = pivoted_cholesky(covariance, negligible).rows;
  for (Vector& factor : factors) {
    const double inside = std::max(ball_form(mean, mean), 0.0);
    const double cross = ball_form(mean, factor);
    const double outside = -ball_form(factor, factor);
    const double angle =
        std::atan2(std::copysign(outside, cross), std::abs(cross) + std::sqrt(cross * cross + inside * outside));
    for (int i = 0; i < order; ++i) {
      const double turned = std::cos(angle) * factor[i] + std::sin(angle) * mean[i];
      mean[i] = std::cos(angle) * mean[i] - std::sin(angle) * factor[i];
      factor[i] = turned;
    }
  }
  factors.insert(factors.begin(), std::move(mean));
  std::vector<BallAtom> atoms;
  for (const Vector& factor : factors) {
    if (!(factor[0] * factor[0] > 0)) continue;
    BallAtom& atom = atoms.emplace_back(BallAtom{{factor.begin() + 1, factor.end()}, factor[0] * factor[0]});
    const double divisor =
        std::copysign(std::max(std::abs(factor[0]), std::sqrt(dot(atom.point, atom.point))), factor[0]);
    for (double& entry : atom.point) entry /= divisor;
  }
  return atoms;
}

}  // namespace motzkin::cells
