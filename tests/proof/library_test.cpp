#include <gtest/gtest.h>

#include <memory>
#include <stdexcept>

#include "api/driver.h"
#include "proof/checker.h"
#include "proof/problems.h"
#include "search/relaxation/separators.h"

namespace clausecut::testing {
namespace {

using LibraryProofs = ProofTest;

TEST_F(LibraryProofs, CoverAssumptionsRewardsAndSoftConstraintsAfterEarlierSolves) {
  Random random(1);
  const auto literals = [&](std::size_t count) {
    std::vector<int> numbers;
    while (numbers.size() < count) numbers.push_back(static_cast<int>(1 + random.below(9)) * (random.coin() ? 1 : -1));
    return numbers;
  };
  Solver solver;
  int refuted = 0;
  for (int round = 0; round < 40; ++round) {
    if (round % 4 == 0) solver.add_hard(literals(3));
    solver.add_soft(literals(random.below(4)), static_cast<std::int64_t>(random.below(12)) - 4);
    const std::vector<int> pair = literals(2);
    if (round % 5 == 0) solver.add_soft_linear({{2, pair[0]}, {3, pair[1]}, {4, 10}}, Relation::kAtLeast, 5, 3);
    const std::vector<int> assumptions = literals(random.below(5));
    solver.options() = {};
    const Cost expected = solver.solve(assumptions).cost;
    solver.options() = proving({.threads = 2, .without = {}});
    const Result result = solver.solve(assumptions);
    ASSERT_EQ(result.proof_error, "");
    ASSERT_EQ(to_string(result.cost), to_string(expected));
    ASSERT_EQ(verdict(), bounds_of(result)) << "round " << round;
    refuted += result.status == Status::kUnsatisfiable ? 1 : 0;
  }
  EXPECT_GT(refuted, 0);
}

/// Claims that the first variable that is false at the point must be true, which is seldom so.
class Guesser final : public Separator {
 public:
  std::string name() const override { return "guesser"; }
  std::vector<Inequality> separate(const SeparationContext& context) override {
    const auto zero = std::ranges::find(context.point, 0.0);
    if (zero == context.point.end()) return {};
    const Literal literal(static_cast<Variable>(zero - context.point.begin()), true);
    return {{{{1, literal}}, 1}, {{{2, literal}}, 2}};
  }
};

TEST_F(LibraryProofs, TakeOnlyThePlugInCutsThatTheyCanProve) {
  for (std::uint64_t seed = 2; seed < 100; seed += 10) {
    Solver solver(std::make_unique<Driver>(problem_for_proof(seed)));
    const Cost expected = solver.solve().cost;
    solver.extensions().separators = {std::make_shared<Guesser>(), make_short_clause_separator()};
    solver.options() = proving({.method = seed % 20 == 2 ? Method::kAuto : Method::kLcca, .without = {}});
    const Result result = solver.solve();
    ASSERT_EQ(to_string(result.cost), to_string(expected));
    ASSERT_EQ(verdict(), bounds_of(result)) << "seed " << seed;
  }
}

TEST_F(LibraryProofs, CoverEachBuiltInSeparatorAndEachLimit) {
  for (std::uint64_t seed = 0; seed < 54; ++seed) {
    Solver solver(std::make_unique<Driver>(problem_for_proof(seed)));
    solver.options() = proving({.method = seed % 2 == 0 ? Method::kMilp : Method::kAuto, .without = {}});
    solver.options().tree_cuts = seed % 4 == 0;
    if (seed % 5 == 0) solver.options().gap = 0.2;
    if (seed % 7 == 0) solver.options().node_limit = 2;
    for (const std::uint64_t at : {seed / 2, seed / 2 + 4}) {
      solver.extensions().separators.push_back(built_in_separator(kSeparatorNames[at % kSeparatorNames.size()]));
    }
    const Result result = solver.solve();
    ASSERT_EQ(verdict(), bounds_of(result)) << "seed " << seed << ", " << result.proof_error;
  }
}

TEST_F(LibraryProofs, AreRefusedForSeveralSolves) {
  Solver solver(proving());
  solver.add_soft({1}, 1);
  EXPECT_THROW(solver.start_enumeration({}), std::invalid_argument);
  EXPECT_THROW(solver.solve_lexicographic({{0}}), std::invalid_argument);
  solver.options().proof.clear();
  EXPECT_THROW(solver.solve(), std::invalid_argument);
}

}  // namespace
}  // namespace clausecut::testing
