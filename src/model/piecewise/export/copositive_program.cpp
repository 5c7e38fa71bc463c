#include <fmt/core.h>

#include "base/support/count.hpp"
#include "base/support/file_limits.hpp"
#include "model/piecewise/export/export.hpp"
#include "model/piecewise/export/orthant.hpp"

namespace motzkin::piecewise {
namespace {

/// Replaces nature's problem by its dual, as Hanasusanto and Kuhn, and Xu and Burer do: on each sample's measure, a
/// level must stay above the cost plus the priced rows at each point.
class Dualising {
 public:
  explicit Dualising(SmoothGame& game)
      : game_(game), symbols_(game.stated.symbols), role_(game.stated.committed.value()), nature_(opponent(role_)) {}

  CopCp run(const std::string& name) && {
    program_.name = name;
    program_.direction = role_;
    Polynomial certain;
    Polynomial uncertain;
    for (const auto& [monomial, coefficient] : game_.stated.payoff.terms())
      (game_.degree_in(nature_, monomial) == 0 ? certain : uncertain).add(monomial, cost_sign(role_) * coefficient);
    uncertain += priced_rows();
    if (!uncertain.is_zero()) certain += level_above(uncertain);
    for (const SmoothGame::RobustRow& row : game_.robust)
      require_nonnegative(row.polynomial, row.set.variables, row.set.conditions);
    program_.objective = {game_.spelt(Rational(cost_sign(role_)) * certain)};
    program_.variables = game_.declared(game_.sets[role_].variables);
    for (const Condition& condition : game_.sets[role_].conditions)
      program_.constraints.push_back(game_.spelt(condition));
    return std::move(program_);
  }

 private:
  Polynomial add_scalar(const std::string& stem, bool is_free) {
    game_.sets[role_].variables.push_back(game_.add_variable(role_, stem, is_free ? Interval() : Interval{0, {}}));
    return Polynomial::symbol(game_.sets[role_].variables.back());
  }

  /// The inner product of a semidefinite matrix of prices with the matrix of this lower triangle, row by row.
  Polynomial priced_matrix(const std::vector<Polynomial>& triangle) {
    Polynomial product;
    Polynomial form;
    std::vector<Symbol> vector;
    for (int i = 0, k = 0; k < count(triangle); ++i) {
      vector.push_back(game_.add_variable(nature_, "direction", {}));
      for (int j = 0; j <= i; ++j) {
        const Polynomial price = add_scalar("price", i != j);
        product += price * triangle[k++];
        form += price * Polynomial({vector[i], vector[j]}, 1);
      }
    }
    if (vector.size() > 1) require_nonnegative(form, vector, {});
    return product;
  }

  Polynomial priced_rows() {
    using enum Expectation::Kind;
    const Party& party = game_.stated.parties[nature_];
    Polynomial sum;
    std::vector<Polynomial> spreads;
    std::vector<Polynomial> shifts;
    for (const Expectation& row : party.rows) {
      if (row.kind == Spread || row.kind == Shift) {
        (row.kind == Spread ? spreads : shifts).push_back(row.integrand);
      } else {
        sum += add_scalar("price", row.kind == Equal) * row.integrand;
      }
    }
    sum += priced_matrix(spreads);
    if (shifts.empty()) return sum;
    // The shift d of the mean has d' S^-1 d <= g when [S d; d' g] is semidefinite.
    const Moments& moments = party.moments.value();
    std::vector<Polynomial> bordered;
    for (int i = 0; i < count(shifts); ++i) {
      for (int j = 0; j <= i; ++j) bordered.emplace_back(moments.covariance[i][j]);
    }
    bordered.insert(bordered.end(), shifts.begin(), shifts.end());
    bordered.emplace_back(moments.mean_within.value());
    return sum + priced_matrix(bordered);
  }

