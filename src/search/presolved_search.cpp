#include "search/presolved_search.h"

#include "base/technique.h"
#include "search/presolve/presolve.h"

namespace clausecut {

void run_presolved(const Search& search, const std::function<void(const Search&)>& run) {
  if (search.over()) return;
  if (!uses(search.options, Technique::kPresolve)) return run(search);
  const std::optional<Presolved> presolved = presolve(search.problem, search.stop);
  if (!presolved) return;
  const Reconstruction& reconstruction = presolved->reconstruction;

  const auto judge = [&](const Assignment& model) {
    search.bounds.offer(reconstruction.extend(model));
    return search.bounds.upper();
  };
  Bounds bounds(presolved->problem, judge, [&](Cost lower) { search.bounds.raise_lower(lower); });
  if (const auto incumbent = search.bounds.incumbent()) bounds.offer(reconstruction.project(*incumbent));
  bounds.lower_upper(search.bounds.upper());
  bounds.raise_lower(search.bounds.lower());
  search.bounds.raise_lower(bounds.lower());

  ClauseStore store;
  std::size_t cursor = 0;
  for (const DerivedClause& clause : search.store.read(cursor)) {
    if (const auto carried = reconstruction.carry(clause.literals)) store.add(*carried, clause.validity, &search);
  }

  run({presolved->problem, search.options, search.extensions, bounds, store, search.statistics, search.stop});

  cursor = 0;
  for (DerivedClause& clause : store.read(cursor, &search)) {
    if (clause.validity != Validity::kImplied) continue;
    for (Literal& literal : clause.literals) literal = reconstruction.original(literal);
    search.store.add(clause.literals, Validity::kImplied);
  }
}

}  // namespace clausecut
