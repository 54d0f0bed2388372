#include "model/lowering.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

namespace clausecut {
namespace {

/// Leaves room for the term that switches a row off.
constexpr int kNarrowRowBits = 61;
constexpr std::int64_t kNarrowLimit = std::int64_t{1} << kNarrowRowBits;
/// A wider digit needs fewer carries. With this one, the row of a digit has room for 2^31 terms.
constexpr int kDigitBits = 30;
constexpr std::int64_t kDigitBase = std::int64_t{1} << kDigitBits;

std::vector<Term> in_64_bits(const std::vector<WideTerm>& terms) {
  std::vector<Term> narrow;
  narrow.reserve(terms.size());
  for (const WideTerm& term : terms) narrow.push_back({term.coefficient.convert_to<std::int64_t>(), term.literal});
  return narrow;
}

/// For "surplus >= 0": gives each variable one positive coefficient, saturates and divides. No term is left if the
/// variables do not matter.
void simplify_wide(WideSum& surplus) {
  surplus.normalize();
  const BigInteger at_least = -surplus.constant;
  if (at_least <= 0 || at_least > surplus.span()) {
    surplus = {{}, at_least > 0 ? -1 : 0};
    return;
  }
  BigInteger divisor = 0;
  for (WideTerm& term : surplus.terms) {
    if (term.coefficient > at_least) term.coefficient = at_least;
    if (divisor != 1) divisor = gcd(term.coefficient, divisor);
  }
  if (divisor == 1) return;
  for (WideTerm& term : surplus.terms) term.coefficient /= divisor;
  surplus.constant = -quotient_up(at_least, divisor);
}

/// Leaves the quotient, rounded down, and returns the rest.
std::int64_t take_low_digit(BigInteger& number, std::int64_t base) {
  BigInteger high = quotient_down(number, base);
  const auto low = (number - high * base).convert_to<std::int64_t>();
  number = std::move(high);
  return low;
}

/// The constraint that the sum is on one side of the bound, and not at it.
WideConstraint strictly(const WideConstraint& constraint, Relation side) {
  return {constraint.terms, side, constraint.bound + (side == Relation::kAtLeast ? 1 : -1)};
}

}  // namespace

bool WideConstraint::is_narrow() const {
  BigInteger span = 0;
  for (const WideTerm& term : terms) span += abs(term.coefficient);
  return fits_63_bits(span) && fits_63_bits(bound);
}

WideConstraint in_integers(std::span<const DecimalTerm> terms, Relation relation, const Decimal& bound) {
  int places = std::max(0, -bound.checked().exponent);
  for (const DecimalTerm& term : terms) places = std::max(places, -term.coefficient.checked().exponent);
  WideConstraint constraint{{}, relation, bound.in_units(places)};
  constraint.terms.reserve(terms.size());
  for (const DecimalTerm& term : terms) constraint.terms.push_back({term.coefficient.in_units(places), term.literal});
  return constraint;
}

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
  if (constraint.opposite && constraint.relation == Relation::kEqual) return problem_.add_hard(as_clause(constraint));
  if (constraint.opposite) {
    return add_hard(
        strictly(constraint, constraint.relation == Relation::kAtMost ? Relation::kAtLeast : Relation::kAtMost));
  }
  if (constraint.is_narrow()) {
    const auto bound = constraint.bound.convert_to<std::int64_t>();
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
  if (constraint.opposite) {
    Clause either;
    for (const Relation side : {Relation::kAtLeast, Relation::kAtMost}) {
      if (side == constraint.relation) continue;
      for (const Literal literal : as_clause(strictly(constraint, side))) either.push_back(literal);
    }
    return either;
  }
  const std::vector<Inequality> sides = narrow_sides(constraint);
  if (sides.size() == 1) return side_as_clause(sides.front());
  Clause all;
  for (const Inequality& side : sides) all.push_back(~product(negation_of(side_as_clause(side))));
  return {product(all)};
}

void Lowering::require_cost_below(const BigInteger& cutoff) {
  const Weights& weights = problem_.weights();
  BigInteger worst = 0;
  for (std::size_t soft = 0; soft < problem_.soft().size(); ++soft) worst += std::max<BigInteger>(weights[soft], 0);
  if (worst < cutoff) return;
  WideConstraint cost{{}, Relation::kAtMost, cutoff - 1};
  for (std::size_t soft = 0; soft < problem_.soft().size(); ++soft) {
    if (weights[soft] != 0) cost.terms.push_back({weights[soft], product(negation_of(problem_.soft()[soft]))});
  }
  add_hard(cost);
}

// The inequalities that together say `constraint`, without those that always hold.
std::vector<Inequality> Lowering::narrow_sides(const WideConstraint& constraint) {
  std::vector<Inequality> sides;
  if (constraint.relation != Relation::kAtMost) sides.push_back(narrow({constraint.terms, -constraint.bound}));
  if (constraint.relation != Relation::kAtLeast) {
    std::vector<WideTerm> turned = constraint.terms;
    for (WideTerm& term : turned) term.coefficient = -term.coefficient;
    sides.push_back(narrow({std::move(turned), constraint.bound}));
  }
  std::erase_if(sides, [](const Inequality& side) { return side.at_least <= 0; });
  return sides;
}

// An inequality that says "surplus >= 0" and is simplified, with coefficients that sum to less than kNarrowLimit.
Inequality Lowering::narrow(WideSum surplus) {
  for (simplify_wide(surplus); surplus.span() >= kNarrowLimit; simplify_wide(surplus)) carry_low_digit(surplus);
  return {in_64_bits(surplus.terms), -surplus.constant.convert_to<std::int64_t>()};
}

// One column of long addition. With each coefficient as high * base + low, and the constant as high * base + pad, the
// inequality is: sum of highs + carry >= 0, where carry = floor((sum of lows + pad) / base).
void Lowering::carry_low_digit(WideSum& surplus) {
  const std::int64_t pad = take_low_digit(surplus.constant, kDigitBase);
  std::vector<Term> lows;
  for (WideTerm& term : surplus.terms) lows.push_back({take_low_digit(term.coefficient, kDigitBase), term.literal});
  for (const Term& bit : add_carry(std::move(lows), pad, kDigitBase)) {
    surplus.terms.push_back({bit.coefficient, bit.literal});
  }
}

// Returns the bits of the carry. No coefficient is negative.
std::vector<Term> Lowering::add_carry(std::vector<Term> lows, std::int64_t pad, std::int64_t base) {
  std::erase_if(lows, [](const Term& term) { return term.coefficient == 0; });
  std::uint64_t most = pad;
  for (const Term& term : lows) most += term.coefficient;
  std::vector<Term> bits;
  for (auto bit = static_cast<std::int64_t>(std::bit_floor(most / base)); bit > 0; bit /= 2) {
    bits.push_back({bit, problem_.add_auxiliary({lows, bit * base - pad})});
    lows.push_back({-bit * base, bits.back().literal});
  }
  if (bits.empty()) return bits;
  problem_.add_constraint(lows, Relation::kAtLeast, -pad);
  problem_.add_constraint(lows, Relation::kAtMost, base - 1 - pad);
  return bits;
}

void Lowering::add_multiples(std::vector<MultipleTerm> terms, BigInteger bound) {
  while (true) {
    WideConstraint row{{}, Relation::kAtLeast, bound};
    row.terms.reserve(terms.size());
    BigInteger multiples = 1;
    for (const auto& [factor, multiple, literal] : terms) {
      row.terms.push_back({factor * multiple, literal});
      multiples += multiple;
    }
    // A carry has as many bits as the multiples have together, so a narrow digit would gain nothing.
    const int bits = std::min(kDigitBits, kNarrowRowBits - 1 - bit_count(multiples));
    if (row.is_narrow() || bits < kDigitBits / 3) return add_hard(row);
    const std::int64_t base = std::int64_t{1} << bits;
    BigInteger constant = -bound;
    const std::int64_t pad = take_low_digit(constant, base);
    bound = -constant;
    std::vector<Term> lows;
    lows.reserve(terms.size());
    for (MultipleTerm& term : terms) lows.push_back({take_low_digit(term.factor, base) * term.multiple, term.literal});
    std::erase_if(terms, [](const MultipleTerm& term) { return term.factor == 0; });
    for (const Term& bit : add_carry(std::move(lows), pad, base)) terms.push_back({1, bit.coefficient, bit.literal});
  }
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

Problem with_top_lowered(Problem problem) {
  if (const std::optional<BigInteger> cutoff = problem.cutoff()) Lowering(problem).require_cost_below(*cutoff);
  problem.set_top(std::nullopt);
  return problem;
}

}  // namespace clausecut
