#include "api/reference.h"
#include "base/technique.h"

namespace clausecut::testing {
namespace {

// Solves random problems, and checks the answer and all that is reported on the way to it.
template <typename Configure>
void expect_exact_answers(std::uint64_t count, std::uint64_t salt, Configure configure) {
  const Seeds seeds(count);
  for (std::uint64_t seed = seeds.first; seed < seeds.end; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Twins twins(seed + (salt << 32), 13);
    twins.fill();
    twins.solver.options().seed = seed;
    configure(twins.solver.options(), twins.random);
    Cost upper = kInfiniteCost;
    Cost lower = -kInfiniteCost;
    twins.solver.callbacks().on_solution = [&](const Solution& solution) {
      EXPECT_TRUE(solution.cost < upper && solution.cost == twins.reference.cost(Reference::bits_of(solution.model)));
      upper = solution.cost;
    };
    twins.solver.callbacks().on_lower_bound = [&](Cost bound) { EXPECT_TRUE(std::exchange(lower, bound) < bound); };
    Result result;
    ASSERT_NO_THROW(result = twins.solver.solve()) << twins.reference.log();
    ASSERT_TRUE(twins.reference.confirms(result, {}, false));
    ASSERT_TRUE(upper == result.cost && lower <= result.cost);
  }
}

class EveryMethod : public ::testing::TestWithParam<Method> {};
INSTANTIATE_TEST_SUITE_P(Exactness, EveryMethod,
                         ::testing::Values(Method::kAuto, Method::kCore, Method::kLcca, Method::kIcca, Method::kMilp));

TEST_P(EveryMethod, AgreesWithBruteForce) {
  expect_exact_answers(1000, 1, [](Options& options, Random& random) {
    options.method = GetParam();
    options.check_cuts = random.below(4) == 0;
    if (family_of(options.method) != kInPaper) return;
    options.tree_cuts = random.below(4) == 0;
    options.count_feasible_nodes = random.below(8) == 0;
    if (random.below(4) == 0) options.max_cuts = static_cast<int>(random.below(3));
  });
}

TEST_P(EveryMethod, AgreesWithBruteForceOnSeveralThreads) {
  expect_exact_answers(100, 2, [](Options& options, Random& random) {
    options.method = GetParam();
    options.threads = random.coin() ? 2 : 8;
  });
}

TEST(Exactness, HoldsWithoutEachTechnique) {
  std::uint64_t salt = 100;
  for (const std::string_view name : kTechniqueNames) {
    SCOPED_TRACE(name);
    expect_exact_answers(100, ++salt, [&](Options& options, Random&) { options.without = {std::string(name)}; });
  }
}

// On problems this small the first technique to run leaves nothing to the others, unless it is left out.
TEST(Exactness, HoldsWithoutAnyMixOfTechniques) {
  expect_exact_answers(2000, 3, [](Options& options, Random& random) {
    for (const std::string_view name : kTechniqueNames) {
      if (random.coin()) options.without.emplace(name);
    }
    if (random.below(10) == 0) options.threads = random.coin() ? 2 : 8;
  });
}

}  // namespace
}  // namespace clausecut::testing
