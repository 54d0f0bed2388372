#include "base/decimal.h"

#include <algorithm>

namespace clausecut {
namespace {

constexpr Cost kDigitsLimit = Cost{1'000'000'000'000'000'000} * 1'000'000'000'000'000'000;

/// `digits` * 10^`shift`, if that is below the limit.
std::optional<Cost> shifted(Cost digits, int shift) {
  for (; shift > 0 && digits != 0; --shift) {
    digits *= 10;
    if (absolute_value(digits) >= kDigitsLimit) return std::nullopt;
  }
  return digits;
}

/// 10^`places`, or a power of ten that is as good at rounding any digits to 0.
Cost divisor_for(int places) {
  Cost divisor = 1;
  for (; places > 0 && divisor <= kDigitsLimit; --places) divisor *= 10;
  return divisor;
}

Cost nearest_quotient(Cost number, Cost divisor) { return (number + (number < 0 ? -divisor : divisor) / 2) / divisor; }

}  // namespace

std::optional<Cost> Decimal::rounded_units(int decimals) const {
  const int shift = exponent + decimals;
  return shift >= 0 ? shifted(digits, shift) : nearest_quotient(digits, divisor_for(-shift));
}

std::optional<Cost> Decimal::in_units(int decimals) const {
  return remainder(decimals).digits == 0 ? rounded_units(decimals) : std::nullopt;
}

Decimal Decimal::remainder(int decimals) const {
  if (exponent + decimals >= 0) return {};
  const Cost divisor = divisor_for(-exponent - decimals);
  return {digits - nearest_quotient(digits, divisor) * divisor, exponent};
}

bool Decimal::at_least(const Decimal& other) const {
  if (exponent == other.exponent) return digits >= other.digits;
  const int common = std::min(exponent, other.exponent);
  const auto mine = shifted(digits, exponent - common);
  const auto theirs = shifted(other.digits, other.exponent - common);
  // Only one of the two is shifted. If it overflows, it is the larger in size.
  if (!mine) return digits > 0;
  if (!theirs) return other.digits < 0;
  return *mine >= *theirs;
}

}  // namespace clausecut
