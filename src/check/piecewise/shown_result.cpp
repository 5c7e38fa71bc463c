#include "check/piecewise/shown_result.hpp"

#include <fmt/format.h>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "check/saddle/verified_result.hpp"
#include "model/piecewise/ambiguity.hpp"
#include "model/piecewise/feasibility.hpp"

namespace motzkin::piecewise {
namespace {

std::vector<double> decimals(const Point& point) {
  std::vector<double> numbers;
  numbers.reserve(point.size());
  for (const Rational& number : point) numbers.push_back(to_double(number));
  return numbers;
}

class Showing {
 public:
  Showing(const StatedGame& game, const PiecewiseProof& proof, const PerRole<ReplyBound>& bounds,
          const Control& control)
      : game_(game), proof_(proof), bounds_(bounds), control_(control), symbols_(game.symbols) {}

  Result run(double gap) && {
    result_.gap = gap;
    if (std::ranges::any_of(both_roles, [&](Role role) { return shows_no_value(role); })) return std::move(result_);
    const std::optional<Rational>& lower = result_.exact_lower = secured_by(Role::Maximizer, bounds_.maximizer);
    const std::optional<Rational>& upper = result_.exact_upper = secured_by(Role::Minimizer, bounds_.minimizer);
    if (lower) result_.lower = round_down(*lower);
    if (upper) result_.upper = round_up(*upper);
    if (lower && upper && bounds_meet(*lower, *upper, gap)) {
      result_.status = Status::Optimal;
      result_.value = to_double(game_.committed ? secured(*game_.committed).value() : Rational((*lower + *upper) / 2));
      if (lower == upper) result_.exact = lower;
    }
    for (const Role role : both_roles) {
      if (game_.committed == opponent(role)) {
        present_reply(role);
      } else if (secured(role)) {
        present(role, guarantee(role).strategies[0], {});
      }
    }
    for (const Role role : both_roles) {
      if (result_.status == Status::Optimal && result_.strategies[role]) present_prices(role);
      if (game_.parties[role].pure) present_gain(role);
    }
    return std::move(result_);
  }

 private:
  const StatedGuarantee& guarantee(Role role) const { return proof_.guarantees[role].value(); }
  std::optional<Rational> secured(Role role) const { return secured_by(role, bounds_[role]); }

  /// From the guarantee of the subject's opponent.
  bool shows_no_value(Role subject) {
    const Role other = opponent(subject);
    const Party& party = game_.parties[subject];
    const ReplyBound& bound = bounds_[other];
    if (bound.is_endless || (bound.least.infeasible && !party.is_present)) {
      result_.status = Status::Unbounded;
      result_.message = bound.is_endless ? unbounded_message(subject)
                                         : unbounded_message(other) + ", since the recourse can be infeasible";
      return true;
    }
    if (!bound.least.infeasible) return false;
    const StatedGuarantee& proof = guarantee(other);
    for (int r = 0; r < count(party.rows) && proof.strategies.empty(); ++r) {
      if (proof.prices[r] != 0) result_.conflict.push_back(party.rows[r].text);
    }
    const bool is_robust = game_.committed == subject && !game_.robust.empty();
    result_.status = Status::Infeasible;
    result_.message = fmt::format("the {}'s constraints cannot all hold{}{}{}", role_name(subject),
                                  is_robust ? ", with the robust ones" : "",
                                  game_.recourse && !proof.strategies.empty() ? ", with a feasible recourse" : "",
                                  conflict_note(result_.conflict));
    return true;
  }

  void present(Role role, const Mixture& mixture, const RealMatrix& responses) {
    const Party& party = game_.parties[role];
    if (!party.is_present) return;
    Strategy& strategy = result_.strategies[role].emplace(Strategy{.name = party.name});
    for (const Symbol variable : party.variables) strategy.variables.push_back(symbols_[variable].name);
    for (int a = 0; a < count(mixture); ++a) {
      Atom& atom = strategy.atoms.emplace_back(
          Atom{.weight = to_double(mixture[a].weight), .point = decimals(mixture[a].point)});
      if (result_.exact) atom.exact_weight = mixture[a].weight;
      if (!party.samples.empty()) atom.sample = mixture[a].measure;
      if (!responses.empty()) atom.response = responses[a];
    }
    if (!responses.empty()) strategy.response_variables = game_.response_names;
    std::ranges::stable_sort(strategy.atoms, std::greater(), &Atom::weight);
  }

  /// The value of the recourse, where both players' points are put in.
  Interval check_response(const Response& response, const ExactAtom& own, const ExactAtom& other) {
    const Role role = game_.committed.value();
    PerRole<Interval> values;
    for (const Role side : both_roles) {
      const LinearProgram& program = game_.recourse.value()[side];
      Substitution at = at_atom(symbols_, game_.parties[opponent(role)], other);
      at.set(game_.parties[role].variables, own.point);
      put_response(program, response[side], symbols_, at);
      values[side] = at.value(program.value);
    }
    if (values.maximizer != values.minimizer) throw Refuted("a response is not optimal");
    return values.minimizer;
  }

