#pragma once

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "model/row_sum.h"

namespace clausecut {

/// A right-hand side this near to a multiple of the divisor gives a cut that is shallow or badly scaled.
inline constexpr double kLeastRoundedFraction = 0.02;

/// If a sum of whole variables from 0 up is at least `bound`, it still is with this function applied to the
/// coefficients and to the bound. No number grows by more than the divisor.
template <typename Number>
class MirFunction {
 public:
  MirFunction(Number bound, Number divisor) : divisor_(divisor), rest_(bound - divisor * whole(bound)) {}

  bool is_useful() const {
    const double fraction = static_cast<double>(rest_) / static_cast<double>(divisor_);
    return std::min(fraction, 1 - fraction) >= kLeastRoundedFraction;
  }

  Number operator()(Number number) const {
    const Number quotient = whole(number);
    return rest_ * quotient + std::min(number - quotient * divisor_, rest_);
  }

  Number divisor() const { return divisor_; }
  Number rest() const { return rest_; }
  Number rest_of(Number number) const { return number - whole(number) * divisor_; }

 private:
  Number whole(Number number) const {
    if constexpr (std::is_floating_point_v<Number>) {
      return std::floor(number / divisor_);
    } else {
      return RowSum::floor_quotient(number, divisor_);
    }
  }

  Number divisor_;
  Number rest_;
};

}  // namespace clausecut
