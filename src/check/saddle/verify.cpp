#include "motzkin/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "check/convex/game.hpp"
#include "check/matrix_game/dense_check.hpp"
#include "check/piecewise/shown_result.hpp"
#include "check/saddle/audit.hpp"
#include "check/saddle/checker.hpp"
#include "check/saddle/claims.hpp"
#include "check/saddle/cut_model.hpp"
#include "check/saddle/verified_result.hpp"
#include "model/lowering/derived.hpp"
#include "model/lowering/lower.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

/// Release 0.1.0 took a bound at atoms that narrowly miss an equality, and named it as numerical.
enum class Bounded { Throughout, AtTheAtoms };

/// Checks each part of a certificate on the problem that it speaks of.
class Audit {
 public:
  /// Throws Refuted for a false presolve.
  Audit(const Model& model, const Certificate& certificate, Bounded bounded, Control control = Control())
      : certificate_(certificate),
        bounded_(bounded),
        control_(std::move(control)),
        whole_(presolved(model), control_) {}

  /// Everything that the certificate shows. Throws Refuted.
  Result run(double gap) {
    try {
      for (const Guarantee& guarantee : certificate_.guarantees) {
        place_ = fmt::format("certificate.guarantees[{}], of the {}", evidence_.size(), role_name(guarantee.role));
        evidence_.push_back({guarantee, as_bounded(guarantee, check(guarantee))});
      }
      place_ = "certificate.branches";
      if (!choices_ && !certificate_.branches.empty()) throw Refuted("no side of this model must commit");
      std::optional<Commitment> commitment;
      if (choices_) commitment.emplace(Commitment{*choices_, check_tree(certificate_.branches)});
      return verified_result(whole_.saddle(), evidence_, gap, commitment);
    } catch (const Refuted& refuted) {
      throw Refuted(fmt::format("{}: {}", place_, refuted.what()));
    } catch (const Stopped& stop) {
      throw InputError(place_, std::string("cannot be checked: ") + stop.what());
    }
  }

  /// Whether some atoms of each side only lie next to feasible ones.
  PerRole<bool> near_sides() const {
    PerRole<bool> near;
    for (const Checked& item : evidence_)
      near[item.guarantee.role] = near[item.guarantee.role] || item.secured.radius > 0;
    return near;
  }

 private:
  /// The problem in which everyone may randomise.
  Saddle presolved(const Model& model) {
    Presolver presolver = certificate_.presolve ? Presolver(Presolver::Rule::Stated, *certificate_.presolve)
                                                : Presolver(Presolver::Rule::Released);
    try {
      Saddle saddle = lower(model, presolver, control_);
      if (committing_side(saddle)) choices_.emplace(saddle);
      return randomised(std::move(saddle), presolver);
    } catch (const Refuted& refuted) {
      validate(model);
      throw Refuted(std::string("certificate.presolve: ") + refuted.what());
    } catch (const InputError& error) {
      validate(model);  // if the model is sound, then the stated ranges leave an integer unbounded or break a symmetry
      throw Refuted(std::string("certificate.presolve: ") + error.what());
    } catch (const Stopped& stop) {
      throw InputError("certificate.presolve", std::string("cannot be checked: ") + stop.what());
    }
  }

  Presolver presolver_for(Role role, const Presolve& stated) const {
    if (!certificate_.presolve) return Presolver(Presolver::Rule::Released);
    PerRole<Presolve> sides;
    sides[role] = stated;
    return Presolver(Presolver::Rule::Stated, std::move(sides));
  }

  bool is_taken_at_atoms(const Guarantee& guarantee) const {
    const Question question = guarantee.question;
    return bounded_ == Bounded::AtTheAtoms && !guarantee.radius &&
           (question == Question::Value || question == Question::Randomised || question == Question::Reply);
  }

  VerifiedBound as_bounded(const Guarantee& guarantee, VerifiedBound secured) const {
    if (secured.bound && is_taken_at_atoms(guarantee)) *secured.bound -= cost_sign(guarantee.role) * secured.loss;
    return secured;
  }

