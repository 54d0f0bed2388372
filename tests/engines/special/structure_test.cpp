#include <gtest/gtest.h>

#include "engines/special/colouring_rule.h"
#include "engines/special/lookahead/probing_rule.h"
#include "engines/special/quadratic_rule.h"
#include "engines/special/tables/bucket_elimination.h"
#include "presolve/at_most_ones.h"
#include "search/tree/plain_rule.h"
#include "search/tree/tree_search.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

CnfOpt with_variables(Variable count) {
  CnfOpt problem;
  while (problem.variable_count() < count) problem.add_variable(1);
  return problem;
}

void add_soft(CnfOpt& problem, Clause literals, Weight weight) {
  literals.emplace_back(problem.add_variable(0), true);
  problem.weights[literals.back().index()] = weight;
  problem.clauses.add(literals);
}

/// The least cost over all values of the first `count` variables, with relaxation variables paid only at need.
Cost optimum_over(const CnfOpt& problem, Variable count) {
  Cost best = kInfiniteCost;
  for (unsigned bits = 0; bits < 1U << count; ++bits) {
    Assignment assignment(problem.variable_count());
    for (Variable variable = 0; variable < count; ++variable) assignment[variable] = ((bits >> variable) & 1U) != 0;
    for (const ClauseView clause : problem.clauses) {
      if (clause.back().variable() >= count && !satisfies(assignment, clause))
        assignment[clause.back().variable()] = true;
    }
    if (problem.is_model(assignment)) best = std::min(best, problem.cost(assignment));
  }
  return best;
}

/// A cut problem, or random soft pairs, with a few weighted variables and hard clauses.
CnfOpt quadratic_problem(Random& random, Variable count) {
  CnfOpt problem = with_variables(count);
  const Weight unit = random.coin() ? 1 : Weight{1} << (10 + random.below(43));
  const bool cut = random.coin();
  for (auto pairs = random.below(6 * count); pairs > 0; --pairs) {
    const Clause pair = random_clause(random, count, 2);
    const Weight weight = unit * random.below(5) + 1 + random.below(3);
    add_soft(problem, pair, weight);
    if (cut) add_soft(problem, negation_of(pair), weight);
  }
  for (auto extras = random.below(3); extras > 0; --extras) {
    if (random.coin()) problem.clauses.add(random_clause(random, count, 1 + random.below(3)));
    if (random.coin()) problem.weights[2 * random.below(count)] = unit * random.below(9);
  }
  return problem;
}

CnfOpt conflict_problem(Random& random, Variable count, std::uint64_t percent) {
  CnfOpt problem = with_variables(count);
  const std::uint64_t range = random.coin() ? 1 : 50;
  for (Variable a = 0; a < count; ++a) {
    problem.weights[Literal(a, false).index()] = 1 + random.below(range);
    for (Variable b = 0; b < a; ++b) {
      if (random.below(100) < percent) problem.clauses.add({{a, false}, {b, false}});
    }
  }
  return problem;
}

::testing::AssertionResult finds(Engine&& engine, const Bounds& bounds, Cost optimum) {
  while (engine.run(1) != 0) {
    if (bounds.lower() > optimum) return ::testing::AssertionFailure() << "the lower bound passed the optimum";
  }
  if (bounds.closed() && bounds.upper() == optimum) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << to_string(bounds.upper()) << " is not " << to_string(optimum);
}

TreeSearch quadratic_tree(const SearchRig& rig) {
  return {rig.search, std::make_unique<QuadraticRule>(rig.problem, PairCosts(rig.problem), 0)};
}

template <typename Rule>
TreeSearch tree_with(const SearchRig& rig) {
  return {rig.search, std::make_unique<Rule>(rig.problem)};
}

TEST(Structure, EveryRuleIsExactOnProblemsThatDoNotSuitIt) {
  Random random(1);
  for (int round = 0; round < 600; ++round) {
    SearchRig quadratic(random_mixed_problem(random, 9));
    SearchRig coloured(quadratic.problem);
    SearchRig probed(quadratic.problem);
    const Cost optimum = brute_force_optimum(quadratic.problem);
    ASSERT_TRUE(finds(quadratic_tree(quadratic), quadratic.bounds, optimum)) << round;
    ASSERT_TRUE(finds(tree_with<ColouringRule>(coloured), coloured.bounds, optimum)) << round;
    ASSERT_TRUE(finds(tree_with<ProbingRule>(probed), probed.bounds, optimum)) << round;
  }
}

