#include "model/encoding.h"

#include <gtest/gtest.h>

#include "clausecut/sat.h"
#include "model/linear.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

TEST(Encoding, NamesRelaxationVariablesInTheOrderOfTheirSoftClauses) {
  Problem problem;
  problem.declare_variables(10);
  problem.add_hard(clause({7, 2}));
  problem.add_soft(clause({7}), 1);
  problem.add_soft(clause({2, -7}), 2);
  problem.add_soft(clause({2, -2}), 3);
  problem.add_soft(clause({-7, 2, 2}), 4);
  problem.add_soft(clause({-2, -7}), 5);
  const CnfOpt form = to_cnfopt(problem);
  EXPECT_EQ(form.names, (std::vector<int>{2, 7, 11, 14}));
  EXPECT_EQ(form.weights, (std::vector<Weight>{0, 0, 0, 1, 6, 0, 5, 0}));
  EXPECT_EQ(form.clauses.size(), 3U);
}

TEST(Encoding, HasOnlyTheVariablesInUse) {
  Problem problem;
  problem.add_hard(clause({1 << 28, -5'000'000, 1}));
  EXPECT_EQ(to_cnfopt(problem).names, (std::vector<int>{1, 5'000'000, 1 << 28}));
}

TEST(Encoding, GoesOnWhereItWasStopped) {
  Problem problem;
  Random random(1);
  for (int count = 0; count < 10'000; ++count) {
    problem.add_hard(random_clause(random, 20, 3));
    problem.add_soft(random_clause(random, 20, 3), count % 5 - 1);
  }
  Encoding encoding;
  int stops = 0;
  for (; !encoding.update(problem, StopToken(1e9, [polls = 0, stops]() mutable { return ++polls > stops; })); ++stops) {
  }
  const CnfOpt whole = to_cnfopt(problem);
  EXPECT_GT(stops, 3);
  EXPECT_TRUE(std::ranges::equal(encoding.form().clauses.literals(), whole.clauses.literals()));
  EXPECT_TRUE(encoding.form().weights == whole.weights && encoding.form().offset == whole.offset);
}

CnfOpt form_with_variables(Variable count) {
  CnfOpt form;
  while (form.variable_count() < count) form.add_variable(0);
  return form;
}

// Checks every assignment of the constraint's variables.
void expect_equivalent(const Inequality& constraint, Variable variables, const CnfOpt& form) {
  SatSolver sat(form.variable_count());
  for (const ClauseView literals : form.clauses) sat.add_clause(literals);
  for (const Assignment& assignment : all_models(form_with_variables(variables))) {
    Clause assumptions;
    for (Variable variable = 0; variable < variables; ++variable)
      assumptions.emplace_back(variable, assignment[variable]);
    const bool expected = satisfies(assignment, constraint);
    ASSERT_EQ(sat.solve(assumptions) == SatResult::kSatisfiable, expected);
  }
}

TEST(LinearEncoding, BothEncodingsAllowJustTheSolutions) {
  Random random(2);
  for (int round = 0; round < 200; ++round) {
    const auto variables = static_cast<Variable>(1 + random.below(6));
    const std::uint64_t largest =
        round % 8 == 0 ? std::numeric_limits<std::int64_t>::max() / variables : 1 + round % 16;
    Inequality normal;
    for (const Literal literal : random_clause(random, variables, variables)) {
      normal.terms.push_back({static_cast<std::int64_t>(1 + random.below(largest)), literal});
      if (normal.at_least == 0 || random.coin()) normal.at_least += normal.terms.back().coefficient;
    }
    if (normal.at_least > 1) normal.at_least -= static_cast<std::int64_t>(random.below(2));
    std::ranges::sort(normal.terms, std::greater{}, &Term::coefficient);
    CnfOpt diagram = form_with_variables(variables);
    CnfOpt adders = diagram;
    ASSERT_TRUE(encode_as_diagram(normal, 1000, diagram));
    encode_as_adders(normal, adders);
    expect_equivalent(normal, variables, diagram);
    expect_equivalent(normal, variables, adders);
  }
}

TEST(LinearEncoding, TakesRepeatedVariablesAndEitherSign) {
  Random random(3);
  for (int round = 0; round < 1000; ++round) {
    Inequality constraint{std::vector<Term>(random.below(8)), static_cast<std::int64_t>(random.below(12)) - 4};
    for (Term& term : constraint.terms) {
      term = {static_cast<std::int64_t>(random.below(9)) - 3, random_clause(random, 5, 1).front()};
    }
    CnfOpt form = form_with_variables(5);
    form.add_constraint(constraint);
    encode_rows(form);
    expect_equivalent(constraint, 5, form);
  }
}

TEST(LinearEncoding, StaysLinearInTheBitsOfTheCoefficients) {
  Random random(4);
  Inequality knapsack;
  for (Variable variable = 0; variable < 200; ++variable) {
    knapsack.terms.push_back({static_cast<std::int64_t>(random.next() >> 14), Literal(variable, true)});
    knapsack.at_least += knapsack.terms.back().coefficient / 2;
  }
  CnfOpt form = form_with_variables(200);
  form.add_constraint(knapsack);
  encode_rows(form);
  EXPECT_LT(form.clauses.size(), 200U * 50 * 8);
  EXPECT_TRUE(form.rows.empty());
}

TEST(LinearEncoding, TakesAVeryLongAtMostOne) {
  constexpr Variable kLength = 100'000;
  Inequality at_most_one{{}, -1};
  for (Variable variable = 0; variable < kLength; ++variable)
    at_most_one.terms.push_back({-1, Literal(variable, true)});
  CnfOpt form = form_with_variables(kLength);
  form.add_constraint(at_most_one);
  encode_rows(form);
  EXPECT_LE(form.clauses.size(), 4 * kLength);
}

}  // namespace
}  // namespace clausecut::testing