  VerifiedBound check(const Guarantee& guarantee) {
    const bool commits = choices_ && guarantee.role == choices_->role();
    switch (guarantee.question) {
      case Question::Value:
        return commits ? check_commitment(guarantee) : whole_.check(guarantee);
      case Question::Randomised:
        if (!commits) throw Refuted("this side need not commit");
        return whole_.check(guarantee);
      case Question::Reply:
        return check_reply(guarantee);
      default:
        return check_derived(whole_.saddle(), guarantee);
    }
  }

  VerifiedBound check_derived(const Saddle& saddle, const Guarantee& guarantee) const {
    const std::vector<int>& ignored = guarantee.ignored_rows;
    if (!std::is_sorted(ignored.begin(), ignored.end())) throw Refuted("the ignored rows are not in rising order");
    Presolver presolver = presolver_for(guarantee.subject, guarantee.presolve);
    return Checker(derive(saddle, guarantee.question, guarantee.subject, ignored, presolver), control_)
        .check(guarantee);
  }

  VerifiedBound check_commitment(const Guarantee& guarantee) {
    if (committed_) throw Refuted("the side has committed already");
    if (choices_->is_pure() && !guarantee.symmetries.empty()) throw Refuted("a pure player mixes");
    const Choices::Values point = committed_point(*choices_, guarantee.atoms);
    const Rational radius = check_choice(*choices_, point, guarantee.radius, control_);
    committed_.emplace(choices_->committed(point), control_);
    return radius > 0 ? check_around_choice(*choices_, guarantee, radius, control_) : committed_->check(guarantee);
  }

  VerifiedBound check_reply(const Guarantee& guarantee) {
    if (!choices_ || !choices_->is_pure() || guarantee.role == choices_->role())
      throw Refuted("only a pure player's opponent replies");
    if (!guarantee.floors.empty()) {
      if (!committed_) throw Refuted("there is no point yet to reply to");
      return committed_->check(guarantee);
    }
    VerifiedBound secured = whole_.check(guarantee);
    reply_costs_.push_back(cost_against(whole_.presolved(), guarantee,
                                        is_taken_at_atoms(guarantee) ? VerifiedBound() : secured, control_));
    return secured;
  }

  LeastCost check_tree(const std::vector<Branch>& branches) {
    return least_cost(choices_.value(), branches, [&](int index, const Choices::Ranges& ranges) -> LeastCost {
      place_ = fmt::format("certificate.branches[{}]", index);
      const Branch& branch = branches[index];
      if (branch.split && !branch.guarantee && !branch.exhaustive) return {};
      Presolver presolver = presolver_for(choices_->role(), branch.presolve);
      std::optional<Choices::Part> part = choices_->part(ranges, presolver);
      if (!part) return {.infeasible = true};
      LeastCost least = branch.exhaustive ? check_exhaustively(part->ranges) : LeastCost();
      if (const std::optional<Guarantee>& proof = branch.guarantee) {
        least = std::max(least, least_cost(*choices_, *proof, as_bounded(*proof, check_derived(part->saddle, *proof))));
      }
      return least;
    });
  }

  LeastCost check_exhaustively(const Choices::Ranges& ranges) {
    if (CutModel::points_in(choices_.value(), ranges) > CutModel::most_points || reply_costs_.empty())
      throw Refuted("an exhaustive branch needs replies, and a pure player with few enough points");
    CutModel cut_model(whole_.presolved(), choices_->role(), ranges, control_);
    for (const Polynomial& cost : reply_costs_) cut_model.raise(cost);
    const std::optional<CutModel::Lowest> lowest = cut_model.lowest();
    return lowest ? LeastCost{false, lowest->cost} : LeastCost{.infeasible = true};
  }

  const Certificate& certificate_;
  Bounded bounded_;
  Control control_;
  std::optional<Choices> choices_;
  Checker whole_;  // the problem in which everyone may randomise
  std::optional<Checker> committed_;

  std::vector<Polynomial> reply_costs_;
  std::vector<Checked> evidence_;
  std::string place_;
};

