#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

#include "base/decimal.h"
#include "clausecut/literal.h"
#include "io/scanner.h"

namespace clausecut::io {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Takes a sign off the front of `word`, and says whether it was a minus.
inline bool take_sign(std::string_view& word) {
  if (word.empty()) return false;
  const bool negative = word.front() == '-';
  word.remove_prefix(static_cast<std::size_t>(negative) + static_cast<std::size_t>(word.front() == '+'));
  return negative;
}

/// Digits alone. Stops growing at 2^60, which is past every limit that applies to a count or an index.
inline std::optional<std::uint64_t> parse_count(std::string_view word) {
  if (word.empty()) return std::nullopt;
  std::uint64_t value = 0;
  for (const char letter : word) {
    if (!is_digit(letter)) return std::nullopt;
    value = std::min(10 * value + (letter - '0'), std::uint64_t{1} << 60);
  }
  return value;
}

/// A number as programs print it: 5, +5, 5.0, 5., .5, 5e-1, 5.0E+02. Nothing if `word` is none.
/// The exponent is negative only as far as the number needs.
std::optional<Decimal> parse_decimal(std::string_view word);

/// Fails with the cause if `word` is no number, or is past the limit. `what` is as in "a weight".
Decimal expect_decimal(const Scanner& scanner, std::string_view word, std::string_view what);

/// The literal for a variable number other than 0. Fails if it is past the limit.
Literal checked_literal(const Scanner& scanner, std::string_view word, std::uint64_t number, bool positive);

}  // namespace clausecut::io
