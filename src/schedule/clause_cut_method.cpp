#include "schedule/clause_cut_method.h"

#include <algorithm>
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
CnfOpt with_implied_clauses(CnfOpt problem, const std::vector<Inequality>& cuts, const CaseSplit* cases) {
  for (const Inequality& cut : cuts) {
    if (const std::optional<Clause> clause = clause_of(cut)) problem.clauses.add(*clause);
  }
  if (cases == nullptr) return problem;
  for (const ClauseView clause : cases->refuted()) problem.clauses.add(clause);
  return problem;
}

void put_in_order(std::vector<Inequality>& cuts) {
  const auto key = [](const Term& term) { return std::pair(term.literal, term.coefficient); };
  for (Inequality& cut : cuts) std::ranges::sort(cut.terms, {}, key);
  std::ranges::sort(cuts, [&](const Inequality& a, const Inequality& b) {
    return a.at_least != b.at_least ? a.at_least < b.at_least
                                    : std::ranges::lexicographical_compare(a.terms, b.terms, {}, key, key);
  });
}

/// `relaxation` holds `cuts`.
void branch_and_bound(const Search& search, Relaxation& relaxation, std::vector<Inequality> cuts,
                      CutGenerator& generator) {
  generator.oracle().end_case_split();
  // The tree of kMilp is for comparing separators, so it depends on their cuts alone: not on the order in which they
  // came, on the basis that they have left, or on what their oracle knows.
  const bool neutral = search.options.method == Method::kMilp;
  const bool afresh = neutral && !cuts.empty() && !search.options.tree_cuts;
  const CaseSplit* const cases = neutral ? nullptr : &generator.oracle().cases();
  if (afresh) put_in_order(cuts);
  const CnfOpt strengthened = with_implied_clauses(search.problem, cuts, cases);
  Options options = search.options;
  if (options.tree_cuts) options.threads = 1;  // Separators and their oracle serve one thread.
  const Search tree_search{strengthened,      options,     search.extensions, search.bounds, search.store,
                           search.statistics, search.stop, kUnlimitedWork,    search.proof,  search.nodes};
  run_workers(tree_search, [&](Worker& worker) {
    std::optional<Relaxation> own;
    if (worker.index() != 0 || afresh) {
      own.emplace(search.problem, relaxation.proof());
      for (const Inequality& cut : cuts) own->add(cut);
    }
    auto rule = std::make_unique<LpRule>(worker.search(), own ? *own : relaxation, cases,
                                         search.options.tree_cuts ? &generator : nullptr);
    const auto tree = worker.share(std::make_unique<TreeSearch>(worker.search(), std::move(rule)));
    worker.repeat([&] {
      Turn turn(worker.search(), Technique::kLp);
      const Work spent = turn.spend(tree->run(kLongTurn));
      if (search.out_of_nodes() && spent <= 1) search.nodes->stop.request();
      return spent;
    });
  });
}

}  // namespace

void solve_with_clause_cuts(const Search& search) {
  if (search.stop.requested()) return;
  Relaxation relaxation(search.problem, search.proof);
  CutGenerator generator(search, relaxation);
  const std::vector<Inequality> cuts = run_root_loop(search, relaxation, generator);
  if (search.bounds.closed()) {
    if (!search.out_of_nodes()) search.count_node();
    if (search.statistics.root_bound && search.bounds.upper() < kInfiniteCost) {
      LpRule(search, relaxation).observe(0);
    }
  } else if (!search.stop.requested()) {
    branch_and_bound(search, relaxation, cuts, generator);
  }
  if (generator.held_model()) search.bounds.offer(*generator.held_model());
  search.statistics.conflicts += generator.oracle().effort().sat.conflicts;
}

std::vector<Inequality> root_cuts(const Search& search) {
  Relaxation relaxation(search.problem);
  CutGenerator generator(search, relaxation);
  return run_root_loop(search, relaxation, generator);
}

}  // namespace clausecut
