#include "api/repair.h"

#include "clausecut/sat.h"

namespace clausecut {

std::optional<Assignment> repair(const CnfOpt& form, const Assignment& hint, const StopToken& stop) {
  // After more conflicts than this, little of the hint is left in the saved phases.
  constexpr std::int64_t kMaxConflicts = 20;
  SatSolver sat(form.variable_count());
  sat.set_stop(&stop);
  if (std::size_t next = 0; !form.hand_over_rest(next, sat, stop)) return std::nullopt;
  for (Variable variable = 0; variable < form.variable_count(); ++variable) sat.set_phase({variable, hint[variable]});
  if (sat.solve({}, {.conflicts = kMaxConflicts}) != SatResult::kSatisfiable) return std::nullopt;
  return sat.model();
}

}  // namespace clausecut
