#include "search/relaxation/separators.h"

#include <gtest/gtest.h>

#include <functional>
#include <numeric>

#include "base/random.h"
#include "clausecut/solver.h"

namespace clausecut::testing {
namespace {

class Function final : public Separator {
 public:
  using Separate = std::function<std::vector<Inequality>(const SeparationContext&)>;
  explicit Function(Separate separate) : separate_(std::move(separate)) {}

  std::string name() const override { return "mine"; }
  std::vector<Inequality> separate(const SeparationContext& context) override { return separate_(context); }

 private:
  Separate separate_;
};

/// Random 3-CNF near the threshold, with an objective and a budget.
Solver rules(std::uint64_t seed, Method method, int variables = 60) {
  Random random(seed);
  Solver solver({.method = method, .without = {}});
  const auto literal = [&] { return (1 + static_cast<int>(random.below(variables))) * (random.coin() ? 1 : -1); };
  for (int count = 0; count < 7 * variables / 2; ++count) solver.add_hard({literal(), literal(), literal()});
  std::vector<LinearTerm> sizes;
  for (int variable = 1; variable <= variables; ++variable) {
    solver.add_objective_term(variable, static_cast<int>(random.below(21)) - 12);
    sizes.push_back({static_cast<int>(1 + random.below(20)), variable});
  }
  solver.add_linear(sizes, Relation::kAtMost, 5 * std::int64_t{variables});
  return solver;
}

TEST(Separators, AreCalledInOrderAndTheirGainsAddUpToThatOfTheRoot) {
  Solver solver = rules(1, Method::kMilp);
  const Cost optimum = solver.solve().cost;
  solver = rules(1, Method::kMilp);
  solver.options().check_cuts = true;
  for (const std::string_view name : kSeparatorNames)
    solver.extensions().separators.push_back(built_in_separator(name));
  std::vector<std::string> first_round;
  solver.extensions().on_round = [&](const CutRound& call) {
    if (call.round == 1) first_round.emplace_back(call.separator);
  };
  const Result result = solver.solve();
  EXPECT_TRUE(result.status == Status::kOptimum && result.cost == optimum);
  EXPECT_TRUE(std::ranges::equal(first_round, kSeparatorNames));
  EXPECT_TRUE(std::ranges::equal(result.statistics.separators, kSeparatorNames, {}, &SeparatorStatistics::name));
  double gain = 0;
  for (const SeparatorStatistics& row : result.statistics.separators) gain += row.bound_gain;
  EXPECT_GT(gain, 1);
  EXPECT_NEAR(gain, result.statistics.root_bound.value() - result.statistics.root_lp_bound.value(), 1e-3);
}

TEST(Separators, GiveTheSameTreeUnderMilpIfTheyGiveTheSameCuts) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Solver first = rules(seed, Method::kMilp);
    std::vector<Inequality> cuts;
    first.extensions().separators = {built_in_separator("lcca")};
    first.extensions().on_cut = [&](const Inequality& cut, std::string_view) { cuts.push_back(cut); };
    const Statistics own = first.solve().statistics;
    ASSERT_FALSE(cuts.empty());

    Solver second = rules(seed, Method::kMilp);
    std::size_t next = 0;
    second.extensions().separators = {std::make_shared<Function>([&](const SeparationContext&) {
      return next < cuts.size() ? std::vector{cuts[next++]} : std::vector<Inequality>();
    })};
    EXPECT_EQ(second.solve().statistics.nodes, own.nodes) << "seed " << seed;
  }
}

