#pragma once

#include "model/encoding.h"
#include "search/search.h"

namespace clausecut {

/// Narrows down `assumptions`, of the problem, under which there is no solution; those that stay keep their order.
/// One SAT call with about `effort` tries for a part of them. If `minimal` is wanted, each is then left out in turn,
/// and what a SAT call cannot decide goes to `optimizer`. Returns whether none can be spared.
bool narrow_refutation(const Encoding& encoding, Clause& assumptions, bool minimal, Work effort, const Options& options,
                       const Optimizer& optimizer, const StopToken& stop);

}  // namespace clausecut
