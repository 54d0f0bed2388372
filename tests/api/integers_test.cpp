#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "base/random.h"
#include "clausecut/solver.h"

namespace clausecut::testing {
namespace {

using IntegerPoint = std::vector<std::int64_t>;

/// A solver, and the same problem for brute force. The last kBooleans values of a point are its Boolean variables.
class IntegerTwins {
 public:
  static constexpr int kBooleans = 2;

  IntegerTwins(std::uint64_t seed, bool open)
      : random_(seed), scale_(below(4) == 0 ? std::int64_t{1} << below(56) : 1) {
    solver.declare_variables(kBooleans);
    const int count = 1 + below(3);
    for (int at = 0; at < count; ++at) {
      const std::int64_t lower = (below(5) == 0 && !open && scale_ == 1 ? between(-1e12, 1e12) : 0) + between(-9, 3);
      ranges_.emplace_back(lower, lower + below(count == 1 ? 300 : count == 2 ? 40 : 12));
      const auto [least, most] = ranges_.back();
      // What is missing is said by a row, which may need a second one to be seen.
      const bool hides_lower = open && random_.coin();
      const bool hides_upper = open && random_.coin();
      const Integer integer = solver.new_integer(hides_lower ? std::nullopt : std::optional(least),
                                                 hides_upper ? std::nullopt : std::optional(most));
      if (hides_lower) solver.add_integer_linear({{2, integer}}, Relation::kAtLeast, 2 * least - 1);
      if (hides_upper) solver.add_integer_linear({{-3, integer}}, Relation::kAtLeast, -3 * most);
      weights_.push_back(weight());
      softs_.push_back(solver.add_integer_objective_term(integer, weights_.back()));
    }
    for (int variable = 1; variable <= kBooleans; ++variable) {
      ranges_.emplace_back(0, 1);
      weights_.push_back(weight());
      softs_.push_back(solver.add_objective_term(variable, weights_.back()));
    }
    for (int row = below(3); row >= 0; --row) add_row();
  }

  int below(int bound) { return static_cast<int>(random_.below(bound)); }
  int literal() { return (1 + below(kBooleans)) * (random_.coin() ? 1 : -1); }

  void add_row() {
    Rule rule{{}, static_cast<Relation>(below(5) % 3), 0, below(3) == 0 ? literal() : 0};
    std::vector<IntegerTerm> terms;
    std::vector<LinearTerm> literals;
    for (std::size_t at = 0; at < ranges_.size(); ++at) {
      const std::int64_t factor = below(4) == 0 ? 0 : between(-2, 2) * scale_ + between(-5, 5);
      rule.factors.push_back(factor);
      rule.bound += factor * between(ranges_[at].first, std::min(ranges_[at].second, ranges_[at].first + 12));
      at < integers() ? terms.push_back({factor, {at}})
                      : literals.push_back({factor, static_cast<int>(at - integers()) + 1});
    }
    solver.add_integer_linear(terms, rule.relation, rule.bound, literals,
                              rule.condition == 0 ? std::vector<int>() : std::vector{rule.condition});
    rules_.push_back(std::move(rule));
  }

  void change() {
    const auto at = static_cast<std::size_t>(below(static_cast<int>(ranges_.size())));
    random_.coin() ? add_row() : solver.set_weight(softs_[at], weights_[at] = weight());
  }

  IntegerPoint point_of(const Solution& solution) const {
    IntegerPoint point = solution.integers;
    for (int variable = 1; variable <= kBooleans; ++variable) point.push_back(solution.value(variable) ? 1 : 0);
    return point;
  }

  std::optional<Cost> cost(const IntegerPoint& point, const std::vector<int>& assumptions) const {
    const auto is_true = [&](int number) { return (point[integers() + std::abs(number) - 1] == 1) == (number > 0); };
    const auto sum = [&](const std::vector<std::int64_t>& factors) {
      Cost total = 0;
      for (std::size_t at = 0; at < point.size(); ++at) total += Cost{factors[at]} * point[at];
      return total;
    };
    const auto is_met = [&](const Rule& rule) {
      const Cost excess = sum(rule.factors) - rule.bound;
      return (rule.condition != 0 && !is_true(rule.condition)) || excess == 0 ||
             rule.relation == (excess > 0 ? Relation::kAtLeast : Relation::kAtMost);
    };
    for (std::size_t at = 0; at < point.size(); ++at) {
      if (point[at] < ranges_[at].first || point[at] > ranges_[at].second) return std::nullopt;
    }
    return std::ranges::all_of(rules_, is_met) && std::ranges::all_of(assumptions, is_true)
               ? std::optional(sum(weights_))
               : std::nullopt;
  }

  /// Of all solutions, ascending.
  std::vector<Cost> costs(const std::vector<int>& assumptions) const {
    std::vector<Cost> all;
    IntegerPoint point;
    for (const auto& range : ranges_) point.push_back(range.first);
    for (std::size_t at = 0; at < point.size();) {
      if (const std::optional<Cost> found = cost(point, assumptions)) all.push_back(*found);
      for (at = 0; at < point.size() && ++point[at] > ranges_[at].second; ++at) point[at] = ranges_[at].first;
    }
    std::ranges::sort(all);
    return all;
  }

