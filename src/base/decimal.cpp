#include "base/decimal.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace clausecut {

const Decimal& Decimal::checked() const {
  if (exponent == 0 && fits_63_bits(digits)) return *this;
  if (exponent < -kMostDigits) {
    throw std::overflow_error(fmt::format("a number may have at most {} decimal places", kMostDigits));
  }
  // A decimal digit takes more than three bits, so most numbers are spared the power.
  const int room = kMostDigits - exponent;
  if (room < 0 || (bit_count(digits) > 3 * room && abs(digits) >= power_of_ten(room))) {
    throw std::overflow_error(fmt::format("a number must be below 1e{}, ignoring its sign", kMostDigits));
  }
  return *this;
}

BigInteger Decimal::in_units(int places) const {
  const int shift = exponent + places;
  if (shift == 0) return digits;
  return shift > 0 ? digits * power_of_ten(shift) : quotient_up(digits, power_of_ten(-shift));
}

Decimal Decimal::operator+(const Decimal& other) const {
  const int least = std::min(exponent, other.exponent);
  return {in_units(-least) + other.in_units(-least), least};
}

int Decimal::places() const {
  int places = -exponent;
  for (BigInteger rest = digits; places > 0 && rest % 10 == 0; rest /= 10) --places;
  return std::max(places, 0);
}

int Decimal::compare(const Decimal& other) const {
  if (exponent == other.exponent) return digits.compare(other.digits);
  const int places = -std::min(exponent, other.exponent);
  return in_units(places).compare(other.in_units(places));
}

std::string Decimal::text() const {
  if (digits == 0) return "0";
  constexpr std::uint64_t kGroup = 1'000'000'000'000'000'000;
  std::string text;
  for (BigInteger rest = abs(digits); rest != 0; rest /= kGroup) {
    text.insert(0, fmt::format("{:0{}}", (rest % kGroup).convert_to<std::uint64_t>(), rest < kGroup ? 1 : 18));
  }
  if (exponent >= 0) {
    text.append(exponent, '0');
  } else {
    const auto places = static_cast<std::size_t>(-exponent);
    if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
    text.insert(text.size() - places, 1, '.');
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return digits < 0 ? '-' + text : text;
}

Cost to_cost(const BigInteger& number) {
  const BigInteger size = std::min(abs(number), BigInteger(kInfiniteCost));
  const Cost value = Cost{(size >> 64).convert_to<std::uint64_t>()} << 64 |
                     (size & std::numeric_limits<std::uint64_t>::max()).convert_to<std::uint64_t>();
  return number < 0 ? -value : value;
}

std::string to_string(Cost cost, int decimals) { return Decimal{cost, -decimals}.text(); }

}  // namespace clausecut
