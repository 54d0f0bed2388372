#pragma once

#include <cstdint>
#include <string>

namespace clausecut {

/// The size of one objective coefficient. The weights of one search sum to less than 2^64.
using Weight = std::uint64_t;

/// An objective value or a bound on one. It is wide enough that sums and differences of weights never overflow.
__extension__ using Cost = __int128;

/// Above every objective value: the upper bound before the first solution, the lower bound of an unsatisfiable problem.
inline constexpr Cost kInfiniteCost = Cost{1} << 100;

/// `cost` / 10^`decimals` in decimal notation, without trailing zeros after the point.
std::string to_string(Cost cost, int decimals = 0);

}  // namespace clausecut
