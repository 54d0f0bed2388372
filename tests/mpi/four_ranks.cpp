#include <gtest/gtest.h>

#include <chrono>
#include <thread>

#include "engines/branch_and_cut/branch_and_cut.h"
#include "mpi/ranks.h"
#include "schedule/portfolio.h"
#include "search/tree/plain_rule.h"
#include "search/tree/tree_search.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

mpi::Transport* world = nullptr;

/// What the workers do. It travels to the other ranks as the seed.
enum Scenario { kPortfolio, kSlowTree, kSlowLp, kHubIdles, kRankThrows, kRankRunsOutOfMemory, kHubThrows, kRankHangs };

void nap() { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

void task(Worker& worker) {
  const Search& search = worker.search();
  const auto scenario = static_cast<Scenario>(search.options.seed);
  const bool hub = world->rank() == 0;
  const bool odd_one = world->rank() == 2;
  if (scenario == kPortfolio && !hub) return run_portfolio(worker);
  if (scenario == kRankThrows && odd_one) throw std::logic_error("broken");
  if (scenario == kRankRunsOutOfMemory && odd_one) throw std::bad_alloc();
  if (scenario == kHubThrows && hub) throw std::domain_error("broken");
  const bool searches =
      scenario == kSlowTree || scenario == kSlowLp || ((scenario == kHubIdles || scenario == kRankHangs) && !hub);
  if (!searches) return worker.repeat([] { return 0; });

  const auto tree =
      scenario == kSlowLp
          ? worker.share(std::make_unique<BranchAndCut>(search, 0))
          : worker.share(std::make_unique<TreeSearch>(search, std::make_unique<PlainRule>(search.problem)));
  if (scenario == kRankHangs && world->rank() == 1) {
    // It takes a part, and does no more than one node of it.
    while (!search.over() && tree->run(1) == 0) nap();
    while (!search.over()) nap();
  }
  worker.repeat([&] {
    nap();  // Slow enough for the letters to keep up.
    return tree->run(1);
  });
}

void run(SearchRig& rig, Scenario scenario) {
  rig.options.seed = scenario;
  mpi::lead(*world, rig.search, task);
}

/// Every assignment is ruled out by a clause of its own, so every leaf must be visited.
CnfOpt full_tree(Variable variables) {
  CnfOpt problem;
  for (Variable variable = 0; variable < variables; ++variable) problem.add_variable(static_cast<int>(variable) + 1);
  for (unsigned bits = 0; bits < 1U << variables; ++bits) {
    Clause literals;
    for (Variable variable = 0; variable < variables; ++variable)
      literals.emplace_back(variable, ((bits >> variable) & 1U) != 0);
    problem.clauses.add(literals);
  }
  return problem;
}

TEST(Ranks, AgreeWithBruteForce) {
  Random random(1);
  for (int trial = 0; trial < 120; ++trial) {
    SearchRig rig(random_cnfopt(random));
    rig.options.threads = 1 + trial % 2;
    run(rig, std::array{kPortfolio, kSlowTree, kHubIdles}[trial % 3]);
    ASSERT_TRUE(rig.bounds.closed()) << trial;
    ASSERT_TRUE(rig.bounds.upper() == brute_force_optimum(rig.problem)) << trial;
    if (rig.bounds.upper() == kInfiniteCost) continue;
    ASSERT_TRUE(rig.problem.cost(rig.bounds.incumbent().value_or(Assignment())) == rig.bounds.upper()) << trial;
  }
}

TEST(Ranks, ShareBranchAndCutAndAgreeWithBruteForce) {
  Random random(1);
  for (int trial = 0; trial < 16; ++trial) {
    SearchRig rig(packing_problem(random, 12));
    run(rig, trial % 2 == 0 ? kSlowLp : kPortfolio);
    ASSERT_TRUE(rig.bounds.closed()) << trial;
    ASSERT_TRUE(rig.bounds.upper() == brute_force_optimum(rig.problem)) << trial;
  }
}

TEST(Ranks, VisitEachNodeExactlyOnce) {
  SearchRig alone(full_tree(9));
  TreeSearch(alone.search, std::make_unique<PlainRule>(alone.problem)).run(kUnlimitedWork);
  for (const Scenario scenario : {kSlowTree, kHubIdles}) {
    SearchRig rig(full_tree(9));
    run(rig, scenario);
    EXPECT_TRUE(rig.bounds.closed());
    EXPECT_EQ(rig.statistics.nodes, alone.statistics.nodes);
  }
}

TEST(Ranks, CarryExceptionsToTheCaller) {
  SearchRig rig(full_tree(2));
  EXPECT_THROW(run(rig, kRankThrows), std::runtime_error);
  EXPECT_THROW(run(rig, kRankRunsOutOfMemory), std::bad_alloc);
  EXPECT_THROW(run(rig, kHubThrows), std::domain_error);
  EXPECT_FALSE(rig.bounds.closed());
}

TEST(Ranks, ProveNothingWhileOneSitsOnItsPart) {
  SearchRig rig(full_tree(9));
  const StopToken stop(1.0);
  rig.options.seed = kRankHangs;
  mpi::lead(*world, {rig.problem, rig.options, rig.extensions, rig.bounds, rig.store, rig.statistics, stop}, task);
  EXPECT_FALSE(rig.bounds.closed());
}

}  // namespace
}  // namespace clausecut::testing

int main(int argc, char** argv) {
  clausecut::mpi::Transport transport(argc, argv);
  clausecut::testing::world = &transport;
  if (transport.rank() != 0) {
    clausecut::mpi::follow(transport, clausecut::testing::task);
    return 0;
  }
  ::testing::InitGoogleTest(&argc, argv);
  const int result = RUN_ALL_TESTS();
  clausecut::mpi::dismiss(transport);
  return result;
}
