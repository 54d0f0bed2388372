#include "engines/cores/descent.h"

#include "sat/cdcl.h"

namespace clausecut {

Descent::Descent(const Search& search, LinkedSat& sat, Reformulation& objective)
    : search_(search), solver_(sat::Cdcl::inside(sat.solver())), objective_(objective) {
  sat.rest_on_incumbent();
  objective.count_pending();
  read_objective();
}

Descent::~Descent() {
  solver_.set_propagator(nullptr);
  solver_.set_guide({});
}

void Descent::read_objective() {
  solver_.set_propagator(nullptr);
  solver_.set_propagator(&limit_.emplace(objective_, solver_.trail()));
}

void Descent::run(Work budget) {
  if (const Cost upper = search_.bounds.upper(); upper < upper_) {
    upper_ = upper;
    solver_.set_guide(search_.bounds.incumbent().value_or(Assignment()));
  }
  solver_.set_guest_reason(objective_.prove_limit());
  limit_->set_limit(upper_ - objective_.lower());
  const SatResult result = solver_.solve({}, {.work = budget});
  if (result == SatResult::kUnsatisfiable) search_.bounds.raise_lower(kInfiniteCost);
  // A model that is no better owes that to surpluses without an output.
  if (result == SatResult::kSatisfiable && objective_.count_surpluses(solver_.model())) read_objective();
}

}  // namespace clausecut
