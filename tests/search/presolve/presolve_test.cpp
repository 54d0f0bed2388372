#include "search/presolve/presolve.h"

#include <gtest/gtest.h>

#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

CnfOpt problem_of(Variable variables, std::initializer_list<Clause> clauses, std::initializer_list<int> costly = {}) {
  CnfOpt problem;
  for (Variable variable = 0; variable < variables; ++variable) problem.add_variable(static_cast<int>(variable) + 1);
  for (const Clause& literals : clauses) problem.clauses.add(literals);
  for (const int number : costly) problem.weights[Literal::from_dimacs(number).index()] = 1;
  return problem;
}

Presolved presolved(const CnfOpt& problem) { return presolve(problem, StopToken()).value(); }

/// A random problem with what presolve looks for: gates, equivalences, repeated soft clauses and rows.
CnfOpt structured_problem(Random& random) {
  CnfOpt problem = random_cnfopt(random, 7);
  problem.clauses.truncate(random.below(problem.clauses.size() + 1));
  for (Weight& weight : problem.weights) weight = random.below(3) == 0 ? 0 : weight - weight / 8;
  Clause soft = random_clause(random, problem.variable_count(), 2);
  for (auto extras = random.below(5); extras > 0; --extras) {
    Clause inputs = random_clause(random, problem.variable_count(), 1 + random.below(3));
    const Literal fresh(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), random.coin());
    if (random.coin()) {
      if (random.coin()) soft = inputs;
      inputs = soft;
      problem.weights[fresh.index()] = 1 + random.below(9);
    } else {
      for (const Literal input : inputs) problem.clauses.add({~fresh, ~input});
      problem.clauses.add(random_clause(random, problem.variable_count(), 3));
      if (random.coin()) problem.weights[Literal(fresh.variable(), random.coin()).index()] = 1 + random.below(9);
    }
    inputs.push_back(fresh);
    problem.clauses.add(inputs);
  }
  if (!problem.clauses.empty() && random.below(4) == 0) {
    problem.rows.push_back(Inequality::of_clause(problem.clauses[random.below(problem.clauses.size())]));
  }
  return problem;
}

TEST(Presolve, KeepsModelsCostsAndImplications) {
  Random random(1);
  for (int trial = 0; trial < 4000; ++trial) {
    SCOPED_TRACE(trial);
    const CnfOpt input = trial % 4 == 0 ? random_cnfopt(random, 9) : structured_problem(random);
    const Presolved result = presolved(input);
    const CnfOpt& small = result.problem;
    const Reconstruction& map = result.reconstruction;
    const std::vector<Assignment> old_models = all_models(input);
    const std::vector<Assignment> new_models = all_models(small);
    ASSERT_EQ(old_models.empty(), new_models.empty());
    for (const Assignment& model : new_models) {
      ASSERT_TRUE(input.is_model(map.extend(model)));
      ASSERT_TRUE(input.cost(map.extend(model)) == small.cost(model));
      ASSERT_GE(small.rows.size(), input.rows.size());
      for (const Inequality& row : small.rows) {
        ASSERT_TRUE(std::ranges::any_of(row.terms, [&](const Term& term) { return holds(model, term.literal); }));
      }
    }
    for (const Assignment& model : old_models) {
      ASSERT_TRUE(small.is_model(map.project(model)));
      ASSERT_TRUE(small.cost(map.project(model)) <= input.cost(model));
      for (const ClauseView kept : small.clauses) {
        ASSERT_TRUE(std::ranges::any_of(kept, [&](Literal literal) { return holds(model, map.original(literal)); }));
      }
    }
    for (Variable variable = 0; variable < small.variable_count(); ++variable) {
      const Literal literal(variable, true);
      ASSERT_EQ(small.names[variable], input.names[map.original(literal).variable()]);
      ASSERT_TRUE(small.weight(literal) == 0 || small.weight(~literal) == 0);
    }
    const Clause any = random_clause(random, input.variable_count(), 2);
    if (const auto carried = map.carry(any)) {
      for (const Assignment& model : new_models)
        ASSERT_EQ(satisfies(model, *carried), satisfies(map.extend(model), any));
    }
  }
}

TEST(Presolve, MergesTheWeightsOfEquivalentLiterals) {
  const CnfOpt small =
      presolved(
          problem_of(4, {clause({1, -2}), clause({-1, 2}), clause({1, 3, 4}), clause({-2, -3, -4})}, {1, 2, 3, 4}))
          .problem;
  EXPECT_EQ(small.names, (std::vector{1, 3, 4}));
  EXPECT_EQ(small.weight(Literal(0, true)), 2);
}

TEST(Presolve, MergesDuplicateSoftClauses) {
  const CnfOpt small = presolved(problem_of(4, {clause({1, 2, 3}), clause({2, 1, 4})}, {1, 2, 3, 4})).problem;
  EXPECT_EQ(small.clauses.size(), 1);
  EXPECT_EQ(small.weight(Literal(2, true)), 2);
}

TEST(Presolve, FixesFailedLiterals) {
  const Presolved result = presolved(
      problem_of(4, {clause({-1, 2}), clause({-1, 3}), clause({-2, -3, 4}), clause({-4, -1})}, {-1, -2, -3, 4}));
  EXPECT_EQ(result.reconstruction.carry(clause({1})), Clause());
}

TEST(Presolve, EliminatesVariablesOutsideTheObjective) {
  const CnfOpt small =
      presolved(problem_of(5, {clause({1, 2, 5}), clause({-5, 3, 4}), clause({-1, -2, -3, -4})}, {1, 2, 3, 4})).problem;
  EXPECT_EQ(small.names, (std::vector{1, 2, 3, 4}));
  EXPECT_EQ(small.clauses.size(), 2);
}

TEST(Presolve, LeavesAnAtMostOneConstraintWhole) {
  const CnfOpt input =
      problem_of(5, {clause({-1, -2}), clause({-1, -3}), clause({-2, -3}), clause({1, 4, 5})}, {-2, -3, 4, 5});
  EXPECT_EQ(presolved(input).problem.clauses.size(), 4);
}

TEST(Presolve, WorkIsLinearWhenAChainOfUnitsFalsifiesALongClause) {
  constexpr Variable kLength = 50'000;
  CnfOpt input = problem_of(kLength + 1, {});
  Clause all;
  for (Variable variable = 0; variable <= kLength; ++variable) all.emplace_back(variable, false);
  input.clauses.add(all);
  for (Variable variable = 1; variable < kLength; ++variable) input.clauses.add({all[variable - 1], ~all[variable]});
  input.clauses.add({~all[0]});
  const Presolved result = presolved(input);
  EXPECT_EQ(result.problem.variable_count(), 0);
  EXPECT_TRUE(input.is_model(result.reconstruction.extend({})));
  EXPECT_LT(result.work, 1000 * Work{kLength});
}

TEST(Presolve, GivesNothingWhenStopped) {
  StopToken stop;
  stop.request();
  EXPECT_FALSE(presolve(problem_of(2, {clause({1, 2})}), stop));
}

}  // namespace
}  // namespace clausecut::testing
