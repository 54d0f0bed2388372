#include "cuts/cut_checker.h"
#include <algorithm>
#include "cuts/cut.h"

namespace clausecut {

CutChecker::CutChecker(const CnfOpt& problem, const StopToken& stop) : stop_(stop), sat_(problem.variable_count()) {
  sat_.set_stop(&stop);
  std::size_t next = 0;
  problem.hand_over_rest(next, sat_, stop);  // If it is stopped it stays so, and no question gets an answer.
}

SatResult CutChecker::find_violating_model(const Inequality& cut) {
  if (stop_.requested()) return SatResult::kUnknown;
  if (const std::optional<Clause> clause = clause_of(cut)) return sat_.solve(negation_of(*clause));
  // While `active` holds, more of the cut is false than it has room for.
  const Literal active(sat_.add_variable(), true);
  Inequality violation{cut.terms, std::max<std::int64_t>(room_of(cut) + 1, 0)};
  for (Term& term : violation.terms) term.literal = ~term.literal;
  violation.terms.push_back({violation.at_least, ~active});
  sat_.add_row(violation);
  const SatResult result = sat_.solve({&active, 1});
  sat_.add_clause(Clause{~active});
  return result;
}

}  // namespace clausecut
