#pragma once

#include "model/encoding.h"
#include "search/search.h"

namespace clausecut {

struct Narrowing {
  /// Whether each assumption is to be left out in turn.
  bool minimal = false;
  /// False if a model of the form need not be a solution, so that only the optimizer can tell.
  bool models_are_solutions = true;
  /// For one question, before it goes to the optimizer.
  Work effort = 0;
};

/// Narrows down `assumptions`, of the problem, under which there is no solution; those that stay keep their order.
/// Returns whether none can be spared.
bool narrow_refutation(const Encoding& encoding, Clause& assumptions, const Narrowing& how, const Options& options,
                       const Optimizer& optimizer, const StopToken& stop);

}  // namespace clausecut
