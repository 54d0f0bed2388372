#include <gtest/gtest.h>

#include "cuts/parity/parities.h"
#include "cuts/parity/parity_separator.h"
#include "support/random_parities.h"

namespace clausecut::testing {
namespace {

TEST(Parities, HoldInEveryModel) {
  Random random(1);
  std::size_t found = 0;
  for (int round = 0; round < 500; ++round) {
    const CnfOpt problem = random_parity_problem(random);
    Work work = 0;
    const std::vector<Parity> parities = find_parities(problem, work);
    found += parities.size();
    for (const Assignment& model : all_models(problem)) {
      for (const Parity& parity : parities)
        ASSERT_EQ(std::ranges::count_if(parity.variables, [&](Variable one) { return model[one]; }) % 2, parity.odd);
    }
  }
  EXPECT_GT(found, 500);
}

TEST(Parities, AreTheSameAsAChainAndAsAnEquation) {
  for (const bool chain : {false, true}) {
    CnfOpt problem;
    while (problem.variable_count() < 7) problem.weights[Literal(problem.add_variable(0), true).index()] = 1;
    const Clause literals = clause({1, -2, 3, 4, 5, 6, 7});
    chain ? add_odd_chain(literals, problem) : add_odd_equation(literals, problem);
    Work work = 0;
    const std::vector<Parity> parities = find_parities(problem, work);
    ASSERT_EQ(parities.size(), 1);
    EXPECT_EQ(parities[0].variables, (std::vector<Variable>{0, 1, 2, 3, 4, 5, 6}));
    EXPECT_FALSE(parities[0].odd);
  }
}

TEST(ParitySeparator, CutsOffThePointAndNoModel) {
  Random random(2);
  std::size_t cuts = 0;
  int solutions = 0;
  for (int round = 0; round < 500; ++round) {
    const CnfOpt problem = random_parity_problem(random);
    const std::vector<Assignment> models = all_models(problem);
    const StopToken stop;
    SatOracle oracle(problem, stop, [&](const Assignment& model) { solutions += problem.is_model(model) ? 1 : 0; });
    std::vector<double> point(problem.variable_count());
    for (double& value : point)
      value = random.coin() ? static_cast<double>(random.below(11)) / 10 : random.coin() ? 1 : 0;
    for (const Inequality& cut : ParitySeparator(problem, oracle).find(point, round % 5 == 0 ? 1000 : 1'000'000)) {
      ++cuts;
      ASSERT_TRUE(violates(point, cut)) << round;
      for (const Assignment& model : models) ASSERT_TRUE(satisfies(model, cut)) << round;
    }
  }
  EXPECT_GT(cuts, 200);
  EXPECT_GT(solutions, 100);
}

}  // namespace
}  // namespace clausecut::testing
