#include "schedule/presolved_search.h"

#include "base/technique.h"
#include "engines/cores/heavy_terms.h"
#include "presolve/dominance.h"
#include "search/subproblem.h"

namespace clausecut {
void run_presolved(const Search& search, const Optimizer& run) {
  if (search.over()) return;
  if (!uses(search.options, Technique::kPresolve)) return run(search);
  // What follows from these units is no Clause Cut of the input, so they are left out for those who collect the cuts.
  Clause units;
  if (!search.extensions.on_cut && uses(search.options, Technique::kHardening)) units = harden_heavy_terms(search);
  if (!search.extensions.on_cut && units.empty() && search.proof == nullptr) units = rule_out_dominated(search.problem);
  const auto presolved = Subproblem::make(search, units, Subproblem::Scope::kWhole, search.extensions);
  if (!presolved) return;
  run(presolved->search());
  if (units.empty()) presolved->hand_back_implied();
}

}  // namespace clausecut
