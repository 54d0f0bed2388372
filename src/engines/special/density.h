#pragma once

#include <cstddef>

namespace clausecut {

/// Whether a bound that reads only the `pairs` of a problem pays. On sparser problems the clause LP is as strong and
/// far cheaper, and with many `others` the bound misses too much.
inline bool is_dense_in_pairs(std::size_t pairs, std::size_t others, std::size_t variables) {
  constexpr std::size_t kLeastPairsPerVariable = 5;
  constexpr std::size_t kLeastPairsPerOther = 9;
  return variables > 0 && pairs >= kLeastPairsPerVariable * variables && pairs >= kLeastPairsPerOther * others;
}

}  // namespace clausecut
