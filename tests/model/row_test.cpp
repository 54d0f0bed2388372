#include "model/row.h"

#include <gtest/gtest.h>

#include "model/row_sum.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

constexpr Variable kRowVariables = 6;

CnfOpt unconstrained() {
  CnfOpt problem;
  while (problem.variable_count() < kRowVariables) problem.add_variable(0);
  return problem;
}

TEST(Row, KeepsItsSolutionsInNormalForm) {
  Random random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    Inequality given = random_row(random, kRowVariables);
    for (Term& term : given.terms) {
      if (random.below(4) == 0) term = {-term.coefficient, random_clause(random, kRowVariables, 1)[0]};
    }
    CnfOpt form = unconstrained();
    form.add_constraint(given);
    for (const Assignment& assignment : all_models(unconstrained())) {
      ASSERT_EQ(form.is_model(assignment), satisfies(assignment, given)) << trial;
    }
    for (const Inequality& row : form.rows) {
      ASSERT_EQ(std::ranges::adjacent_find(row.terms, std::greater_equal{}, &Term::literal), row.terms.end());
      for (const Term& term : row.terms) ASSERT_LE(term.coefficient, std::min(row.at_least, room_of(row)));
    }
  }
}

TEST(Row, IsSaturatedAndDivided) {
  const Clause x = clause({1, 2, 3, 4});
  const Inequality row = normal_row({{{1000, x[0]}, {6, x[1]}, {4, x[2]}, {4, x[3]}}, 7});
  ASSERT_EQ(row.terms.size(), 4U);
  EXPECT_EQ(std::tuple(row.terms[0].coefficient, row.terms[1].coefficient, row.at_least), std::tuple(4, 3, 4));
  EXPECT_EQ(literals_of(normal_row({{{9, x[0]}, {9, x[1]}, {4, x[2]}, {4, x[3]}}, 9})), clause({1, 2}));
}

TEST(RowSum, FollowsFromWhatWentIn) {
  Random random(2);
  RowSum sum;
  int binding = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    CnfOpt form = unconstrained();
    sum.reset(kRowVariables);
    for (int rows = 0; rows < 3; ++rows) {
      const Inequality row = random_row(random, kRowVariables);
      form.add_constraint(row);
      sum.add(row.terms, row.at_least, 1 + random.below(random.coin() ? 3 : 1ULL << 60));
      const auto idle = [&](Literal) { return random.below(4) != 0; };
      random.coin() ? sum.shrink(RowSum::kLargestTotal, idle) : sum.divide(1 + random.below(9), idle);
    }
    sum.shrink(RowSum::kLargestTotal, [](Literal) { return true; });
    const Inequality derived = sum.inequality();
    binding += derived.at_least > 0 ? 1 : 0;
    for (const Assignment& model : all_models(form)) ASSERT_TRUE(satisfies(model, derived)) << trial;
  }
  EXPECT_GT(binding, 500);
}

}  // namespace
}  // namespace clausecut::testing