TEST(Separators, ReadAnLpWhoseDualsProveItsBound) {
  for (const Method method : {Method::kAuto, Method::kMilp}) {
    Solver solver = rules(2, method, 30);
    solver.options().tree_cuts = true;
    int deepest = -1;
    solver.extensions().separators = {std::make_shared<Function>([&](const SeparationContext& context) {
      const SearchState& state = context.state;
      deepest = std::max(deepest, state.depth());
      EXPECT_EQ(state.rows().size(), 1U);
      for (const Clause& clause : state.clauses()) EXPECT_FALSE(violates(context.point, clause));
      const auto at_point = [&](const std::vector<double>& costs) {
        return std::inner_product(costs.begin(), costs.end(), context.point.begin(), state.constant());
      };
      EXPECT_NEAR(at_point(state.costs()), state.bound(), 1e-3);
      if (state.depth() > 0 || method == Method::kAuto) return std::vector<Inequality>();
      double proved = state.constant();
      for (const double reduced : state.reduced_costs()) proved += std::min(reduced, 0.0);
      for (const auto& [row, dual] : state.duals()) {
        proved += dual * static_cast<double>(row.at_least);
        for (const Term& term : row.terms)
          proved -= term.literal.positive() ? 0 : dual * static_cast<double>(term.coefficient);
      }
      EXPECT_NEAR(proved, state.bound(), 1e-3);
      return std::vector<Inequality>();
    })};
    const Statistics statistics = solver.solve().statistics;
    EXPECT_GE(deepest, method == Method::kMilp ? 1 : 0);
    EXPECT_GT(std::ranges::find(statistics.separators, "mine", &SeparatorStatistics::name)->calls, 0);
  }
}

TEST(Separators, AreWatchedInTheDefaultWhoseRootBoundIsThatOfTheRoot) {
  Solver solver = rules(3, Method::kAuto);
  solver.options().without = {"cores", "tree", "cutting-planes", "clause-cuts", "presolve"};
  std::int64_t calls = 0;
  std::vector<double> bounds;
  solver.extensions().on_round = [&](const CutRound&) { ++calls; };
  solver.extensions().on_node = [&](const NodeReport& node) { bounds.push_back(node.bound); };
  const Result result = solver.solve();
  ASSERT_GT(bounds.size(), 5U);
  EXPECT_NEAR(result.statistics.root_bound.value(), bounds.front(), 1e-6);
  EXPECT_GT(calls, 0);
  for (const SeparatorStatistics& row : result.statistics.separators) calls -= row.calls;
  EXPECT_EQ(calls, 0);
}

TEST(Limits, OnNodesAreKeptExactlyAndLetTheRootEnd) {
  for (const Method method : {Method::kAuto, Method::kMilp}) {
    for (const std::int64_t limit : {1, 7}) {
      Solver solver = rules(4, method, 200);
      solver.options().node_limit = limit;
      const Result result = solver.solve();
      EXPECT_EQ(result.statistics.nodes, limit);
      EXPECT_TRUE(result.status != Status::kOptimum && result.statistics.root_bound);
    }
  }
}

TEST(Limits, OnWorkEndTheCutLoopAtTheSamePlaceInEachRun) {
  const auto cuts_after = [](double work) {
    Solver solver = rules(1, Method::kLcca);
    solver.options().node_limit = 1;
    solver.options().parameters["cut-loop-work"] = work;
    return solver.solve().statistics.cuts;
  };
  EXPECT_EQ(cuts_after(3e6), cuts_after(3e6));
  EXPECT_LT(cuts_after(3e6), cuts_after(1e9));
}

TEST(Options, ThatDoNotApplyAreRefused) {
  const auto refuses = [](Method method, const std::function<void(Options&, Extensions&)>& set) {
    Solver solver({.method = method, .without = {}});
    set(solver.options(), solver.extensions());
    EXPECT_THROW(solver.solve(), std::invalid_argument);
  };
  refuses(Method::kLcca, [](Options& options, Extensions&) { options.without = {"clause-cuts"}; });
  refuses(Method::kCore, [](Options& options, Extensions&) { options.node_limit = 1; });
  refuses(Method::kCore, [](Options&, Extensions& hooks) { hooks.on_round = [](const CutRound&) {}; });
  refuses(Method::kAuto, [](Options& options, Extensions&) { options.max_cuts = 3; });
  refuses(Method::kAuto, [](Options& options, Extensions&) { options.tree_cuts = true; });
  refuses(Method::kMilp, [](Options& options, Extensions&) { options.parameters["delay"] = 0; });
  refuses(Method::kIcca,
          [](Options&, Extensions& hooks) { hooks.select_clause = [](auto, const auto&) { return 0U; }; });
  refuses(Method::kAuto, [](Options& options, Extensions& hooks) {
    options.without = {"gomory"};
    hooks.separators = {built_in_separator("gomory")};
  });
  EXPECT_THROW(built_in_separator("clique"), std::invalid_argument);
  EXPECT_THROW(Solver({.without = {}, .gap = 0.1}).start_enumeration({}), std::invalid_argument);
}

}  // namespace
}  // namespace clausecut::testing
