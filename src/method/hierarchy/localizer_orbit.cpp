#include "method/hierarchy/localizer_orbit.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "method/hierarchy/isotypic.hpp"
#include "method/hierarchy/tuning.hpp"
#include "numeric/linalg/column_basis.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/sdp/solver.hpp"

namespace motzkin::hierarchy {
namespace {

/// Smaller blocks cost less in one sparse piece than split and dense.
constexpr int least_size_to_split = 12;

int position_in(const std::vector<Monomial>& basis, const Monomial& monomial) {
  const auto found = std::lower_bound(basis.begin(), basis.end(), monomial);
  return found != basis.end() && *found == monomial ? static_cast<int>(found - basis.begin()) : -1;
}

std::map<Polynomial, int> by_weight(const std::vector<Localizer>& localizers) {
  std::map<Polynomial, int> index;
  for (int i = 0; i < count(localizers); ++i) index[localizers[i].weight] = i;
  return index;
}

std::vector<sdp::Entry> entries_of(const Localizer& localizer, const MomentIndex& moments, const Control& control) {
  const Domain& domain = moments.domain();
  const RealPolynomial weight(localizer.weight);
  std::vector<sdp::Entry> entries;
  for (int i = 0; i < count(localizer.basis); ++i) {
    control.check();
    for (int j = 0; j <= i; ++j) {
      const std::optional<Monomial> pair = domain.product(localizer.basis[i], localizer.basis[j]);
      if (!pair) continue;
      for (const auto& [monomial, coefficient] : weight.terms()) {
        const std::optional<Monomial> product = monomial.is_one() ? pair : domain.product(*pair, monomial);
        if (!product) continue;
        const int variable = moments.variable(*product);
        entries.push_back(
            {variable, i, j, variable == sdp::constant_term ? coefficient * moments.known_mass() : coefficient});
      }
    }
  }
  return entries;
}

/// The entries of T' L T, from those of L in the order of their variables.
std::vector<sdp::Entry> transformed(const std::vector<sdp::Entry>& entries, const Matrix& transform) {
  std::vector<std::vector<sdp::Term>> rows(transform.rows());
  for (int a = 0; a < transform.columns(); ++a) {
    for (int i = 0; i < transform.rows(); ++i) {
      if (transform(i, a) != 0) rows[i].push_back({a, transform(i, a)});
    }
  }
  std::vector<sdp::Entry> result;
  Matrix sums(transform.columns(), transform.columns());
  std::vector<std::pair<int, int>> touched;
  for (std::size_t e = 0; e < entries.size(); ++e) {
    const sdp::Entry& entry = entries[e];
    const double value = entry.row == entry.column ? entry.value / 2 : entry.value;
    for (const sdp::Term& left : rows[entry.row]) {
      for (const sdp::Term& right : rows[entry.column]) {
        const auto [b, a] = std::minmax(left.variable, right.variable);
        if (sums(a, b) == 0) touched.emplace_back(a, b);
        sums(a, b) += (a == b ? 2 : 1) * value * left.coefficient * right.coefficient;
      }
    }
    if (e + 1 < entries.size() && entries[e + 1].variable == entry.variable) continue;
    for (const auto& [a, b] : touched) {
      if (std::abs(sums(a, b)) > tuning::zero_entry) result.push_back({entry.variable, a, b, sums(a, b)});
      sums(a, b) = 0;
    }
    touched.clear();
  }
  return result;
}

/// The multiples of the equalities that the basis spans, one a column. The matrix sends each to zero.
Matrix kernel_of(const Localizer& localizer, const Domain& domain, const Control& control) {
  if (localizer.clique == nullptr) return {};
  const std::set<Symbol> ones = forced_indicators(domain, localizer.weight);
  std::vector<Vector> kernel;
  for (const int e : localizer.clique->equalities) {
    const Polynomial& stated = domain.equalities()[e];
    const Polynomial equality = domain.lifted(stated, stated.degree());
    if (equality.is_zero() || stated.degree() > localizer.degree) continue;
    for (const Monomial& factor : monomials_up_to(domain, localizer.clique->coordinates,
                                                  localizer.degree - stated.degree(), sdp::block_bytes, control)) {
      const Polynomial multiple = domain.product(Polynomial(factor, 1), equality);
      if (multiple.is_zero()) continue;
      Vector& column = kernel.emplace_back(localizer.basis.size());
      for (const auto& [monomial, coefficient] : multiple.terms()) {
        std::vector<Symbol> rest = monomial.factors();
        std::erase_if(rest, [&](Symbol c) { return ones.contains(c); });
        if (const int i = position_in(localizer.basis, Monomial(rest)); i >= 0) column[i] += to_double(coefficient);
      }
    }
  }
  return from_columns(kernel, count(localizer.basis));
}

/// Keeps columns of each transform that are independent modulo the kernel. They stay as sparse as they were.
void drop_kernel(std::vector<Matrix>& transforms, const Matrix& kernel) {
  const int size = kernel.rows();
  const Spectrum spectrum = symmetric_eigen(product(kernel, kernel, Op::Plain, Op::Transposed));
  std::vector<Vector> complement;
  for (int j = 0; j < size; ++j) {
    if (spectrum.values[j] > tuning::kernel_tolerance * spectrum.values[0]) continue;
    complement.emplace_back(spectrum.vectors.column(j), spectrum.vectors.column(j) + size);
  }
  if (complement.empty()) transforms.clear();
  const Matrix outside = from_columns(complement, size);
  for (Matrix& transform : transforms) {
    const std::vector<int> kept =
        ColumnBasis(product(outside, transform, Op::Transposed), tuning::independent_column).columns();
    std::vector<Vector> columns;
    columns.reserve(kept.size());
    for (const int j : kept) columns.emplace_back(transform.column(j), transform.column(j) + size);
    transform = from_columns(columns, size);
  }
  std::erase_if(transforms, [](const Matrix& transform) { return transform.columns() == 0; });
}

sdp::Affine as_row(const std::vector<sdp::Entry>& entries) {
  sdp::Affine row;
  for (const sdp::Entry& entry : entries) {
    if (entry.variable == sdp::constant_term) {
      row.constant += entry.value;
    } else {
      row.terms.push_back({entry.variable, entry.value});
    }
  }
  row.merge();
  return row;
}

}  // namespace

LocalizerOrbit::LocalizerOrbit(std::vector<Localizer> members, const std::vector<Permutation>& permutations)
    : members_(std::move(members)), size_(count(members_[0].basis)) {
  if (!permutations.empty()) label_entries(permutations);
}

void LocalizerOrbit::label_entries(const std::vector<Permutation>& permutations) {
  const std::map<Polynomial, int> index = by_weight(members_);
  Partition orbits(count(members_) * size_ * size_);
  std::vector<int> image(size_);
  for (int m = 0; m < count(members_); ++m) {
    for (const Permutation& permutation : permutations) {
      const int target = index.at(members_[m].weight.renamed(permutation));
      for (int i = 0; i < size_; ++i)
        image[i] = position_in(members_[target].basis, members_[m].basis[i].renamed(permutation));
      for (int i = 0; i < size_; ++i) {
        for (int j = 0; j < size_; ++j)
          orbits.unite((m * size_ + i) * size_ + j, (target * size_ + image[i]) * size_ + image[j]);
      }
    }
  }
  labels_ = orbits.labels();
}

std::vector<Matrix> LocalizerOrbit::transforms(const Domain& domain, bool remove_kernel, const Control& control) const {
  const std::ptrdiff_t entries = static_cast<std::ptrdiff_t>(size_) * size_;
  const bool split = size_ >= least_size_to_split && !labels_.empty() &&
                     *std::max_element(labels_.begin(), labels_.begin() + entries) + 1 < entries;
  std::vector<Matrix> found(1);
  if (split) found = isotypic_bases({labels_.begin(), labels_.begin() + entries}, size_);
  const Matrix kernel = remove_kernel ? kernel_of(members_[0], domain, control) : Matrix();
  if (kernel.columns() == 0) return found;
  if (!split) {
    found[0] = Matrix(size_, size_);
    for (int i = 0; i < size_; ++i) found[0](i, i) = 1;
  }
  drop_kernel(found, kernel);
  return found;
}

void LocalizerOrbit::add_to(sdp::Side& side, const MomentIndex& moments, bool remove_kernel, const Control& control) {
  std::vector<sdp::Entry> entries = entries_of(members_[0], moments, control);
  std::stable_sort(entries.begin(), entries.end(),
                   [](const auto& a, const auto& b) { return a.variable < b.variable; });
  for (Matrix& transform : transforms(moments.domain(), remove_kernel, control)) {
    control.check();
    const bool unsplit = transform.columns() == 0;
    sdp::Block block{unsplit ? size_ : transform.columns(), unsplit ? entries : transformed(entries, transform)};
    if (block.size > 1) {
      parts_.push_back({std::move(transform), count(side.blocks), block.size});
      side.blocks.push_back(std::move(block));
    } else if (sdp::Affine row = as_row(block.entries); !row.terms.empty() || row.constant < 0) {
      parts_.push_back({std::move(transform), count(side.inequalities), 1});
      side.inequalities.push_back(std::move(row));
    }
  }
}

std::vector<Gram> LocalizerOrbit::grams(const sdp::SideSolution& solution, double scale) const {
  Matrix sum(size_, size_);
  for (const Part& part : parts_) {
    Matrix dual = part.size > 1 ? solution.block_duals[part.place] : Matrix(1, 1);
    if (part.size == 1) dual(0, 0) = solution.inequality_duals[part.place];
    if (part.transform.columns() > 0)
      dual = product(product(part.transform, dual), part.transform, Op::Plain, Op::Transposed);
    for (std::size_t e = 0; e < sum.values().size(); ++e) sum.values()[e] += scale * dual.values()[e];
  }
  const std::size_t entries = sum.values().size();
  Vector totals(labels_.empty() ? 0 : entries);
  Vector sizes(totals.size());
  for (std::size_t e = 0; e < labels_.size(); ++e) {
    totals[labels_[e]] += e < entries ? sum.values()[e] : 0;
    ++sizes[labels_[e]];
  }
  std::vector<Gram> grams;
  for (std::size_t m = 0; m < members_.size(); ++m) {
    Gram& gram = grams.emplace_back(Gram{members_[m].inequalities, members_[m].basis, sum});
    const double factor = to_double(members_[m].scale);
    for (std::size_t e = 0; e < entries; ++e) {
      double& entry = gram.matrix.values()[e];
      if (!labels_.empty()) entry = totals[labels_[m * entries + e]] / sizes[labels_[m * entries + e]];
      entry *= factor;
    }
  }
  return grams;
}

std::vector<LocalizerOrbit> localizer_orbits(std::vector<Localizer> all, const std::vector<Permutation>& permutations) {
  Partition partition(count(all));
  const std::map<Polynomial, int> index = permutations.empty() ? std::map<Polynomial, int>() : by_weight(all);
  for (const Permutation& permutation : permutations) {
    for (int i = 0; i < count(all); ++i) partition.unite(i, index.at(all[i].weight.renamed(permutation)));
  }
  std::vector<LocalizerOrbit> orbits;
  for (const std::vector<int>& orbit : members_by_label(partition.labels())) {
    std::vector<Localizer> members;
    members.reserve(orbit.size());
    for (const int i : orbit) members.push_back(std::move(all[i]));
    orbits.emplace_back(std::move(members), permutations);
  }
  return orbits;
}

}  // namespace motzkin::hierarchy
