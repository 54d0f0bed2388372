#include "presolve/residues.h"

#include <gtest/gtest.h>

#include "model/equations.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

TEST(Residues, KeepEveryModel) {
  Random random(1);
  int strengthened = 0;
  for (int round = 0; round < 1000; ++round) {
    const CnfOpt problem = equation_problem(random, 12);
    CnfOpt stronger = problem;
    add_residue_rows(stronger, nullptr);
    ASSERT_EQ(all_models(stronger), all_models(problem)) << round;
    strengthened += stronger.constraint_count() > problem.constraint_count() ? 1 : 0;
  }
  EXPECT_GT(strengthened, 100);
}

CnfOpt with_equation(const std::vector<std::int64_t>& coefficients, std::int64_t sum) {
  CnfOpt problem;
  for (const std::int64_t sign : {1, -1}) {
    Inequality side{{}, sign * sum};
    for (Variable variable = 0; variable < coefficients.size(); ++variable) {
      if (sign > 0) problem.add_variable(static_cast<int>(variable) + 1);
      side.terms.push_back({sign * coefficients[variable], {variable, true}});
    }
    problem.add_constraint(side);
  }
  return problem;
}

TEST(Residues, MakeTheCostlyVariablesPayTheRemainder) {
  CnfOpt problem = with_equation({30, 50, 70, 90, 110, 1, 2, 4}, 163);
  for (const Variable variable : {5, 6, 7}) problem.weights[Literal(variable, true).index()] = 1;
  ASSERT_EQ(find_equations(problem).size(), 1U);
  add_residue_rows(problem, nullptr);
  EXPECT_EQ(literals_of(problem.rows.back()), clause({6, 7, 8}));
  EXPECT_EQ(problem.rows.back().at_least, 3);
}

TEST(Residues, RefuteASumThatNoSubsetHas) {
  CnfOpt problem = with_equation({101, 103, 107, 109, 113, 127}, 280);
  add_residue_rows(problem, nullptr);
  ASSERT_EQ(problem.clauses.size(), 1U);
  EXPECT_TRUE(problem.clauses[0].empty());
}

}  // namespace
}  // namespace clausecut::testing
