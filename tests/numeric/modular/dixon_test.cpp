#include "numeric/modular/dixon.hpp"

#include <gtest/gtest.h>

#include "base/support/count.hpp"
#include "numeric/modular/modular_inverse.hpp"
#include "numeric/modular/reconstruction.hpp"
#include "support/dice.hpp"

namespace motzkin::modular {
namespace {

mpz_class long_number(Dice& dice, int words) {
  mpz_class number = dice.between(-9, 9);
  for (int word = 0; word < words; ++word) number = (number << 30) + dice.between(0, (1 << 30) - 1);
  return number;
}

void expect_solved(const lp::IntegerMatrix& matrix, const std::vector<mpz_class>& right_side) {
  const Dixon dixon = Dixon::of(matrix, 0, Control()).value();
  for (const Op op : {Op::Plain, Op::Transposed}) {
    const lp::Fractions x = dixon.solve(right_side, op, Control()).value();
    ASSERT_GT(x.denominator, 0);
    for (int i = 0; i < count(matrix); ++i) {
      mpz_class sum;
      for (int j = 0; j < count(matrix); ++j) sum += (op == Op::Plain ? matrix[i][j] : matrix[j][i]) * x.numerators[j];
      ASSERT_EQ(sum, right_side[i] * x.denominator);
    }
  }
}

TEST(Dixon, SolvesASystemAndItsTranspose) {
  Dice dice(1);
  for (const auto& [size, words] : {std::pair(1, 40), {3, 0}, {33, 3}, {260, 0}}) {
    lp::IntegerMatrix matrix(size);
    std::vector<mpz_class> right_side;
    for (std::vector<mpz_class>& row : matrix) {
      while (count(row) < size) row.push_back(long_number(dice, words));
      right_side.push_back(long_number(dice, 2 * words));
    }
    expect_solved(matrix, right_side);
    expect_solved(matrix, std::vector<mpz_class>(size));
  }
}

TEST(Dixon, SolvesAPermutedDiagonalWithOneLongEntry) {
  Dice dice(2);
  constexpr int size = 70;
  lp::IntegerMatrix matrix(size, std::vector<mpz_class>(size));
  for (int i = 0; i < size; ++i) matrix[i][(3 * i + 5) % size] = 2 + i;
  matrix[4][4] = long_number(dice, 200);
  expect_solved(matrix, std::vector<mpz_class>(size, 1));
}

TEST(Dixon, AnotherAttemptHasAnotherPrime) {
  const lp::IntegerMatrix matrix{{nth_prime(0)}};
  EXPECT_FALSE(Dixon::of(matrix, 0, Control()));
  EXPECT_EQ(Dixon::of(matrix, 1, Control()).value().solve({1}, Op::Plain, Control()).value().denominator, nth_prime(0));
}

TEST(Dixon, GivesUpOnALongAnswer) {
  const lp::IntegerMatrix matrix{{(mpz_class(1) << 5000) + 1}};
  EXPECT_FALSE(Dixon::of(matrix, 0, Control()).value().solve({1}, Op::Plain, Control(), 1000));
}

TEST(Dixon, ReducesEachFraction) {
  const lp::Fractions fractions{{0, 6, -35, 11, 420, 64}, 420};
  const std::vector<Rational> reduced = lowest_terms(fractions, Control());
  for (int i = 0; i < count(reduced); ++i) EXPECT_EQ(reduced[i], fraction(fractions.numerators[i], 420));
}

TEST(Reconstruction, FindsFractionsWithUnequalParts) {
  Dice dice(3);
  const mpz_class modulus = (mpz_class(1) << 3217) - 1;  // a prime
  for (const int words : {0, 10, 50, 100}) {
    const Rational number = fraction(long_number(dice, words), long_number(dice, 100 - words));
    mpz_class inverse;
    mpz_invert(inverse.get_mpz_t(), number.get_den_mpz_t(), modulus.get_mpz_t());
    const ShortFraction found = short_fraction(number.get_num() * inverse, modulus).value();
    EXPECT_EQ(Rational(found.numerator, found.denominator), abs(number));
  }
  EXPECT_FALSE(short_fraction(long_number(dice, 120), modulus));
}

}  // namespace
}  // namespace motzkin::modular
