#include "base/algebra/formula.hpp"

#include <algorithm>
#include <array>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"

namespace motzkin {
namespace {

// Each returns false when a machine integer overflows.
bool add_to(long& target, long term) { return !__builtin_add_overflow(target, term, &target); }
bool multiply(long& target, long factor) { return !__builtin_mul_overflow(target, factor, &target); }

bool add_to(Rational& target, const Rational& term) {
  target += term;
  return true;
}

bool multiply(Rational& target, const Rational& factor) {
  target *= factor;
  return true;
}

bool invert(long& target) { return target >= -1 && target <= 1; }

bool invert(Rational& target) {
  if (target != 0) target = 1 / target;
  return true;
}

template <class Number>
bool apply_unary(Formula::Operation operation, int exponent, Number& top) {
  using enum Formula::Operation;
  if (operation == Sign) top = static_cast<int>(top > 0) - static_cast<int>(top < 0);
  if (operation == Negate || (operation == Abs && top < 0)) return multiply(top, Number(-1));
  if (operation == Invert) return invert(top);
  if (operation != Power) return true;
  const Number base = top;
  top = 1;
  for (int i = 0; i < exponent; ++i) {
    if (!multiply(top, base)) return false;
  }
  return true;
}

template <class Number>
bool apply_binary(Formula::Operation operation, Number& left, const Number& right) {
  using enum Formula::Operation;
  if (operation == Add) return add_to(left, right);
  if (operation == Multiply) return multiply(left, right);
  if ((operation == Min && right < left) || (operation == Max && right > left)) left = right;
  if (operation == Less) left = static_cast<int>(left < right);
  if (operation == Equal) left = static_cast<int>(left == right);
  return true;
}

/// Of values in the span whose denominators are at most the bound. One that is not 0 is at least 1 / bound away from
/// it.
Span inverses(const Span& span, const mpz_class& denominator_bound) {
  if (span.lower > 0 || span.upper < 0) return {1 / span.upper, 1 / span.lower};
  return {sgn(span.lower) * denominator_bound, sgn(span.upper) * denominator_bound};
}

/// Keeps a bound on the denominator of each entry of the stack, through a step whose last operand lies in the span.
void bound_denominators(Formula::Operation operation, int exponent, const Span& last, std::vector<mpz_class>& bounds) {
  using enum Formula::Operation;
  const mpz_class of_last = bounds.back();
  if (operation > Power) bounds.pop_back();
  mpz_class& top = bounds.back();
  if (operation == Sign || operation == Less || operation == Equal) top = 1;
  if (operation == Invert) top = std::max<mpz_class>(floor_of(last.magnitude().upper * of_last), 1);
  if (operation == Power) top = raised(of_last, exponent).get_num();
  if (operation == Add || operation == Multiply) top *= of_last;
  if (operation == Min || operation == Max) top = std::max(top, of_last);
}

}  // namespace

void Formula::append(Operation operation, int operand) { steps_.push_back({operation, operand}); }

void Formula::append_constant(const Rational& constant) {
  append(Operation::Constant, count(constants_));
  constants_.push_back(constant);
  if (is_integer(constant) && constant.get_num().fits_slong_p())
    integer_constants_.push_back(constant.get_num().get_si());
}

template <class Number>
bool Formula::run(const std::vector<long>& arguments, const std::vector<Number>& constants, Number* stack) const {
  int top = -1;
  for (const Step& step : steps_) {
    if (step.operation == Operation::Argument) {
      stack[++top] = arguments[step.operand];
    } else if (step.operation == Operation::Constant) {
      stack[++top] = constants[step.operand];
    } else if (step.operation <= Operation::Power) {
      if (!apply_unary(step.operation, step.operand, stack[top])) return false;
    } else {
      --top;
      if (!apply_binary(step.operation, stack[top], stack[top + 1])) return false;
    }
  }
  return true;
}

std::optional<long> Formula::evaluate_integer(const std::vector<long>& arguments) const {
  std::array<long, 32> shallow{};
  std::vector<long> deep(steps_.size() > 2 * shallow.size() - 1 ? steps_.size() : 0);
  long* stack = deep.empty() ? shallow.data() : deep.data();
  return integer_constants_.size() == constants_.size() && run(arguments, integer_constants_, stack)
             ? std::optional(stack[0])
             : std::nullopt;
}

Rational Formula::evaluate(const std::vector<long>& arguments) const {
  if (const std::optional<long> integer = evaluate_integer(arguments)) return *integer;
  std::vector<Rational> stack(steps_.size());
  run(arguments, constants_, stack.data());
  return stack[0];
}

Span Formula::enclose(const std::vector<Span>& arguments) const {
  using enum Operation;
  std::vector<Span> stack;
  const bool divides = std::ranges::find(steps_, Invert, &Step::operation) != steps_.end();
  std::vector<mpz_class> denominators;
  for (const auto& [operation, operand] : steps_) {
    if (operation <= Constant) {
      stack.push_back(operation == Argument ? arguments[operand] : Span{constants_[operand], constants_[operand]});
      if (divides) denominators.push_back(operation == Argument ? mpz_class(1) : constants_[operand].get_den());
      continue;
    }
    const Span last = std::move(stack.back());
    if (operation > Power) stack.pop_back();
    Span& top = stack.back();
    if (operation == Negate) top = -last;
    if (operation == Sign) top = {sgn(last.lower), sgn(last.upper)};
    if (operation == Abs) top = last.magnitude();
    if (operation == Invert) top = inverses(last, denominators.back());
    if (divides) bound_denominators(operation, operand, last, denominators);
    if (operation == Power) top = last.power(operand);
    if (operation == Add) top = top + last;
    if (operation == Multiply) top = top * last;
    if (operation == Min) top = {std::min(top.lower, last.lower), std::min(top.upper, last.upper)};
    if (operation == Max) top = {std::max(top.lower, last.lower), std::max(top.upper, last.upper)};
    if (operation == Less) top = {top.upper < last.lower ? 1 : 0, top.lower < last.upper ? 1 : 0};
    if (operation == Equal) {
      const Span distance = (top + -last).magnitude();
      top = {distance.upper == 0 ? 1 : 0, distance.lower == 0 ? 1 : 0};
    }
  }
  return stack.at(0);
}

std::string Formula::key() const {
  std::string key;
  for (const Step& step : steps_) {
    key += static_cast<char>('a' + static_cast<int>(step.operation));
    key += step.operation == Operation::Constant ? to_string(constants_[step.operand]) : std::to_string(step.operand);
  }
  return key;
}

}  // namespace motzkin