/// Whether the bounds at the atoms are the proved ones, to the six digits of the default gap.
bool is_nearly_proved(const Result& at_atoms, const Result& proved) {
  const auto is_near = [](const auto& first, const auto& second) {
    return first == second ||
           (first && second && bounds_meet(std::min(*first, *second), std::max(*first, *second), Result().gap));
  };
  const BranchingRun mixed = at_atoms.branching.value_or(BranchingRun());
  const BranchingRun proved_mixed = proved.branching.value_or(BranchingRun());
  const auto finite = [](const std::optional<double>& bound) {
    return bound && std::isfinite(*bound) ? std::optional<Rational>(*bound) : std::nullopt;
  };
  return is_near(at_atoms.exact_lower, proved.exact_lower) && is_near(at_atoms.exact_upper, proved.exact_upper) &&
         is_near(finite(mixed.randomised_lower), finite(proved_mixed.randomised_lower)) &&
         is_near(finite(mixed.randomised_upper), finite(proved_mixed.randomised_upper));
}

Verdict audit_saddle(const Model& model, const Result& result) {
  try {
    Audit audit(model, result.certificate, Bounded::Throughout);
    const Result proved = audit.run(result.gap);
    Verdict verdict = judge(result, proved, audit.near_sides());
    if (verdict.holds || result.numerical.empty()) return verdict;

    Result at_atoms = Audit(model, result.certificate, Bounded::AtTheAtoms).run(result.gap);
    at_atoms.exact = proved.exact;
    if (!is_nearly_proved(at_atoms, proved) || !judge(result, at_atoms).holds) return verdict;
    verdict = judge(Result(), proved, audit.near_sides());
    verdict.numerical = {
        "the stated bounds are taken at atoms that miss an equality; the proved ones agree to six digits"};
    return verdict;
  } catch (const Refuted& refuted) {
    return {.failure = refuted.what()};
  }
}

Result shown_of_convex_game(const Model& model, const Certificate& certificate, double gap, const Control& control) {
  const std::optional<ConvexGame> game = as_convex_game(model, control);
  if (!game) {
    validate(model);
    throw Refuted("the model is no convex program or game");
  }
  return verified_result(*game, certificate, gap, control);
}

Result shown_of_piecewise_game(const Model& model, const Certificate& certificate, double gap, const Control& control) {
  if (const Game* stated = std::get_if<Game>(&model);
      stated == nullptr || (!stated->symmetries.empty() && !piecewise::is_piecewise_game(model))) {
    validate(model);
    throw Refuted("the model is no game, or one with symmetries");
  }
  const piecewise::StatedGame game = piecewise::as_stated_game(std::get<Game>(model), control);
  if (certificate.program || !certificate.guarantees.empty() || !certificate.branches.empty())
    throw Refuted("it must stand alone");
  return piecewise::shown_result(game, certificate.piecewise ? *certificate.piecewise : PiecewiseProof(), gap, control);
}

/// Of a certificate that speaks of the model as it is stated.
Verdict audit_as_stated(const Model& model, const Result& result, const std::string& place,
                        Result (*shown)(const Model&, const Certificate&, double, const Control&)) {
  try {
    return judge(result, shown(model, result.certificate, result.gap, Control()));
  } catch (const Refuted& refuted) {
    return {.failure = place + ": " + refuted.what()};
  } catch (const Stopped& stop) {
    throw InputError(place, std::string("cannot be checked: ") + stop.what());
  }
}

}  // namespace

Result shown_by(const Model& model, const Certificate& certificate, const Control& control) {
  if (certificate.piecewise) throw Refuted("an inner certificate cannot be piecewise");
  if (certificate.empty()) return {};
  try {
    if (certificate.program) return shown_of_convex_game(model, certificate, 0, control);
    return Audit(model, certificate, Bounded::Throughout, control).run(0);
  } catch (const InputError& error) {
    control.check();
    throw Refuted(error.what());
  }
}

Verdict verify(const Model& model, const Result& result) {
  if (!std::isfinite(result.gap) || result.gap < 0) {
    validate(model);
    return {.failure = "gap: not a finite, nonnegative number"};
  }
  if (result.certificate.piecewise || piecewise::is_piecewise_game(model))
    return audit_as_stated(model, result, "certificate.piecewise", shown_of_piecewise_game);
  if (result.certificate.program) return audit_as_stated(model, result, "certificate.program", shown_of_convex_game);
  if (std::optional<Verdict> verdict = audit_dense_game(model, result)) return *std::move(verdict);
  return audit_saddle(model, result);
}

}  // namespace motzkin
