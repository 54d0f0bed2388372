#include <algorithm>
#include <bit>
#include <vector>

#include "base/random.h"
#include "presolve/techniques.h"

namespace clausecut::presolving {
namespace {

/// Passes go on while the last one merged a variable in this many: twins make twins of the gates that read them.
constexpr std::size_t kVariablesPerTwin = 100;

std::uint64_t scrambled(std::uint64_t number) { return Random(number).next(); }

/// By Literal::index: a hash of the literal's clauses without it.
std::vector<std::uint64_t> hash_remainders(Formula& formula) {
  std::vector<std::uint64_t> hashes(2 * std::size_t{formula.variable_count()});
  for (ClauseId id = 0; id < formula.end_id(); ++id) {
    const ClauseView clause = formula.clause(id);
    formula.spend(1 + 6 * clause.size());
    std::uint64_t sum = 0;
    for (const Literal literal : clause) sum += scrambled(literal.index());
    for (const Literal literal : clause) hashes[literal.index()] += scrambled(sum - scrambled(literal.index()));
  }
  return hashes;
}

std::vector<Clause> remainders(Formula& formula, Literal literal) {
  std::vector<Clause> rests;
  for (const ClauseId id : formula.occurrences(literal)) {
    formula.spend(Formula::kVisit * (4 + formula.clause(id).size()));
    Clause& rest = rests.emplace_back(formula.clause(id).begin(), formula.clause(id).end());
    std::erase(rest, literal);
    std::ranges::sort(rest);
  }
  std::ranges::sort(rests);
  return rests;
}

std::size_t merge_twins_once(Formula& formula, Derivations allowed) {
  const auto may_merge = [&](Literal literal) {
    return formula.count(literal) > 0 && formula.weight(~literal) == 0 &&
           (formula.count(~literal) == 0 ? formula.weight(literal) > 0 : allowed == Derivations::kDominance) &&
           formula.removable(literal.variable());
  };
  const std::vector<std::uint64_t> hashes = hash_remainders(formula);
  constexpr std::uint32_t kFree = ~0U;
  std::vector<std::uint32_t> table(std::bit_ceil(2 * hashes.size() + 1), kFree);
  const std::size_t mask = table.size() - 1;
  std::size_t merged = 0;
  for (std::uint32_t index = 0; index < hashes.size() && !formula.done(); ++index) {
    const Literal literal = Literal::from_index(index);
    formula.spend(2);
    if (!may_merge(literal)) continue;
    formula.spend(Formula::kVisit);
    std::size_t slot = hashes[index] & mask;
    while (table[slot] != kFree && hashes[table[slot]] != hashes[index]) slot = (slot + 1) & mask;
    const Literal heir = Literal::from_index(table[slot] == kFree ? index : table[slot]);
    if (heir.variable() != literal.variable() && may_merge(heir) &&
        remainders(formula, literal) == remainders(formula, heir)) {
      formula.merge_twin(literal, heir);
      ++merged;
    } else {
      table[slot] = index;
    }
  }
  return merged;
}

}  // namespace

void merge_twins(Formula& formula, Derivations allowed) {
  while (!formula.done() && merge_twins_once(formula, allowed) * kVariablesPerTwin > formula.variable_count()) {
  }
}

}  // namespace clausecut::presolving
