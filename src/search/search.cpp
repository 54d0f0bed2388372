#include "search/search.h"

#include "search/pieces/pieces.h"
#include "search/portfolio/portfolio.h"
#include "search/presolved_search.h"
#include "search/root/clause_cut_method.h"

namespace clausecut {

void optimize(const Search& search) {
  optimize_with(search, [](const Search& presolved) { run_workers(presolved, run_portfolio); });
}

void optimize_with(const Search& search, const Optimizer& run_portfolios) {
  const Method method = search.options.method;
  if (method != Method::kCore && (method != Method::kAuto || !search.extensions.separators.empty())) {
    return solve_with_clause_cuts(search);
  }
  run_in_pieces(search, [&](const Search& piece) { run_presolved(piece, run_portfolios); });
}

void add_effort(Statistics& total, const Statistics& more) {
  for (const auto counter :
       {&Statistics::nodes, &Statistics::feasible_nodes, &Statistics::cuts, &Statistics::cut_literals,
        &Statistics::cores, &Statistics::conflicts, &Statistics::lp_iterations}) {
    total.*counter += more.*counter;
  }
}

}  // namespace clausecut
