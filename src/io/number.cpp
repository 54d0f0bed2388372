#include "io/number.h"

#include <fmt/format.h>

namespace clausecut::io {
namespace {

/// Far past what any weight can use, and far from overflow.
constexpr std::uint64_t kLargestExponent = 1'000'000;

}  // namespace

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
    const auto digits = Decimal{number.digits, zeros}.in_units(0);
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

Cost expect_integer(const Scanner& scanner, std::string_view word, std::string_view what) {
  if (const auto number = expect_decimal(scanner, word, what).in_units(0)) return *number;
  scanner.fail(fmt::format("{} of a constraint must be an integer of at most 36 digits, not {}", what, quote(word)));
}

Literal checked_literal(const Scanner& scanner, std::string_view word, std::uint64_t number, bool positive) {
  if (number > kMaxVariables) {
    scanner.fail(fmt::format("the variable in {} is past the limit of {}", quote(word), kMaxVariables));
  }
  return {static_cast<Variable>(number - 1), positive};
}

}  // namespace clausecut::io
