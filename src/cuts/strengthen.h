#pragma once

#include "clausecut/limits.h"
#include "clausecut/sat.h"
#include "cuts/case_split.h"
#include "cuts/model_cache.h"

namespace clausecut {

/// The knock-out loop of Algorithms 1 and 2, with fewer and cheaper SAT calls.
class Strengthener {
 public:
  /// `models` must get each model that `sat` finds. `cases` may be null.
  Strengthener(SatSolver& sat, const ModelCache& models, CaseSplit* cases, const StopToken& stop)
      : sat_(sat), models_(models), cases_(cases), stop_(stop) {}

  /// A minimal unsatisfiable part of the unsatisfiable `core`. If stopped, it is unsatisfiable but may not be minimal.
  Clause minimize(Clause core);

 private:
  Clause knock_out(Clause open);
  SatResult decide(ClauseView assumptions);

  SatSolver& sat_;
  const ModelCache& models_;
  CaseSplit* cases_;
  const StopToken& stop_;
};

}  // namespace clausecut
