#include <gtest/gtest.h>

#include "sat/cdcl.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

// Each literal that the first row implies takes a pass over it to explain.
TEST(Rows, AConflictOfLongRowsTakesLittleWork) {
  constexpr Variable kHalf = 20'000;
  sat::Cdcl solver(0, {.cutting_planes = true});
  solver.grow(2 * kHalf);
  Inequality half{{}, kHalf};
  Inequality few{{}, 2};
  Clause assumptions;
  for (Variable variable = 0; variable < 2 * kHalf; ++variable) {
    half.terms.push_back({1, {variable, true}});
    variable < kHalf ? assumptions.push_back({variable, false}) : few.terms.push_back({1, {variable, false}});
  }
  solver.add_row(half);
  solver.add_row(few);
  ASSERT_EQ(solver.solve(assumptions, {}), SatResult::kUnsatisfiable);
  EXPECT_GE(solver.failed_assumptions().size(), kHalf - 1);
  EXPECT_LT(solver.statistics().work, 400'000'000);
}

TEST(Rows, AgreeWithBruteForceUnderAssumptions) {
  for (int seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    CnfOpt problem;
    while (problem.variable_count() < 10) problem.add_variable(0);
    sat::Cdcl solver(seed, {.cutting_planes = random.coin(), .restarts = random.coin()});
    solver.grow(problem.variable_count());
    for (int step = 0; step < 6; ++step) {
      const Inequality row = random_row(random, problem.variable_count());
      for (const Inequality& half : random.below(4) == 0 ? std::vector{row, reversed(row)} : std::vector{row}) {
        problem.add_constraint(half);
        solver.add_row(normal_row(half));
      }
      const std::vector<Assignment> models = all_models(problem);
      const auto possible = [&](const Clause& literals) {
        return std::ranges::any_of(models,
                                   [&](const Assignment& model) { return !satisfies(model, negation_of(literals)); });
      };
      const Clause assumptions = random_clause(random, problem.variable_count(), random.below(5));
      if (solver.solve(assumptions, {}) == SatResult::kSatisfiable) {
        ASSERT_TRUE(problem.is_model(solver.model()) && !satisfies(solver.model(), negation_of(assumptions)));
      } else {
        ASSERT_FALSE(possible(assumptions) || possible(solver.failed_assumptions()));
      }
    }
  }
}

// Long enough for learned rows and clauses to be deleted, with and without a return to level 0.
TEST(Rows, FindAPlantedSolutionOfManyEquations) {
  for (const sat::Style style : {sat::Style{true, true}, {true, false}, {false, true}, {false, false}}) {
    std::int64_t conflicts = 0;
    for (int seed = 0; seed < 3; ++seed) {
      Random random(seed);
      CnfOpt problem;
      Assignment planted;
      for (; planted.size() < 23; planted.push_back(random.coin())) problem.add_variable(0);
      while (problem.rows.size() < 6) {
        Inequality row;
        for (Variable variable = 0; variable < planted.size(); ++variable) {
          row.terms.push_back({static_cast<std::int64_t>(1 + random.below(1000)), {variable, true}});
          row.at_least += planted[variable] ? row.terms.back().coefficient : 0;
        }
        problem.add_constraint(row);
        problem.add_constraint(reversed(row));
      }
      sat::Cdcl solver(0, style);
      for (const Inequality& row : problem.rows) solver.add_row(row);
      ASSERT_EQ(solver.solve({}, {}), SatResult::kSatisfiable);
      EXPECT_TRUE(problem.is_model(solver.model()));
      conflicts = std::max(conflicts, solver.statistics().conflicts);
    }
    EXPECT_GT(conflicts, 3000);
  }
}

