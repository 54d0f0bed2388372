#include "model/narrow_weights.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

using BigIntegers = std::vector<BigInteger>;

/// A ratio of two weights counts as a fraction if it is this many bits near it. A double has 53.
constexpr int kNearnessBits = 48;
/// With a larger denominator, any ratio would be that near some fraction.
constexpr int kDenominatorBits = 22;

BigInteger sum_of_sizes(const BigIntegers& numbers) {
  BigInteger sum = 0;
  for (const BigInteger& number : numbers) sum += abs(number);
  return sum;
}

/// A small number by which every `weight / largest` becomes nearly whole, from their continued fractions.
std::optional<BigInteger> common_denominator(const BigIntegers& weights, const BigInteger& largest) {
  BigInteger common = 1;
  for (const BigInteger& weight : weights) {
    if (abs(weight) << kDenominatorBits < largest) continue;  // nearly 0 is nearly whole
    // Euclid's algorithm. `error` is how far `denominator * weight` is from a multiple of `largest`.
    BigInteger denominator = common;
    BigInteger error = abs(weight) * common % largest;
    BigInteger earlier_denominator = 0;
    BigInteger earlier_error = largest;
    while (error << kNearnessBits > denominator * largest) {
      const BigInteger times = earlier_error / error;
      earlier_error = std::exchange(error, earlier_error - times * error);
      earlier_denominator = std::exchange(denominator, earlier_denominator + times * denominator);
      if (bit_count(denominator) > kDenominatorBits) return std::nullopt;
    }
    common = denominator;
  }
  return common;
}

// Frank and Tardos, "An application of simultaneous Diophantine approximation in combinatorial optimization", 1987.
// If a multiple of the weights is `largest * coarse + fine`, and all of `fine` sums to less than `largest`, then
// `coarse` decides and `fine` only breaks ties. So `fine` can be shrunk in turn, and any factor above its sum will do.
bool shrink_in_order(BigIntegers& weights, const BigInteger& most_total) {
  BigInteger divisor = 0;
  BigInteger largest = 0;
  for (const BigInteger& weight : weights) {
    if (divisor != 1) divisor = gcd(divisor, weight);
    largest = std::max(largest, abs(weight));
  }
  if (largest == 0) return true;
  for (BigInteger& weight : weights) weight /= divisor;
  largest /= divisor;
  if (sum_of_sizes(weights) <= most_total) return true;

  const std::optional<BigInteger> denominator = common_denominator(weights, largest);
  if (!denominator) return false;
  BigIntegers coarse;
  for (BigInteger& weight : weights) {
    weight *= *denominator;
    coarse.push_back(quotient_down(weight + largest / 2, largest));
    weight -= coarse.back() * largest;
  }
  const BigInteger most_factor = most_total / (sum_of_sizes(coarse) + 1);
  if (most_factor == 0 || sum_of_sizes(weights) >= largest || !shrink_in_order(weights, most_factor - 1)) return false;
  const BigInteger factor = sum_of_sizes(weights) + 1;
  for (std::size_t at = 0; at < weights.size(); ++at) weights[at] += factor * coarse[at];
  return true;
}

}  // namespace

std::optional<std::vector<Weight>> weights_in_same_order(const WideSum& objective) {
  BigIntegers weights;
  for (const WideTerm& term : objective.terms) weights.push_back(term.coefficient);
  if (!shrink_in_order(weights, Weight{1} << kNarrowBits)) return std::nullopt;
  std::vector<Weight> narrow;
  for (const BigInteger& weight : weights) narrow.push_back(weight.convert_to<Weight>());
  return narrow;
}

RoundedWeights rounded_weights(const WideSum& objective) {
  RoundedWeights rounded{{}, std::max(0, bit_count(objective.span()) - kNarrowBits)};
  for (const WideTerm& term : objective.terms) {
    rounded.units.push_back((term.coefficient >> rounded.shift).convert_to<Weight>());
  }
  return rounded;
}

void set_weights(CnfOpt& form, const WideSum& objective, const std::vector<Weight>& units) {
  std::ranges::fill(form.weights, 0);
  form.offset = 0;
  for (std::size_t at = 0; at < units.size(); ++at) form.weights[objective.terms[at].literal.index()] = units[at];
}

}  // namespace clausecut
