#include "presolve/encodings/recover.h"

#include <gtest/gtest.h>

#include "clausecut/sat.h"
#include "schedule/optimize.h"
#include "support/random_rows.h"
#include "support/spellings.h"

namespace clausecut::testing {
namespace {

SatSolver solver_of(const CnfOpt& form) {
  SatSolver solver(form.variable_count());
  for (std::size_t at = 0; at < form.constraint_count(); ++at) form.hand_over(at, solver);
  return solver;
}

std::optional<RecoveredRows> recover(const CnfOpt& form) {
  Work work = 0;
  return recover_rows(form, Recovery::kThorough, StopToken(), work);
}

void expect_same_models(const CnfOpt& form, const RecoveredRows& recovered, Variable inputs) {
  std::vector<Variable> kept;
  for (Variable at = 0; at < recovered.variables.size() && recovered.variables[at] < inputs; ++at) {
    const auto sets = [&](const Circuit::Gate& gate) { return gate.output.variable() == recovered.variables[at]; };
    if (std::ranges::none_of(recovered.encodings.gates, sets)) kept.push_back(at);
  }
  SatSolver before = solver_of(form);
  SatSolver after = solver_of(recovered.problem);
  for (unsigned bits = 0; bits < 1U << kept.size(); ++bits) {
    Clause values;
    Clause originals;
    for (Variable at = 0; at < kept.size(); ++at) {
      values.emplace_back(kept[at], ((bits >> at) & 1) != 0);
      originals.emplace_back(recovered.variables[kept[at]], values.back().positive());
    }
    const SatResult result = after.solve(values);
    ASSERT_EQ(before.solve(originals), result);
    if (result != SatResult::kSatisfiable) continue;
    const Assignment model = recovered.to_original(after.model());
    ASSERT_TRUE(recovered.problem.is_model(recovered.from_original(before.model())));
    ASSERT_TRUE(form.is_model(model));
  }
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
    expect_same_models(form, *recovered, kInputs);
  }
  EXPECT_GT(recoveries, 50);
}

TEST_P(Encodings, HaveTheOptimumOfTheirRows) {
  Random random(3);
  for (int round = 0; round < 30; ++round) {
    CnfOpt rows = with_inputs(random, 11, false);
    CnfOpt clauses = rows;
    for (int count = 0; count < 2; ++count) rows.add_constraint(add_encoding(random, GetParam(), 11, 9, clauses));
    if (round % 2 == 0) {
      for (int extra = 0; extra < 300; ++extra) {
        const Clause filler = random_clause(random, 11, 10);
        clauses.clauses.add(filler);
        rows.clauses.add(filler);
      }
    }
    SearchRig rig(clauses);
    rig.options.parameters["delay"] = 0;
    optimize(rig.search);
    EXPECT_EQ(rig.bounds.upper(), brute_force_optimum(rows)) << round;
  }
}

INSTANTIATE_TEST_SUITE_P(All, Encodings, ::testing::ValuesIn(kSpellings),
                         [](const auto& spelling) { return spelling.param.name; });

// An LP would need more work for these weights than the size of the encoding allows.
TEST(RecoverRows, MeasuresTheWeightsOfALongDiagram) {
  Random random(9);
  CnfOpt form = with_inputs(random, 150, true);
  std::vector<Term> terms;
  for (const Literal literal : random_clause(random, 150, 150))
    terms.push_back({static_cast<std::int64_t>(5 + random.below(21)), literal});
  write_diagram(terms, 120, form);
  const RecoveredRows recovered = recover(form).value_or(RecoveredRows{});
  ASSERT_EQ(recovered.problem.rows.size(), 1);
  const Inequality row = normal_row(at_least_form(terms, 120));
  EXPECT_EQ(recovered.problem.rows[0].at_least, row.at_least);
  EXPECT_TRUE(
      std::ranges::equal(recovered.problem.rows[0].terms, row.terms, {}, &Term::coefficient, &Term::coefficient));
}

// Two sums share the totalizer of three inputs, and a sorter fixes a count from both sides.
CnfOpt shared_and_exact(Random& random) {
  CnfOpt form = with_inputs(random, 13, true);
  const Clause inputs = random_clause(random, 13, 13);
  const Clause shared = totalizer(ClauseView(inputs).first(3), form);
  for (const std::size_t first : {3, 8})
    forbid_above(add_unary(shared, totalizer(ClauseView(inputs).subspan(first, 5), form), form), 4, form);
  const Clause sorted = sorter(random_clause(random, 13, 7), form);
  form.clauses.add({sorted[2]});
  form.clauses.add({~sorted[3]});
  return form;
}

TEST(RecoverRows, PartsSharedGatesAndFindsEquations) {
  Random random(6);
  const CnfOpt form = shared_and_exact(random);
  const RecoveredRows recovered = recover(form).value_or(RecoveredRows{});
  EXPECT_EQ(recovered.problem.rows.size(), 4);
  EXPECT_EQ(recovered.problem.variable_count(), 13);
}

TEST(RecoverRows, KeepsTheModelsOfSharedGates) {
  Random random(7);
  for (int round = 0; round < 60; ++round) {
    CnfOpt form = shared_and_exact(random);
    for (auto count = random.below(3); count > 0; --count) damage(random, form);
    if (const std::optional<RecoveredRows> recovered = recover(form)) expect_same_models(form, *recovered, 10);
  }
}

// The quick pass leaves a counter among many clauses, and the search comes back to it.
TEST(RecoverRows, ComeLateIfTheyAreASmallPart) {
  Random random(8);
  CnfOpt clauses = pigeons(9, false);
  for (Variable variable = 0; variable < 90; ++variable) clauses.weights[Literal(variable, true).index()] = 1;
  add_encoding(random, {"", write_totalizer, 1}, 90, 8, clauses);
  Work work = 0;
  EXPECT_FALSE(recover_rows(clauses, Recovery::kQuick, StopToken(), work).has_value());
  SearchRig rig(clauses);
  rig.options.parameters["delay"] = 0;
  optimize(rig.search);
  EXPECT_TRUE(rig.bounds.closed());
  EXPECT_EQ(rig.bounds.upper(), kInfiniteCost);
  EXPECT_GT(rig.statistics.engines[account_of(rig.statistics.engines, "rows")].work, 2 * work);
}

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
  EXPECT_FALSE(recover_rows(form, Recovery::kThorough, stop, work).has_value());
}

}  // namespace
}  // namespace clausecut::testing
