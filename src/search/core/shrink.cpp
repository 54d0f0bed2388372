#include "search/core/shrink.h"

#include <algorithm>

#include "base/tune.h"

namespace clausecut {
namespace {

const std::int64_t kConflictsPerKnockOut = tune("KO", 200);  // smaller cores against time for the next core

}  // namespace

Clause shrink_core(SatSolver& sat, Clause core, Work budget) {
  const Work limit = sat.statistics().work + budget;
  // Those to keep go first, so that the solver can reuse their propagation from call to call.
  Clause kept;
  Clause trial;
  while (!core.empty() && core.size() + kept.size() > 1 && sat.statistics().work < limit) {
    const Literal candidate = core.back();
    core.pop_back();
    trial = kept;
    trial.insert(trial.end(), core.begin(), core.end());
    if (sat.solve(trial, {kConflictsPerKnockOut, limit - sat.statistics().work}) != SatResult::kUnsatisfiable) {
      kept.push_back(candidate);
      continue;
    }
    Clause failed = sat.failed_assumptions();
    std::ranges::sort(failed);
    const auto spare = [&](Literal literal) { return !std::ranges::binary_search(failed, literal); };
    std::erase_if(core, spare);
    std::erase_if(kept, spare);
  }
  core.insert(core.end(), kept.rbegin(), kept.rend());
  return core;
}

}  // namespace clausecut