  void expect_optimum(const std::vector<int>& assumptions) {
    const std::vector<Cost> all = costs(assumptions);
    solver.callbacks().on_lower_bound = [&](Cost bound) { EXPECT_TRUE(all.empty() || bound <= all[0]); };
    const Result result = solver.solve(assumptions);
    solver.callbacks() = {};
    ASSERT_EQ(result.status, all.empty() ? Status::kUnsatisfiable : Status::kOptimum);
    if (all.empty()) {
      EXPECT_TRUE(costs(solver.failed_assumptions().literals).empty());
      return;
    }
    EXPECT_EQ(to_string(result.cost), to_string(all[0]));
    EXPECT_TRUE(cost(point_of(result), assumptions) == all[0]);
    EXPECT_TRUE(solver.evaluate(result.model, result.integers) == all[0]);
  }

  Solver solver;

 private:
  struct Rule {
    std::vector<std::int64_t> factors;
    Relation relation;
    std::int64_t bound;
    int condition;
  };

  std::size_t integers() const { return ranges_.size() - kBooleans; }
  std::int64_t between(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(random_.below(most - least + 1));
  }
  std::int64_t weight() { return between(-9, 9) + (below(4) == 0 ? 60 * scale_ : 0); }

  Random random_;
  std::int64_t scale_;
  std::vector<std::pair<std::int64_t, std::int64_t>> ranges_;
  std::vector<std::int64_t> weights_;
  std::vector<std::size_t> softs_;
  std::vector<Rule> rules_;
};

TEST(Integers, EveryMethodAndThreadCountFindsTheOptimumAfterEachChange) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    IntegerTwins twins(seed, seed % 3 == 0);
    Options& options = twins.solver.options();
    options.method = seed % 2 == 0 ? Method::kAuto : static_cast<Method>(twins.below(5));
    options.threads = twins.below(6) == 0 ? 2 : 1;
    if (options.method == Method::kAuto && twins.below(2) == 0) {
      options.without = {twins.below(2) == 0 ? "integer-lp" : "integer-learning"};
      options.parameters = {{"delay", twins.below(2)}, {"integer-part", 0.1 + 3 * twins.below(2)}};
    }
    for (int step = 0; step < 3; ++step, twins.change()) {
      twins.expect_optimum(twins.below(3) == 0 ? std::vector{twins.literal()} : std::vector<int>());
    }
  }
}

TEST(Integers, AnEnumerationListsEachSolutionOnceInOrderOfCost) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    IntegerTwins twins(seed, seed % 2 == 0);
    std::vector<Cost> expected = twins.costs({});
    expected.resize(std::min<std::size_t>(expected.size(), 8));
    std::vector<Cost> listed;
    std::set<IntegerPoint> points;
    const auto visit = [&](const Solution& next) {
      listed.push_back(twins.cost(twins.point_of(next), {}).value());
      return points.insert(twins.point_of(next)).second;
    };
    if (seed % 3 == 0) {
      twins.solver.enumerate({false, 8, {}}, visit);
    } else {
      twins.solver.start_enumeration({false, 8, {}});
      for (Result next = twins.solver.next_solution(); next.has_solution(); next = twins.solver.next_solution())
        visit(next);
    }
    EXPECT_TRUE(listed == expected);
    EXPECT_EQ(points.size(), expected.size());
  }
}

TEST(Integers, AnEnumerationCanTellSolutionsApartBySomeIntegersAlone) {
  Solver solver;
  const Integer x = solver.new_integer(-2, 2);
  const Integer y = solver.new_integer(0, 50);
  solver.add_integer_linear({{1, x}, {1, y}}, Relation::kAtLeast, 51);
  std::multiset<std::int64_t> seen;
  solver.enumerate({.distinct_on = {}, .distinct_on_integers = {x}},
                   [&](const Solution& next) { return *seen.insert(next.value(x)) > 0; });
  EXPECT_EQ(seen, std::multiset<std::int64_t>({1, 2}));
}

/// Free columns x and y under rows of the form (a, b, relation, bound).
Solver in_the_plane(const std::vector<std::tuple<int, int, Relation, int>>& rows, int x_cost, int y_cost) {
  Solver solver;
  const Integer x = solver.new_integer({}, {});
  const Integer y = solver.new_integer({}, {});
  for (const auto& [a, b, relation, bound] : rows) solver.add_integer_linear({{a, x}, {b, y}}, relation, bound);
  solver.add_integer_objective_term(x, x_cost);
  solver.add_integer_objective_term(y, y_cost);
  return solver;
}

