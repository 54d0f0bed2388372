#include "io/number.h"

#include <fmt/core.h>

#include <limits>
#include <stdexcept>

namespace clausecut::io {
namespace {

constexpr Cost kDigitsLimit = Cost{1'000'000'000'000'000'000} * 1'000'000'000'000'000'000;
/// Far past what any weight can use, and far from overflow.
constexpr std::uint64_t kLargestExponent = 1'000'000;

/// `digits` * 10^`shift`, if that is below the limit.
std::optional<Cost> shifted(Cost digits, int shift) {
  for (; shift > 0 && digits != 0; --shift) {
    digits *= 10;
    if (digits >= kDigitsLimit || digits <= -kDigitsLimit) return std::nullopt;
  }
  return digits;
}

}  // namespace

std::optional<Cost> Decimal::in_units(int decimals) const {
  return exponent + decimals < 0 ? std::nullopt : shifted(digits, exponent + decimals);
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

std::optional<Decimal> parse_decimal(std::string_view word) {
  const bool negative = take_sign(word);
  Decimal number;
  int zeros = 0;  // read, but not yet shifted into the digits
  bool has_point = false;
  bool has_digit = false;
  for (; !word.empty() && word.front() != 'e' && word.front() != 'E'; word.remove_prefix(1)) {
    const char letter = word.front();
    if (letter == '.' && !has_point) {
      has_point = true;
      continue;
    }
    if (!is_digit(letter)) return std::nullopt;
    has_digit = true;
    number.exponent -= has_point ? 1 : 0;
    ++zeros;
    if (letter == '0') continue;
    const auto digits = shifted(number.digits, zeros);
    if (!digits) return std::nullopt;
    number.digits = *digits + (letter - '0');
    zeros = 0;
  }
  if (!has_digit) return std::nullopt;
  if (!word.empty()) {
    word.remove_prefix(1);
    const int sign = take_sign(word) ? -1 : 1;
    const auto exponent = parse_count(word);
    if (!exponent) return std::nullopt;
    number.exponent += sign * static_cast<int>(std::min(*exponent, kLargestExponent));
  }
  if (number.digits == 0) return Decimal{};
  return Decimal{negative ? -number.digits : number.digits, number.exponent + zeros};
}

Decimal expect_decimal(const Scanner& scanner, std::string_view word, std::string_view what) {
  if (const auto number = parse_decimal(word)) return *number;
  if (word.empty()) scanner.fail(fmt::format("expected {}, but the file ends: it may be cut off", what));
  std::string_view hint;
  if (word.starts_with('<')) {
    hint = ": this looks like a web page or XML";
  } else if (word.find(',') != std::string_view::npos) {
    hint = ": separate words by spaces, and write decimals with a point and no thousands separators";
  } else if (std::ranges::count_if(word, is_digit) > 36) {
    hint = ": it has too many digits";
  }
  scanner.fail(fmt::format("expected {}, found {}{}", what, quote(word), hint));
}

std::int64_t weight_in(Problem& problem, const Decimal& weight) {
  constexpr Cost kLargest = std::numeric_limits<std::int64_t>::max();
  if (-weight.exponent > problem.decimals()) problem.set_decimals(-weight.exponent);
  const auto units = weight.in_units(problem.decimals());
  if (!units || *units > kLargest || *units < -kLargest) {
    throw std::overflow_error("a weight must be below 2^63, ignoring its sign");
  }
  return static_cast<std::int64_t>(*units);
}

Literal checked_literal(const Scanner& scanner, std::string_view word, std::uint64_t number, bool positive) {
  if (number > kMaxVariables) {
    scanner.fail(fmt::format("the variable in {} is past the limit of {}", quote(word), kMaxVariables));
  }
  return {static_cast<Variable>(number - 1), positive};
}

}  // namespace clausecut::io
