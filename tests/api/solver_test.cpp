#include "clausecut/solver.h"

#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <limits>
#include <numeric>
#include <system_error>
#include <thread>

#include "api/driver.h"
#include "base/random.h"
#include "clausecut/ipamir.h"

namespace clausecut {
namespace {

constexpr std::int64_t kLargestWeight = std::numeric_limits<std::int64_t>::max();

// Solutions abound, and no method proves the best one in the life of a test.
Solver endless_problem() {
  constexpr int kVariables = 600;
  Solver solver;
  Random random(1);
  const auto literal = [&] { return static_cast<int>(1 + random.below(kVariables)) * (random.coin() ? 1 : -1); };
  for (int count = 0; count < 10 * kVariables; ++count) solver.add_soft({literal(), literal(), literal()});
  return solver;
}

TEST(Solver, SolvesTheEmptyProblem) {
  const Result result = Solver().solve();
  EXPECT_TRUE(result.status == Status::kOptimum && result.cost == 0 && result.model.empty());
  EXPECT_THROW(result.value(1), std::out_of_range);
}

TEST(Solver, TakesWeightsThatSumPast64Bits) {
  Solver solver;
  for (const int variable : {1, 2, 3, 4}) solver.add_soft({variable}, kLargestWeight - variable);
  solver.add_cardinality({1, 2, 3, 4}, Relation::kAtMost, 1);
  EXPECT_TRUE(solver.solve().cost == Cost{3} * kLargestWeight - 9);
}

TEST(Solver, ForgetsRetiredConstraintsButNotTheirVariablesOrUnits) {
  auto owned = std::make_unique<Driver>();
  const Problem& problem = owned->problem();
  Solver solver(std::move(owned));
  solver.add_soft({1}, 2);
  solver.add_soft({2}, 3);
  solver.declare_variables(3);
  solver.solve();
  for (int round = 0; round < 500; ++round) {
    const int selector = solver.new_variable();
    solver.add_linear_if({selector}, {{2, 1}, {3, 2}, {1, 3}}, Relation::kAtMost, 3);
    solver.add_hard({round % 2 == 0 ? -selector : selector});
    if (round % 2 == 1) solver.add_hard({selector, 1, 2, 3});
  }
  EXPECT_TRUE(solver.solve().cost == 2);
  for (int round = 0; round < 2000; ++round) {
    const int selector = solver.new_variable();
    solver.add_hard({selector, -1, -2, 3});
    solver.add_hard({selector});
  }
  const int last = solver.variable_count();
  const Result result = solver.solve();
  EXPECT_TRUE(result.cost == 2 && result.value(last) && !result.value(4));
  EXPECT_EQ(problem.hard().size(), 2500);
  EXPECT_EQ(solver.solve({-last}).status, Status::kUnsatisfiable);
  EXPECT_EQ(solver.failed_assumptions(true).literals, std::vector{-last});
  solver.add_hard({1 - last, -2});
  EXPECT_EQ(solver.enumerate({}, [](const Solution& solution) { return solution.cost == 3; }).count, 2);
}

TEST(Solver, RefusesBadInputAndStaysAsItWas) {
  Solver solver;
  solver.add_soft({1}, kLargestWeight);
  solver.add_soft({-1}, -kLargestWeight);
  EXPECT_THROW(solver.set_decimals(401), std::overflow_error);
  EXPECT_THROW(solver.set_weight(2, 1), std::out_of_range);
  EXPECT_THROW(solver.add_hard({7, std::numeric_limits<int>::min()}), std::invalid_argument);
  EXPECT_THROW(solver.add_cardinality({7, (1 << 28) + 1}, Relation::kAtMost, 1), std::invalid_argument);
  EXPECT_THROW(solver.declare_variables(-1), std::invalid_argument);
  EXPECT_THROW(solver.solve({0}), std::invalid_argument);
  EXPECT_THROW(Solver::from_file("no/such/file.wcnf"), std::system_error);
  EXPECT_EQ(solver.variable_count(), 1);
  EXPECT_EQ(to_string(solver.solve().cost, solver.decimals()), "-9223372036854775807");
}

TEST(Solver, RefusesBadOptions) {
  const auto solve_with = [](auto member, auto value) {
    Solver solver;
    solver.options().*member = value;
    solver.solve();
  };
  EXPECT_THROW(solve_with(&Options::threads, -1), std::invalid_argument);
  EXPECT_THROW(solve_with(&Options::time_limit, std::nan("")), std::invalid_argument);
  EXPECT_THROW(solve_with(&Options::without, std::set<std::string>{"luck"}), std::invalid_argument);
}

TEST(Solver, RefusesChangesFromItsOwnCallback) {
  Solver solver;
  solver.add_hard({1});
  solver.callbacks().on_solution = [&](const Solution&) { solver.add_hard({-1}); };
  EXPECT_THROW(solver.solve(), std::logic_error);
  solver.callbacks().on_solution = [&](const Solution&) { solver.solve(); };
  EXPECT_THROW(solver.solve(), std::logic_error);
  solver.callbacks() = {};
  EXPECT_EQ(solver.solve().status, Status::kOptimum);
}

TEST(Solver, RescalesWeightsBetweenSolves) {
  Solver solver;
  solver.add_hard({1, 2});
  solver.add_soft({-1}, 2);
  solver.add_soft({-2}, 3);
  solver.solve();
  solver.set_decimals(2);
  solver.add_soft({-1}, 25);
  EXPECT_EQ(to_string(solver.solve().cost, solver.decimals()), "2.25");
  EXPECT_THROW(solver.set_decimals(1), std::invalid_argument);
  solver.set_decimals(4);
  solver.solve();
  solver.set_decimals(2);
  EXPECT_EQ(to_string(solver.solve().cost, solver.decimals()), "2.25");
}

TEST(Solver, KeepsAStartingSolutionHoweverSoonItStops) {
  Solver solver = endless_problem();
  const Assignment start(solver.variable_count(), true);
  solver.set_start(start);
  solver.options().time_limit = 0;
  const Result result = solver.solve();
  EXPECT_TRUE(result.status == Status::kSatisfiable && result.cost <= solver.evaluate(start));
}

TEST(Solver, StopsWhenAnotherThreadInterruptsAndGoesOnFromThere) {
  Solver solver = endless_problem();
  std::atomic<bool> found = false;
  solver.callbacks().on_solution = [&](const Solution&) {
    found = true;
    found.notify_one();
  };
  std::thread interrupter([&] {
    found.wait(false);
    solver.interrupt();
  });
  const Result first = solver.solve();
  interrupter.join();
  EXPECT_EQ(first.status, Status::kSatisfiable);
  solver.callbacks().on_solution = [&](const Solution&) { solver.interrupt(); };
  const Result second = solver.solve();
  EXPECT_TRUE(second.cost <= first.cost && second.lower_bound >= first.lower_bound);
}

TEST(Solver, IsIndependentOfSolversOnOtherThreads) {
  std::vector<Cost> costs(4);
  std::vector<std::thread> threads;
  threads.reserve(costs.size());
  for (int at_least = 0; at_least < std::ssize(costs); ++at_least) {
    threads.emplace_back([&costs, at_least] {
      Solver solver;
      std::vector<int> literals(30);
      std::iota(literals.begin(), literals.end(), 1);
      for (const int literal : literals) solver.add_objective_term(literal, literal);
      solver.add_cardinality(literals, Relation::kAtLeast, at_least);
      costs[at_least] = solver.solve().cost;
    });
  }
  for (std::thread& thread : threads) thread.join();
  EXPECT_TRUE((costs == std::vector<Cost>{0, 1, 3, 6}));
}

TEST(Solver, SolvesAKnapsackWithLargeCoefficients) {
  constexpr int kItems = 18;
  Solver solver;
  Random random(2);
  std::vector<LinearTerm> sizes;
  std::vector<std::int64_t> profits;
  for (int item = 1; item <= kItems; ++item) {
    sizes.push_back({static_cast<std::int64_t>(random.next() >> 8), item});
    profits.push_back(static_cast<std::int64_t>(random.below(1000)));
    solver.add_objective_term(item, -profits.back());
  }
  const std::int64_t capacity = std::int64_t{1} << 58;
  solver.add_linear(sizes, Relation::kAtMost, capacity);
  std::vector<std::pair<std::int64_t, std::int64_t>> packings{{0, 0}};
  std::int64_t best = 0;
  for (int item = 0; item < kItems; ++item) {
    for (std::size_t at = packings.size(); at-- > 0;) {
      const auto [size, profit] = packings[at];
      if (size + sizes[item].coefficient > capacity) continue;
      packings.emplace_back(size + sizes[item].coefficient, profit + profits[item]);
      best = std::max(best, packings.back().second);
    }
  }
  EXPECT_TRUE(solver.solve().cost == -best);
}

// Clause learning alone cannot count, so here the whole method has to say which assumptions can be spared.
TEST(FailedAssumptions, AreMinimalWhereOnlyCountingShowsIt) {
  constexpr int kHoles = 14;
  Solver solver;
  std::vector<std::vector<int>> holes(kHoles);
  std::vector<int> assumptions;
  for (int pigeon = 0; pigeon < kHoles + 3; ++pigeon) {
    std::vector<int> clause{-assumptions.emplace_back(solver.new_variable())};
    for (auto& hole : holes) clause.push_back(hole.emplace_back(solver.new_variable()));
    solver.add_hard(clause);
  }
  for (const auto& hole : holes) solver.add_cardinality(hole, Relation::kAtMost, 1);
  ASSERT_EQ(solver.solve(assumptions).status, Status::kUnsatisfiable);
  const FailedAssumptions failed = solver.failed_assumptions(true);
  EXPECT_TRUE(failed.minimal);
  EXPECT_EQ(failed.literals.size(), kHoles + 1U);
}

class IpamirInterface : public ::testing::Test {
 protected:
  IpamirInterface() {
    for (const int literal : {1, 2, 0}) ipamir_add_hard(solver, literal);
    ipamir_add_soft_lit(solver, 1, 4);
    ipamir_add_soft_lit(solver, 2, 5);
  }
  ~IpamirInterface() override { ipamir_release(solver); }

