#include "model/lowering.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "model/affine_sum.h"

namespace clausecut {
namespace {

/// What Problem takes.
constexpr Cost kPlainLimit = Cost{1} << 63;
/// Leaves room for the term that switches a row off.
constexpr Cost kNarrowLimit = Cost{1} << 61;
/// Sums below this can be taken without overflow.
constexpr Cost kSummableLimit = Cost{1} << 125;
/// A wider digit needs fewer carries. With this one, the row of a digit has room for 2^31 terms.
constexpr int kDigitBits = 30;
constexpr std::int64_t kDigitBase = std::int64_t{1} << kDigitBits;

/// The sum of the coefficients, ignoring signs, or kSummableLimit if that is less.
Cost span_of(const std::vector<WideTerm>& terms) {
  Cost span = 0;
  for (const WideTerm& term : terms) span = std::min(span + absolute_value(term.coefficient), kSummableLimit);
  return span;
}

std::vector<Term> in_64_bits(const std::vector<WideTerm>& terms) {
  std::vector<Term> narrow;
  narrow.reserve(terms.size());
  for (const WideTerm& term : terms) narrow.push_back({static_cast<std::int64_t>(term.coefficient), term.literal});
  return narrow;
}

// std::gcd does not take 128 bits in strict C++.
Cost common_divisor(Cost first, Cost second) {
  while (second != 0) first = std::exchange(second, first % second);
  return first;
}

/// Gives each variable one positive coefficient, saturates and divides. No term is left if the variables do not matter.
void simplify_wide(std::vector<WideTerm>& terms, Cost& at_least) {
  std::ranges::sort(terms, {}, &WideTerm::literal);
  AffineSum sum;
  for (const WideTerm& term : terms) sum.add(term.literal, term.coefficient);
  at_least -= sum.constant;
  terms.clear();
  for (const auto& [variable, coefficient] : sum.entries) {
    if (coefficient < 0) at_least -= coefficient;
    if (coefficient != 0) terms.push_back({absolute_value(coefficient), {variable, coefficient > 0}});
  }
  if (at_least <= 0 || at_least > span_of(terms)) {
    terms.clear();
    at_least = at_least > 0 ? 1 : 0;
    return;
  }
  Cost divisor = 0;
  for (WideTerm& term : terms) {
    term.coefficient = std::min(term.coefficient, at_least);
    divisor = common_divisor(term.coefficient, divisor);
  }
  for (WideTerm& term : terms) term.coefficient /= divisor;
  at_least = (at_least - 1) / divisor + 1;
}

}  // namespace

void Lowering::mention(ClauseView literals) {
  std::vector<Term> terms;
  for (const Literal literal : literals) terms.push_back({0, literal});
  problem_.add_constraint(terms, Relation::kAtLeast, 0);
}

Literal Lowering::product(Clause factors) {
  if (!normalize(factors)) return ~product({});
  if (factors.size() == 1) return factors.front();
  if (const auto known = products_.find(factors); known != products_.end()) return known->second;
  Inequality definition = Inequality::of_clause(factors);
  definition.at_least = std::ssize(factors);
  const Literal all = problem_.add_auxiliary(std::move(definition));
  for (const Literal factor : factors) problem_.add_hard(Clause{~all, factor});
  Clause converse = negation_of(factors);
  converse.push_back(all);
  problem_.add_hard(converse);
  products_.emplace(std::move(factors), all);
  return all;
}

void Lowering::add_hard(const WideConstraint& constraint) {
  if (span_of(constraint.terms) < kPlainLimit && absolute_value(constraint.bound) < kPlainLimit) {
    const auto bound = static_cast<std::int64_t>(constraint.bound);
    return problem_.add_constraint(in_64_bits(constraint.terms), constraint.relation, bound);
  }
  for (const Inequality& side : narrow_sides(constraint)) {
    problem_.add_constraint(side.terms, Relation::kAtLeast, side.at_least);
  }
}

// A condition that fails meets a side by itself, as the side's coefficients are positive.
void Lowering::add_conditional(ClauseView conditions, const WideConstraint& constraint) {
  for (const Inequality& side : narrow_sides(constraint)) {
    WideConstraint lifted{{}, Relation::kAtLeast, side.at_least};
    for (const Term& term : side.terms) lifted.terms.push_back({term.coefficient, term.literal});
    for (const Literal condition : conditions) lifted.terms.push_back({side.at_least, ~condition});
    add_hard(lifted);
  }
}

Clause Lowering::as_clause(const WideConstraint& constraint) {
  const std::vector<Inequality> sides = narrow_sides(constraint);
  if (sides.size() == 1) return side_as_clause(sides.front());
  Clause all;
  for (const Inequality& side : sides) all.push_back(~product(negation_of(side_as_clause(side))));
  return {product(all)};
}

void Lowering::require_cost_below(const Decimal& top) {
  const int decimals = problem_.decimals();
  const Cost nearest = top.rounded_units(decimals).value_or(top.digits < 0 ? -kInfiniteCost : kInfiniteCost);
  WideConstraint cost{{}, Relation::kAtMost, top.remainder(decimals).digits > 0 ? nearest : nearest - 1};
  Cost worst = 0;
  for (const std::int64_t weight : problem_.weights()) worst += std::max<std::int64_t>(weight, 0);
  if (worst <= cost.bound) return;
  for (std::size_t soft = 0; soft < problem_.soft().size(); ++soft) {
    const std::int64_t weight = problem_.weights()[soft];
    if (weight != 0) cost.terms.push_back({weight, product(negation_of(problem_.soft()[soft]))});
  }
  add_hard(cost);
}

// The inequalities that together say `constraint`, without those that always hold.
std::vector<Inequality> Lowering::narrow_sides(const WideConstraint& constraint) {
  std::vector<Inequality> sides;
  if (constraint.relation != Relation::kAtMost) sides.push_back(narrow(constraint.terms, constraint.bound));
  if (constraint.relation != Relation::kAtLeast) {
    std::vector<WideTerm> turned = constraint.terms;
    for (WideTerm& term : turned) term.coefficient = -term.coefficient;
    sides.push_back(narrow(std::move(turned), -constraint.bound));
  }
  std::erase_if(sides, [](const Inequality& side) { return side.at_least <= 0; });
  return sides;
}

// An equivalent inequality that is simplified, with coefficients that sum to less than kNarrowLimit.
Inequality Lowering::narrow(std::vector<WideTerm> terms, Cost at_least) {
  while (true) {
    if (span_of(terms) < kSummableLimit) simplify_wide(terms, at_least);
    if (span_of(terms) < kNarrowLimit) return {in_64_bits(terms), static_cast<std::int64_t>(at_least)};
    carry_low_digit(terms, at_least);
  }
}

// One column of long addition. With each coefficient as high * base + low, and at_least + pad a multiple of the base,
// the inequality is: sum of highs + carry >= (at_least + pad) / base, where carry = floor((sum of lows + pad) / base).
void Lowering::carry_low_digit(std::vector<WideTerm>& terms, Cost& at_least) {
  const auto low_digit = [](Cost number) { return static_cast<std::int64_t>(number & (kDigitBase - 1)); };
  const std::int64_t pad = low_digit(-at_least);
  at_least = (at_least + pad) >> kDigitBits;
  std::vector<Term> rest;  // the sum of the lows, less the bits of the carry so far
  std::uint64_t most = pad;
  for (WideTerm& term : terms) {
    if (low_digit(term.coefficient) != 0) rest.push_back({low_digit(term.coefficient), term.literal});
    most += low_digit(term.coefficient);
    term.coefficient >>= kDigitBits;
  }
  if (most < kDigitBase) return;
  for (auto bit = static_cast<std::int64_t>(std::bit_floor(most / kDigitBase)); bit > 0; bit /= 2) {
    const Literal carry = problem_.add_auxiliary({rest, bit * kDigitBase - pad});
    rest.push_back({-bit * kDigitBase, carry});
    terms.push_back({bit, carry});
  }
  problem_.add_constraint(rest, Relation::kAtLeast, -pad);
  problem_.add_constraint(rest, Relation::kAtMost, kDigitBase - 1 - pad);
}

Clause Lowering::side_as_clause(const Inequality& side) {
  Clause literals;
  std::int64_t slack = -side.at_least;
  for (const Term& term : side.terms) {
    literals.push_back(term.literal);
    slack += term.coefficient;
  }
  if (std::ranges::all_of(side.terms, [&](const Term& term) { return term.coefficient == side.at_least; })) {
    return literals;
  }
  if (slack == 0) return {product(literals)};
  const Literal met = problem_.add_auxiliary(side);
  std::vector<Term> terms = side.terms;
  terms.push_back({side.at_least, ~met});
  problem_.add_constraint(terms, Relation::kAtLeast, side.at_least);
  terms.back() = {-(slack + 1), met};
  problem_.add_constraint(terms, Relation::kAtMost, side.at_least - 1);
  return {met};
}

}  // namespace clausecut
