#pragma once

#include <optional>
#include <vector>

#include "clausecut/cost.h"
#include "model/cnfopt.h"
#include "model/wide_sum.h"

namespace clausecut {

// Weights that one search can take, for a normalised objective that is too wide for it. They are by term.

/// What they sum to at most. It leaves room for a row that bounds their sum.
inline constexpr int kNarrowBits = 60;

/// Weights under which any two assignments compare just as under `objective`, if such are found. They are for weights
/// that lie on scales far apart, and for those that are nearly multiples of one number, as printed doubles often are.
std::optional<std::vector<Weight>> weights_in_same_order(const WideSum& objective);

/// The coefficients are `units` * 2^`shift`, plus less than 2^`shift`.
struct RoundedWeights {
  std::vector<Weight> units;
  int shift = 0;
};
RoundedWeights rounded_weights(const WideSum& objective);

/// Makes `units`, on the literals of `objective`, all that `form` minimises.
void set_weights(CnfOpt& form, const WideSum& objective, const std::vector<Weight>& units);

}  // namespace clausecut
