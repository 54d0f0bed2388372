#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <sstream>

#include "api/driver.h"
#include "base/random.h"
#include "io/number.h"
#include "io/read.h"

namespace clausecut {
namespace {

/// Every double, as printed, is a whole number of units of 10^-this.
constexpr int kFinestPlaces = 330;
constexpr unsigned kWideVariables = 8;

BigInteger finest_units(const std::string& number) { return io::parse_decimal(number).value().in_units(kFinestPlaces); }

/// The kinds lead to one search, to two, and to rows that hold the rounded cost.
double draw_weight(Random& random, std::uint64_t kind, std::vector<double>& earlier) {
  const auto small = static_cast<double>(1 + random.below(6));
  const auto any_earlier = [&] {
    return earlier.empty() ? 1000 * random.fraction() : earlier[random.below(earlier.size())];
  };
  double weight = 0;
  switch (kind) {
    case 0:
      weight = std::bit_cast<double>(random.below(0x7fe0'0000'0000'0000));
      break;
    case 1:
      weight = random.fraction() * std::pow(10.0, small - 3);
      break;
    case 2:
      weight = small * std::pow(10.0, 20 * static_cast<double>(random.below(5)) - 40);
      break;
    case 3:
      weight = small * (random.coin() ? 0.1 : 1000);
      break;
    default:
      weight = earlier.size() < 3 ? random.fraction() * std::pow(1000.0, small - 3)
               : random.coin()    ? any_earlier() + any_earlier()
                                  : std::nextafter(any_earlier(), random.coin() ? 0 : 1e300);
  }
  earlier.push_back(weight);
  return random.below(5) == 0 ? -weight : weight;
}

/// A WBO file, and by brute force what each assignment costs.
struct WideProblem {
  explicit WideProblem(Random& random) : costs(1U << kWideVariables, BigInteger(0)), first_costs(costs.size()) {
    const std::uint64_t kind = random.below(6);
    std::vector<double> earlier;
    for (auto count = 6 + random.below(16); count > 0; --count) {
      const bool soft = random.below(4) != 0;
      const std::string weight = fmt::format("{}", draw_weight(random, kind, earlier));
      if (soft) text += '[' + weight + ']';
      std::array<unsigned, 2> masks{};
      for (auto length = 1 + random.below(2) + (soft ? 0 : 1); length > 0; --length) {
        const auto variable = random.below(kWideVariables);
        const bool positive = random.coin();
        masks[positive ? 1 : 0] |= 1U << variable;
        text += fmt::format(" +1 {}x{}", positive ? "" : "~", variable + 1);
      }
      text += " >= 1 ;\n";
      const bool first = soft && random.coin();
      if (soft) objectives[first ? 0 : 1].push_back(objectives[0].size() + objectives[1].size());
      for (unsigned bits = 0; bits < costs.size(); ++bits) {
        if (!costs[bits] || (bits & masks[1]) != 0 || (~bits & masks[0]) != 0) continue;
        soft ? void(*costs[bits] += finest_units(weight)) : costs[bits].reset();
        if (first) first_costs[bits] += finest_units(weight);
      }
    }
    for (unsigned variable = 1; variable <= kWideVariables; ++variable)
      text += fmt::format("+0 x{} >= 0 ;\n", variable);
    if (const auto top = costs[random.below(costs.size())]; top && random.below(3) == 0) set_top(*top);
  }

  void set_top(const BigInteger& top) {
    text = "soft: " + Decimal{top, -kFinestPlaces}.text() + " ;\n" + text;
    for (std::optional<BigInteger>& cost : costs) {
      if (cost && *cost >= top) cost.reset();
    }
  }

  Solver solver() const {
    std::istringstream stream(text);
    return Solver(std::make_unique<Driver>(io::read_problem(stream, "f").value().problem));
  }

  static unsigned bits_of(const Solution& solution) {
    unsigned bits = 0;
    for (unsigned variable = 0; variable < kWideVariables; ++variable)
      bits |= solution.model[variable] ? 1U << variable : 0;
    return bits;
  }

  std::vector<BigInteger> sorted_costs() const {
    std::vector<BigInteger> all;
    for (const std::optional<BigInteger>& cost : costs) {
      if (cost) all.push_back(*cost);
    }
    std::sort(all.begin(), all.end());
    return all;
  }

  std::string text;
  std::vector<std::optional<BigInteger>> costs;
  std::vector<Objective> objectives{2};
  std::vector<BigInteger> first_costs;
};

TEST(WideWeights, StatusCostAndBoundsHoldForTheWeightsAsWritten) {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    Random random(seed);
    const WideProblem problem(random);
    SCOPED_TRACE(problem.text);
    const std::vector<BigInteger> costs = problem.sorted_costs();
    Solver solver = problem.solver();
    solver.options().method = static_cast<Method>(seed % 5);
    solver.options().threads = seed % 16 == 0 ? 2 : 1;
    const auto exactly = [&](Cost shown) { return finest_units(to_string(shown, solver.decimals())); };
    solver.callbacks().on_lower_bound = [&](Cost bound) { EXPECT_TRUE(costs.empty() || exactly(bound) <= costs[0]); };
    solver.callbacks().on_solution = [&](const Solution& solution) {
      EXPECT_TRUE(finest_units(solution.exact_cost) == problem.costs[WideProblem::bits_of(solution)]);
    };
    for (int round = 0; round < 2; ++round) {
      const Result result = solver.solve();
      ASSERT_EQ(result.status, costs.empty() ? Status::kUnsatisfiable : Status::kOptimum);
      if (costs.empty()) continue;
      ASSERT_TRUE(finest_units(result.exact_cost) == costs[0]);
      ASSERT_TRUE(exactly(result.lower_bound) <= costs[0] && costs[0] <= exactly(result.upper_bound));
    }
  }
}

TEST(WideWeights, EnumerationsAndSeveralObjectivesAreExact) {
  for (std::uint64_t seed = 1000; seed < 1150; ++seed) {
    Random random(seed);
    const WideProblem problem(random);
    SCOPED_TRACE(problem.text);
    std::vector<BigInteger> costs = problem.sorted_costs();
    if (costs.empty()) continue;
    Solver solver = problem.solver();
    const Enumeration which{.only_optima = random.coin(), .limit = 6, .distinct_on = {}};
    if (which.only_optima) costs.erase(std::upper_bound(costs.begin(), costs.end(), costs[0]), costs.end());
    costs.resize(std::min(costs.size(), which.limit));
    std::vector<BigInteger> listed;
    solver.enumerate(which,
                     [&](const Solution& next) { return listed.push_back(finest_units(next.exact_cost)), true; });
    ASSERT_TRUE(listed == costs);

    std::optional<std::pair<BigInteger, BigInteger>> best;
    for (std::size_t bits = 0; bits < problem.costs.size(); ++bits) {
      const std::optional<BigInteger>& cost = problem.costs[bits];
      if (cost && (!best || std::pair(problem.first_costs[bits], *cost) < *best))
        best = {problem.first_costs[bits], *cost};
    }
    const LexicographicResult result = solver.solve_lexicographic(problem.objectives);
    ASSERT_EQ(result.status, Status::kOptimum);
    ASSERT_TRUE(std::pair(finest_units(result.exact_costs[0]), finest_units(result.exact_cost)) == best);
  }
}

TEST(WideWeights, ATopFollowsTheWeights) {
  std::istringstream stream("soft: 5 ;\n[3] 1 x1 >= 1 ;\n[4] 1 x2 >= 1 ;\n");
  Solver solver(std::make_unique<Driver>(io::read_problem(stream, "f").value().problem));
  EXPECT_EQ(solver.solve({-1, -2, 3}).status, Status::kUnsatisfiable);
  EXPECT_EQ(solver.failed_assumptions(true).literals, (std::vector{-1, -2}));
  solver.set_weight(1, 1);
  EXPECT_EQ(solver.solve({-1, -2}).exact_cost, "4");
  solver.set_weight(0, 5);
  EXPECT_EQ(solver.solve({-1}).status, Status::kUnsatisfiable);
  EXPECT_FALSE(solver.evaluate({false, true}));
}

}  // namespace
}  // namespace clausecut
