#include "engines/branch_and_cut/refuter.h"
#include "search/effort.h"

namespace clausecut {

SatResult Refuter::solve(ClauseView assumptions, Work budget) {
  assumptions_ = assumptions;
  rounded_ = false;
  for (Work turn = kShortTurn; turn / 2 <= budget && !stop_.requested(); turn *= 2) {
    for (Prover& prover : provers_) {
      const SatResult result = take_turn(prover, turn);
      if (result == SatResult::kUnsatisfiable) failed_ = prover.solver.failed_assumptions();
      if (result != SatResult::kUnknown || rounded_) return rounded_ ? SatResult::kSatisfiable : result;
      // Among clauses alone, the others seldom prove more.
      if (problem_.rows.empty() && turn < kLongTurn) break;
    }
  }
  return SatResult::kUnknown;
}

SatResult Refuter::take_turn(Prover& prover, Work budget) {
  sat::Cdcl& solver = prover.solver;
  solver.set_stop(&stop_);
  solver.grow(problem_.variable_count());
  if (!problem_.hand_over_rest(prover.loaded, solver, stop_)) return SatResult::kUnknown;
  if (prover.has_lp && !lp_) {
    const Search search{problem_, options_, extensions_, bounds_, store_, statistics_, stop_};
    solver.set_propagator(&lp_.emplace(search, solver));
  }
  return solver.solve(assumptions_, {.work = budget});
}

}  // namespace clausecut
