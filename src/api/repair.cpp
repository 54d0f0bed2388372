#include "api/repair.h"

#include "clausecut/sat.h"

namespace clausecut {

std::optional<Assignment> repair(const CnfOpt& form, const Assignment& hint, const StopToken& stop) {
  // After more conflicts than this, little of the hint is left in the saved phases.
  constexpr std::int64_t kMaxConflicts = 20;
  constexpr std::size_t kClausesBetweenPolls = 4096;
  SatSolver sat(form.variable_count());
  sat.set_stop(&stop);
  for (std::size_t index = 0; index < form.clauses.size(); ++index) {
    if (index % kClausesBetweenPolls == 0 && stop.requested()) return std::nullopt;
    sat.add_clause(form.clauses[index]);
  }
  for (Variable variable = 0; variable < form.variable_count(); ++variable) sat.set_phase({variable, hint[variable]});
  if (sat.solve({}, {.conflicts = kMaxConflicts}) != SatResult::kSatisfiable) return std::nullopt;
  return sat.model();
}

}  // namespace clausecut
