#include <algorithm>

#include "engines/cores/shrink.h"
#include "search/effort.h"

namespace clausecut {
namespace {

// Smaller cores against time for the next core.
constexpr Work kShrinkFactor = 6;
constexpr std::int64_t kConflictsPerKnockOut = 100;
/// A knock-out may go without a conflict for this part of the effort, and at least this much.
constexpr Work kPatienceDivisor = 20;
constexpr Work kLeastPatience = 40'000;

/// Gives up as soon as the search goes on for a while without a conflict. It is then most likely on its way to a model,
/// which would cost a descent through all variables and leave the core as it is.
bool refutes_quickly(SatSolver& sat, ClauseView assumptions, Work patience) {
  const std::int64_t limit = sat.statistics().conflicts + kConflictsPerKnockOut;
  for (SatStatistics before = sat.statistics(); before.conflicts < limit; before = sat.statistics()) {
    const SatResult result = sat.solve(assumptions, {.work = patience});
    if (result != SatResult::kUnknown) return result == SatResult::kUnsatisfiable;
    const SatStatistics after = sat.statistics();
    const bool placing_assumptions = after.decisions == before.decisions && after.work > before.work;
    if (after.conflicts == before.conflicts && !placing_assumptions) break;
  }
  return false;
}

}  // namespace

Clause shrink_core(SatSolver& sat, Clause core, Work effort, Work most, const std::function<bool()>& enough) {
  const Work begin = sat.statistics().work;
  const Work limit = begin + std::min(most, std::min(kLongestSlice, begin + kLeastPatience) + kShrinkFactor * effort);
  // The solver reuses the propagation of a common prefix. So those to keep go first, but join that part in batches.
  Clause kept;
  Clause waiting;
  Clause trial;
  while (!core.empty() && core.size() + kept.size() + waiting.size() > 1 && sat.statistics().work < limit) {
    if (enough && enough()) break;
    const Literal candidate = core.back();
    core.pop_back();
    if (waiting.size() * waiting.size() > 2 * core.size()) {
      kept.insert(kept.end(), waiting.begin(), waiting.end());
      waiting.clear();
    }
    trial = kept;
    trial.insert(trial.end(), core.begin(), core.end());
    trial.insert(trial.end(), waiting.begin(), waiting.end());
    if (!refutes_quickly(sat, trial, std::clamp(effort / kPatienceDivisor, kLeastPatience, kTrialWork))) {
      waiting.push_back(candidate);
      continue;
    }
    Clause failed = sat.failed_assumptions();
    std::ranges::sort(failed);
    const auto spare = [&](Literal literal) { return !std::ranges::binary_search(failed, literal); };
    std::erase_if(core, spare);
    std::erase_if(kept, spare);
    std::erase_if(waiting, spare);
  }
  core.insert(core.end(), waiting.rbegin(), waiting.rend());
  core.insert(core.end(), kept.rbegin(), kept.rend());
  return core;
}

}  // namespace clausecut