  Polynomial level_above(const Polynomial& cost) {
    const Party& party = game_.stated.parties[nature_];
    Polynomial mean;
    for (int s = 0; s < party.measures(); ++s) {
      Substitution at(symbols_);
      if (!party.samples.empty()) at.set(party.sample_symbols, party.samples[s]);
      std::vector<Condition> conditions = game_.sets[nature_].conditions;
      for (Condition& condition : conditions) condition.polynomial = at(condition.polynomial);
      const Polynomial level = add_scalar("level", true);
      require_nonnegative(level - at(cost), game_.sets[nature_].variables, conditions);
      mean.add_multiple(fraction(1, party.measures()), level);
    }
    return mean;
  }

  /// The polynomial is linear in the scalars. Multiples of what vanishes on the set may be added to it.
  void require_nonnegative(const Polynomial& polynomial, const std::vector<Symbol>& variables,
                           const std::vector<Condition>& conditions) {
    const Orthant orthant(symbols_, variables, conditions);
    std::map<Polynomial, Polynomial> forms;  // by the scalar that multiplies them, or 1
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      PerRole<Monomial> parts;
      for (const Symbol symbol : monomial.factors()) parts[game_.owner(symbol)].append(symbol);
      forms[Polynomial(parts[role_], 1)].add_multiple(coefficient, orthant.quadratic_form(parts[nature_]));
    }
    for (const Polynomial& equation : orthant.equations())
      forms[add_scalar("multiplier", true)] = orthant.unit() * equation;
    if (!orthant.equations().empty()) forms[add_scalar("penalty", false)] = orthant.violation();

    std::map<Symbol, int> places;
    for (const auto& [factor, form] : forms) {
      for (const Symbol entry : form.symbols()) places[entry] = 0;
    }
    int order = 0;
    for (auto& [entry, place] : places) place = order++;
    if (order == 0) return;
    Expression matrix;
    for (const auto& [factor, form] : forms)
      matrix += factor.degree() == 0 ? datum_of(form, places) : game_.spelt(factor) * datum_of(form, places);
    program_.copositive.push_back(std::move(matrix));
  }

  /// Equal matrices are stored once.
  Expression datum_of(const Polynomial& form, const std::map<Symbol, int>& places) {
    const std::size_t order = places.size();
    const Polynomial packed = form.substituted([&](Symbol entry) { return Polynomial::symbol(places.at(entry)); });
    const auto [known, is_new] = data_.try_emplace({order, packed});
    entries_ += order * order;
    if (entries_ > limits::matrix_entries)
      refuse_export(fmt::format("its matrices are past the limit of {} entries in all", limits::matrix_entries));
    if (!is_new) return named(known->second);
    RationalMatrix matrix(order, std::vector<Rational>(order));
    for (const auto& [pair, coefficient] : packed.terms()) {
      matrix[pair[0]][pair[1]] += coefficient / 2;
      matrix[pair[1]][pair[0]] += coefficient / 2;
    }
    program_.data[known->second = game_.fresh_name("M")] = std::move(matrix);
    return named(known->second);
  }

  SmoothGame& game_;
  Symbols& symbols_;
  Role role_;
  Role nature_;
  CopCp program_;
  std::map<std::pair<std::size_t, Polynomial>, std::string> data_;
  std::size_t entries_ = 0;
};

}  // namespace

std::optional<CopCp> as_copositive_program(const Game& game) {
  SmoothGame smooth(game);
  if (!smooth.stated.committed) return std::nullopt;
  const Role role = *smooth.stated.committed;
  const auto is_linear = [&](const auto& row) { return smooth.degree_in(role, row.polynomial) <= 1; };
  if (!is_linear(Condition{smooth.stated.payoff}) || !std::ranges::all_of(smooth.sets[role].conditions, is_linear) ||
      !std::ranges::all_of(smooth.robust, is_linear))
    return std::nullopt;
  return Dualising(smooth).run(game.name);
}

}  // namespace motzkin::piecewise
