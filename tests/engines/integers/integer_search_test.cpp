#include "engines/integers/integer_search.h"

#include <gtest/gtest.h>

#include <array>
#include <map>
#include <string>

#include "api/boxing.h"
#include "clausecut/solver.h"
#include "engines/integers/integer_neighbourhoods.h"
#include "model/digits.h"
#include "model/encoding.h"
#include "schedule/optimize.h"

namespace clausecut {
namespace {

/// Problems past the reach of brute force, with the structures that the cuts and the learning look for.
class IntegerSample {
 public:
  explicit IntegerSample(std::uint64_t seed) : random_(seed) {
    seed % 3 == 0 ? add_lots() : seed % 3 == 1 ? add_schedule() : add_knapsacks();
  }

  CnfOpt form() const { return to_cnfopt(as_boolean_problem(problem_)); }

 private:
  int between(int least, int most) { return least + static_cast<int>(random_.below(most - least + 1)); }
  std::uint32_t column(int lower, int upper, int cost) {
    const std::uint32_t index = problem_.add_integer({"", Decimal{lower}, Decimal{upper}});
    problem_.add_integer_cost(index, {cost});
    return index;
  }
  void add(std::vector<IntegerEntry> entries, int at_least, bool equation = false) {
    problem_.add_integer_row(
        {std::move(entries), {}, Decimal{at_least}, equation ? std::optional(Decimal{at_least}) : std::nullopt});
  }

  void add_lots() {
    std::array<std::vector<IntegerEntry>, 4> capacities;
    for (int product = 0; product < 2; ++product) {
      std::uint32_t stock = column(0, between(0, 3), 0);
      for (std::vector<IntegerEntry>& capacity : capacities) {
        const std::uint32_t made = column(between(0, 4) / 4, 14, between(0, 2));
        const std::uint32_t kept = column(-between(0, 3) / 3, 15, between(1, 2));
        add({{{1}, stock}, {{1}, made}, {{-1}, kept}}, between(-1, 6), true);
        add({{{14}, column(0, 1, between(3, 15))}, {{-1}, made}}, -between(0, 5) / 5);
        capacity.push_back({{-between(1, 2)}, made});
        stock = kept;
      }
    }
    for (const std::vector<IntegerEntry>& capacity : capacities) add(capacity, -between(10, 18));
  }

  void add_schedule() {
    const std::uint32_t end = column(0, 31, 3);
    std::vector<std::pair<std::uint32_t, int>> tasks;
    for (int task = 0; task < 5; ++task) {
      const auto [start, length] = tasks.emplace_back(column(between(0, 6), 31, between(0, 2)), between(1, 6));
      add({{{1}, end}, {{-1}, start}}, length);
      for (int other = 0; other < task; ++other) {
        if (between(0, 3) == 0) continue;
        const std::uint32_t first = column(0, 1, 0);
        add({{{1}, tasks[other].first}, {{-1}, start}, {{-40}, first}}, length - 40);
        add({{{1}, start}, {{-1}, tasks[other].first}, {{40}, first}}, tasks[other].second);
      }
    }
  }

  void add_knapsacks() {
    constexpr std::uint32_t kColumns = 6;
    for (std::uint32_t at = 0; at < kColumns; ++at) column(between(-3, 0), between(1, 9), between(-30, 10));
    for (int row = 0; row < 4; ++row) {
      std::vector<IntegerEntry> entries;
      for (std::uint32_t at = 0; at < kColumns; ++at) entries.push_back({{between(-20, 6)}, at});
      add(entries, -between(20, 120), between(0, 5) == 0);
    }
  }

  Random random_;
  Problem problem_;
};

struct IntegerRun {
  explicit IntegerRun(const CnfOpt& given) : form(given) {}

