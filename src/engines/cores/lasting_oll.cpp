#include "engines/cores/lasting_oll.h"

#include <algorithm>
#include <utility>

#include "engines/cores/shrink.h"

namespace clausecut {

LastingOll::LastingOll(const CnfOpt& problem, SatSolver& sat) : sat_(sat), objective_(problem, sat) {
  for (const Weight weight : problem.weights) threshold_ = std::max<Cost>(threshold_, weight / 2 + 1);
  open_round();
}

bool LastingOll::run(const std::function<Cost()>& target, Work limit) {
  while (objective_.lower() < target() && threshold_ > 0) {
    const Work begin = sat_.statistics().work;
    if (begin > limit) return false;
    const SatResult result = sat_.solve(assumptions_, {.work = limit - begin});
    call_work_ += sat_.statistics().work - begin;
    if (result == SatResult::kUnknown) return false;
    const Work effort = std::exchange(call_work_, 0);
    if (result == SatResult::kSatisfiable) {
      if (!objective_.count_pending()) threshold_ /= 2;
      open_round();
      continue;
    }
    Clause core = sat_.failed_assumptions();
    objective_.sort_assumptions(core);
    const Clause terms = negation_of(shrink_core(sat_, std::move(core), effort));
    if (terms.empty()) threshold_ = 0;
    sat_.add_clause(terms);
    if (on_core) on_core(terms);
    objective_.relax(terms, 1);
    std::erase_if(assumptions_, [&](Literal literal) { return objective_.weight(~literal) < threshold_; });
  }
  return true;
}

void LastingOll::open_round() {
  assumptions_.clear();
  for (const Literal term : objective_.terms()) {
    if (!objective_.settle(term) && objective_.weight(term) >= threshold_) assumptions_.push_back(~term);
  }
  objective_.sort_assumptions(assumptions_);
}

}  // namespace clausecut