TEST(CuttingPlanes, RefutePigeonsInFewConflicts) {
  const CnfOpt problem = pigeons(30, true);
  sat::Cdcl solver(0, {.cutting_planes = true});
  for (std::size_t index = 0; index < problem.constraint_count(); ++index) problem.hand_over(index, solver);
  EXPECT_EQ(solver.solve({}, {.conflicts = 500}), SatResult::kUnsatisfiable);
}

TEST(Rows, RefuseCoefficientsThatAddUpToTooMuch) {
  constexpr std::int64_t kHalf = std::int64_t{1} << 62;
  SatSolver solver;
  EXPECT_THROW(solver.add_row({{{kHalf, Literal(0, true)}, {-kHalf, Literal(1, true)}}, 1}), std::invalid_argument);
  solver.add_row({{{kHalf, Literal(0, true)}, {1 - kHalf, Literal(1, true)}}, 2});
  ASSERT_EQ(solver.solve(), SatResult::kSatisfiable);
  EXPECT_EQ(solver.model(), (Assignment{true, false}));
}

/// Hides clauses from the solver. At random it propagates them late, stalls, or makes a decision.
class HiddenClauses final : public Propagator {
 public:
  HiddenClauses(const CnfOpt& problem, Random& random)
      : problem_(problem), random_(random), causes_(2 * problem.variable_count()) {}

  bool propagate(PartialAssignment& assignment) override {
    wish_.reset();
    if (random_.below(8) == 0) return false;
    if (assignment.trail().size() < problem_.variable_count() && random_.coin()) return true;
    for (const ClauseView hidden : problem_.clauses) {
      Clause causes = negation_of(hidden);
      std::erase_if(causes, [&](Literal cause) { return !assignment.is_true(cause); });
      const auto other = std::ranges::find_if(hidden, [&](Literal literal) { return !assignment.is_true(~literal); });
      if (other == hidden.end()) {
        assignment.fail(causes);
      } else if (!assignment.is_true(*other) && causes.size() + 1 == hidden.size()) {
        causes_[other->index()] = causes;
        assignment.imply(*other);
      } else if (!assignment.is_true(*other)) {
        wish_ = ~*other;
      }
    }
    return true;
  }
  Clause explain(Literal implied) override { return causes_[implied.index()]; }
  std::optional<Literal> decide() override { return wish_; }

 private:
  const CnfOpt& problem_;
  Random& random_;
  std::vector<Clause> causes_;
  std::optional<Literal> wish_;
};

TEST(Propagator, AgreesWithBruteForce) {
  for (int seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const CnfOpt hidden = random_cnfopt(random);
    CnfOpt whole = hidden;
    const Inequality row = random_row(random, whole.variable_count());
    whole.add_constraint(row);
    HiddenClauses propagator(hidden, random);
    SatSolver solver(whole.variable_count());
    solver.add_row(row);
    solver.set_propagator(&propagator);
    const Clause assumptions = random_clause(random, whole.variable_count(), random.below(3));
    if (solver.solve(assumptions) == SatResult::kSatisfiable) {
      EXPECT_TRUE(whole.is_model(solver.model()));
      continue;
    }
    for (const Literal literal : solver.failed_assumptions()) whole.clauses.add({literal});
    EXPECT_TRUE(all_models(whole).empty());
  }
}

TEST(Propagator, IsToldOfItsMistakes) {
  struct Clumsy final : Propagator {
    bool propagate(PartialAssignment& assignment) override {
      if (mistake == 0) assignment.imply(Literal(7, true));
      if (mistake == 1) assignment.fail(clause({2}));
      return true;
    }
    Clause explain(Literal /*implied*/) override { return {}; }
    std::optional<Literal> decide() override { return Literal(0, true); }
    int mistake = 0;
  } propagator;
  for (; propagator.mistake < 3; ++propagator.mistake) {
    SatSolver solver(2);
    solver.set_propagator(&propagator);
    EXPECT_THROW(solver.solve(), std::invalid_argument) << propagator.mistake;
  }
}

}  // namespace
}  // namespace clausecut::testing
