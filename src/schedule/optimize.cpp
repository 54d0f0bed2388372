#include "schedule/optimize.h"

#include <algorithm>

#include "engines/cores/heavy_terms.h"
#include "engines/integers/integer_view.h"
#include "presolve/dominance.h"
#include "schedule/clause_cut_method.h"
#include "schedule/huge.h"
#include "schedule/pieces.h"
#include "schedule/portfolio.h"
#include "schedule/with_rows.h"
#include "schedule/without_symmetry.h"
#include "search/relaxation/separators.h"
#include "search/share.h"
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
  const std::optional<ClauseStore::Restart> restart = search.store.take_restart();
  if (!restart || search.over()) return;
  if (!restart->symmetries.empty()) {
    return run_without_symmetry(search, restart->symmetries,
                                [&](const Search& broken) { simplify_and_split(broken, run); });
  }
  if (!restart->units.empty()) {
    if (const auto smaller = Subproblem::make(search, restart->units)) run_with_restarts(smaller->search(), run);
    return;
  }
  CnfOpt stronger = search.problem;
  for (const ClauseView cut : restart->cuts) stronger.clauses.add(cut);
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

/// The integer engines need the whole problem, so it is not split, and presolve must keep an image of every solution.
/// Where integers lead, their digits are not worth one.
void run_with_integers(const Search& search, IntegerView& integers, const Optimizer& run) {
  std::unique_ptr<Subproblem> presolved;
  if (integer_weight(integers, search.options) < 1 && uses(search.options, Technique::kPresolve) &&
      !is_huge(search.problem, search.options)) {
    Turn turn(search, Technique::kPresolve);
    presolved = Subproblem::make(search, {});
    if (!presolved) return;
    turn.spend(presolved->work());
    integers.follow(presolved->reconstruction());
  }
  Search whole = presolved ? presolved->search() : search;
  whole.integers = &integers;
  run(whole);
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
  if (const auto integers =
          method == Method::kAuto && search.proof == nullptr ? IntegerView::of(search.problem) : nullptr) {
    if (integer_weight(*integers, search.options) >= Share::kLeast)
      return run_with_integers(search, *integers, run_portfolios);
  }
  const Optimizer run = [&](const Search& whole) {
    method == Method::kAuto ? run_with_recovered_rows(whole, simplify_and_split, run_portfolios)
                            : simplify_and_split(whole, run_portfolios);
  };
  // Presolve would need much memory for a huge problem, but perhaps not for its pieces.
  is_huge(search.problem, search.options) ? run_in_pieces(search, run) : run(search);
}

}  // namespace clausecut