TEST(QuadraticRule, AgreesWithBruteForce) {
  Random random(2);
  for (int round = 0; round < 300; ++round) {
    const auto count = static_cast<Variable>(2 + random.below(7));
    SearchRig rig(quadratic_problem(random, count));
    if (round % 3 == 0) rig.problem.add_constraint(random_row(random, count));
    ASSERT_TRUE(finds(quadratic_tree(rig), rig.bounds, optimum_over(rig.problem, count))) << round;
  }
}

TEST(QuadraticRule, AgreesWithBruteForceOnGatesOfAnyKind) {
  Random random(3);
  std::size_t tables = 0;
  for (int round = 0; round < 300; ++round) {
    const auto count = static_cast<Variable>(2 + random.below(4));
    CnfOpt problem = with_variables(count);
    for (int gate = 0; gate < 6; ++gate) {
      const Clause inputs = random_clause(random, count, 2);
      const Variable output = problem.add_variable(static_cast<int>(problem.variable_count()) + 1);
      problem.weights[Literal(output, random.coin()).index()] = 1 + random.below(9);
      for (auto clauses = 1 + random.below(4); clauses > 0; --clauses) {
        Clause clause;
        for (const Literal input : inputs) {
          if (random.below(4) > 0) clause.push_back(random.coin() ? input : ~input);
        }
        clause.emplace_back(output, random.coin());
        problem.clauses.add(clause);
      }
    }
    tables += PairCosts(problem).tables.size();
    SearchRig rig(problem);
    EXPECT_TRUE(finds(quadratic_tree(rig), rig.bounds, brute_force_optimum(problem))) << round;
  }
  EXPECT_GT(tables, 500U);
}

TEST(QuadraticRule, CutsACompleteGraphWithFewNodes) {
  constexpr Variable kVertices = 30;
  CnfOpt problem = with_variables(kVertices);
  for (Variable a = 0; a < kVertices; ++a) {
    for (Variable b = 0; b < a; ++b) {
      for (const bool side : {false, true}) add_soft(problem, {{a, side}, {b, side}}, 1);
    }
  }
  SearchRig rig(problem);
  ASSERT_TRUE(QuadraticRule::suits(PairCosts(problem)));
  EXPECT_TRUE(finds(quadratic_tree(rig), rig.bounds, 15 * 14));
  EXPECT_LT(rig.statistics.nodes, 1000);
}

TEST(ColouringRule, AgreesWithPlainBranchingAcrossWordBoundaries) {
  Random random(3);
  for (Variable count = 60; count < 140; count += 4) {
    SearchRig plain(conflict_problem(random, count, 75));
    SearchRig coloured(plain.problem);
    ASSERT_TRUE(ColouringRule::suits(plain.problem));
    tree_with<PlainRule>(plain).run(kUnlimitedWork);
    ASSERT_TRUE(finds(tree_with<ColouringRule>(coloured), coloured.bounds, plain.bounds.upper())) << count;
    EXPECT_LT(coloured.statistics.nodes, plain.statistics.nodes);
  }
}

TEST(BucketElimination, AgreesWithBruteForceUnlessWeightsAreTooLarge) {
  Random random(4);
  for (int round = 0; round < 1500; ++round) {
    SearchRig rig(random_cnfopt(random, 10));
    if (std::accumulate(rig.problem.weights.begin(), rig.problem.weights.end(), Cost{0}) >= CostNetwork::kForbidden) {
      ASSERT_EQ(BucketElimination(rig.search).run(kUnlimitedWork), 0);
    } else {
      ASSERT_TRUE(finds(BucketElimination(rig.search), rig.bounds, brute_force_optimum(rig.problem))) << round;
    }
  }
}