// With numbers so small, what is bounded is decided near the origin, and what is not keeps falling from there on.
TEST(Integers, FreeColumnsGiveTheOptimumOrAreReportedAsUnbounded) {
  Random random(1);
  const auto small = [&] { return static_cast<int>(random.below(7)) - 3; };
  std::set<Status> statuses;
  for (int round = 0; round < 150; ++round) {
    SCOPED_TRACE(round);
    std::vector<std::tuple<int, int, Relation, int>> rows(1 + random.below(4));
    for (auto& row : rows) row = {small(), small(), static_cast<Relation>(random.below(7) % 3), 2 * small() + small()};
    const int x_cost = small();
    const int y_cost = small();
    const auto least_within = [&](int reach) {
      std::optional<int> least;
      for (int x = -reach; x <= reach; ++x) {
        for (int y = -reach; y <= reach; ++y) {
          const bool feasible = std::ranges::all_of(rows, [&](const auto& row) {
            const int excess = std::get<0>(row) * x + std::get<1>(row) * y - std::get<3>(row);
            return excess == 0 || std::get<2>(row) == (excess > 0 ? Relation::kAtLeast : Relation::kAtMost);
          });
          if (feasible) least = std::min(least.value_or(1 << 20), x_cost * x + y_cost * y);
        }
      }
      return least;
    };
    const std::optional<int> least = least_within(70);
    const Result result = in_the_plane(rows, x_cost, y_cost).solve();
    statuses.insert(result.status);
    ASSERT_EQ(result.status, !least                     ? Status::kUnsatisfiable
                             : least_within(85) < least ? Status::kUnbounded
                                                        : Status::kOptimum);
    EXPECT_TRUE(!result.has_solution() || result.cost == least.value_or(0));
  }
  EXPECT_EQ(statuses.size(), 3U);
}

TEST(Integers, AnOptimumFarFromTheDataIsNotCutOff) {
  Solver solver;
  Integer last = solver.new_integer(1, {});
  for (int step = 0; step < 5; ++step) {
    const Integer next = solver.new_integer({}, {});
    solver.add_integer_linear({{1, next}, {-100, last}}, Relation::kAtLeast, 0);
    last = next;
  }
  solver.add_integer_objective_term(last, 1);
  EXPECT_EQ(solver.solve().exact_cost, "10000000000");
}

TEST(Integers, AListOfEndlessSolutionsIsRefusedWithTheColumn) {
  Solver solver = in_the_plane({{1, -1, Relation::kEqual, 3}}, 1, -1);
  EXPECT_EQ(solver.solve().exact_cost, "3");
  try {
    solver.enumerate({}, [](const Solution&) { return true; });
    ADD_FAILURE();
  } catch (const std::invalid_argument& error) {
    EXPECT_EQ(std::string(error.what()), "integer 0 has no lower bound, and none can be derived for it: give it one");
  }
}

TEST(Integers, ObjectivesOverIntegersAreTakenInOrder) {
  Solver solver;
  const Integer x = solver.new_integer(0, {});
  const Integer y = solver.new_integer(-5, 100);
  solver.add_integer_linear({{3, x}, {1, y}}, Relation::kAtLeast, 110);
  const std::size_t few = solver.add_integer_objective_term(x, 1);
  const std::size_t low = solver.add_integer_objective_term(y, 1000);
  const LexicographicResult result = solver.solve_lexicographic({{few}, {low}});
  EXPECT_EQ(result.integers, IntegerPoint({4, 98}));
  EXPECT_EQ(result.exact_costs, std::vector<std::string>({"4", "98000"}));
}

TEST(Integers, AStartIsTheFirstSolutionAndLazyConstraintsSeeTheIntegers) {
  Solver solver;
  const int open = solver.new_variable();
  const Integer x = solver.new_integer(0, 1000);
  solver.add_integer_linear({{1, x}}, Relation::kAtMost, 20, {}, {-open});
  solver.add_integer_objective_term(x, -1);
  solver.set_start({false}, {7});
  std::vector<std::int64_t> found;
  solver.callbacks().on_solution = [&](const Solution& solution) { found.push_back(solution.value(x)); };
  solver.callbacks().lazy_constraints = [&](const Solution& candidate) {
    return std::vector<Inequality>(candidate.value(x) > 20 ? 1 : 0,
                                   Inequality::of_clause(Clause{Literal::from_dimacs(-open)}));
  };
  EXPECT_EQ(solver.solve().exact_cost, "-20");
  EXPECT_EQ(found.at(0), 7);
}

TEST(Integers, NumbersPastTheLimitAndUnknownIntegersChangeNothing) {
  Solver solver;
  EXPECT_THROW(solver.new_integer(0, std::int64_t{1} << 62), std::overflow_error);
  EXPECT_THROW(solver.add_integer_linear({{1, {0}}}, Relation::kAtLeast, 1), std::out_of_range);
  EXPECT_THROW(solver.add_integer_objective_term({0}, 1), std::out_of_range);
  const std::int64_t most = (std::int64_t{1} << 62) - 1;
  const Integer x = solver.new_integer(-most, most);
  solver.add_integer_linear({{3, x}}, Relation::kAtMost, most - 1);
  EXPECT_EQ(solver.add_integer_objective_term(x, -1), 0U);
  EXPECT_EQ(solver.solve().value(x), (most - 1) / 3);
}

}  // namespace
}  // namespace clausecut::testing
