#include "search/root/clause_cut_method.h"

#include <memory>

#include "cuts/cut.h"
#include "search/root/observed_lp_rule.h"
#include "search/root/root_loop.h"
#include "search/tree/tree_search.h"

namespace clausecut {
namespace {

/// The lower bound is published after each slice of the tree.
constexpr Work kMilpSlice = 20'000'000;

/// The problem that the tree propagates on. A MILP solver propagates on every row, so the Clause Cuts are in it.
CnfOpt with_clause_cuts(CnfOpt problem, const std::vector<Inequality>& cuts) {
  for (const Inequality& cut : cuts) {
    if (const std::optional<Clause> clause = clause_of(cut)) problem.clauses.add(*clause);
  }
  return problem;
}

}  // namespace

void solve_with_clause_cuts(const Search& search) {
  if (search.stop.requested()) return;
  Relaxation relaxation(search.problem);
  CutGenerator generator(search);
  const std::vector<Inequality> cuts = run_root_loop(search, relaxation, generator);
  if (search.bounds.closed()) {
    ++search.statistics.nodes;
    if (search.statistics.root_bound && search.bounds.upper() < kInfiniteCost)
      NodeObserver(search).observe(0, relaxation);
  }
  if (search.over()) return;

  const CnfOpt strengthened = with_clause_cuts(search.problem, cuts);
  const Search tree_search{strengthened, search.options,    search.extensions, search.bounds,
                           search.store, search.statistics, search.stop};
  TreeSearch tree(tree_search, std::make_unique<ObservedLpRule>(search, relaxation, generator));
  while (!search.over()) tree.run(kMilpSlice);
}

std::vector<Inequality> root_cuts(const Search& search) {
  Relaxation relaxation(search.problem);
  CutGenerator generator(search);
  return run_root_loop(search, relaxation, generator);
}

}  // namespace clausecut