  const CnfOpt& form;
  Options options;
  Extensions extensions;
  Bounds bounds{form};
  ClauseStore store;
  Statistics statistics;
  StopToken stop;
  Search search{form, options, extensions, bounds, store, statistics, stop};
};

Cost optimum_by_booleans(const CnfOpt& form) {
  IntegerRun run(form);
  run.options.without = {"integer-lp", "integer-learning"};
  optimize(run.search);
  return run.bounds.upper();
}

TEST(IntegerSearch, AgreesWithTheBooleanEnginesInSlicesOfAnySize) {
  std::map<std::string, std::int64_t> cuts;
  std::size_t most_waiting = 0;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    const CnfOpt form = IntegerSample(seed).form();
    const Cost optimum = optimum_by_booleans(form);
    const std::unique_ptr<IntegerView> view = IntegerView::of(form);
    ASSERT_NE(view, nullptr);
    for (const bool has_lp : {true, false}) {
      IntegerRun run(form);
      run.options.parameters = {{"plunge-conflicts", 1}, {"plunge-depth", 0.1 * (seed % 5)}, {"node-cut-share", 10}};
      if (seed % 2 == 0) run.options.without = {"gomory", "mir"};
      IntegerSearch engine(run.search, *view, view->form(), has_lp, seed);
      while (!run.bounds.closed()) {
        ASSERT_GT(engine.run(seed % 4 == 3 ? kLongTurn : 2000), 0);
        ASSERT_TRUE(run.bounds.lower() <= optimum);
        most_waiting = std::max(most_waiting, engine.waiting_nodes());
      }
      EXPECT_EQ(to_string(run.bounds.upper()), to_string(optimum));
      for (const SeparatorStatistics& separator : run.statistics.separators) cuts[separator.name] += separator.cuts;
    }
  }
  for (const char* name : {"paths", "mir", "gomory", "lcca"}) EXPECT_GT(cuts[name], 0) << name;
  EXPECT_GT(most_waiting, 1U);
}

TEST(IntegerNeighbourhoods, ImproveASolutionAndRaiseNoBound) {
  int improved = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const CnfOpt form = IntegerSample(seed).form();
    const std::unique_ptr<IntegerView> view = IntegerView::of(form);
    IntegerRun run(form);
    IntegerSearch first(run.search, *view, view->form(), false, seed);
    while (run.bounds.upper() == kInfiniteCost && !run.bounds.closed()) first.run(1);
    const auto [lower, upper] = std::pair(run.bounds.lower(), run.bounds.upper());
    IntegerNeighbourhoods(run.search, *view, nullptr, seed).run(kLongestSlice);
    improved += run.bounds.upper() < upper ? 1 : 0;
    EXPECT_TRUE(run.bounds.lower() == lower);
  }
  EXPECT_GE(improved, 6);
}

TEST(Digits, AreFoundInEitherOrderAndOnlyWhereAllRowsAgree) {
  const std::vector<AffineSum> rows{{{{0, 3}, {1, 6}, {2, 12}, {3, -4}, {4, -2}, {5, -1}, {6, 5}, {7, 10}}, 0},
                                    {{{0, -1}, {1, -2}, {2, -4}, {6, 1}, {7, 1}}, 0}};
  EXPECT_EQ(find_digits(rows, 8), std::vector<std::vector<Variable>>({{0, 1, 2}, {5, 4, 3}}));
}

TEST(IntegerSearch, ACycleOfRowsDoesNotCreepThroughAWideRange) {
  Solver solver;
  const Integer x = solver.new_integer(0, 1'000'000'000);
  const Integer y = solver.new_integer(0, 1'000'000'000);
  solver.add_integer_linear({{1, x}, {-1, y}}, Relation::kAtLeast, 1);
  solver.add_integer_linear({{1, y}, {-1, x}}, Relation::kAtLeast, 1);
  const Result result = solver.solve();
  EXPECT_EQ(result.status, Status::kUnsatisfiable);
  for (const EngineStatistics& engine : result.statistics.engines) EXPECT_LT(engine.work, kEasyWork);
}

}  // namespace
}  // namespace clausecut
