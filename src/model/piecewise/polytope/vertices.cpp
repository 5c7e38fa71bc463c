#include "model/piecewise/polytope/vertices.hpp"

#include <bit>

#include "base/algebra/integer_multiple.hpp"
#include "base/support/count.hpp"

namespace motzkin::piecewise {
namespace {

using WholeVector = std::vector<mpz_class>;
using Bits = std::vector<std::uint64_t>;

constexpr int bits_of_word = 64;
constexpr double effort_of_ray = 5e-7;   // in one cut
constexpr double effort_of_pair = 1e-9;  // of a ray and one that is cut off
constexpr long detour = 2;  // a cone on the way may have this many times the generators that are allowed in the end

void set_bit(Bits& bits, int i) { bits[i / bits_of_word] |= std::uint64_t{1} << (i % bits_of_word); }
int words_for(int bits) { return (bits + bits_of_word - 1) / bits_of_word; }

template <class Visit>
void for_each_bit(const Bits& bits, Visit visit) {
  for (int w = 0; w < count(bits); ++w) {
    for (std::uint64_t word = bits[w]; word != 0; word &= word - 1) visit(w * bits_of_word + std::countr_zero(word));
  }
}

mpz_class value_at(const WholeVector& form, const WholeVector& vector) {
  mpz_class sum;
  for (int i = 0; i < count(form); ++i) {
    if (form[i] != 0) mpz_addmul(sum.get_mpz_t(), form[i].get_mpz_t(), vector[i].get_mpz_t());
  }
  return sum;
}

/// The primitive vector on which a form vanishes, given its values at two others. The first value is positive.
WholeVector crossing(const WholeVector& first, const mpz_class& at_first, const WholeVector& second,
                     const mpz_class& at_second) {
  WholeVector result(first.size());
  for (int i = 0; i < count(first); ++i) result[i] = at_first * second[i] - at_second * first[i];
  make_primitive(result);
  return result;
}

/// A cone as its lines and extreme rays. It starts as the whole space.
class DoubleDescription {
 public:
  struct Ray {
    WholeVector direction;
    Bits tight;  ///< by inequality
  };

  DoubleDescription(int dimension, int inequalities, long most, const Control& control)
      : words_(words_for(inequalities)), most_(most), control_(control), lines_(dimension, WholeVector(dimension)) {
    for (int i = 0; i < dimension; ++i) lines_[i][i] = 1;
  }

  const std::vector<WholeVector>& lines() const { return lines_; }
  const std::vector<Ray>& rays() const { return rays_; }

  /// All equalities come before the first inequality.
  void add_equality(const WholeVector& form) { take_line(form); }

  /// False: there are too many rays.
  bool add_inequality(const WholeVector& form) {
    if (std::optional<WholeVector> line = take_line(form)) {
      for (Ray& ray : rays_) set_bit(ray.tight, added_);
      rays_.push_back({*std::move(line), Bits(words_)});
      for (int i = 0; i < added_; ++i) set_bit(rays_.back().tight, i);
      ++rank_;
    } else if (!cut(form)) {
      return false;
    }
    ++added_;
    return true;
  }

 private:
  /// Removes a line along which the form rises, and slides every other generator along it until the form vanishes.
  std::optional<WholeVector> take_line(const WholeVector& form) {
    control_.check();
    const auto found = std::ranges::find_if(lines_, [&](const WholeVector& line) { return value_at(form, line) != 0; });
    if (found == lines_.end()) return std::nullopt;
    WholeVector line = std::move(*found);
    lines_.erase(found);
    if (value_at(form, line) < 0) {
      for (mpz_class& entry : line) entry = -entry;
    }
    const mpz_class rise = value_at(form, line);
    const auto slide = [&](WholeVector& other) {
      if (const mpz_class value = value_at(form, other); value != 0) other = crossing(line, rise, other, value);
    };
    for (WholeVector& other : lines_) slide(other);
    for (Ray& ray : rays_) slide(ray.direction);
    return line;
  }

  bool cut(const WholeVector& form) {
    std::vector<mpz_class> values;
    std::vector<int> outside;
    Bits inside(words_for(count(rays_)));
    for (int r = 0; r < count(rays_); ++r) {
      values.push_back(value_at(form, rays_[r].direction));
      if (values[r] < 0) outside.push_back(r);
      if (values[r] > 0) set_bit(inside, r);
    }
    if (!outside.empty()) index_rays();
    std::vector<Ray> crossings;
    Bits common(words_);
    for (const int s : outside) {
      control_.check();
      for_each_bit(neighbours(rays_[s], inside), [&](int r) {
        for (int w = 0; w < words_; ++w) common[w] = rays_[r].tight[w] & rays_[s].tight[w];
        if (!spans_an_edge(common)) return;
        crossings.push_back({crossing(rays_[r].direction, values[r], rays_[s].direction, values[s]), common});
        set_bit(crossings.back().tight, added_);
      });
      if (count(rays_) - count(outside) + count(crossings) > most_) return false;
    }
    control_.spend(effort_of_ray * count(rays_) + effort_of_pair * count(rays_) * count(outside));
    for (int r = 0; r < count(rays_); ++r) {
      if (values[r] == 0) set_bit(rays_[r].tight, added_);
      if (values[r] >= 0) crossings.push_back(std::move(rays_[r]));
    }
    rays_ = std::move(crossings);
    return true;
  }

  void index_rays() {
    rays_on_.assign(added_, Bits(words_for(count(rays_))));
    for (int r = 0; r < count(rays_); ++r) for_each_bit(rays_[r].tight, [&](int i) { set_bit(rays_on_[i], r); });
  }

