#include "schedule/optimize.h"

#include "schedule/clause_cut_method.h"
#include "schedule/huge.h"
#include "schedule/pieces.h"
#include "schedule/portfolio.h"
#include "schedule/presolved_search.h"

namespace clausecut {

void optimize(const Search& search) {
  optimize_with(search, [](const Search& presolved) { run_workers(presolved, run_portfolio); });
}

void optimize_with(const Search& search, const Optimizer& run_portfolios) {
  const Method method = search.options.method;
  const bool plug_ins = method == Method::kAuto && !search.extensions.separators.empty();
  // A plug-in separator expects all of the user's variables.
  if (plug_ins && search.options.separators_in_search) return run_portfolios(search);
  if (plug_ins || (method != Method::kCore && method != Method::kAuto)) return solve_with_clause_cuts(search);
  const Optimizer simplify_and_split = [&](const Search& whole) {
    if (is_huge(whole.problem)) return run_portfolios(whole);
    run_presolved(whole, [&](const Search& presolved) { run_in_pieces(presolved, run_portfolios); });
  };
  // Presolve would need too much memory for a huge problem, but perhaps not for its pieces.
  is_huge(search.problem) ? run_in_pieces(search, simplify_and_split) : simplify_and_split(search);
}

}  // namespace clausecut
