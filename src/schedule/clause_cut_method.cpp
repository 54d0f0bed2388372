#include "schedule/clause_cut_method.h"

#include <memory>
#include <optional>
#include <utility>

#include "cuts/cut.h"
#include "engines/clause_cuts/lp_rule.h"
#include "engines/clause_cuts/root_loop.h"
#include "schedule/parallel/workers.h"
#include "search/tree/tree_search.h"
#include "search/turn.h"

namespace clausecut {
namespace {

/// The problem that the tree propagates on.
CnfOpt with_implied_clauses(CnfOpt problem, const std::vector<Inequality>& cuts, const CaseSplit& cases) {
  for (const Inequality& cut : cuts) {
    if (const std::optional<Clause> clause = clause_of(cut)) problem.clauses.add(*clause);
  }
  for (const ClauseView clause : cases.refuted()) problem.clauses.add(clause);
  return problem;
}

/// `relaxation` holds `cuts`, and serves the first worker.
void branch_and_bound(const Search& search, Relaxation& relaxation, const std::vector<Inequality>& cuts,
                      CutGenerator& generator) {
  generator.oracle().end_case_split();
  const CaseSplit& cases = generator.oracle().cases();
  const CnfOpt strengthened = with_implied_clauses(search.problem, cuts, cases);
  Options options = search.options;
  if (options.tree_cuts) options.threads = 1;  // Separators and their oracle serve one thread.
  const Search tree_search{strengthened,      options,     search.extensions, search.bounds, search.store,
                           search.statistics, search.stop, kUnlimitedWork,    search.proof};
  run_workers(tree_search, [&](Worker& worker) {
    std::optional<Relaxation> own;
    if (worker.index() != 0) {
      own.emplace(search.problem);
      for (const Inequality& cut : cuts) own->add(cut);
    }
    auto rule = std::make_unique<LpRule>(worker.search(), own ? *own : relaxation, &cases,
                                         options.tree_cuts ? &generator : nullptr);
    const auto tree = worker.share(std::make_unique<TreeSearch>(worker.search(), std::move(rule)));
    worker.repeat([&] {
      Turn turn(worker.search(), Technique::kLp);
      return turn.spend(tree->run(40 * kPollWork));
    });
  });
}

}  // namespace

void solve_with_clause_cuts(const Search& search) {
  if (search.stop.requested()) return;
  Relaxation relaxation(search.problem, search.proof);
  CutGenerator generator(search);
  const std::vector<Inequality> cuts = run_root_loop(search, relaxation, generator);
  if (search.bounds.closed()) {
    ++search.statistics.nodes;
    if (search.statistics.root_bound && search.bounds.upper() < kInfiniteCost) {
      LpRule(search, relaxation).observe(0);
    }
  } else if (!search.stop.requested()) {
    branch_and_bound(search, relaxation, cuts, generator);
  }
  search.statistics.conflicts += generator.oracle().effort().sat.conflicts;
}

std::vector<Inequality> root_cuts(const Search& search) {
  Relaxation relaxation(search.problem);
  CutGenerator generator(search);
  return run_root_loop(search, relaxation, generator);
}

}  // namespace clausecut
