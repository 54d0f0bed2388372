#include "presolve/encodings/recover.h"

#include <gtest/gtest.h>

#include "clausecut/sat.h"
#include "schedule/optimize.h"
#include "support/encoders.h"

namespace clausecut::testing {
namespace {

struct Spelling {
  const char* name;
  std::function<void(const std::vector<Term>&, std::int64_t, CnfOpt&)> write;
  std::uint64_t heaviest;
};

CnfOpt with_inputs(Random& random, Variable inputs, bool all_cost) {
  CnfOpt problem;
  while (problem.variable_count() < inputs) {
    const Literal literal(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), random.coin());
    problem.weights[literal.index()] = all_cost || random.coin() ? 1 + random.below(50) : 0;
  }
  return problem;
}

/// Returns the row that it has spelled.
Inequality add_encoding(Random& random, const Spelling& spelling, Variable inputs, std::size_t width, CnfOpt& form) {
  std::vector<Term> terms;
  std::int64_t total = 0;
  for (const Literal literal : random_clause(random, inputs, width)) {
    terms.push_back({static_cast<std::int64_t>(1 + random.below(spelling.heaviest)), literal});
    total += terms.back().coefficient;
  }
  const std::int64_t most = total / 3 + static_cast<std::int64_t>(random.below(total / 4 + 1));
  spelling.write(terms, most, form);
  return normal_row(at_least_form(terms, most));
}

/// Drops a clause, or changes a sign in one, or adds one.
void damage(Random& random, CnfOpt& form) {
  const ClauseList old = std::exchange(form.clauses, {});
  const auto target = random.below(old.size());
  const auto kind = random.below(3);
  for (std::size_t at = 0; at < old.size(); ++at) {
    Clause literals(old[at].begin(), old[at].end());
    if (at == target && kind == 0 && !literals.empty()) literals.back() = ~literals.back();
    if (at != target || kind != 1) form.clauses.add(literals);
  }
  if (kind == 2) form.clauses.add(random_clause(random, form.variable_count(), 1 + random.below(3)));
}

SatSolver solver_of(const CnfOpt& form) {
  SatSolver solver(form.variable_count());
  for (std::size_t at = 0; at < form.constraint_count(); ++at) form.hand_over(at, solver);
  return solver;
}

std::optional<RecoveredRows> recover(const CnfOpt& form) {
  Work work = 0;
  return recover_rows(form, StopToken(), work);
}

class Encodings : public ::testing::TestWithParam<Spelling> {};

TEST_P(Encodings, BecomeRowsAndNothingElse) {
  Random random(1);
  for (int round = 0; round < 10; ++round) {
    CnfOpt form = with_inputs(random, 30, true);
    for (int count = 0; count < 3; ++count) add_encoding(random, GetParam(), 30, 20, form);
    const RecoveredRows recovered = recover(form).value_or(RecoveredRows{});
    EXPECT_EQ(recovered.problem.rows.size(), 3) << round;
    for (const ClauseView left : recovered.problem.clauses) EXPECT_EQ(left.size(), 1) << round;
  }
}

TEST_P(Encodings, KeepTheirModelsEvenIfTheyAreFaulty) {
  constexpr Variable kInputs = 8;
  Random random(2);
  int recoveries = 0;
  for (int round = 0; round < 150; ++round) {
    CnfOpt form = with_inputs(random, kInputs, round % 2 == 0);
    for (auto count = 1 + random.below(2); count > 0; --count) add_encoding(random, GetParam(), kInputs, 7, form);
    for (auto count = random.below(3); count > 0; --count) damage(random, form);
    const std::optional<RecoveredRows> recovered = recover(form);
    if (!recovered) continue;
    ++recoveries;
    const auto kept =
        static_cast<Variable>(std::ranges::lower_bound(recovered->variables, kInputs) - recovered->variables.begin());
    SatSolver before = solver_of(form);
    SatSolver after = solver_of(recovered->problem);
    for (unsigned bits = 0; bits < 1U << kept; ++bits) {
      Clause values;
      Clause originals;
      for (Variable at = 0; at < kept; ++at) {
        values.emplace_back(at, ((bits >> at) & 1) != 0);
        originals.emplace_back(recovered->variables[at], values.back().positive());
      }
      const SatResult result = after.solve(values);
      ASSERT_EQ(before.solve(originals), result) << round;
      if (result != SatResult::kSatisfiable) continue;
      const Assignment model = recovered->to_original(after.model());
      ASSERT_TRUE(recovered->problem.is_model(recovered->from_original(before.model()))) << round;
      ASSERT_TRUE(form.is_model(model)) << round;
    }
  }
  EXPECT_GT(recoveries, 50);
}

TEST_P(Encodings, HaveTheOptimumOfTheirRows) {
  Random random(3);
  for (int round = 0; round < 30; ++round) {
    CnfOpt rows = with_inputs(random, 11, false);
    CnfOpt clauses = rows;
    for (int count = 0; count < 2; ++count) rows.add_constraint(add_encoding(random, GetParam(), 11, 9, clauses));
    SearchRig rig(clauses);
    optimize(rig.search);
    EXPECT_EQ(rig.bounds.upper(), brute_force_optimum(rows)) << round;
  }
}

INSTANTIATE_TEST_SUITE_P(All, Encodings,
                         ::testing::Values(Spelling{"count", write_counter, 1}, Spelling{"counter", write_counter, 9},
                                           Spelling{"totalizer", write_totalizer, 1},
                                           Spelling{"sorter", write_sorter, 1}, Spelling{"diagram", write_diagram, 100},
                                           Spelling{"watchdog", write_watchdog, 1 << 20},
                                           Spelling{"adders", write_adders, 7},
                                           Spelling{"wide_adders", write_adders, std::uint64_t{1} << 50}),
                         [](const auto& spelling) { return spelling.param.name; });

TEST(RecoverRows, LeavesPlainClausesAlone) {
  CnfOpt form;
  Random random(4);
  while (form.variable_count() < 50) form.add_variable(0);
  while (form.clauses.size() < 200) form.clauses.add(random_clause(random, 50, 3));
  EXPECT_FALSE(recover(form).has_value());
}

TEST(RecoverRows, ReturnsNothingOnceStopped) {
  Random random(5);
  CnfOpt form = with_inputs(random, 30, true);
  add_encoding(random, {"", write_totalizer, 1}, 30, 30, form);
  StopToken stop;
  stop.request();
  Work work = 0;
  EXPECT_FALSE(recover_rows(form, stop, work).has_value());
}

}  // namespace
}  // namespace clausecut::testing
