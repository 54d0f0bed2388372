#include "search/presolve/presolve.h"

#include <algorithm>

#include "cuts/support_clauses.h"
#include "search/presolve/techniques.h"

namespace clausecut {
namespace {

/// Presolve may spend this much for each literal, up to a cap that keeps it from delaying the first solution.
constexpr Work kPresolveWorkPerLiteral = 800;
constexpr Work kMaxPresolveWork = 250'000'000;
/// Rounds go on while the last one changed at least one clause in this many.
constexpr std::int64_t kClausesPerChange = 50;

void simplify(presolving::Formula& formula, Work budget) {
  const Work end = formula.work() + budget;
  const auto allow_part = [&](Work parts) { formula.allow((end - formula.work()) / parts); };
  presolving::ClauseId first_new = 0;
  for (bool first_round = true; formula.work() < end; first_round = false) {
    const std::int64_t changes = formula.changes();
    allow_part(4);
    merge_equivalent_literals(formula);
    allow_part(4);
    subsume(formula, first_new);
    first_new = formula.end_id();
    allow_part(8);
    if (first_round) probe_failed_literals(formula);
    allow_part(4);
    merge_soft_clauses(formula);
    allow_part(first_round ? 1 : 2);
    eliminate_variables(formula);
    if ((formula.changes() - changes) * kClausesPerChange <= formula.end_id()) return;
  }
}

}  // namespace

std::optional<Presolved> presolve(const CnfOpt& problem, const StopToken& stop) {
  const auto size = static_cast<Work>(problem.clauses.literals().size() + problem.variable_count());
  // Tables show only in the clauses as given, so their support clauses are found first and kept as rows for the LP.
  std::vector<Inequality> rows = problem.rows;
  for (const ClauseView clause : support_clauses(problem, stop)) rows.push_back(Inequality::of_clause(clause));
  try {
    presolving::Formula formula(problem, std::move(rows), stop);
    simplify(formula, std::min(kPresolveWorkPerLiteral * size, kMaxPresolveWork));
    return std::move(formula).finish();
  } catch (const presolving::Stopped&) {
    return std::nullopt;
  }
}

}  // namespace clausecut
