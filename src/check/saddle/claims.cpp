#include "check/saddle/claims.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/support/count.hpp"
#include "base/support/spelling.hpp"
#include "check/saddle/verified_result.hpp"

namespace motzkin {
namespace {

/// A decimal is the double nearest to the certificate's fraction. Some tools keep only 15 or 16 of its digits.
bool agree(double claimed, double shown) {
  if (claimed == shown) return std::isfinite(shown);
  for (const int digits : {15, 16}) {
    const std::string text = fmt::format("{:.{}e}", shown, digits - 1);
    double shortened = shown;
    std::from_chars(text.data(), text.data() + text.size(), shortened);
    if (claimed == shortened) return true;
  }
  return false;
}

/// An entry of a matrix is a sum of nonnegative products in floating point, so its relative error is about 1e-16 a
/// term.
bool sums_agree(const RealMatrix& claimed, const RealMatrix& shown) {
  constexpr double relative_error = 1e-12;
  const auto entries_agree = [](double a, double b) {
    return std::isfinite(b) && std::abs(a - b) <= relative_error * b;
  };
  return std::ranges::equal(claimed, shown, [&](const std::vector<double>& a, const std::vector<double>& b) {
    return std::ranges::equal(a, b, entries_agree);
  });
}

bool agree(const Atom& claimed, const Atom& shown);

bool agree(const Price& claimed, const Price& shown) {
  return claimed.row == shown.row && agree(claimed.price, shown.price);
}

template <class Item>
bool agree(const std::vector<Item>& claimed, const std::vector<Item>& shown) {
  return std::equal(claimed.begin(), claimed.end(), shown.begin(), shown.end(),
                    [](const Item& a, const Item& b) { return agree(a, b); });
}

bool agree(const Atom& claimed, const Atom& shown) {
  return agree(claimed.weight, shown.weight) && agree(claimed.point, shown.point) &&
         (!claimed.sample || claimed.sample == shown.sample) &&
         (claimed.response.empty() || agree(claimed.response, shown.response)) &&
         (!claimed.exact_weight || claimed.exact_weight == shown.exact_weight);
}

bool agree(const std::variant<double, RealMatrix>& claimed, const std::variant<double, RealMatrix>& shown) {
  if (claimed.index() != shown.index()) return false;
  return claimed.index() == 0 ? agree(std::get<0>(claimed), std::get<0>(shown))
                              : sums_agree(std::get<1>(claimed), std::get<1>(shown));
}

/// JSON tools may reorder the names in a point, so points are compared by name.
Strategy in_order_of(const std::vector<std::string>& names, Strategy strategy) {
  if (!std::is_permutation(names.begin(), names.end(), strategy.variables.begin(), strategy.variables.end()))
    return strategy;
  const std::vector<std::string> old_names = std::exchange(strategy.variables, names);
  std::vector<int> position;
  position.reserve(names.size());
  for (const std::string& name : old_names)
    position.push_back(static_cast<int>(std::find(names.begin(), names.end(), name) - names.begin()));
  for (std::vector<Atom>* atoms : {&strategy.atoms, &strategy.directions}) {
    for (Atom& atom : *atoms) {
      const std::vector<double> old = atom.point;
      for (std::size_t i = 0; i < names.size() && old.size() == names.size(); ++i) atom.point[position[i]] = old[i];
    }
  }
  const std::vector<int> powers = strategy.direction_powers;
  for (std::size_t i = 0; i < names.size() && powers.size() == names.size(); ++i)
    strategy.direction_powers[position[i]] = powers[i];
  for (std::vector<int>& symmetry : strategy.symmetries) {
    const std::vector<int> old = symmetry;
    for (std::size_t i = 0; i < names.size() && old.size() == names.size(); ++i) {
      symmetry[position[i]] = old[i] >= 0 && old[i] < count(names) ? position[old[i]] : -1;
    }
  }
  return strategy;
}

/// Likewise for responses. One with other names than these is not the certificate's.
void order_responses(Role role, const std::vector<std::string>& names, Strategy& strategy) {
  const std::vector<std::string>& old_names = strategy.response_variables;
  if (old_names.empty() || old_names == names) return;
  if (!std::ranges::is_permutation(names, old_names))
    throw Refuted(fmt::format("{}: the responses do not name the recourse's variables", role_name(role)));
  std::map<std::string_view, int> old_places;
  for (int i = 0; i < count(old_names); ++i) old_places[old_names[i]] = i;
  for (Atom& atom : strategy.atoms) {
    const std::vector<double> old = atom.response;
    for (int i = 0; i < count(names) && old.size() == names.size(); ++i) atom.response[i] = old[old_places[names[i]]];
  }
}

void check_bound(const char* name, int sense, const std::optional<Rational>& claimed,
                 const std::optional<Rational>& shown) {
  if (!claimed) return;
  if (!shown) throw Refuted(fmt::format("{}: the certificate proves no such bound", name));
  if (sense * *claimed > sense * *shown) {
    throw Refuted(fmt::format("{}: {} is claimed, but the certificate proves only {}", name, to_double(*claimed),
                              to_double(*shown)));
  }
}

std::optional<Rational> exactly(const char* name, const std::optional<double>& number) {
  if (number && !std::isfinite(*number)) throw Refuted(fmt::format("{}: not a finite number", name));
  return number ? std::optional<Rational>(*number) : std::nullopt;
}

void check_numbers(const Result& claimed, const Result& shown) {
  check_bound("lower", 1, exactly("lower", claimed.lower), shown.exact_lower);
  check_bound("upper", -1, exactly("upper", claimed.upper), shown.exact_upper);
  check_bound("exact_lower", 1, claimed.exact_lower, shown.exact_lower);
  check_bound("exact_upper", -1, claimed.exact_upper, shown.exact_upper);
  if (claimed.status != Status::Limit && claimed.status != shown.status) {
    throw Refuted(fmt::format("status: {} is claimed, but the certificate shows {}", status_name(claimed.status),
                              shown.status == Status::Limit ? "less" : status_name(shown.status)));
  }
  if (claimed.exact && claimed.exact != shown.exact) {
    throw Refuted("exact: the certificate does not prove that the value is " + to_string(*claimed.exact));
  }
  if (claimed.value && !(shown.value && *claimed.value >= *shown.lower && *claimed.value <= *shown.upper)) {
    throw Refuted(fmt::format("value: {} does not lie between proved bounds that meet", *claimed.value));
  }
}

void check_branching(const BranchingRun& claimed, const BranchingRun& shown) {
  const char* lower = "branching.randomised_lower";
  const char* upper = "branching.randomised_upper";
  check_bound(lower, 1, exactly(lower, claimed.randomised_lower), exactly(lower, shown.randomised_lower));
  check_bound(upper, -1, exactly(upper, claimed.randomised_upper), exactly(upper, shown.randomised_upper));
  if (claimed.gain && !(shown.gain && agree(*claimed.gain, *shown.gain)))
    throw Refuted("branching.gain: the certificate does not show that gain");
}

template <class Item>
void check_named(const char* field, const std::map<std::string, Item>& claimed,
                 const std::map<std::string, Item>& shown) {
  for (const auto& [name, item] : claimed) {
    if (!shown.contains(name) || !agree(item, shown.at(name))) {
      throw Refuted(fmt::format("{}: {} is not as in the certificate", field, quote(name)));
    }
  }
}

void check_side(Role role, const Result& claimed, const Result& shown) {
  if (claimed.strictly_copositive[role] && claimed.strictly_copositive[role] != shown.strictly_copositive[role]) {
    throw Refuted(fmt::format("strictly_copositive: the certificate does not show that for the {}", role_name(role)));
  }
  if (!claimed.strategies[role]) return;
  if (!shown.strategies[role])
    throw Refuted(fmt::format("{}: the certificate holds no such strategy", role_name(role)));
  const Strategy& proved = *shown.strategies[role];
  if (const std::string& name = claimed.strategies[role]->name; !name.empty() && name != proved.name)
    throw Refuted(fmt::format("{}: {} is not the name that the model gives this side", role_name(role), quote(name)));
  Strategy listed = in_order_of(proved.variables, *claimed.strategies[role]);
  order_responses(role, proved.response_variables, listed);
  if (listed.variables != proved.variables || listed.symmetries != proved.symmetries ||
      !agree(listed.atoms, proved.atoms)) {
    throw Refuted(fmt::format("{}: the atoms are not those of the certificate", role_name(role)));
  }
  if (!agree(listed.directions, proved.directions) || listed.direction_degree != proved.direction_degree ||
      listed.direction_powers != proved.direction_powers)
    throw Refuted(fmt::format("{}: the directions are not those of the certificate", role_name(role)));
  if (!listed.prices.empty() && !agree(listed.prices, proved.prices))
    throw Refuted(fmt::format("{}: the prices are not those of the certificate", role_name(role)));
  if (!sums_agree(listed.matrix, proved.matrix))
    throw Refuted(fmt::format("{}: the matrix is not the sum of its atoms", role_name(role)));
}

std::vector<std::string> proved_claims(const Result& shown, const PerRole<bool>& near) {
  std::vector<std::string> claims;
  if (shown.exact) claims.push_back("the value is exactly " + to_string(*shown.exact));
  if (!shown.exact && shown.lower) claims.push_back(fmt::format("the value is at least {}", *shown.lower));
  if (!shown.exact && shown.upper) claims.push_back(fmt::format("the value is at most {}", *shown.upper));
  if (shown.status == Status::Optimal && !shown.exact)
    claims.push_back(fmt::format("the bounds meet within a gap of {}", shown.gap));
  if (!shown.message.empty()) claims.push_back(shown.message);
  for (const Role role : both_roles) {
    if (!shown.strategies[role]) continue;
    // A reply to a pure player answers one point, and secures nothing against the others.
    claims.push_back(fmt::format("{}the {}'s strategy is feasible{}",
                                 near[role] ? "up to a correction of its last digits, " : "", role_name(role),
                                 shown.branching ? "" : ", and secures its bound"));
  }
  if (shown.branching && shown.branching->gain)
    claims.push_back(fmt::format("mixing the choices would gain {:.7g}, within the gap", *shown.branching->gain));
  return claims;
}

}  // namespace

Verdict judge(const Result& claimed, const Result& shown, const PerRole<bool>& near) {
  try {
    check_numbers(claimed, shown);
    for (const Role role : both_roles) check_side(role, claimed, shown);
    if (claimed.branching) check_branching(*claimed.branching, shown.branching.value_or(BranchingRun()));
    if (!claimed.conflict.empty() && claimed.conflict != shown.conflict)
      throw Refuted("conflict: these are not the rows that the certificate shows to conflict");
    check_named("variables", claimed.variables, shown.variables);
    check_named("decompositions", claimed.decompositions, shown.decompositions);
    if (claimed.sdp) throw Refuted("sdp: the model is no semidefinite program");
  } catch (const Refuted& refuted) {
    return {.failure = refuted.what()};
  }
  return {.holds = true, .proved = proved_claims(shown, near)};
}

}  // namespace motzkin
