#include "schedule/optimize.h"

#include <algorithm>

#include "engines/cores/heavy_terms.h"
#include "presolve/dominance.h"
#include "schedule/clause_cut_method.h"
#include "schedule/huge.h"
#include "schedule/pieces.h"
#include "schedule/portfolio.h"
#include "search/relaxation/separators.h"
#include "search/subproblem.h"
#include "search/turn.h"

namespace clausecut {
namespace {

/// A huge problem is presolved once it has withstood this many head starts as it is.
constexpr double kHeadStartsBeforeHugePresolve = 300;

void simplify_and_split(const Search& search, const Optimizer& run);

void run_with_restarts(const Search& search, const Optimizer& run) {
  if (uses(search.options, Technique::kPresolve)) search.store.allow_restart();
  run(search);
  const std::optional<ClauseList> cuts = search.store.take_restart();
  if (!cuts || search.over()) return;
  CnfOpt stronger = search.problem;
  for (const ClauseView cut : *cuts) stronger.clauses.add(cut);
  simplify_and_split(search.on(stronger), run);
}

void simplify_and_split(const Search& search, const Optimizer& run) {
  if (is_huge(search.problem, search.options)) {
    Search as_it_is = search;
    as_it_is.effort = std::min(search.effort, static_cast<Work>(kHeadStartsBeforeHugePresolve * head_start(search)));
    run(as_it_is);
    if (as_it_is.effort == search.effort) return;
  }
  run_presolved(search, [&](const Search& presolved) {
    run_in_pieces(presolved, [&](const Search& piece) { run_with_restarts(piece, run); });
  });
}

}  // namespace

void run_presolved(const Search& search, const Optimizer& run) {
  if (search.over()) return;
  if (!uses(search.options, Technique::kPresolve)) return run(search);
  std::optional<Turn> turn(std::in_place, search, Technique::kPresolve);
  Clause units = uses(search.options, Technique::kHardening) ? harden_heavy_terms(search) : Clause();
  if (units.empty() && search.proof == nullptr) units = rule_out_dominated(search.problem);
  const auto presolved = Subproblem::make(search, units);
  if (!presolved) return;
  turn->spend(presolved->work());
  turn.reset();
  run(presolved->search());
  if (units.empty()) presolved->hand_back_implied();
}

void optimize(const Search& search) {
  optimize_with(search, [](const Search& presolved) { run_workers(presolved, run_portfolio); });
}

void optimize_with(const Search& search, const Optimizer& run_portfolios) {
  const Method method = search.options.method;
  if (method != Method::kCore && method != Method::kAuto) return solve_with_clause_cuts(search);
  for (const auto& chosen : search.extensions.separators) account_of(search.statistics.separators, chosen->name());
  if (has_plug_ins(search.extensions)) return run_portfolios(search);
  const Optimizer run = [&](const Search& whole) { simplify_and_split(whole, run_portfolios); };
  // Presolve would need much memory for a huge problem, but perhaps not for its pieces.
  is_huge(search.problem, search.options) ? run_in_pieces(search, run) : run(search);
}

}  // namespace clausecut
