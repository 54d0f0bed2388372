#include "engines/clause_cuts/parity_cores.h"

#include <gtest/gtest.h>

#include "schedule/optimize.h"
#include "support/random_parities.h"

namespace clausecut::testing {
namespace {

void run_to_the_end(SearchRig& rig) {
  for (ParityCores cores(rig.search); !cores.finished();) cores.run(500);
}

TEST(ParityCores, NeverPassTheOptimum) {
  Random random(1);
  int raised = 0;
  for (int round = 0; round < 1000; ++round) {
    SearchRig rig(random_parity_problem(random));
    run_to_the_end(rig);
    ASSERT_LE(rig.bounds.lower(), brute_force_optimum(rig.problem)) << round;
    raised += rig.bounds.lower() > rig.problem.offset ? 1 : 0;
  }
  EXPECT_GT(raised, 200);
}

// Edges of a grid are variables, and each inner node has an even number of true ones.
TEST(ParityCores, FindTheShortestPathAcrossAGrid) {
  constexpr std::size_t kSide = 20;
  CnfOpt problem;
  std::vector<Clause> nodes(kSide * kSide);
  Clause leaving;
  const auto edge = [&](Clause& one, Clause& other, Weight weight) {
    other.push_back(one.emplace_back(problem.add_variable(0), true));
    problem.weights[one.back().index()] = weight;
  };
  Clause arriving;
  for (std::size_t row = 0; row < kSide; ++row) {
    for (std::size_t column = 0; column <= kSide; ++column) {
      const std::size_t at = row * kSide + column;
      edge(column > 0 ? nodes[at - 1] : leaving, column < kSide ? nodes[at] : arriving, row == 7 ? 2 : 3);
      if (row > 0 && column < kSide) edge(nodes[at - kSide], nodes[at], 1);
    }
  }
  for (Clause& node : nodes) {
    node[0] = ~node[0];
    add_odd_chain(node, problem);
  }
  add_odd_chain(leaving, problem);
  SearchRig rig(problem);
  run_to_the_end(rig);
  EXPECT_EQ(rig.bounds.lower(), 2 * (kSide + 1));
  EXPECT_TRUE(rig.bounds.closed());
}

TEST(ParityCores, LeaveTheDefaultSearchExact) {
  Random random(2);
  for (int round = 0; round < 300; ++round) {
    SearchRig rig(random_parity_problem(random));
    rig.options.without = {"cores", "tree", "elimination", round % 2 == 0 ? "presolve" : "rows"};
    rig.options.parameters["delay"] = 0;
    optimize(rig.search);
    ASSERT_EQ(rig.bounds.upper(), brute_force_optimum(rig.problem)) << round;
  }
}

}  // namespace
}  // namespace clausecut::testing
