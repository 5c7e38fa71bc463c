#include "numeric/dnn/admm.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "numeric/dnn/eigenpairs.hpp"
#include "support/dice.hpp"

namespace motzkin::dnn {
namespace {

Packed random_form(int order, int largest, Dice& dice) {
  Packed form(packed_size(order));
  for (double& entry : form) entry = dice.between(-largest, largest);
  return form;
}

/// Around the corners with entries 1 and -1.
Ball ball_of_signs(int order) {
  Ball ball{Vector(order), order - 1.0};
  ball.centre[0] = 1;
  return ball;
}

TEST(Eigenpairs, DiagonaliseAnyMatrix) {
  Dice dice(1);
  for (const int order : {1, 2, 3, 8, 9, 33, 70}) {
    // The last two have repeated eigenvalues.
    for (const Packed& form :
         {random_form(order, 9, dice), Packed(packed_size(order), 1), Packed(packed_size(order))}) {
      Panel<double> vectors(order, order);
      for (int i = 0; i < order; ++i) vectors(i, i) = 1;
      const Panel<double> identity = vectors;
      const Vector values = diagonalise(unpacked(form, order), vectors, Control());
      const Panel<double> diagonal = congruence(unpacked(form, order), vectors);
      const Panel<double> gram = congruence(identity, vectors);
      for_lower_triangle(order, [&](int i, int j) {
        EXPECT_NEAR(diagonal(i, j), i == j ? values[i] : 0, 1e-10);
        EXPECT_NEAR(gram(i, j), identity(i, j), 1e-12);
      });
    }
  }
}

TEST(ConeProjection, LinearisationErrsToSecondOrder) {
  constexpr int order = 21;
  constexpr double step = 1e-4;
  Dice dice(2);
  const Face face({Vector(order, 1)}, ball_of_signs(order), Control());
  ConeProjection cone(face);
  Packed point = random_form(order, 9, dice);
  Packed exact = point;
  Packed linear = point;
  cone.project(point, exact, Control());
  cone.linearise_at(point, exact, 1);
  for (double& entry : point) entry += step * dice.between(-1, 1);
  cone.project_linearly(point, linear);
  cone.project(point, exact, Control());
  for (int e = 0; e < packed_size(order); ++e) EXPECT_NEAR(linear[e], exact[e], 10 * step * step);
}

TEST(Face, BoundsAFormOnItsBall) {
  // The second equality repeats z1 = 1. That leaves z2^2 + z3^2 <= 2, where z1 + 2 z2 - z3^2 is at least -2.
  const Face face({{-1, 1, 0, 0}, {2, -2, 0, 0}}, ball_of_signs(4), Control());
  Packed form(packed_size(4));
  form[packed_index(0, 1)] = 0.5;
  form[packed_index(0, 2)] = 1;
  form[packed_index(3, 3)] = -1;
  EXPECT_EQ(face.basis().columns(), 3);
  EXPECT_NEAR(face.least_in_ball(form, Control()).value, -2, 1e-3);
  EXPECT_TRUE(face.multipliers(form, 1)[1].empty());
}

TEST(Admm, ReachesTheRelaxedCutOfAPentagonFromBelow) {
  constexpr int order = 5;
  const double least = order * std::cos(4 * M_PI / order);
  Packed cost(packed_size(order));
  for (int i = 0; i < order; ++i) cost[packed_index(i, (i + 1) % order)] = 0.5;
  const Face face({}, ball_of_signs(order), Control());
  Admm admm(cost, face, {Packed(cost.size()), Packed(cost.size())});
  for (int i = 1; i < order; ++i) admm.polyhedron().add({{{-1, packed_index(i, i)}}, 1, true});
  double bound = 0;
  for (int cycle = 0; cycle < 30; ++cycle) {
    admm.run_cycle(Control());
    bound = face.least_in_ball(admm.lagrangian(), Control()).value;
    EXPECT_LE(bound, least + 1e-12);
  }
  EXPECT_NEAR(bound, least, 1e-8);
}

}  // namespace
}  // namespace motzkin::dnn
