#include "method/quadratic/separation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/support/count.hpp"
#include "method/quadratic/tuning.hpp"
#include "numeric/linalg/simd.hpp"

namespace motzkin::quadratic {
namespace {

/// Each with minus its violation.
using Violated = std::vector<std::pair<float, Cut>>;

std::vector<Cut> worst_first(Violated found) {
  std::ranges::sort(found);
  std::vector<Cut> cuts;
  cuts.reserve(found.size());
  for (const auto& item : found) cuts.push_back(item.second);
  return cuts;
}

/// The low bits of a magnitude give way to its place, so that one maximum of integers finds both.
constexpr int place_mask = 2047;
static_assert(UnitProgram::most_coordinates < place_mask);
int tagged(float magnitude, int place) { return (std::bit_cast<int>(magnitude) & ~place_mask) | place; }

}  // namespace

/// A signed set of places, in which one at a time gives way to the best outside it.
class Separation::Exchanges {
 public:
  explicit Exchanges(const dnn::Panel<float>& signs)
      : signs_(signs), pulls_(signs.stride()), is_free_(signs.stride()) {}

  /// Returns the value of the inequality.
  float improve(Members& members, int size) {
    std::ranges::fill(pulls_, 0);
    std::fill_n(is_free_.begin(), signs_.rows(), 1);
    value_ = 0.5F * (size - 1);
    for (const Member& member : members) join(member);
    while (count(members) < size) join(members.emplace_back(best_outside()));
    for (int turn = 0, still = 0; still < size && turn < tuning::most_exchanges; ++turn) {
      Member& member = members[turn % size];
      const float before = value_;
      leave(member);
      join(member = best_outside());
      still = value_ < before - tuning::finest_violation ? 1 : still + 1;
    }
    return value_;
  }

 private:
  void pull(int place, float sign) {
    const float* column = signs_.column(place);
    float* pulls = pulls_.data();
    const int size = signs_.stride();
#pragma omp simd
    for (int i = 0; i < size; ++i) pulls[i] += sign * column[i];
  }

  void join(const Member& member) {
    value_ += member.sign * pulls_[member.place];
    is_free_[member.place] = 0;
    pull(member.place, member.sign);
  }

  void leave(const Member& member) {
    pull(member.place, -member.sign);
    is_free_[member.place] = 1;
    value_ -= member.sign * pulls_[member.place];
  }

  Member best_outside() const {
    int best = 0;
    for (int i = 0; i < signs_.stride(); ++i) best = std::max(best, tagged(is_free_[i] * (1 + std::abs(pulls_[i])), i));
    const int place = best & place_mask;
    return {place, pulls_[place] > 0 ? -1.0F : 1.0F};
  }

