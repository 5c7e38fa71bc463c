#include "method/piecewise/cells/parameters.hpp"

#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::piecewise {

double value_of(Meaning::Kind kind, const Vector& operands) {
  if (kind == Meaning::Kind::Max) return *std::ranges::max_element(operands);
  if (kind == Meaning::Kind::Norm) return std::sqrt(dot(operands, operands));
  if (kind == Meaning::Kind::Positive) return operands[0] > 0 ? 1 : 0;
  return operands[0] == 0 ? 0 : 1 / operands[0];
}

const Affine& Parameters::image(Symbol symbol) {
  if (const std::optional<Affine>& known = images_[symbol]) return *known;
  const Meaning& meaning = symbols_[symbol];
  if (meaning.is_variable()) throw NotConic();
  std::vector<Affine> operands;
  Vector numbers;
  for (const Polynomial& operand : meaning.operands) {
    operands.push_back((*this)(operand, meaning.kind == Meaning::Kind::Max ? Side::Above : Side::Exact));
    if (operands.back().terms.empty()) numbers.push_back(operands.back().constant);
  }
  if (numbers.size() == operands.size())
    return images_[symbol].emplace(Affine{.constant = value_of(meaning.kind, numbers)});
  if (meaning.kind != Meaning::Kind::Max && meaning.kind != Meaning::Kind::Norm) throw NotConic();
  const Affine above = term(program_->add_variable());
  const bool were_in_cost_units = program_->set_in_cost_units(false);
  if (meaning.kind == Meaning::Kind::Norm) {
    operands.insert(operands.begin(), above);
    program_->add_cone(operands);
  } else {
    for (const Affine& piece : operands) {
      Affine excess = above;
      excess.add_multiple(-1, piece);
      program_->add_row(std::move(excess));
    }
  }
  program_->set_in_cost_units(were_in_cost_units);
  return images_[symbol].emplace(above);
}

/// |L x|^2 <= t is the cone (t + k, t - k, 2 sqrt(k) L x), which is best conditioned for k near t.
Affine Parameters::above_square(const std::map<std::pair<int, int>, double>& products) {
  if (const auto known = squares_.find(products); known != squares_.end()) return known->second;
  Partition linked(symbols_.size());
  for (const auto& [pair, coefficient] : products) linked.unite(pair.first, pair.second);
  std::map<int, std::map<Symbol, int>> parts;
  double typical = 0;
  for (const auto& [pair, coefficient] : products) {
    std::map<Symbol, int>& places = parts[linked.find(pair.first)];
    for (const Symbol symbol : {pair.first, pair.second}) places.try_emplace(symbol, count(places));
    const Interval& range = symbols_.ranges()[pair.first];
    const double size =
        range.is_bounded() ? std::max(Rational(range.upper.value() - range.lower.value()).get_d() / 4, 1e-3) : 1;
    if (pair.first == pair.second) typical = std::max(typical, coefficient * size * size);
  }
  const Affine above = term(program_->add_variable());
  std::vector<Affine> rows{{above.terms, typical}, {above.terms, -typical}};
  for (const auto& [root, places] : parts) {
    Matrix form(count(places), count(places));
    for (const auto& [symbol, i] : places) {
      for (auto item = products.lower_bound({symbol, 0}); item != products.end() && item->first.first == symbol;
           ++item) {
        form(i, places.at(item->first.second)) += item->second / 2;
        form(places.at(item->first.second), i) += item->second / 2;
      }
    }
    const Spectrum spectrum = symmetric_eigen(std::move(form));
    const double noise = cell_tuning::cancellation * count(places) * std::abs(spectrum.values[0]);
    if (spectrum.values.back() < -noise) throw NotConic();
    for (int k = 0; k < count(places) && spectrum.values[k] > noise; ++k) {
      Affine& row = rows.emplace_back();
      for (const auto& [symbol, i] : places)
        row.add_multiple(2 * std::sqrt(typical * spectrum.values[k]) * spectrum.vectors(i, k), image(symbol));
    }
  }
  const bool were_in_cost_units = program_->set_in_cost_units(false);
  program_->add_cone(rows);
  program_->set_in_cost_units(were_in_cost_units);
  return squares_[products] = above;
}

Affine Parameters::operator()(const Polynomial& polynomial, Side side) {
  const double sign = side == Side::Below ? -1 : 1;
  Affine sum;
  std::map<std::pair<int, int>, double> products;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    double factor = coefficient.get_d();
    std::array<Symbol, 2> free{};
    int degree = 0;
    bool has_kink = false;
    for (int i = 0; i < monomial.degree(); ++i) {
      const Affine& mapped = image(monomial[i]);
      if (mapped.terms.empty()) {
        factor *= mapped.constant;
        continue;
      }
      if (degree == 2) throw NotConic();
      free.at(degree++) = monomial[i];
      has_kink = has_kink || !symbols_[monomial[i]].is_variable();
    }
    if (factor == 0) continue;
    if (((has_kink || degree == 2) && side == Side::Exact) || (has_kink && sign * factor < 0)) throw NotConic();
    if (degree == 0) sum.constant += factor;
    if (degree == 1) sum.add_multiple(factor, image(free[0]));
    if (degree == 2) products[{free[0], free[1]}] += sign * factor;
  }
  if (!products.empty()) sum.add_multiple(sign, above_square(products));
  return sum;
}

}  // namespace motzkin::piecewise
