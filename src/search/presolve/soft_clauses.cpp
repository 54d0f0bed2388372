#include <algorithm>

#include "base/random.h"
#include "search/presolve/techniques.h"

namespace clausecut::presolving {
namespace {

/// Whether all that `literal` does is to buy off one clause.
bool relaxes_one_clause(const Formula& formula, Literal literal) {
  return formula.weight(literal) > 0 && formula.count(literal) == 1 && formula.count(~literal) == 0 &&
         formula.removable(literal.variable());
}

/// The other literals of the clause that `relaxation` buys off, sorted.
void read_soft_clause(Formula& formula, Literal relaxation, Clause& soft) {
  const ClauseView clause = formula.clause(formula.occurrences(relaxation)[0]);
  formula.spend(Formula::kVisit * (4 + clause.size()));
  soft.assign(clause.begin(), clause.end());
  std::erase(soft, relaxation);
  std::ranges::sort(soft);
}

}  // namespace

void merge_soft_clauses(Formula& formula) {
  std::size_t relaxations = 0;
  for (std::uint32_t index = 0; index < 2 * formula.variable_count(); ++index) {
    formula.spend(1);
    relaxations += relaxes_one_clause(formula, Literal::from_index(index)) ? 1 : 0;
  }
  struct Slot {
    std::uint32_t hash = 0;  // Never 0 in a slot that is taken.
    Literal relaxation;
  };
  std::vector<Slot> table(2 * relaxations + 1);
  Clause soft;
  Clause twin;
  for (std::uint32_t index = 0; index < 2 * formula.variable_count() && relaxations > 0 && !formula.done(); ++index) {
    const Literal relaxation = Literal::from_index(index);
    if (!relaxes_one_clause(formula, relaxation)) continue;
    --relaxations;
    read_soft_clause(formula, relaxation, soft);
    if (soft.size() == 1) {
      formula.drop_soft(relaxation, ~soft[0]);
      continue;
    }
    std::uint64_t bits = 0;
    for (const Literal literal : soft) bits = Random(bits + literal.index()).next();
    const auto hash = static_cast<std::uint32_t>(bits >> 32) | 1U;
    std::size_t position = bits % table.size();
    while (table[position].hash != 0 && table[position].hash != hash) position = (position + 1) % table.size();
    Slot& slot = table[position];
    twin.clear();
    if (slot.hash == hash && relaxes_one_clause(formula, slot.relaxation))
      read_soft_clause(formula, slot.relaxation, twin);
    if (twin == soft) {
      formula.drop_soft(relaxation, slot.relaxation);
    } else {
      slot = {hash, relaxation};
    }
  }
}

}  // namespace clausecut::presolving
