#include "presolve/presolve.h"

#include <algorithm>

#include "presolve/at_most_ones.h"
#include "presolve/residues.h"
#include "presolve/support_clauses.h"
#include "presolve/techniques.h"

namespace clausecut {
namespace {

/// Presolve may spend this much for each literal, up to a cap that keeps it from delaying the first solution.
constexpr Work kPresolveWorkPerLiteral = 800;
constexpr Work kMaxPresolveWork = 250'000'000;
/// Rounds go on while the last one changed at least one clause in this many.
constexpr std::int64_t kClausesPerChange = 50;

void simplify(presolving::Formula& formula, Work budget, Derivations allowed) {
  const Work end = formula.work() + budget;
  const auto allow_part = [&](Work parts) { formula.allow((end - formula.work()) / parts); };
  presolving::ClauseId first_new = 0;
  for (bool first_round = true; formula.work() < end; first_round = false) {
    const std::int64_t changes = formula.changes();
    allow_part(4);
    simplify_rows(formula);
    allow_part(6);
    if (first_round) equate_congruent_gates(formula);
    allow_part(4);
    merge_equivalent_literals(formula);
    allow_part(4);
    subsume(formula, first_new);
    first_new = formula.end_id();
    allow_part(8);
    if (first_round) probe_failed_literals(formula);
    allow_part(4);
    tie_costs_to_their_causes(formula);
    merge_twins(formula, allowed);
    allow_part(first_round ? 1 : 2);
    eliminate_variables(formula);
    if ((formula.changes() - changes) * kClausesPerChange <= formula.end_id() + std::ssize(formula.rows())) return;
  }
}

}  // namespace

std::optional<Presolved> presolve(const CnfOpt& problem, const StopToken& stop, ClauseView units, Derivations allowed,
                                  proof::Log* proof) {
  const auto size = problem.literal_count() + problem.variable_count();
  // Tables show only in the clauses as given, so their support clauses are found first and kept as hints for the LP.
  std::unique_ptr<proof::Log> steps = proof::Log::under(proof);
  ClauseList hints = support_clauses(problem, stop, steps.get());
  for (const ClauseView hint : problem.hints) hints.add(hint);
  try {
    presolving::Formula formula(problem, std::move(hints), stop, std::move(steps));
    for (const Literal unit : units) formula.assign(unit);
    formula.propagate();
    simplify(formula, std::min(kPresolveWorkPerLiteral * size, kMaxPresolveWork), allowed);
    Presolved presolved = std::move(formula).finish();
    proof::Log* const log = presolved.goal ? &presolved.goal->log() : nullptr;
    presolved.work += add_residue_rows(presolved.problem, log);
    // Where clauses lead they stay clauses, which most engines read best.
    if (presolved.problem.row_weight() >= 1) presolved.work += gather_at_most_ones(presolved.problem, log);
    return presolved;
  } catch (const presolving::Stopped&) {
    return std::nullopt;
  }
}

}  // namespace clausecut