  void* solver = ipamir_init();
};

TEST_F(IpamirInterface, ChargesTrueLiteralsAndReplacesTheirWeights) {
  EXPECT_EQ(ipamir_signature(), "clausecut " + std::string(version()));
  ASSERT_EQ(ipamir_solve(solver), 30);
  EXPECT_EQ(ipamir_val_obj(solver), 4U);
  ipamir_add_soft_lit(solver, 1, 6);
  ipamir_add_soft_lit(solver, -1, 0);
  ASSERT_EQ(ipamir_solve(solver), 30);
  EXPECT_EQ(ipamir_val_obj(solver), 5U);
  for (const int literal : {-1, 2, -99}) {
    EXPECT_EQ(ipamir_val_lit(solver, literal), literal);
    EXPECT_EQ(ipamir_val_lit(solver, -literal), literal);
  }
}

TEST_F(IpamirInterface, AssumesForOneSolve) {
  ipamir_assume(solver, -1);
  ipamir_assume(solver, -2);
  EXPECT_EQ(ipamir_solve(solver), 20);
  EXPECT_EQ(ipamir_val_lit(solver, 1), 0);
  EXPECT_EQ(ipamir_solve(solver), 30);
}

TEST_F(IpamirInterface, StopsWhenToldTo) {
  int calls = 0;
  ipamir_set_terminate(solver, &calls, [](void* state) { return ++*static_cast<int*>(state); });
  for (int variable = 3; variable < 5000; ++variable) ipamir_add_soft_lit(solver, variable, 1);
  EXPECT_EQ(ipamir_solve(solver), 0);
  EXPECT_EQ(calls, 1);
  ipamir_set_terminate(solver, nullptr, nullptr);
  EXPECT_EQ(ipamir_solve(solver), 30);
}

TEST_F(IpamirInterface, NeverAnswersAfterAChangeWasLost) {
  ::testing::internal::CaptureStderr();
  ipamir_add_soft_lit(solver, 1, std::uint64_t{1} << 63);
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "clausecut: ipamir_add_soft_lit: a weight must be below 2^63\n");
  EXPECT_EQ(ipamir_solve(solver), 40);
  EXPECT_EQ(ipamir_solve(solver), 40);
}

}  // namespace
}  // namespace clausecut
