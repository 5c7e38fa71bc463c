#include "method/hierarchy/localizers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/support/count.hpp"
#include "numeric/sdp/solver.hpp"

namespace motzkin::hierarchy {
namespace {

bool has_reals(const Domain& domain, const Polynomial& linear) {
  return std::any_of(linear.terms().begin(), linear.terms().end(),
                     [&](const auto& term) { return !term.first.is_one() && !domain[term.first[0]].is_indicator(); });
}

class Collector {
 public:
  Collector(const Domain& domain, int order, const Control& control)
      : domain_(domain), order_(order), control_(control), purpose_(fmt::format("the relaxation of order {}", order)) {
    // A weight that an equality makes zero would leave the relaxation without an interior.
    for (const Polynomial& equality : domain.equalities())
      if (equality.degree() > 0) zeros_.insert({equality, -equality});
  }

  /// Adds the clique's moment matrix. Unless it `repeats`, it gets no other weight that an earlier clique has.
  void begin(const Clique& clique, bool repeats) {
    clique_ = &clique;
    bases_.clear();
    if (repeats) of_matrices_.clear();
    of_matrices_.erase(Polynomial(1));
    add({});
  }

  void add_for_means(int inequality) {
    found_.push_back({{inequality}, domain_.inequalities()[inequality].polynomial, 1, 0, {Monomial()}});
  }

  void add(std::vector<int> inequalities) {
    control_.check();
    Polynomial product(1);
    int degree = 0;
    for (const int index : inequalities) {
      product = domain_.product(product, domain_.inequalities()[index].polynomial);
      degree += domain_.inequalities()[index].polynomial.degree();
    }
    const int basis_degree = order_ - (degree + 1) / 2;
    product = domain_.lifted(product, 2 * (order_ - basis_degree));
    Localizer localizer{std::move(inequalities), product.normalised(), 0, basis_degree, {}, clique_};
    if (product.is_zero() || zeros_.contains(localizer.weight) || !is_new(localizer)) return;
    localizer.scale = localizer.weight.terms().begin()->second / product.terms().begin()->second;
    const std::set<Symbol> ones = forced_indicators(domain_, localizer.weight);
    for (const Monomial& monomial : basis(basis_degree)) {
      // The multiples of such an indicator would repeat other rows, and leave the matrix without an interior.
      const std::vector<Symbol> factors = monomial.factors();
      if (std::any_of(factors.begin(), factors.end(), [&](Symbol c) { return ones.contains(c); })) continue;
      if (!annihilates(monomial, localizer.weight)) localizer.basis.push_back(monomial);
    }
    if (localizer.basis.empty()) return;

    constexpr double bytes_per_term = 300;
    const double size = count(localizer.basis);
    bytes_ += sdp::block_bytes(size) + count(product.terms()) * (bytes_per_term + 2 * sizeof(sdp::Entry) * size * size);
    control_.require_memory(bytes_, purpose_);
    found_.push_back(std::move(localizer));
  }

  std::vector<Localizer> take() && { return std::move(found_); }

 private:
  bool is_new(const Localizer& localizer) {
    if (of_rows_.contains(localizer.weight) || of_matrices_.contains(localizer.weight)) return false;
    (localizer.degree == 0 ? of_rows_ : of_matrices_).insert(localizer.weight);
    return true;
  }

  const std::vector<Monomial>& basis(int degree) {
    if (!bases_.contains(degree))
      bases_[degree] = monomials_up_to(domain_, clique_->coordinates, degree, sdp::block_bytes, control_);
    return bases_[degree];
  }

  bool annihilates(const Monomial& monomial, const Polynomial& weight) const {
    if (domain_.choices().empty() && domain_.equalities().size() <= (domain_.is_homogeneous() ? 1U : 0U)) return false;
    const std::optional<Monomial> square = domain_.product(monomial, monomial);
    return !square || domain_.product(Polynomial(*square, 1), weight).is_zero();
  }

  const Domain& domain_;
  int order_;
  const Control& control_;
  std::string purpose_;
  double bytes_ = 0;
  const Clique* clique_ = nullptr;
  std::map<int, std::vector<Monomial>> bases_;
  std::set<Polynomial> zeros_;
  std::set<Polynomial> of_rows_;  // the weights so far
  std::set<Polynomial> of_matrices_;
  std::vector<Localizer> found_;
};

void collect_all(const Domain& domain, const Clique& clique, const RelaxationSpec& spec, Collector& collector) {
  const bool is_finite = std::ranges::all_of(clique.coordinates, [&](int c) { return domain[c].is_indicator(); });
  const bool classic = spec.relaxation == Relaxation::Classic;
  std::vector<int> linear;
  std::vector<bool> finite;
  for (const int i : clique.inequalities) {
    const Inequality& inequality = domain.inequalities()[i];
    const bool is_linear = inequality.polynomial.degree() == 1;
    if (is_linear) {
      linear.push_back(i);
      finite.push_back(!has_reals(domain, inequality.polynomial));
    }
    // The bounds of a real add up to a constant, so their products with a linear inequality imply that inequality.
    const bool implied = inequality.kind != Inequality::Kind::Regular || (is_linear && !is_finite);
    if (classic ? inequality.kind != Inequality::Kind::Square : !implied) collector.add({i});
  }
  const bool defer = defers_products(domain, spec);
  for (int a = 0; a < count(linear) && !classic; ++a) {
    for (int b = 0; b < a; ++b) {
      if (!(defer && finite[a] && finite[b])) collector.add({linear[b], linear[a]});
    }
  }
}

void collect_few(const Domain& domain, const Clique& clique, Collector& collector) {
  std::map<Polynomial, int> bounds;  // of the form 1 + c or 1 - c, whose opposite has not come yet
  for (const int i : clique.inequalities) {
    const auto& [polynomial, kind] = domain.inequalities()[i];
    if (kind != Inequality::Kind::Regular) continue;
    if (polynomial.degree() != 1 || polynomial.terms().size() != 2 || polynomial.constant() != 1) {
      collector.add({i});
    } else if (const auto opposite = bounds.extract(Polynomial(2) - polynomial)) {
      collector.add({opposite.mapped(), i});
    } else {
      bounds[polynomial] = i;
    }
  }
  for (const auto& bound : bounds) collector.add({bound.second});
}

}  // namespace

std::vector<Localizer> localizers(const MomentIndex& moments, const RelaxationSpec& spec, const Control& control) {
  const Domain& domain = moments.domain();
  const bool takes_all = !moments.is_sparse() || spec.clique_products;
  Collector collector(domain, spec.order, control);
  for (const Clique& clique : moments.cover().cliques) {
    collector.begin(clique, takes_all);
    takes_all ? collect_all(domain, clique, spec, collector) : collect_few(domain, clique, collector);
  }
  for (const int inequality : moments.cover().mean_inequalities) collector.add_for_means(inequality);
  return std::move(collector).take();
}

std::set<Symbol> forced_indicators(const Domain& domain, const Polynomial& weight) {
  std::set<Symbol> forced;
  for (const Symbol c : weight.terms().begin()->first.factors()) {
    if (domain[c].is_indicator() && domain.product(Polynomial::symbol(c), weight) == weight) forced.insert(c);
  }
  return forced;
}

bool defers_products(const Domain& domain, const RelaxationSpec& spec) {
  return spec.relaxation == Relaxation::Strengthened && spec.order > 1 && !spec.finite_products &&
         count(domain.choices()) > spec.order;
}

}  // namespace motzkin::hierarchy
