#include "cuts/cut_checker.h"

namespace clausecut {

CutChecker::CutChecker(const CnfOpt& problem, const StopToken& stop) : stop_(stop), sat_(problem.variable_count()) {
  constexpr std::size_t kClausesPerPoll = 4096;
  sat_.set_stop(&stop);
  for (std::size_t i = 0; i < problem.clauses.size(); ++i) {
    if (i % kClausesPerPoll == 0 && stop.requested()) return;  // It stays stopped, so no question gets an answer.
    sat_.add_clause(problem.clauses[i]);
  }
}

// The negation of the cut is encoded lazily: each model that satisfies the cut has that way of doing so forbidden.
SatResult CutChecker::find_violating_model(const Inequality& cut) {
  const Literal active(sat_.add_variable(), true);
  Clause assumptions{active};
  for (const Term& term : cut.terms) {
    if (term.coefficient >= cut.at_least) assumptions.push_back(~term.literal);
  }
  SatResult result = SatResult::kUnknown;
  while ((result = stop_.requested() ? SatResult::kUnknown : sat_.solve(assumptions)) == SatResult::kSatisfiable) {
    Clause forbidden{~active};
    Cost sum = 0;
    for (const Term& term : cut.terms) {
      if (sum >= cut.at_least || !holds(sat_.model(), term.literal)) continue;
      sum += term.coefficient;
      forbidden.push_back(~term.literal);
    }
    if (sum < cut.at_least) break;
    sat_.add_clause(forbidden);
  }
  sat_.add_clause(Clause{~active});
  return result;
}

}  // namespace clausecut
