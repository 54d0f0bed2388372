#pragma once

#include <functional>

#include "base/clause_list.h"
#include "clausecut/sat.h"

namespace clausecut {

/// Knocks assumptions out of the unsatisfiable `core`, from the last to the first, with a budget in proportion to the
/// `effort` that it took to find, but no more than `most`, and only until it has `enough`. The result is a core in
/// the same order, though not always a minimal one.
Clause shrink_core(SatSolver& sat, Clause core, Work effort, Work most = kUnlimitedWork,
                   const std::function<bool()>& enough = {});

}  // namespace clausecut
