#include "search/presolved_search.h"

#include <algorithm>

#include "base/technique.h"
#include "search/core/heavy_terms.h"
#include "search/huge.h"
#include "search/presolve/presolve.h"

namespace clausecut {
namespace {

CnfOpt with_units(CnfOpt problem, ClauseView units) {
  for (const Literal unit : units) problem.clauses.add({unit});
  return problem;
}

}  // namespace

void run_presolved(const Search& search, const Optimizer& run) {
  if (search.over()) return;
  if (!uses(search.options, Technique::kPresolve) || is_huge(search.problem)) return run(search);
  // After hardening nothing would be a Clause Cut of the input, so it is left out for those who collect them.
  const bool harden = uses(search.options, Technique::kHardening) && !search.extensions.on_cut;
  const Clause hardened = harden ? harden_heavy_terms(search) : Clause();
  const std::optional<Presolved> presolved = hardened.empty()
                                                 ? presolve(search.problem, search.stop)
                                                 : presolve(with_units(search.problem, hardened), search.stop);
  if (!presolved) return;
  const Reconstruction& reconstruction = presolved->reconstruction;

  const auto judge = [&](const Assignment& model) {
    search.bounds.offer(reconstruction.extend(model));
    return search.bounds.upper();
  };
  Bounds bounds(presolved->problem, judge, [&](Cost lower) { search.bounds.raise_lower(lower); });
  if (const auto incumbent = search.bounds.incumbent()) {
    // Hardening may have ruled the incumbent out, and then it only sets the cutoff.
    const auto is_kept = [&](Literal unit) { return holds(*incumbent, unit); };
    if (std::ranges::all_of(hardened, is_kept)) bounds.offer(reconstruction.project(*incumbent));
  }
  bounds.lower_upper(search.bounds.upper());
  bounds.raise_lower(search.bounds.lower());
  search.bounds.raise_lower(bounds.lower());

  ClauseStore store;
  std::size_t cursor = 0;
  for (const DerivedClause& clause : search.store.read(cursor)) {
    if (const auto carried = reconstruction.carry(clause.literals)) store.add(*carried, clause.validity, &search);
  }

  run({presolved->problem, search.options, search.extensions, bounds, store, search.statistics, search.stop,
       search.effort});

  // With hardened terms, even the presolved problem's own clauses rest on the incumbent.
  if (!hardened.empty()) return;
  cursor = 0;
  for (DerivedClause& clause : store.read(cursor, &search)) {
    if (clause.validity != Validity::kImplied) continue;
    for (Literal& literal : clause.literals) literal = reconstruction.original(literal);
    search.store.add(clause.literals, Validity::kImplied);
  }
}

}  // namespace clausecut
