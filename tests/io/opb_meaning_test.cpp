// Random files with products, soft constraints and long numbers mean what a direct evaluation says.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <string>
#include <vector>

#include "api/driver.h"
#include "base/random.h"
#include "io/read.h"
#include "support/brute_force.h"

namespace clausecut::io {
namespace {

constexpr Variable kFileVariables = 4;

Assignment assignment_of(unsigned bits, Variable count) {
  Assignment assignment(count);
  for (Variable variable = 0; variable < count; ++variable) assignment[variable] = ((bits >> variable) & 1U) != 0;
  return assignment;
}

/// The text of a file, and by the bits of an assignment its value: nothing for one that is no solution.
struct RandomOpb {
  std::string text = "* #variable= 4\n";
  std::vector<std::optional<Cost>> values = std::vector<std::optional<Cost>>(1U << kFileVariables, 0);
  bool maximizes = false;

  explicit RandomOpb(Random& random) {
    const bool soft = random.coin();
    const Cost top = 1 + random.below(20);
    if (soft) {
      text += "soft: " + to_string(top) + ";\n";
    } else {
      maximizes = random.coin();
      text += maximizes ? "max:" : "min:";
      std::ranges::copy(add_sum(random, 4), values.begin());
      text += ";\n";
    }
    for (auto count = 1 + random.below(3); count > 0; --count) add_constraint(random, soft && random.below(4) > 0);
    for (std::optional<Cost>& value : values) value = soft && value >= top ? std::nullopt : value;
  }

  /// Writes terms with coefficients of about `bits` bits, and returns the sum under each assignment.
  std::vector<Cost> add_sum(Random& random, int bits) {
    std::vector<Cost> sums(values.size());
    for (auto count = 1 + random.below(5); count > 0; --count) {
      Cost size = 0;
      for (int bit = 0; bit < bits; ++bit) size = 2 * size + (random.below(8) > 0 ? 1 : 0);
      const Cost coefficient = random.coin() ? size : -size;
      const Clause factors = testing::random_clause(random, kFileVariables, random.below(3) == 0 ? 2 : 1);
      text += ' ' + to_string(coefficient);
      for (const Literal factor : factors)
        text += (factor.positive() ? " x" : " ~x") + std::to_string(factor.variable() + 1);
      for (unsigned row = 0; row < sums.size(); ++row) {
        if (!satisfies(assignment_of(row, kFileVariables), negation_of(factors))) sums[row] += coefficient;
      }
    }
    return sums;
  }

  /// The bound is within 1 of a sum that occurs, so that the last digit decides.
  void add_constraint(Random& random, bool soft) {
    const Cost weight = static_cast<Cost>(random.below(12)) - 2;
    if (soft) text += '[' + to_string(weight) + ']';
    const std::vector<Cost> sums = add_sum(random, std::array{2, 61, 63, 90, 117}[random.below(5)]);
    const Cost bound = sums[random.below(sums.size())] + (random.coin() ? 0 : random.coin() ? 1 : -1);
    const auto relation = random.below(3);
    text += std::array{" >= ", " <= ", " = "}[relation] + to_string(bound) + ";\n";
    for (unsigned row = 0; row < sums.size(); ++row) {
      std::optional<Cost>& value = values[row];
      if (!value || std::array{sums[row] >= bound, sums[row] <= bound, sums[row] == bound}[relation]) continue;
      value = soft ? std::optional(*value + weight) : std::nullopt;
    }
  }
};

Solver solver_for(const std::string& text) {
  std::istringstream stream(text);
  return Solver(std::make_unique<Driver>(read_problem(stream, "f").value().problem));
}

TEST(OpbMeaning, EveryAssignmentHasItsValue) {
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    const RandomOpb file(random);
    const Solver solver = solver_for(file.text);
    ASSERT_EQ(solver.variable_count(), kFileVariables);
    for (unsigned row = 0; row < file.values.size(); ++row) {
      ASSERT_TRUE(solver.evaluate(assignment_of(row, kFileVariables)) == file.values[row]) << file.text << row;
    }
  }
}

TEST(OpbMeaning, TheSearchListsEachSolutionOnceAndTheBestFirst) {
  Random random(2);
  for (int round = 0; round < 40; ++round) {
    const RandomOpb file(random);
    std::vector<Cost> expected;
    for (const std::optional<Cost>& value : file.values) {
      if (value) expected.push_back(*value);
    }
    std::ranges::sort(expected,
                      [&](Cost first, Cost second) { return file.maximizes ? first > second : first < second; });
    Solver solver = solver_for(file.text);
    solver.options().method = Method::kCore;
    solver.add_soft({1, 2, 3, 4}, 0);  // so that none is unused
    Enumeration all;
    all.only_optima = false;
    std::vector<Cost> listed;
    solver.enumerate(all, [&](const Solution& solution) {
      EXPECT_EQ(solution.model.size(), kFileVariables);
      listed.push_back(solution.cost);
      return true;
    });
    ASSERT_TRUE(listed == expected) << file.text;
  }
}

TEST(OpbMeaning, LongCoefficientsMaySumPast128Bits) {
  const std::string nines(36, '9');
  std::string text;
  for (int variable = 1; variable <= 600; ++variable) {
    text += (variable % 2 == 0 ? " -" : " +") + nines + " x" + std::to_string(variable);
  }
  const Solver solver = solver_for("*\n" + text + " +1 x601 >= 1;");
  Assignment assignment(601, true);
  EXPECT_TRUE(solver.evaluate(assignment));
  assignment[600] = false;
  EXPECT_FALSE(solver.evaluate(assignment));
  assignment[1] = false;
  EXPECT_TRUE(solver.evaluate(assignment));
}

TEST(OpbMeaning, AMaximumTakesFurtherTermsAndVariables) {
  Solver solver = solver_for("max: 3 a 4 b;\n1 a b 1 c <= 0;");
  EXPECT_EQ(solver.variable_names(), (std::vector<std::string>{"a", "b", "c"}));
  const int fourth = solver.new_variable();
  solver.add_objective_term(fourth, 2);
  solver.add_hard({-fourth, 1});
  const Result result = solver.solve();
  EXPECT_TRUE(solver.maximizes() && result.cost == 5 && result.lower_bound == 5 && result.upper_bound == 5);
  EXPECT_EQ(result.model, (Assignment{true, false, false, true}));
  EXPECT_TRUE(solver.solve({-fourth}).cost == 4);
}

}  // namespace
}  // namespace clausecut::io
