#include <gtest/gtest.h>

#include "engines/branch_and_cut/branch_and_cut.h"
#include "engines/primal/local_search.h"
#include "engines/primal/neighbourhood_search.h"
#include "schedule/optimize.h"
#include "support/fractional_problem.h"
#include "support/plain_search.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

/// Runs either guide with a random mix of techniques, and checks that what it stored holds in each of `models` for
/// which it must.
Cost run_learning(SearchRig& rig, int seed, const std::vector<Assignment>& models) {
  Random random(seed);
  for (const char* name :
       {"cliques", "zero-half", "exchange", "clause-cuts", "lp-learning", "covers", "mir", "gomory", "presolve"}) {
    if (random.coin()) rig.options.without.insert(name);
  }
  rig.options.check_cuts = random.coin();
  std::unique_ptr<Engine> engine = std::make_unique<BranchAndCut>(rig.search);
  if (seed % 5 == 0) engine = std::make_unique<LearningSearch>(rig.search, LearningSearch::Guide::kActivity, seed);
  while (engine->run(seed % 2 == 0 ? 1 : kUnlimitedWork) != 0) {
  }
  EXPECT_TRUE(rig.bounds.closed());
  std::size_t cursor = 0;
  for (const DerivedClause& derived : rig.store.read(cursor)) {
    for (const Assignment& model : models) {
      const bool exempt = derived.validity == Validity::kImproving && rig.problem.cost(model) >= rig.bounds.upper();
      EXPECT_TRUE(exempt || satisfies(model, derived.literals));
    }
  }
  return rig.bounds.upper();
}

TEST(LearningSearch, AgreesWithBruteForce) {
  for (int seed = 0; seed < 2000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int kind = seed % 7;
    SearchRig rig(kind == 0   ? fractional_problem(random, 10)
                  : kind == 1 ? random_cnfopt(random)
                  : kind == 2 ? packing_problem(random, 10)
                              : random_linear_problem(random));
    EXPECT_EQ(run_learning(rig, seed, all_models(rig.problem)), brute_force_optimum(rig.problem));
  }
}

TEST(LearningSearch, AgreesWithPlainSearchWhereItMustBranch) {
  Statistics total;
  for (int seed = 0; seed < 120 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    SearchRig rig(seed % 3 == 0 ? fractional_problem(random, 32) : packing_problem(random, 19));
    EXPECT_EQ(run_learning(rig, seed, {}), by_plain_search(rig.problem));
    add_effort(total, rig.statistics);
  }
  EXPECT_GT(total.nodes, 500);
  EXPECT_GT(total.conflicts, 500);
  EXPECT_GT(total.cuts, 5);
}

TEST(LearningSearch, RefutesPigeonsThatAreWrittenAsClauses) {
  SearchRig rig(pigeons(25, false));
  rig.search.effort = 2'000'000'000;
  optimize(rig.search);
  EXPECT_EQ(rig.bounds.lower(), kInfiniteCost);
}

TEST(LearningSearch, ShowsItsClauseCutsUnlessTheyAreLeftOut) {
  for (const bool wanted : {true, false}) {
    int shown = 0;
    for (int seed = 0; seed < 20; ++seed) {
      Random random(seed);
      SearchRig rig(fractional_problem(random, 13));
      for (int count = 0; count < 20; ++count) rig.problem.clauses.add(random_clause(random, 13, 3));
      const std::vector<Assignment> models = all_models(rig.problem);
      rig.options.without = {"cliques", wanted ? "zero-half" : "clause-cuts"};
      rig.extensions.on_cut = [&](const Inequality& cut, std::string_view separator) {
        EXPECT_EQ(separator, "icca");
        EXPECT_TRUE(std::ranges::all_of(models, [&](const Assignment& model) { return satisfies(model, cut); }));
        ++shown;
      };
      BranchAndCut(rig.search).run(kUnlimitedWork);
    }
    EXPECT_EQ(shown > 0, wanted);
  }
}

TEST(LearningSearch, TakesPlugInSeparators) {
  struct Counting final : Separator {
    std::string name() const override { return "counting"; }
    std::vector<Inequality> separate(const SeparationContext& context) override {
      ++calls;
      return inner->separate(context);
    }
    std::shared_ptr<Separator> inner = make_short_clause_separator();
    int calls = 0;
  };
  const auto separator = std::make_shared<Counting>();
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    SearchRig rig(packing_problem(random, 16));
    rig.options.threads = 1 + seed % 3;
    rig.extensions.separators = {separator};
    optimize(rig.search);
    EXPECT_EQ(rig.bounds.lower(), by_plain_search(rig.problem));
  }
  EXPECT_GT(separator->calls, 0);
}

TEST(Finders, ReachTheOptimumOfSmallProblems) {
  int by_flips = 0;
  for (int seed = 0; seed < 100; ++seed) {
    Random random(seed);
    SearchRig rig(seed % 2 == 0 ? random_linear_problem(random) : packing_problem(random, 12));
    const Cost optimum = brute_force_optimum(rig.problem);
    SearchRig flipping(rig.problem);
    LocalSearch(flipping.search, seed).run(500'000);
    by_flips += flipping.bounds.upper() == optimum ? 1 : 0;
    if (optimum == kInfiniteCost) continue;
    rig.bounds.offer(std::ranges::max(all_models(rig.problem), {},
                                      [&](const Assignment& model) { return rig.problem.cost(model); }));
    NeighbourhoodSearch neighbourhoods(rig.search, seed, nullptr);
    for (int slice = 0; slice < 2000 && rig.bounds.upper() > optimum; ++slice) neighbourhoods.run(200'000);
    EXPECT_EQ(rig.bounds.upper(), optimum) << seed;
    EXPECT_EQ(rig.bounds.lower(), rig.problem.offset) << "a neighbourhood proves nothing of the whole";
  }
  EXPECT_GT(by_flips, 85);
}

}  // namespace
}  // namespace clausecut::testing
