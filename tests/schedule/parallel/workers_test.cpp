#include "schedule/parallel/workers.h"

#include <gtest/gtest.h>

#include <atomic>
#include <set>
#include <thread>

#include "engines/branch_and_cut/branch_and_cut.h"
#include "schedule/optimize.h"
#include "search/tree/plain_rule.h"
#include "search/tree/tree_search.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

std::unique_ptr<SubtreeSearch> plain_tree(const Search& search) {
  return std::make_unique<TreeSearch>(search, std::make_unique<PlainRule>(search.problem));
}

void expect_solved(const SearchRig& rig) {
  EXPECT_TRUE(rig.bounds.closed());
  EXPECT_TRUE(rig.bounds.upper() == brute_force_optimum(rig.problem));
}

TEST(SharedTree, KeepsATrueBoundInAnyOrderOfTurns) {
  Random random(1);
  int helped = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    SearchRig rig(random_cnfopt(random));
    const Cost optimum = brute_force_optimum(rig.problem);
    SubtreePool pool(&rig.bounds, 8);
    std::vector<std::unique_ptr<SharedTree>> trees(3);
    for (auto& tree : trees) tree = std::make_unique<SharedTree>(plain_tree(rig.search), pool);
    std::set<std::size_t> active;
    while (!rig.bounds.closed()) {
      const std::size_t turn = random.below(trees.size());
      if (trees[turn]->run(1) > 0) active.insert(turn);
      ASSERT_TRUE(rig.bounds.lower() <= optimum) << trial;
    }
    ASSERT_TRUE(rig.bounds.upper() == optimum) << trial;
    helped += active.size() > 1 ? 1 : 0;
  }
  EXPECT_GT(helped, 200);
}

TEST(SharedTree, FillsThePoolInOneReport) {
  CnfOpt problem;
  for (int name = 1; name <= 2000; ++name) problem.add_variable(name);
  for (Variable pair = 0; pair < 1000; ++pair) {
    problem.clauses.add({Literal(2 * pair, true), Literal(2 * pair + 1, true)});
    problem.weights[Literal(2 * pair, true).index()] = problem.weights[Literal(2 * pair + 1, true).index()] = 1;
  }
  SearchRig rig(problem);
  SubtreePool pool(&rig.bounds, 64);
  SharedTree tree(plain_tree(rig.search), pool);
  tree.run(500'000);
  EXPECT_EQ(pool.shortfall(), 0);
}

TEST(SharedTree, ALostWorkerLeavesTheSearchOpen) {
  CnfOpt problem;
  for (int name = 1; name <= 2; ++name) problem.add_variable(name);
  for (const int first : {1, -1}) {
    for (const int second : {2, -2}) problem.clauses.add(clause({first, second}));
  }
  SearchRig rig(problem);
  SubtreePool pool(&rig.bounds, 2);
  SharedTree survivor(plain_tree(rig.search), pool);
  while (pool.shortfall() > 0 || pool.total().work == 0) survivor.run(1);
  ASSERT_TRUE(pool.take(pool.join()));
  while (survivor.run(1000) > 0) {
  }
  EXPECT_FALSE(survivor.exhausted());
  EXPECT_FALSE(rig.bounds.closed());
}

TEST(SharedTree, AHelperLeavesTheWholeTreeToAnother) {
  Random random(1);
  SearchRig rig(packing_problem(random, 12));
  SubtreePool pool(&rig.bounds, 2);
  SharedTree helper(plain_tree(rig.search), pool, SharedTree::Role::kHelper);
  SharedTree peer(plain_tree(rig.search), pool);
  EXPECT_EQ(helper.run(1), 0);
  while (peer.progress() == 0) peer.run(1);
  EXPECT_GT(helper.run(1), 0);
}

class Threads : public ::testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(TwoAndEight, Threads, ::testing::Values(2, 8));

TEST_P(Threads, ShareATreeAndAgreeWithBruteForce) {
  Random random(GetParam());
  for (int trial = 0; trial < 100; ++trial) {
    SearchRig rig(random_cnfopt(random));
    rig.options.threads = GetParam();
    run_workers(rig.search, [](Worker& worker) {
      const auto tree = worker.share(plain_tree(worker.search()));
      worker.repeat([&] {
        std::this_thread::yield();
        return tree->run(1);
      });
    });
    expect_solved(rig);
  }
}

TEST_P(Threads, ShareBranchAndCutAndAgreeWithBruteForce) {
  Random random(GetParam());
  for (int trial = 0; trial < 12; ++trial) {
    SearchRig rig(packing_problem(random, 12));
    rig.options.threads = GetParam();
    rig.options.without = {"cutting-planes", "local-search"};
    const auto eager = [](Worker& worker) {
      const auto tree = worker.share(std::make_unique<BranchAndCut>(worker.search(), 0));
      worker.repeat([&] { return tree->run(1); });
    };
    trial % 2 == 0 ? run_workers(rig.search, eager) : optimize(rig.search);
    expect_solved(rig);
  }
}

TEST_P(Threads, AgreeWithBruteForceUnderEveryMethod) {
  Random random(GetParam());
  for (int trial = 0; trial < 250; ++trial) {
    SearchRig rig(random_cnfopt(random));
    rig.options.threads = GetParam();
    rig.options.method =
        std::array{Method::kAuto, Method::kCore, Method::kLcca, Method::kIcca, Method::kMilp}[trial % 5];
    if (random.coin()) rig.options.without.insert("presolve");
    optimize(rig.search);
    expect_solved(rig);
  }
}

TEST_P(Threads, CarryAnExceptionToTheCaller) {
  SearchRig rig{CnfOpt()};
  rig.options.threads = GetParam();
  const auto task = [](Worker& worker) {
    if (worker.index() == 1) throw std::bad_alloc();
    worker.repeat([] { return 0; });
  };
  EXPECT_THROW(run_workers(rig.search, task), std::bad_alloc);
  EXPECT_FALSE(rig.bounds.closed());
}

TEST_P(Threads, AllStopOnRequestAndAddUpTheirEffort) {
  SearchRig rig{CnfOpt()};
  rig.options.threads = GetParam();
  std::atomic<int> started = 0;
  run_workers(rig.search, [&](Worker& worker) {
    ++worker.search().statistics.nodes;
    if (++started == GetParam()) rig.stop.request();
    worker.repeat([] { return 0; });
  });
  EXPECT_EQ(rig.statistics.nodes, GetParam());
}

}  // namespace
}  // namespace clausecut::testing
