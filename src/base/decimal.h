#pragma once

#include <optional>

#include "clausecut/cost.h"

namespace clausecut {

inline Cost absolute_value(Cost number) { return number < 0 ? -number : number; }

/// `digits` * 10^`exponent`, exactly. The digits are below 10^36, ignoring their sign.
struct Decimal {
  Cost digits = 0;
  int exponent = 0;

  /// The nearest number of units of 10^-`decimals`; a tie goes away from 0. Nothing if that is not below 10^36.
  std::optional<Cost> rounded_units(int decimals) const;
  /// The same, but also nothing if the number is no multiple of the unit.
  std::optional<Cost> in_units(int decimals) const;
  /// What rounded_units takes away: the number less its nearest multiple of 10^-`decimals`.
  Decimal remainder(int decimals) const;
  bool at_least(const Decimal& other) const;
};

}  // namespace clausecut
