#include "engines/special/lookahead/batch_search.h"

#include <gtest/gtest.h>

#include "search/tree/plain_rule.h"
#include "search/tree/tree_search.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

/// Large enough to fill every slot, and small enough for plain branching to check.
CnfOpt slot_filling_problem(Random& random) {
  constexpr Variable kVariables = 22;
  CnfOpt problem;
  const Weight unit = random.coin() ? 1 : Weight{1} << 52;
  for (Variable variable = 0; variable < kVariables; ++variable) {
    problem.add_variable(1);
    problem.weights[Literal(variable, random.coin()).index()] = unit * random.below(20) + random.below(2);
  }
  for (auto count = 50 + random.below(100); count > 0; --count) {
    problem.clauses.add(random_clause(random, kVariables, 3 + random.below(3)));
  }
  for (auto count = random.coin() ? 0 : random.below(30); count > 0; --count) {
    Clause soft = random_clause(random, kVariables, 1 + random.below(8));
    soft.emplace_back(problem.add_variable(0), random.coin());
    problem.weights[soft.back().index()] = unit * (1 + random.below(20));
    problem.clauses.add(soft);
  }
  if (random.coin()) problem.add_constraint(random_row(random, kVariables));
  return problem;
}

Cost optimum_by_plain_branching(const CnfOpt& problem) {
  SearchRig rig(problem);
  TreeSearch(rig.search, std::make_unique<PlainRule>(rig.problem)).run(kUnlimitedWork);
  return rig.bounds.upper();
}

TEST(BatchSearch, AgreesWithBruteForceUnderEveryOption) {
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    SearchRig rig(round % 3 == 0 ? random_linear_problem(random) : random_mixed_problem(random));
    if (round % 4 == 1) rig.options.without.insert("lookahead");
    if (round % 4 == 2) rig.options.without.insert("dual-ascent");
    const Cost optimum = brute_force_optimum(rig.problem);
    BatchSearch search(rig.search, chosen_vector_target());
    while (search.run(1) != 0) ASSERT_TRUE(rig.bounds.lower() <= optimum);
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == optimum) << round;
  }
}

TEST(BatchSearch, EveryTargetMakesTheSameSearch) {
  Random random(2);
  for (int round = 0; round < 10; ++round) {
    const CnfOpt problem = slot_filling_problem(random);
    const Cost optimum = optimum_by_plain_branching(problem);
    std::optional<std::pair<Work, std::int64_t>> first;
    for (const VectorTarget target : vector_targets()) {
      SearchRig rig(problem);
      const Work work = BatchSearch(rig.search, target).run(kUnlimitedWork);
      ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == optimum) << round;
      if (!first) first.emplace(work, rig.statistics.nodes);
      ASSERT_EQ(*first, std::pair(work, rig.statistics.nodes));
    }
  }
}

TEST(BatchSearch, SubtreesGivenAwayCoverTheSpace) {
  Random random(3);
  int given = 0;
  for (int round = 0; round < 40; ++round) {
    SearchRig rig(slot_filling_problem(random));
    BatchSearch search(rig.search, chosen_vector_target());
    for (std::vector<Subtree> open(1); !open.empty();) {
      search.adopt(open.back());
      open.pop_back();
      while (search.run(1) != 0) {
        const auto subtree = search.give_away();
        if (subtree) open.push_back(*subtree);
        given += subtree ? 1 : 0;
      }
    }
    ASSERT_TRUE(rig.bounds.upper() == optimum_by_plain_branching(rig.problem)) << round;
    ASSERT_TRUE(rig.bounds.lower() == rig.problem.offset);
  }
  EXPECT_GT(given, 30);
}

TEST(BatchSearch, UnitsThatArriveInMidSearchKeepTheOptimum) {
  Random random(4);
  for (int round = 0; round < 500; ++round) {
    SearchRig rig(random_cnfopt(random));
    const std::vector<Assignment> models = all_models(rig.problem);
    BatchSearch search(rig.search, chosen_vector_target());
    while (search.run(1) != 0) {
      const Literal unit = random_clause(random, rig.problem.variable_count(), 1).front();
      const auto allows = [&](const Assignment& model) {
        return holds(model, unit) || rig.problem.cost(model) >= rig.bounds.upper();
      };
      if (std::ranges::all_of(models, allows)) rig.store.add(Clause{unit}, Validity::kImproving);
    }
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == brute_force_optimum(rig.problem)) << round;
  }
}

TEST(BatchSearch, SolvesTheEmptyProblemAndRefutesTheEmptyClause) {
  CnfOpt problem;
  SearchRig empty(problem);
  BatchSearch(empty.search, chosen_vector_target()).run(kUnlimitedWork);
  EXPECT_TRUE(empty.bounds.closed() && empty.bounds.upper() == 0);

  problem.clauses.add(Clause{});
  SearchRig refuted(problem);
  BatchSearch(refuted.search, chosen_vector_target()).run(kUnlimitedWork);
  EXPECT_TRUE(refuted.bounds.lower() == kInfiniteCost);
}

}  // namespace
}  // namespace clausecut::testing
