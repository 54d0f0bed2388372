#include "engines/primal/local_search.h"

#include <gtest/gtest.h>

#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

/// Adds soft clauses in their relaxed form.
CnfOpt with_soft_clauses(CnfOpt problem, Random& random) {
  const Variable variables = problem.variable_count();
  for (Weight& weight : problem.weights) weight -= weight / 8;
  for (auto count = random.below(4); count > 0; --count) {
    Clause soft = random_clause(random, variables, 2);
    soft.emplace_back(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), random.coin());
    problem.weights[soft.back().index()] = 1 + random.below(30);
    problem.clauses.add(soft);
  }
  return problem;
}

TEST(Walker, KeepsGainsAndCostThroughFlipsAndPenalties) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const CnfOpt problem = with_soft_clauses(random_cnfopt(random), random);
    auto walker =
        local::Walker::start(problem, Assignment(problem.variable_count()), kInfiniteCost, StopToken()).value();
    const auto total = [&](local::Kind kind) {
      local::Score sum = 0;
      for (const local::ClauseId id : walker.falsified(kind)) sum += walker.penalty(id);
      return sum;
    };
    for (int step = 0; step < 100; ++step) {
      const local::Kind kind = random.coin() ? local::kHard : local::kSoft;
      if (!walker.falsified(kind).empty()) walker.penalize(walker.falsified(kind)[0], 1000);
      if (step % 7 == 0) walker.fade(kind, 0.5);
      const auto variable = static_cast<Variable>(random.below(problem.variable_count()));
      const local::Score expected = total(kind) - walker.gain(variable, kind);
      walker.flip(variable);
      ASSERT_EQ(total(kind), expected);
      if (random.below(6) != 0) continue;
      walker.save();
      ASSERT_TRUE(problem.cost(walker.saved_model()) == walker.cost());
      ASSERT_EQ(problem.is_model(walker.saved_model()), walker.falsified(local::kHard).empty());
    }
  }
}

TEST(Walker, HardensDearSoftClausesOnlyBesideHardOnes) {
  CnfOpt problem;
  for (int name = 1; name <= 3; ++name) problem.add_variable(name);
  problem.weights[Literal::from_dimacs(3).index()] = 9;
  problem.clauses.add(clause({1, 2, 3}));
  const auto hard_count = [&] {
    return local::Walker::start(problem, Assignment(3), 5, StopToken()).value().hard_count();
  };
  EXPECT_EQ(hard_count(), 0);
  problem.clauses.add(clause({-1, -2}));
  EXPECT_EQ(hard_count(), 2);
}

TEST(LocalSearch, ReachesTheOptimumOfSmallProblemsInSlices) {
  Random random(2);
  for (int trial = 0; trial < 1000; ++trial) {
    SearchRig rig(with_soft_clauses(random_cnfopt(random, 8), random));
    const Cost optimum = brute_force_optimum(rig.problem);
    LocalSearch engine(rig.search, trial);
    engine.run(1);
    for (int slice = 0; slice < 2000 && rig.bounds.upper() > optimum; ++slice) engine.run(20'000);
    ASSERT_TRUE(rig.bounds.upper() == optimum) << trial;
  }
}

TEST(LocalSearch, FindsAPlantedModelOfATightRandomFormula) {
  constexpr Variable kVariables = 200;
  Random random(3);
  CnfOpt problem;
  Assignment planted;
  for (Variable variable = 0; variable < kVariables; ++variable) {
    problem.add_variable(static_cast<int>(variable) + 1);
    planted.push_back(random.coin());
  }
  Assignment opposite = planted;  // Planting it too hides both from a count of signs.
  opposite.flip();
  while (problem.clauses.size() < 850) {
    const Clause literals = random_clause(random, kVariables, 3);
    if (satisfies(planted, literals) && satisfies(opposite, literals)) problem.clauses.add(literals);
  }
  SearchRig rig(problem);
  LocalSearch(rig.search, 0).run(100'000'000);
  EXPECT_TRUE(rig.bounds.closed());
}

TEST(LocalSearch, HasNothingToDoOnTheEmptyClauseOrOnceStopped) {
  CnfOpt problem;
  problem.add_variable(1);
  SearchRig stopped(problem);
  stopped.stop.request();
  EXPECT_EQ(LocalSearch(stopped.search, 0).run(1000), 0);
  problem.clauses.add({});
  SearchRig hopeless(problem);
  EXPECT_EQ(LocalSearch(hopeless.search, 0).run(1000), 0);
}

}  // namespace
}  // namespace clausecut::testing