  const dnn::Panel<float>& signs_;
  std::vector<float> pulls_;  // the signed sum of the members' columns
  std::vector<float> is_free_;
  float value_ = 0;
};

Separation::Separation(const Lifting& lifting, const dnn::Packed& moments, double least_violation)
    : part_(lifting.part()), least_violation_(least_violation), signs_(lifting.order(), lifting.order()) {
  for (int j = 0; j < lifting.order(); ++j) {
    const double slope_j = 2 * lifting.axis(j).slope;
    const double offset_j = 2 * lifting.axis(j).offset - 1;
    for (int i = 0; i <= j; ++i) {
      const double slope_i = 2 * lifting.axis(i).slope;
      const double offset_i = 2 * lifting.axis(i).offset - 1;
      signs_(i, j) = signs_(j, i) = static_cast<float>(
          slope_i * (slope_j * moments[dnn::packed_index(i, j)] + offset_j * moments[dnn::packed_index(i, 0)]) +
          offset_i * (slope_j * moments[dnn::packed_index(0, j)] + offset_j * moments[0]));
    }
  }
}

/// Empty, unless the cut is hypermetric.
Separation::Members Separation::members_of(const Cut& cut) const {
  const int constant = cut.size - 1 - 2 * std::max(cut.threshold, 0);
  if (std::abs(constant) > 1) return {};
  Members members;
  if (constant != 0) members.push_back({0, static_cast<float>(constant)});
  for (const int factor : cut.factors()) {
    if (!part_.is_literal(factor)) return {};
    members.push_back({part_.place_of(part_.coordinate_of(factor)), part_.is_complement(factor) ? -1.0F : 1.0F});
  }
  return cut.size == 2 && members[1].place == members[2].place ? Members() : members;
}

std::optional<Cut> Separation::cut_of(Members members) const {
  std::ranges::sort(members, {}, &Member::place);
  int threshold = count(members) / 2;
  std::array<int, Cut::most_factors> literals{};
  int size = 0;
  for (const auto& [place, sign] : members) {
    if (place > 0) literals[size++] = part_.literal(part_.coordinate_at(place), sign < 0);
    if (place == 0 && sign > 0) --threshold;
  }
  return Cut::clique(part_, threshold, std::span(literals).first(size));
}

std::vector<Cut> Separation::triangles(const Control& control) const {
  const int n = signs_.rows();
  Violated found;
  std::vector<int> worst(signs_.stride());
  for (int j = 1; j + 1 < n; ++j) {
    control.check();
    std::ranges::fill(worst, 0);
    simd::run([&, n, j](auto /*width*/) {
      const int rows = (j + signs_.line - 1) / signs_.line * signs_.line;
      const float* with_j = signs_.column(j);
      int* most = worst.data();
      for (int k = j + 1; k < n; ++k) {
        const float* with_k = signs_.column(k);
        const float between = with_j[k];
#pragma omp simd simdlen(16)
        for (int i = 0; i < rows; ++i) {
          const float same = std::abs(with_k[i] + between) - with_j[i];
          const float opposite = std::abs(with_k[i] - between) + with_j[i];
          const int tag = tagged((same > opposite ? same : opposite) - 1, k);
          most[i] = tag > most[i] ? tag : most[i];
        }
      }
    });
    for (int i = 0; i < j; ++i) {
      const float value = -std::bit_cast<float>(worst[i]);
      if (!(value < -least_violation_)) continue;
      const int k = worst[i] & place_mask;
      const float ik = signs_(i, k);
      const float jk = signs_(j, k);
      const float sign = std::abs(ik + jk) - signs_(i, j) > std::abs(ik - jk) + signs_(i, j) ? 1 : -1;
      if (const std::optional<Cut> cut = cut_of({{i, 1}, {j, sign}, {k, ik + sign * jk > 0 ? -1.0F : 1.0F}}))
        found.emplace_back(value, *cut);
    }
  }
  control.spend(tuning::triangle_effort(n, count(found)));
  return worst_first(std::move(found));
}

std::vector<Cut> Separation::hypermetrics(const std::vector<Cut>& seeds, int tries, Random& random,
                                          const Control& control) const {
  if (seeds.empty() || signs_.rows() <= Cut::most_factors) return {};
  Violated found;
  Exchanges exchanges(signs_);
  for (int t = 0; t < tries; ++t) {
    control.check();
    Members members = members_of(seeds[random() % seeds.size()]);
    if (members.empty()) continue;
    const int size = std::min(count(members) + 2, Cut::most_factors);
    const float value = simd::run([&](auto /*width*/) { return exchanges.improve(members, size); });
    if (!(value < -least_violation_)) continue;
    if (const std::optional<Cut> cut = cut_of(std::move(members))) found.emplace_back(value / size, *cut);
  }
  control.spend(tries * tuning::exchange_effort(signs_.rows()));
  return worst_first(std::move(found));
}

std::vector<Cut> Separation::products(const Control& control) const {
  const int n = signs_.rows();
  std::vector<std::pair<int, Vector>> earlier;  // inequalities as functions of s, of length 1
  Violated found;
  const auto note = [&](double value, int first, int second) {
    if (value < -least_violation_) found.emplace_back(value, Cut::product(first, second));
  };
  for (int f = part_.first_constraint(); f < part_.factors(); ++f) {
    const FixedForm& form = part_.factor(f);
    if (form.is_equality || !form.is_linear() || form.ceiling(-1) <= 0 || count(form.terms) == 1) continue;
    control.check();
    Vector row(n);
    for (const FixedForm::Term& term : form.terms) {
      row[0] += 0.5 * term.coefficient;
      row[term.high] += 0.5 * term.coefficient;
    }
    const double length = std::sqrt(dot(n - 1, &row[1], &row[1]));
    Vector means(n);  // of the row times each s
    for (const FixedForm::Term& term : form.terms) {
      const double share = row[term.high] /= length;
      for (int i = 0; i < n; ++i) means[i] += share * signs_(i, term.high);
    }
    note(2 * means[0], 0, f);
    for (int i = 1; i < n; ++i)
      note(means[0] - std::abs(means[i]), part_.literal(part_.coordinate_at(i), means[i] > 0), f);
    for (const auto& [other, entries] : earlier) note(dot(n, entries.data(), means.data()), other, f);
    if (count(earlier) < tuning::most_paired_rows) earlier.emplace_back(f, std::move(row));
    control.spend(tuning::product_effort(n, count(form.terms) + count(earlier)));
  }
  return worst_first(std::move(found));
}

}  // namespace motzkin::quadratic
