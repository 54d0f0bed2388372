#include "api/driver.h"
#include "api/expectation.h"
#include "engines/cores/ranking.h"

namespace clausecut::testing {
namespace {

void fill_loosely(Twins& twins) {
  for (int count = twins.below(2 * twins.variables); count > 0; --count) twins.add_hard();
  for (int count = twins.below(4 * twins.variables); count > 0; --count) twins.add_soft();
  while (twins.below(3) == 0) twins.random.coin() ? twins.add_soft_linear() : twins.add_linear_if();
}

TEST(Listing, LongListsAgreeWithBruteForce) {
  const Seeds seeds(200);
  for (std::uint64_t seed = seeds.first; seed < seeds.end && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Twins twins(seed, 12);
    fill_loosely(twins);
    Cost total = 0;
    for (const std::int64_t weight : twins.reference.weights()) total += std::abs(weight);
    // Weights that no row can hold need a whole search for each solution.
    const std::size_t limit = total >= Cost{1} << 61 ? 20 : twins.random.coin() ? 5000 : twins.below(500);
    Expectation expected(twins, twins.literals(twins.below(2)), limit);
    const auto visit = [&](const Solution& solution) { return expected.check(solution); };
    const EnumerationResult outcome = twins.solver.enumerate(expected.which, visit, expected.assumptions);
    EXPECT_EQ(outcome.count, std::min(limit, expected.costs.size()));
    EXPECT_EQ(outcome.complete, expected.costs.size() < limit || expected.costs.empty());
  }
}

// Brute force stands in for the whole search, and lists a solution whenever the Ranking runs out of its small credit.
TEST(Listing, ARankingTakesTurnsWithAnotherSearch) {
  const Seeds seeds(300);
  std::size_t by_ranking = 0;
  std::size_t by_others = 0;
  for (std::uint64_t seed = seeds.first; seed < seeds.end && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Twins twins(seed, 9);
    auto driver = std::make_unique<Driver>();
    const Problem& problem = driver->problem();
    twins.solver = Solver(std::move(driver));
    for (int count = twins.below(2 * twins.variables); count > 0; --count) twins.add_hard();
    for (int count = twins.below(4 * twins.variables); count > 0; --count) twins.add_soft();
    Expectation expected(twins, {}, std::numeric_limits<std::size_t>::max());
    if (expected.costs.empty()) continue;
    Encoding encoding;
    encoding.update(problem, StopToken());
    std::vector<Variable> telling = encoding.inputs();
    std::erase_if(telling,
                  [&](Variable variable) { return (expected.mask >> (encoding.form().names[variable] - 1) & 1) == 0; });
    const auto next_by_brute_force = [&] {
      unsigned bits = 0;
      const Cost cost = expected.costs[expected.seen.size()];
      while (twins.reference.cost(bits) != cost || expected.seen.contains(bits & expected.mask)) ++bits;
      Assignment values(twins.variables);
      for (int variable = 1; variable <= twins.variables; ++variable)
        values[variable - 1] = Reference::is_true(bits, variable);
      values = encoding.from_input(values);
      encoding.settle_relaxations(values);
      return values;
    };

    Ranking ranking(encoding, telling, expected.costs.front(), expected.costs.back(), expected.which.limit, seed);
    for (bool first = true; expected.seen.size() < expected.costs.size() && !HasFailure(); first = false) {
      Work credit = first ? 0 : static_cast<Work>(twins.random.below(1 << (8 + seed % 12)));
      Assignment model;
      const SatResult result = ranking.next(credit, 0, StopToken(), model);
      ASSERT_NE(result, SatResult::kUnsatisfiable);
      ++(result == SatResult::kSatisfiable ? by_ranking : by_others);
      if (result == SatResult::kUnknown) {
        for (const Clause& clause : ranking.take_blocking_clauses()) encoding.form().clauses.add(clause);
        ranking.list(model = next_by_brute_force());
      }
      expected.check({encoding.form().cost(model), encoding.to_input(model, twins.variables)});
    }
  }
  EXPECT_GT(std::min(by_ranking, by_others), 500U);
}

TEST(Listing, AThousandSolutionsTakeFewWholeSearches) {
  int searches = 0;
  Solver solver(std::make_unique<Driver>(Problem(), [&](const Search& search) {
    ++searches;
    optimize(search);
  }));
  Random random(1);
  const auto literal = [&] { return static_cast<int>(1 + random.below(40)) * (random.coin() ? 1 : -1); };
  for (int count = 0; count < 80; ++count) solver.add_hard({literal(), literal(), literal()});
  for (int variable = 1; variable <= 40; ++variable) solver.add_objective_term(variable, 1 + variable % 10);
  EXPECT_EQ(solver.enumerate({false, 1000, {}}, [](const Solution&) { return true; }).count, 1000U);
  EXPECT_LT(searches, 10);
}

}  // namespace
}  // namespace clausecut::testing
