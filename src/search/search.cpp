#include "search/search.h"

#include "search/portfolio/portfolio.h"
#include "search/presolved_search.h"
#include "search/root/clause_cut_method.h"

namespace clausecut {

void optimize(const Search& search) {
  optimize_with(search, [](const Search& presolved) { run_workers(presolved, run_portfolio); });
}

void optimize_with(const Search& search, const std::function<void(const Search&)>& run_portfolios) {
  const Method method = search.options.method;
  if (method != Method::kCore && (method != Method::kAuto || !search.extensions.separators.empty())) {
    return solve_with_clause_cuts(search);
  }
  run_presolved(search, run_portfolios);
}

}  // namespace clausecut
