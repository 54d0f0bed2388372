#include "engines/cores/descent.h"

#include "sat/cdcl.h"

namespace clausecut {

Descent::Descent(const Search& search, LinkedSat& sat, Reformulation& objective)
    : search_(search), solver_(sat::Cdcl::inside(sat.solver())), objective_(objective) {
  sat.rest_on_incumbent();
  objective.count_pending();
}

Descent::~Descent() {
  solver_.drop_cutoff();
  solver_.set_guide({});
}

void Descent::run(Work budget) {
  if (const Cost upper = search_.bounds.upper(); upper < upper_ || !cutoff_) {
    upper_ = upper;
    solver_.set_guide(search_.bounds.incumbent().value_or(Assignment()));
    if (!cutoff_) cutoff_.emplace(solver_, objective_.terms(), [&](Literal term) { return objective_.weight(term); });
    cutoff_->tighten(upper_ - objective_.lower(), objective_.prove_limit());
  }
  const SatResult result = solver_.solve({}, {.work = budget});
  if (result == SatResult::kUnsatisfiable) search_.bounds.raise_lower(kInfiniteCost);
  if (result != SatResult::kSatisfiable) return;
  // A model that is no better owes that to rounding, or to surpluses without an output.
  cutoff_->check_model();
  if (!objective_.count_surpluses(solver_.model())) return;
  solver_.drop_cutoff();
  cutoff_.reset();
}

}  // namespace clausecut
