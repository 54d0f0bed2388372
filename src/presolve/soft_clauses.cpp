#include <array>
#include <utility>

#include "presolve/techniques.h"

namespace clausecut::presolving {

void tie_costs_to_their_causes(Formula& formula) {
  for (std::uint32_t index = 0; index < 2 * formula.variable_count() && !formula.done(); ++index) {
    const Literal costly = Literal::from_index(index);
    formula.spend(1);
    if (formula.weight(costly) == 0 || formula.count(costly) != 1 || formula.in_row(costly)) continue;
    const ClauseView clause = formula.clause(formula.occurrences(costly)[0]);
    formula.spend(Formula::kVisit);
    if (clause.size() == 2) formula.tie(costly, ~partner(clause, costly));
  }
}

}  // namespace clausecut::presolving
