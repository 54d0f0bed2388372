#include "engines/primal/improvement.h"

#include <gtest/gtest.h>

#include "engines/primal/neighbourhood_search.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

constexpr Variable kJobs = 24;

Literal does(Variable worker, Variable job) { return {worker * kJobs + job, true}; }

/// Each worker does one job, and no job is done twice. Only a worker's own job is free.
CnfOpt matching_problem(Random& random) {
  CnfOpt problem;
  for (Variable variable = 0; variable < kJobs * kJobs; ++variable)
    problem.add_variable(static_cast<int>(variable) + 1);
  for (Variable worker = 0; worker < kJobs; ++worker) {
    Clause some_job;
    for (Variable job = 0; job < kJobs; ++job) {
      some_job.push_back(does(worker, job));
      problem.weights[does(worker, job).index()] = job == worker ? 0 : 1 + random.below(5);
      for (Variable other = 0; other < job; ++other) problem.clauses.add({~does(worker, job), ~does(worker, other)});
      for (Variable other = 0; other < worker; ++other) problem.clauses.add({~does(worker, job), ~does(other, job)});
    }
    problem.clauses.add(some_job);
  }
  return problem;
}

/// Workers 0 and 1 have swapped their jobs, so have 2 and 3, and so on.
Assignment swapped_matching() {
  Assignment model(kJobs * kJobs);
  for (Variable worker = 0; worker < kJobs; ++worker) model[does(worker, worker ^ 1U).variable()] = true;
  return model;
}

TEST(Improvement, NearlyAlwaysReachesTheOptimumOfSmallProblems) {
  Random random(6);
  int reached = 0;
  constexpr int kRounds = 300;
  for (int round = 0; round < kRounds; ++round) {
    SearchRig rig(random_cnfopt(random));
    const Cost optimum = brute_force_optimum(rig.problem);
    Improvement(rig.search, round).run(300'000);
    ASSERT_TRUE(rig.bounds.lower() <= optimum && optimum <= rig.bounds.upper());
    reached += static_cast<int>(rig.bounds.upper() == optimum);
  }
  EXPECT_GT(reached, kRounds * 9 / 10);
}

TEST(Choices, AreTheLiteralsFromWhichTheRestFollows) {
  Random random(1);
  const CnfOpt problem = matching_problem(random);
  const Columns columns = columns_of(problem);
  Trail trail(problem);
  for (const ClauseView clause : problem.clauses) trail.add_clause(clause);
  Choices choices(problem, columns);
  choices.read(swapped_matching(), trail);
  EXPECT_EQ(trail.size(), 0);
  // The last worker has no choice.
  ASSERT_EQ(choices.size(), kJobs - 1);
  for (const Clause& kept : {choices.all_but_blockers(5, random), choices.all_but_runs(5, random)}) {
    EXPECT_LT(kept.size(), choices.size());
    EXPECT_GE(kept.size(), choices.size() - 8);
    for (const Literal literal : kept) EXPECT_TRUE(literal.positive() && holds(choices.model(), literal));
  }
}

TEST(NeighbourhoodSearch, NearlyAlwaysReachesTheOptimumOfSmallProblemsAndClaimsNothing) {
  Random random(7);
  int missed = 0;
  for (int round = 0; round < 300; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(random_cnfopt(random));
    NeighbourhoodSearch engine(rig.search, round, nullptr);
    ASSERT_EQ(engine.run(1000), 0);
    const std::vector<Assignment> models = all_models(rig.problem);
    if (models.empty()) continue;
    rig.bounds.offer(models[random.below(models.size())]);
    const Cost optimum = brute_force_optimum(rig.problem);
    for (int move = 0; move < 10 && rig.bounds.upper() > optimum; ++move) engine.run(100'000);
    std::size_t cursor = 0;
    ASSERT_TRUE(rig.bounds.lower() == rig.problem.offset && rig.store.read(cursor).empty());
    missed += static_cast<int>(rig.bounds.upper() != optimum);
  }
  EXPECT_LT(missed, 5);
}

TEST(NeighbourhoodSearch, MendsAMatchingPartByPart) {
  Random random(2);
  SearchRig rig(matching_problem(random));
  rig.bounds.offer(swapped_matching());
  NeighbourhoodSearch engine(rig.search, 0, nullptr);
  engine.run(1);
  EXPECT_TRUE(rig.bounds.upper() > 0);
  for (int move = 0; move < 100 && !rig.bounds.closed(); ++move) engine.run(1'000'000);
  EXPECT_TRUE(rig.bounds.upper() == 0);
}

}  // namespace
}  // namespace clausecut::testing
