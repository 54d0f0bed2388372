#include "search/relaxation/relaxation.h"

#include <gtest/gtest.h>

#include "search/tree/tree_search.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

Cost surplus(const Inequality& row, const Assignment& assignment) {
  Cost sum = -Cost{row.at_least};
  for (const Term& term : row.terms) sum += holds(assignment, term.literal) ? term.coefficient : 0;
  return sum;
}

/// A row that all `models` satisfy and one of them tightly, with repeated variables and any size of coefficient.
Inequality random_valid_row(Random& random, Variable variables, const std::vector<Assignment>& models) {
  Inequality row;
  const std::uint64_t range = random.coin() ? 5 : std::uint64_t{1} << 60;
  for (int i = 0; i < 5; ++i) {
    row.terms.push_back({static_cast<std::int64_t>(random.below(range)) - 1, random_clause(random, variables, 1)[0]});
  }
  Cost least = models.empty() ? 0 : kInfiniteCost;
  for (const Assignment& model : models) least = std::min(least, surplus(row, model));
  row.at_least = static_cast<std::int64_t>(least);
  return row;
}

TEST(Relaxation, BoundsFixingsAndProbesHoldForEveryModel) {
  int refutations = 0;
  for (int seed = 0; seed < 800 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const CnfOpt problem = random_cnfopt(random, 9);
    const std::vector<Assignment> models = all_models(problem);
    Relaxation relaxation(problem);
    for (int round = 0; round < 15; ++round) {
      if (random.below(4) == 0) relaxation.add(random_valid_row(random, problem.variable_count(), models));
      const Clause fixings = random_clause(random, problem.variable_count(), random.below(3));
      for (const Literal literal : fixings) relaxation.fix(literal);
      const Cost upper = models.empty() ? kInfiniteCost : problem.cost(models[random.below(models.size())]) + 1;
      const LpStatus status = relaxation.solve({.cutoff = upper, .iterations = random.coin() ? 2 : 1000});
      const Cost bound = relaxation.lower_bound();
      EXPECT_TRUE(bound >= upper || (status != LpStatus::kCutoff && status != LpStatus::kInfeasible));
      Clause implied = relaxation.implied_literals(upper);
      const Literal probed = random_clause(random, problem.variable_count(), 1)[0];
      if (status == LpStatus::kOptimal && relaxation.probe(probed, upper, 5).refuted) {
        implied.push_back(~probed);
        ++refutations;
      }
      for (const Assignment& model : models) {
        if (satisfies(model, negation_of(fixings))) continue;
        EXPECT_LE(bound, problem.cost(model));
        EXPECT_TRUE(problem.cost(model) >= upper || !satisfies(model, negation_of(implied)));
      }
      for (const ClauseView row : problem.clauses) {
        EXPECT_FALSE(status == LpStatus::kOptimal && violates(relaxation.point(), row));
      }
      for (const Literal literal : fixings) relaxation.unfix(literal.variable());
    }
  }
  EXPECT_GT(refutations, 10);
}

TEST(Relaxation, GivesTheBoundAndTheDualsOfItsRows) {
  CnfOpt problem;
  for (int name = 1; name <= 3; ++name) problem.weights[Literal(problem.add_variable(name), true).index()] = 3;
  problem.clauses.add(clause({1, 2, 3}));
  Relaxation relaxation(problem);
  ASSERT_EQ(relaxation.solve(), LpStatus::kOptimal);
  EXPECT_EQ(relaxation.lower_bound(), 3);

  for (const Clause& edge : {clause({1, 2}), clause({2, 3}), clause({1, 3})}) relaxation.add(edge);
  ASSERT_EQ(relaxation.solve(), LpStatus::kOptimal);
  EXPECT_NEAR(relaxation.objective(), 4.5, 1e-9);
  EXPECT_EQ(relaxation.lower_bound(), 6);  // Every cost is a multiple of 3.
  const std::vector<double> duals = relaxation.duals();
  ASSERT_EQ(duals.size(), 4U);
  for (std::size_t row = 0; row < duals.size(); ++row) EXPECT_NEAR(duals[row], row == 0 ? 0 : 1.5, 1e-9);
}

}  // namespace
}  // namespace clausecut::testing
