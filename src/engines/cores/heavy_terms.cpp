#include "engines/cores/heavy_terms.h"

#include <algorithm>

#include "search/effort.h"
#include "search/linked_sat.h"

namespace clausecut {
namespace {

/// Splits the terms into light ones and as many heavy ones as possible, each of which outweighs the light ones
/// together. Returns the negations of the heavy ones.
Clause spare_heavy_terms(const CnfOpt& problem) {
  Clause terms = problem.terms();
  std::ranges::stable_sort(terms, {}, [&](Literal term) { return problem.weight(term); });
  Weight lighter = 0;
  for (std::size_t first = 0; first < terms.size(); lighter += problem.weight(terms[first++])) {
    if (first > 0 && problem.weight(terms[first]) > lighter) return negation_of(ClauseView(terms).subspan(first));
  }
  return {};
}

}  // namespace

Clause harden_heavy_terms(const Search& search) {
  const CnfOpt& problem = search.problem;
  Clause spared = spare_heavy_terms(problem);
  // A few are left to the engines' own hardening, which keeps more for later solves.
  if (spared.size() * kRebuildShare <= problem.variable_count()) return {};
  const auto affordable = [&](Cost upper) {
    return [&problem, upper](Literal literal) { return problem.offset + problem.weight(~literal) < upper; };
  };
  if (std::ranges::any_of(spared, affordable(search.bounds.upper()))) {
    LinkedSat sat(search, search.options.seed, LinkedSat::Role::kFinder);
    while (!sat.load(kTrialWork)) {
      if (search.over()) return {};
    }
    sat.solver().solve(spared, {.work = kPassWork / 2 * problem.literal_count()});
  }
  std::erase_if(spared, affordable(search.bounds.upper()));
  return spared.size() * kRebuildShare > problem.variable_count() ? spared : Clause();
}

}  // namespace clausecut
