#pragma once

#include <boost/multiprecision/cpp_int.hpp>

#include <cstdint>
#include <limits>
#include <string>

#include "clausecut/cost.h"

namespace clausecut {

/// For the user's own numbers. It takes no memory from the heap below 2^128.
using BigInteger =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

inline BigInteger power_of_ten(int exponent) { return pow(BigInteger(10), static_cast<unsigned>(exponent)); }

/// The position of the highest bit, from 1, ignoring the sign. 0 for 0.
inline int bit_count(const BigInteger& number) { return number == 0 ? 0 : static_cast<int>(msb(abs(number))) + 1; }

inline bool fits_63_bits(const BigInteger& number) {
  constexpr std::uint64_t kLargest = std::numeric_limits<std::int64_t>::max();
  static_assert(sizeof(boost::multiprecision::limb_type) == sizeof(kLargest));
  return number.backend().size() == 1 && *number.backend().limbs() <= kLargest;
}

/// In both, `divisor` is positive.
inline BigInteger quotient_down(const BigInteger& number, const BigInteger& divisor) {
  return number >= 0 ? number / divisor : (number - divisor + 1) / divisor;
}
inline BigInteger quotient_up(const BigInteger& number, const BigInteger& divisor) {
  return -quotient_down(-number, divisor);
}

/// What is past kInfiniteCost in either direction becomes that.
Cost to_cost(const BigInteger& number);

}  // namespace clausecut
