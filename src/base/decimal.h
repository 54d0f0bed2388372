#pragma once

#include <string>

#include "base/big_integer.h"

namespace clausecut {

inline Cost absolute_value(Cost number) { return number < 0 ? -number : number; }

/// `digits` * 10^`exponent`, exactly.
struct Decimal {
  /// The limit on the digits of a user's number, on each side of the point. Any double that is printed with up to 70
  /// significant digits is within it.
  static constexpr int kMostDigits = 400;

  BigInteger digits = 0;
  int exponent = 0;

  Decimal operator-() const { return {-digits, exponent}; }
  Decimal operator+(const Decimal& other) const;
  Decimal operator*(const Decimal& other) const { return {digits * other.digits, exponent + other.exponent}; }
  /// Returns itself if it is within the limit, and else throws std::overflow_error. The other members rely on that.
  const Decimal& checked() const;
  /// How many units of 10^-`places` it is, rounded up.
  BigInteger in_units(int places) const;
  /// The same, rounded down.
  BigInteger units_below(int places) const { return -(-*this).in_units(places); }
  /// The decimal places that it needs.
  int places() const;
  /// Negative, 0 or positive as it is less than `other`, equal to it or more.
  int compare(const Decimal& other) const;
  /// With no exponent, and no trailing zeros after the point.
  std::string text() const;
};

}  // namespace clausecut
