#include "io/number.h"

#include <fmt/format.h>

namespace clausecut::io {
namespace {

/// Far past what any weight can use, and far from overflow.
constexpr std::uint64_t kLargestExponent = 1'000'000;

constexpr std::uint64_t kChunkOfDigits = 1'000'000'000'000'000'000;

/// Shifts `digits` in at the low end of `number`. False if one is no digit.
bool append_digits(std::string_view digits, BigInteger& number) {
  while (!digits.empty()) {
    std::uint64_t chunk = 0;
    std::uint64_t scale = 1;
    for (; !digits.empty() && scale < kChunkOfDigits; digits.remove_prefix(1), scale *= 10) {
      if (!is_digit(digits.front())) return false;
      chunk = 10 * chunk + (digits.front() - '0');
    }
    if (!number.is_zero()) number *= scale;
    number += chunk;
  }
  return true;
}

}  // namespace

std::optional<Decimal> parse_decimal(std::string_view word) {
  const bool negative = take_sign(word);
  Decimal number;
  const auto mark = std::ranges::find_if(word, [](char letter) { return letter == 'e' || letter == 'E'; });
  if (mark != word.end()) {
    std::string_view power(mark + 1, word.end());
    const int sign = take_sign(power) ? -1 : 1;
    const auto size = parse_count(power);
    if (!size) return std::nullopt;
    number.exponent = sign * static_cast<int>(std::min(*size, kLargestExponent));
    word = {word.begin(), mark};
  }
  const std::string_view whole = word.substr(0, word.find('.'));
  std::string_view fraction = word.substr(std::min(whole.size() + 1, word.size()));
  if (whole.empty() && fraction.empty()) return std::nullopt;
  while (fraction.ends_with('0')) fraction.remove_suffix(1);
  if (!append_digits(whole, number.digits) || !append_digits(fraction, number.digits)) return std::nullopt;
  if (number.digits.is_zero()) return Decimal{};
  number.exponent -= static_cast<int>(fraction.size());
  for (; fraction.empty() && number.exponent < 0 && number.digits % 10 == 0; ++number.exponent) number.digits /= 10;
  if (negative) number.digits = -number.digits;
  return number;
}

Decimal expect_decimal(const Scanner& scanner, std::string_view word, std::string_view what) {
  try {
    if (const auto number = parse_decimal(word)) return number->checked();
  } catch (const std::overflow_error& error) {
    scanner.refuse(error.what());
  }
  if (word.empty()) scanner.fail(fmt::format("expected {}, but the file ends: it may be cut off", what));
  std::string_view hint;
  if (word.starts_with('<')) {
    hint = ": this looks like a web page or XML";
  } else if (word.find(',') != std::string_view::npos) {
    hint = ": separate words by spaces, and write decimals with a point and no thousands separators";
  }
  scanner.fail(fmt::format("expected {}, found {}{}", what, quote(word), hint));
}

Literal checked_literal(const Scanner& scanner, std::string_view word, std::uint64_t number, bool positive) {
  if (number > kMaxVariables) {
    scanner.refuse(fmt::format("the variable in {} is past the limit of {}", quote(word), kMaxVariables));
  }
  return {static_cast<Variable>(number - 1), positive};
}

}  // namespace clausecut::io