TEST(ColouringRule, ReadsAtMostOneRowsAsConflicts) {
  Random random(5);
  SearchRig pairs(conflict_problem(random, 90, 60));
  SearchRig rows(pairs.problem);
  gather_at_most_ones(rows.problem);
  ASSERT_GT(rows.problem.rows.size(), 10);
  ASSERT_TRUE(ColouringRule::suits(rows.problem));
  tree_with<ColouringRule>(pairs).run(kUnlimitedWork);
  ASSERT_TRUE(finds(tree_with<ColouringRule>(rows), rows.bounds, pairs.bounds.upper()));
  EXPECT_EQ(rows.statistics.nodes, pairs.statistics.nodes);
}

TEST(BucketElimination, BoundsAProblemWithRowsByTheOptimumOfItsClauses) {
  Random random(6);
  int closed = 0;
  for (int round = 0; round < 800; ++round) {
    SearchRig rig(random_mixed_problem(random, 10));
    if (BucketElimination(rig.search).run(kUnlimitedWork) == 0) continue;
    CnfOpt clauses = rig.problem;
    clauses.rows.clear();
    ASSERT_EQ(rig.bounds.lower(), brute_force_optimum(clauses)) << round;
    closed += rig.bounds.closed() && !rig.problem.rows.empty() ? 1 : 0;
  }
  EXPECT_GT(closed, 50);
}

TEST(BucketElimination, SweepsAlongAGrid) {
  constexpr Variable kWidth = 14;
  Random random(7);
  CnfOpt problem = with_variables(40 * kWidth);
  for (Variable cell = 0; cell + kWidth < 40 * kWidth; ++cell) {
    for (const Variable step : {Variable{1}, kWidth}) {
      if (step == kWidth || (cell + 1) % kWidth != 0)
        add_soft(problem, {{cell, random.coin()}, {cell + step, random.coin()}}, 1);
    }
  }
  SearchRig rig(problem);
  BucketElimination(rig.search).run(kUnlimitedWork);
  EXPECT_TRUE(rig.bounds.closed());
}

TEST(BucketElimination, ReadsAClauseOfValuesAsOneChoice) {
  Random random(5);
  for (int round = 0; round < 100; ++round) {
    CnfOpt problem = with_variables(9);
    for (const Clause& values : {clause({1, 2}), clause({3, 4, 5}), clause({6, 7, 8, 9})}) problem.clauses.add(values);
    for (int i = 0; i < 30; ++i) {
      Clause tuple = random_clause(random, 9, 1 + random.below(3));
      for (Literal& literal : tuple) literal = Literal(literal.variable(), false);
      add_soft(problem, tuple, 1 + random.below(100));
    }
    ASSERT_EQ(CostNetwork(problem).value_counts(), (std::vector<std::uint32_t>{2, 3, 4}));
    SearchRig rig(problem);
    ASSERT_TRUE(finds(BucketElimination(rig.search), rig.bounds, optimum_over(problem, 9))) << round;
  }
}

TEST(BucketElimination, SolvesALongChain) {
  constexpr Variable kLength = 120'000;
  Random random(7);
  CnfOpt problem = with_variables(kLength);
  // Each variable implies the next, so a model is false up to some place and true from there on.
  Cost if_false = 0;
  Cost best = 0;
  for (Variable variable = 0; variable < kLength; ++variable) {
    if (variable > 0) problem.clauses.add({Literal(variable - 1, false), Literal(variable, true)});
    problem.weights[Literal(variable, random.coin()).index()] = 1 + random.below(9);
    if_false += problem.weight({variable, false});
    best = std::min(if_false, best + problem.weight({variable, true}));
  }
  SearchRig rig(std::move(problem));
  BucketElimination(rig.search).run(kUnlimitedWork);
  EXPECT_TRUE(rig.bounds.closed() && rig.bounds.upper() == best);
}

TEST(BucketElimination, GivesUpOnADenseProblem) {
  Random random(6);
  SearchRig rig(conflict_problem(random, 60, 50));
  BucketElimination engine(rig.search);
  EXPECT_GT(engine.run(kUnlimitedWork), 0);
  EXPECT_EQ(engine.run(kUnlimitedWork), 0);
  EXPECT_FALSE(rig.bounds.closed());
}

}  // namespace
}  // namespace clausecut::testing
