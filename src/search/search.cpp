#include "search/search.h"

#include "search/portfolio/portfolio.h"
#include "search/presolved_search.h"
#include "search/root/clause_cut_method.h"

namespace clausecut {

void optimize(const Search& search) {
  const Method method = search.options.method;
  if (method != Method::kCore && (method != Method::kAuto || !search.extensions.separators.empty())) {
    return solve_with_clause_cuts(search);
  }
  run_presolved(search, [](const Search& presolved) {
    Portfolio portfolio(presolved);
    while (!presolved.over()) portfolio.step();
  });
}

}  // namespace clausecut