  /// Those among some rays that share enough tight inequalities with this one to span an edge. Misses are counted for a
  /// word of rays at once.
  Bits neighbours(const Ray& ray, Bits among) {
    facets_.clear();
    for_each_bit(ray.tight, [&](int i) { facets_.push_back(i); });
    Bits within(std::max(0, count(facets_) - (rank_ - 2)) + 1);  // the rays with at most so many misses
    for (int w = 0; w < count(among); ++w) {
      std::ranges::fill(within, among[w]);
      for (int f = count(facets_) - 1; f >= 0 && within.back() != 0; --f) {
        const std::uint64_t tight = rays_on_[facets_[f]][w];
        for (int k = count(within) - 1; k > 0; --k) within[k] = (within[k] & tight) | within[k - 1];
        within[0] &= tight;
      }
      among[w] = within.back();
    }
    return among;
  }

  /// Whether the face on which these inequalities are tight holds two rays only.
  bool spans_an_edge(const Bits& tight) {
    facets_.clear();
    for_each_bit(tight, [&](int i) { facets_.push_back(i); });
    if (facets_.empty()) return count(rays_) == 2;
    int found = 0;
    for (int w = 0; w < words_for(count(rays_)) && found <= 2; ++w) {
      std::uint64_t word = ~std::uint64_t{0};
      for (int f = count(facets_) - 1; f >= 0 && word != 0; --f) word &= rays_on_[facets_[f]][w];
      if (word != 0) found += std::popcount(word);
    }
    return found == 2;
  }

  int words_;
  long most_;
  const Control& control_;
  std::vector<WholeVector> lines_;
  std::vector<Ray> rays_;
  int added_ = 0;
  int rank_ = 0;               // of the inequalities
  std::vector<Bits> rays_on_;  // by inequality
  std::vector<int> facets_;
};

/// A coefficient for each variable, and then the constant.
std::optional<WholeVector> form_of(const Polynomial& polynomial, const std::vector<Symbol>& variables) {
  if (polynomial.degree() > 1) return std::nullopt;
  std::vector<Rational> form(variables.size() + 1);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const auto place = monomial.is_one() ? variables.end() : std::ranges::find(variables, monomial[0]);
    if (!monomial.is_one() && place == variables.end()) return std::nullopt;
    form[place - variables.begin()] = coefficient;
  }
  return primitive_multiple(form);
}

/// A box has exponentially many corners, of which a budget may leave few. So the ends that the rows push a variable
/// towards come first, then the rows, and the other ends last.
std::vector<WholeVector> in_order(const Symbols& symbols, const std::vector<Symbol>& variables,
                                  std::vector<WholeVector> rows) {
  std::vector<WholeVector> early(1, WholeVector(variables.size() + 1));
  early[0].back() = 1;
  std::vector<WholeVector> late;
  for (int v = 0; v < count(variables); ++v) {
    int push = 0;
    for (const WholeVector& row : rows) push += sgn(row[v]);
    const auto& [lower, upper] = symbols.ranges()[variables[v]];
    const Polynomial variable = Polynomial::symbol(variables[v]);
    const bool starts_low = lower && (!upper || push <= 0);
    if (lower) (starts_low ? early : late).push_back(form_of(variable - Polynomial(*lower), variables).value());
    if (upper) (starts_low ? late : early).push_back(form_of(Polynomial(*upper) - variable, variables).value());
  }
  std::ranges::stable_sort(rows, {}, [](const WholeVector& row) { return std::count(row.begin(), row.end() - 1, 0); });
  std::ranges::move(rows, std::back_inserter(early));
  std::ranges::move(late, std::back_inserter(early));
  return early;
}

Generators section_of(const DoubleDescription& cone) {
  Generators found;
  const auto add = [&](const WholeVector& direction, int sign) {
    const bool is_ray = direction.back() == 0;
    Point& point = (is_ray ? found.rays : found.vertices).emplace_back();
    for (int i = 0; i + 1 < count(direction); ++i)
      point.push_back(fraction(direction[i], is_ray ? mpz_class(sign) : direction.back()));
  };
  for (const DoubleDescription::Ray& ray : cone.rays()) add(ray.direction, 1);
  if (found.vertices.empty()) return {};
  for (const WholeVector& line : cone.lines()) {
    add(line, 1);
    add(line, -1);
  }
  std::ranges::sort(found.vertices);
  std::ranges::sort(found.rays);
  return found;
}

}  // namespace

std::optional<Generators> generators_of(const Symbols& symbols, const std::vector<Symbol>& variables,
                                        const std::vector<Condition>& conditions, int most, const Control& control) {
  const int dimension = count(variables) + 1;
  control.require_memory(static_cast<double>(sizeof(mpz_class)) * dimension * (3.0 * dimension + count(conditions)),
                         "the vertices of a polyhedron");
  std::vector<WholeVector> equalities;
  std::vector<WholeVector> inequalities;
  for (const Condition& condition : conditions) {
    std::optional<WholeVector> form = form_of(condition.polynomial, variables);
    if (!form) return std::nullopt;
    (condition.equality ? equalities : inequalities).push_back(*std::move(form));
  }
  inequalities = in_order(symbols, variables, std::move(inequalities));
  DoubleDescription cone(dimension, count(inequalities), detour * most + dimension, control);
  for (const WholeVector& form : equalities) cone.add_equality(form);
  for (const WholeVector& form : inequalities) {
    if (!cone.add_inequality(form)) return std::nullopt;
  }
  Generators found = section_of(cone);
  if (count(found.vertices) + count(found.rays) > most) return std::nullopt;
  return found;
}

}  // namespace motzkin::piecewise