  /// The worst case for the committed point, if it is one within the gap.
  void present_reply(Role role) {
    const Role other = opponent(role);
    const bool is_alone = !game_.parties[other].is_present;
    if (!proof_.reply.empty()) check_mixture(game_, role, proof_.reply, control_);
    if ((!is_alone && !secured(other)) ||
        (proof_.reply.empty() && (!secured(role) || guarantee(role).strategies.empty())))
      return;
    const Mixture& reply = proof_.reply.empty() ? guarantee(role).strategies[0] : proof_.reply;
    if (game_.recourse && proof_.responses.size() != reply.size()) return;
    const ExactAtom own = is_alone ? ExactAtom() : guarantee(other).strategies[0][0];
    RealMatrix responses;
    double payoff = 0;  // only the presentation rests on it
    for (int a = 0; a < count(reply); ++a) {
      control_.check();
      Substitution at = at_atom(symbols_, game_.parties[role], reply[a]);
      at.set(game_.parties[other].variables, own.point);
      Interval value = at.value(game_.payoff);
      Point response;
      for (const Polynomial& entry : game_.responses) response.push_back(at.value(entry).lower.value());
      if (game_.recourse) {
        value = value + check_response(proof_.responses[a], own, reply[a]);
        response = proof_.responses[a][game_.recourse_role];
      }
      if (!game_.response_names.empty()) responses.push_back(decimals(response));
      payoff += to_double(reply[a].weight * value.lower.value());
    }
    if (!game_.parties[role].is_present && !responses.empty() && secured(other))
      return present(other, {own}, responses);
    if (is_alone ? proof_.reply.empty() || meets(payoff, secured(role)) : meets(payoff, secured(other)))
      present(role, reply, responses);
  }

  bool meets(double payoff, const std::optional<Rational>& bound) const {
    constexpr double rounding = 1e-12;  // of a sum of many doubles
    return bound && std::abs(payoff - to_double(*bound)) <= (result_.gap + rounding) * std::max(1.0, std::abs(payoff));
  }

  void present_prices(Role role) {
    const Party& party = game_.parties[role];
    const std::vector<Rational>& prices = guarantee(opponent(role)).prices;
    std::vector<Price>& shown = result_.strategies[role].value().prices;
    for (int r = 0; r < count(party.rows); ++r)
      shown.push_back({party.rows[r].text, to_double(cost_sign(role) * prices[r] * party.rows[r].tightening)});
    if (!party.moments || party.moments->mean_within <= Rational(0)) return;
    const Rational ratio = priced_variance(party, prices) / party.moments->mean_within.value();
    shown.push_back({"mean_within", -cost_sign(role) * to_double(square_root(exactly(ratio)).lower.value()) / 2});
  }

  /// Whether that side's bound is on the worst case of each point, and not on its own strategies.
  bool meets_every_point(Role role) const {
    const std::vector<Symbol> held = game_.symbols.variables_in(game_.payoff);
    return guarantee(role).has_counterpart &&
           std::ranges::find_first_of(held, game_.parties[role].variables) != held.end();
  }

  /// A single strategy of the opponent also bounds every mixture of the pure player's points.
  void present_gain(Role role) {
    const Role other = opponent(role);
    const bool bounds_mixtures = secured(other) && guarantee(other).strategies.size() == 1 &&
                                 !game_.parties[role].had_expectations && !meets_every_point(other);
    BranchingRun& run = result_.branching.emplace();
    if (role == Role::Maximizer || bounds_mixtures) run.randomised_lower = result_.lower;
    if (role == Role::Minimizer || bounds_mixtures) run.randomised_upper = result_.upper;
    if (bounds_mixtures && result_.status == Status::Optimal) run.gain = 0;
  }

  const StatedGame& game_;
  const PiecewiseProof& proof_;
  const PerRole<ReplyBound>& bounds_;
  const Control& control_;
  Symbols symbols_;
  Result result_;
};

}  // namespace

std::optional<Rational> secured_by(Role role, const ReplyBound& bound) {
  if (!bound.least.cost || bound.least.infeasible) return std::nullopt;
  return Rational(cost_sign(opponent(role)) * *bound.least.cost);
}

Result shown_result(const StatedGame& game, const PiecewiseProof& proof, const PerRole<ReplyBound>& bounds, double gap,
                    const Control& control) {
  return Showing(game, proof, bounds, control).run(gap);
}

Result shown_result(const StatedGame& game, const PiecewiseProof& proof, double gap, const Control& control) {
  PerRole<ReplyBound> bounds;
  for (const Role role : both_roles) {
    try {
      if (const std::optional<StatedGuarantee>& own = proof.guarantees[role])
        bounds[role] = check_guarantee(game, role, *own, control);
    } catch (const Refuted& refuted) {
      throw Refuted(fmt::format("{}: {}", role_name(role), refuted.what()));
    }
  }
  return shown_result(game, proof, bounds, gap, control);
}

}  // namespace motzkin::piecewise
