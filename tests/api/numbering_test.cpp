#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "clausecut/solver.h"

namespace clausecut {
namespace {

// Exactly one auxiliary is made, after variable 3. Of the variables from 4 to 6, two must hold; 7 may stay false.
Solver with_an_auxiliary_in_the_middle(Method method) {
  Solver solver;
  solver.options().method = method;
  solver.add_soft_linear({{1, 1}, {1, 2}, {1, 3}}, Relation::kAtLeast, 2, 1);
  solver.solve();
  for (const std::vector<int>& clause : {std::vector{4, 5}, {5, 6}, {4, 6}}) solver.add_hard(clause);
  for (int variable = 4; variable <= 7; ++variable) solver.add_objective_term(variable, 10);
  return solver;
}

// Knows that two of the variables from 4 to 6 hold.
struct TwoOfThree : Separator {
  std::string name() const override { return "two of three"; }
  std::vector<Inequality> separate(const SeparationContext& context) override {
    names.assign(context.names.begin(), context.names.end());
    Inequality cut{{}, 2};
    for (int number = 4; number <= 6; ++number) {
      cut.terms.push_back({1, Literal(std::ranges::find(names, number) - names.begin(), true)});
    }
    return {cut};
  }
  std::vector<int> names;
};

TEST(Numbering, ASeparatorAndOnCutSeeTheUsersNumbers) {
  Solver solver = with_an_auxiliary_in_the_middle(Method::kMilp);
  const auto separator = std::make_shared<TwoOfThree>();
  solver.extensions().separators.push_back(separator);
  std::set<int> in_cuts;
  solver.extensions().on_cut = [&](const Inequality& cut, std::string_view) {
    for (const Term& term : cut.terms) in_cuts.insert(term.literal.dimacs());
  };
  const Result result = solver.solve();
  EXPECT_EQ(result.status, Status::kOptimum);
  EXPECT_TRUE(result.cost == 20);
  EXPECT_EQ(result.model.size(), 7U);
  EXPECT_EQ(separator->names, (std::vector{1, 2, 3, 8, 4, 5, 6, 7}));
  EXPECT_EQ(in_cuts, (std::set{4, 5, 6}));
}

TEST(Numbering, CutsHoldInEverySolution) {
  Solver solver = with_an_auxiliary_in_the_middle(Method::kLcca);
  // These force variable 7, which the LP does not see without a cut.
  for (const int first : {8, -8}) {
    for (const int second : {9, -9}) solver.add_hard({7, first, second});
  }
  std::vector<Inequality> cuts;
  solver.extensions().on_cut = [&](const Inequality& cut, std::string_view) { cuts.push_back(cut); };
  EXPECT_TRUE(solver.solve().cost == 30);
  ASSERT_FALSE(cuts.empty());
  for (const Inequality& cut : cuts) {
    ASSERT_EQ(cut.at_least, 1);
    std::vector<int> violation;
    for (const Term& term : cut.terms) violation.push_back((~term.literal).dimacs());
    if (std::ranges::any_of(violation, [](int literal) { return std::abs(literal) > 9; })) continue;
    solver.extensions().on_cut = nullptr;
    EXPECT_EQ(solver.solve(violation).status, Status::kUnsatisfiable);
  }
}

}  // namespace
}  // namespace clausecut
