#pragma once

#include "model/piecewise/game.hpp"

// What is known of a distribution, as rows on it. A bad description is an InputError at `place`.
namespace motzkin::piecewise {

/// The ambiguity set of Delage and Ye.
void add_moments(const Symbols& symbols, Party& party, const Moments& moments, const std::string& place,
                 const Control& control);

/// A singular covariance keeps all weight in a subspace. This adds its equations to the conditions.
void confine_to_span(Party& party, const Control& control);

/// That of Mohajerin Esfahani and Kuhn. The player's conditions must be there.
void add_ball(Symbols& symbols, Party& party, const Wasserstein& ball, const std::string& place,
              const Control& control);

/// Whether a polynomial of degree at most 2 has a semidefinite Hessian, exactly.
bool is_convex(const Polynomial& quadratic, const Control& control);

/// Nothing, if the means of the rows are allowed, and else what they break. A mean is known to lie in its interval.
std::optional<std::string> breach(const Party& party, const std::vector<Interval>& means, const Control& control);

/// A lower bound on the sum of each price times the mean of its row, over the allowed means. Nothing: there is none.
std::optional<Rational> least_priced_sum(const Party& party, const std::vector<Rational>& prices,
                                         const Control& control);

/// v' S v, for the prices v of the rows of kind Shift, and the stated covariance S.
Rational priced_variance(const Party& party, const std::vector<Rational>& prices);

}  // namespace motzkin::piecewise
