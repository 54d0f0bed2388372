#include <gtest/gtest.h>

#include <set>

#include "engines/branch_and_cut/branch_and_cut.h"
#include "schedule/parallel/shared_tree.h"
#include "support/fractional_problem.h"
#include "support/plain_search.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

/// Three members take tiny turns in a random order. Returns how many of them had something to do.
std::size_t search_in_turns(const CnfOpt& problem, Cost optimum, Random& random) {
  SearchRig rig(problem);
  for (const char* name : {"covers", "gomory", "mir", "lp-learning", "presolve", "exchange"}) {
    if (random.coin()) rig.options.without.insert(name);
  }
  SubtreePool pool(&rig.bounds, 8);
  std::vector<std::unique_ptr<SharedTree>> trees(3);
  for (auto& tree : trees) tree = std::make_unique<SharedTree>(std::make_unique<BranchAndCut>(rig.search, 0), pool);
  std::set<std::size_t> active;
  while (!rig.bounds.closed() && rig.bounds.lower() <= optimum) {
    const std::size_t turn = random.below(trees.size());
    if (trees[turn]->run(1 + static_cast<Work>(random.below(20'000))) > 0) active.insert(turn);
  }
  EXPECT_EQ(rig.bounds.lower(), optimum);
  EXPECT_EQ(rig.bounds.upper(), optimum);
  return active.size();
}

TEST(SharedBranchAndCut, AgreesWithBruteForceInAnyOrderOfTurns) {
  int helped = 0;
  for (int seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const CnfOpt problem = seed % 3 == 0   ? fractional_problem(random, 11)
                           : seed % 3 == 1 ? packing_problem(random, 11)
                                           : random_linear_problem(random);
    helped += search_in_turns(problem, brute_force_optimum(problem), random) > 1 ? 1 : 0;
  }
  EXPECT_GT(helped, 20);
}

TEST(SharedBranchAndCut, AgreesWithPlainSearchWhereSubtreesSplitAgain) {
  int helped = 0;
  for (int seed = 0; seed < 40 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const CnfOpt problem = packing_problem(random, 17);
    helped += search_in_turns(problem, by_plain_search(problem), random) > 2 ? 1 : 0;
  }
  EXPECT_GT(helped, 15);
}

}  // namespace
}  // namespace clausecut::testing
