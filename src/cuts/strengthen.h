#pragma once

#include "clausecut/limits.h"
#include "clausecut/sat.h"
#include "cuts/model_cache.h"

namespace clausecut {

/// The knock-out loop of Algorithms 1 and 2: a minimal unsatisfiable part of the unsatisfiable `core`. If stopped, the
/// part is unsatisfiable but may not be minimal. `models` holds models of `sat`'s clauses, and may grow meanwhile.
Clause minimize_core(SatSolver& sat, const ModelCache& models, Clause core, const StopToken& stop);

}  // namespace clausecut
