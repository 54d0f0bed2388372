#include "presolve/presolve.h"

#include <gtest/gtest.h>

#include "presolve/at_most_ones.h"
#include "presolve/dominance.h"
#include "presolve/techniques.h"
#include "support/brute_force.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

CnfOpt problem_of(Variable variables, std::initializer_list<Clause> clauses, std::initializer_list<int> costly = {}) {
  CnfOpt problem;
  for (Variable variable = 0; variable < variables; ++variable) problem.add_variable(static_cast<int>(variable) + 1);
  for (const Clause& literals : clauses) problem.clauses.add(literals);
  for (const int number : costly) problem.weights[Literal::from_dimacs(number).index()] = 1;
  return problem;
}

Presolved presolved(const CnfOpt& problem) { return presolve(problem, StopToken()).value(); }

/// A random problem with what presolve looks for: gates, equivalences, repeated soft clauses and rows.
CnfOpt structured_problem(Random& random) {
  CnfOpt problem = random_cnfopt(random, 7);
  problem.clauses.truncate(random.below(problem.clauses.size() + 1));
  for (Weight& weight : problem.weights) weight = random.below(3) == 0 ? 0 : weight - weight / 8;
  Clause soft = random_clause(random, problem.variable_count(), 2);
  for (auto extras = random.below(5); extras > 0; --extras) {
    Clause inputs = random_clause(random, problem.variable_count(), 1 + random.below(3));
    const Literal fresh(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), random.coin());
    if (random.coin()) {
      if (random.coin()) soft = inputs;
      inputs = soft;
      problem.weights[fresh.index()] = 1 + random.below(9);
    } else {
      for (const Literal input : inputs) problem.clauses.add({~fresh, ~input});
      problem.clauses.add(random_clause(random, problem.variable_count(), 3));
      if (random.coin()) problem.weights[Literal(fresh.variable(), random.coin()).index()] = 1 + random.below(9);
    }
    inputs.push_back(fresh);
    problem.clauses.add(inputs);
  }
  if (!problem.clauses.empty() && random.below(4) == 0) {
    problem.hints.add(problem.clauses[random.below(problem.clauses.size())]);
  }
  if (random.below(3) == 0) problem.add_constraint(random_row(random, problem.variable_count()));
  if (random.below(4) == 0) {
    Clause choices = random_clause(random, problem.variable_count(), 3);
    choices.emplace_back(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), random.coin());
    problem.weights[choices.back().index()] = random.below(2);
    problem.clauses.add(choices);
    problem.add_constraint(at_most_one(choices));
  }
  return problem;
}

TEST(Presolve, SubstitutesTheSlackOfAnEquationAndKeepsEveryCost) {
  CnfOpt input = problem_of(6, {}, {1, 2, 3, 4, -5, -6});
  input.weights[0] = 5;
  Clause choices;
  for (Variable variable = 0; variable < 4; ++variable) choices.emplace_back(variable, true);
  input.clauses.add(choices);
  input.rows.push_back(at_most_one(choices));
  input.add_constraint({{{3, choices[0]}, {2, choices[1]}, {1, choices[2]}, {2, {4, false}}, {1, {5, false}}}, 3});
  const Presolved result = presolved(input);
  EXPECT_TRUE(result.problem.offset == 1);
  EXPECT_EQ(std::ranges::count(result.problem.names, 4), 0);
  for (const Assignment& model : all_models(result.problem)) {
    ASSERT_TRUE(input.is_model(result.reconstruction.extend(model)));
    ASSERT_TRUE(input.cost(result.reconstruction.extend(model)) == result.problem.cost(model));
  }
}

TEST(Presolve, KeepsModelsCostsAndImplications) {
  Random random(1);
  for (int trial = 0; trial < 4000; ++trial) {
    SCOPED_TRACE(trial);
    const CnfOpt input = trial % 4 == 0   ? random_cnfopt(random, 9)
                         : trial % 4 == 1 ? random_linear_problem(random, 9)
                                          : structured_problem(random);
    const Presolved result = presolved(input);
    const CnfOpt& small = result.problem;
    const Reconstruction& map = result.reconstruction;
    const std::vector<Assignment> old_models = all_models(input);
    const std::vector<Assignment> new_models = all_models(small);
    ASSERT_EQ(old_models.empty(), new_models.empty());
    for (const Assignment& model : new_models) {
      ASSERT_TRUE(input.is_model(map.extend(model)));
      ASSERT_TRUE(input.cost(map.extend(model)) == small.cost(model));
      for (const ClauseView hint : small.hints) ASSERT_TRUE(satisfies(model, hint));
    }
    for (const Assignment& model : old_models) {
      ASSERT_TRUE(small.is_model(map.project(model)));
      ASSERT_TRUE(small.cost(map.project(model)) <= input.cost(model));
      for (const ClauseView kept : small.clauses) {
        ASSERT_TRUE(std::ranges::any_of(kept, [&](Literal literal) { return holds(model, map.original(literal)); }));
      }
      for (Inequality row : small.rows) {
        for (Term& term : row.terms) term.literal = map.original(term.literal);
        ASSERT_TRUE(satisfies(model, row));
      }
    }
    for (Variable variable = 0; variable < small.variable_count(); ++variable) {
      const Literal literal(variable, true);
      ASSERT_EQ(small.names[variable], input.names[map.original(literal).variable()]);
      ASSERT_TRUE(small.weight(literal) == 0 || small.weight(~literal) == 0);
    }
    const Clause any = random_clause(random, input.variable_count(), 2);
    if (const auto carried = map.carry(any)) {
      for (const Assignment& model : new_models)
        ASSERT_EQ(satisfies(model, *carried), satisfies(map.extend(model), any));
    }
  }
}

/// Copies the clauses of one literal for a new variable, which also gets clauses with the other sign.
void add_twin(CnfOpt& problem, Random& random) {
  const Variable old_variables = problem.variable_count();
  const Literal first = random_clause(random, old_variables, 1)[0];
  const Literal twin(problem.add_variable(static_cast<int>(old_variables) + 1), random.coin());
  for (std::size_t index = problem.clauses.size(); index-- > 0;) {
    Clause copy(problem.clauses[index].begin(), problem.clauses[index].end());
    if (std::erase(copy, first) == 0) continue;
    copy.push_back(twin);
    problem.clauses.add(copy);
  }
  for (auto count = random.below(4); count > 0; --count) {
    Clause other = random_clause(random, old_variables, 2);
    other.push_back(~twin);
    problem.clauses.add(other);
  }
  problem.weights[(random.below(5) == 0 ? ~twin : twin).index()] = random.below(4);
}

TEST(Presolve, KeepsTheOptimumWithTwinsAndCarriesBackOnlyWhatHolds) {
  Random random(9);
  int refused = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    SCOPED_TRACE(trial);
    CnfOpt input = trial % 4 == 0 ? random_linear_problem(random, 7) : random_cnfopt(random, 7);
    for (Weight& weight : input.weights) weight -= weight / 8;
    for (auto twins = 1 + random.below(3); twins > 0; --twins) add_twin(input, random);
    const Presolved result = presolve(input, StopToken(), {}, Derivations::kDominance).value();
    const CnfOpt& small = result.problem;
    const Reconstruction& map = result.reconstruction;
    for (const Assignment& model : all_models(small)) {
      ASSERT_TRUE(input.is_model(map.extend(model)) && input.cost(map.extend(model)) == small.cost(model));
    }
    for (const Assignment& model : all_models(input)) {
      ASSERT_TRUE(small.is_model(map.project(model)) && small.cost(map.project(model)) <= input.cost(model));
      for (const ClauseView kept : small.clauses) {
        const std::optional<Clause> carried = map.carry_back(kept);
        refused += static_cast<int>(!carried);
        ASSERT_TRUE(!carried || satisfies(model, *carried));
      }
    }
  }
  EXPECT_GT(refused, 100);
}

TEST(Presolve, MergesSoftClausesOverRepeatedOneSidedGates) {
  // 3 and 4 each imply 1 and 2, and spare the costs of 6 and 7 unless 5 does.
  const CnfOpt input = problem_of(
      7, {clause({-3, 1}), clause({-3, 2}), clause({-4, 1}), clause({-4, 2}), clause({3, 5, 6}), clause({4, 5, 7})},
      {1, 2, 5, 6, 7});
  const auto merged = [&](Derivations allowed) {
    const StopToken stop;
    presolving::Formula formula(input, {}, stop);
    formula.allow(1'000'000);
    merge_twins(formula, allowed);
    return std::move(formula).finish().problem;
  };
  EXPECT_EQ(merged(Derivations::kImplied).names, (std::vector{1, 3, 4, 5, 6, 7}));
  const CnfOpt small = merged(Derivations::kDominance);
  ASSERT_EQ(small.names, (std::vector{1, 3, 5, 6}));
  EXPECT_EQ(small.weight(Literal(3, true)), 2);
}

TEST(Presolve, MergesTheWeightsOfEquivalentLiterals) {
  const CnfOpt small =
      presolved(
          problem_of(4, {clause({1, -2}), clause({-1, 2}), clause({1, 3, 4}), clause({-2, -3, -4})}, {1, 2, 3, 4}))
          .problem;
  EXPECT_EQ(small.names, (std::vector{1, 3, 4}));
  EXPECT_EQ(small.weight(Literal(0, true)), 2);
}

TEST(Presolve, MergesDuplicateSoftClauses) {
  const CnfOpt small = presolved(problem_of(4, {clause({1, 2, 3}), clause({2, 1, 4})}, {1, 2, 3, 4})).problem;
  EXPECT_EQ(small.clauses.size(), 1);
  EXPECT_EQ(small.weight(Literal(2, true)), 2);
}

TEST(Presolve, FixesFailedLiterals) {
  const Presolved result = presolved(
      problem_of(4, {clause({-1, 2}), clause({-1, 3}), clause({-2, -3, 4}), clause({-4, -1})}, {-1, -2, -3, 4}));
  EXPECT_EQ(result.reconstruction.carry(clause({1})), Clause());
}

TEST(Presolve, EliminatesVariablesOutsideTheObjective) {
  const CnfOpt small =
      presolved(problem_of(5, {clause({1, 2, 5}), clause({-5, 3, 4}), clause({-1, -2, -3, -4})}, {1, 2, 3, 4})).problem;
  EXPECT_EQ(small.names, (std::vector{1, 2, 3, 4}));
  EXPECT_EQ(small.clauses.size(), 2);
}

TEST(Presolve, LeavesAnAtMostOneConstraintWhole) {
  const CnfOpt input =
      problem_of(5, {clause({-1, -2}), clause({-1, -3}), clause({-2, -3}), clause({1, 4, 5})}, {-2, -3, 4, 5});
  EXPECT_EQ(presolved(input).problem.clauses.size(), 4);
}

TEST(Presolve, WorkIsLinearWhenAChainOfUnitsFalsifiesALongClause) {
  constexpr Variable kLength = 50'000;
  CnfOpt input = problem_of(kLength + 1, {});
  Clause all;
  for (Variable variable = 0; variable <= kLength; ++variable) all.emplace_back(variable, false);
  input.clauses.add(all);
  for (Variable variable = 1; variable < kLength; ++variable) input.clauses.add({all[variable - 1], ~all[variable]});
  input.clauses.add({~all[0]});
  const Presolved result = presolved(input);
  EXPECT_EQ(result.problem.variable_count(), 0);
  EXPECT_TRUE(input.is_model(result.reconstruction.extend({})));
  EXPECT_LT(result.work, 1000 * Work{kLength});
}

TEST(Presolve, DropsDominatedRowsAndCountsWhereSizesDoNotMatter) {
  CnfOpt input = problem_of(5, {}, {1, 2, 3, 4, 5});
  const Clause x = clause({1, 2, 3, 4, 5});
  input.add_constraint({{{10, x[0]}, {11, x[1]}, {12, x[2]}, {13, x[3]}}, 20});
  input.add_constraint({{{1, x[0]}, {1, x[1]}, {1, x[2]}, {1, x[3]}, {1, x[4]}}, 2});
  const CnfOpt small = presolved(input).problem;
  ASSERT_EQ(small.rows.size(), 1U);
  EXPECT_EQ(std::pair(small.rows[0].at_least, room_of(small.rows[0])), (std::pair<std::int64_t, std::int64_t>(2, 2)));
}

/// Two copies of one random circuit on the same inputs. Each output of the second costs something if it differs.
CnfOpt miter(Random& random, Variable inputs, int gates) {
  CnfOpt problem = problem_of(inputs, {});
  const auto fresh = [&] {
    return Literal(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), random.coin());
  };
  std::array<Clause, 2> wires;
  for (Variable input = 0; input < inputs; ++input) wires[0].emplace_back(input, true);
  wires[1] = wires[0];
  for (int gate = 0; gate < gates; ++gate) {
    const Clause picks = random_clause(random, wires[0].size(), 2);
    const bool parity = random.coin();
    for (Clause& copy : wires) {
      const auto wire = [&](Literal pick) { return pick.positive() ? copy[pick.variable()] : ~copy[pick.variable()]; };
      const auto [a, b, out] = std::tuple(wire(picks[0]), wire(picks[1]), fresh());
      const auto clauses = parity ? std::vector<Clause>{{~a, ~b, ~out}, {a, b, ~out}, {a, ~b, out}, {~a, b, out}}
                                  : std::vector<Clause>{{~a, ~b, out}, {a, ~out}, {b, ~out}};
      for (const Clause& literals : clauses) problem.clauses.add(literals);
      copy.push_back(out);
    }
    problem.weights[wires[0].back().index()] = problem.weights[(~wires[1].back()).index()] = 1;
  }
  return problem;
}

TEST(Presolve, MergesEqualGates) {
  Random random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const bool small = trial > 0;
    const int gates = small ? 4 : 300;
    const CnfOpt input = miter(random, small ? 3 : 20, gates);
    const Presolved result = presolved(input);
    ASSERT_TRUE(result.problem.offset == gates) << trial;
    if (!small) continue;
    ASSERT_FALSE(all_models(result.problem).empty());
    for (const Assignment& model : all_models(result.problem))
      ASSERT_TRUE(input.is_model(result.reconstruction.extend(model)));
  }
}

TEST(AtMostOnes, KeepTheModels) {
  Random random(3);
  std::size_t rows = 0;
  for (int trial = 0; trial < 500; ++trial) {
    CnfOpt input = problem_of(8, {});
    for (int count = 0; count < 18; ++count) {
      Clause pair = random_clause(random, 8, 2);
      for (Literal& literal : pair) literal = {literal.variable(), random.below(8) == 0};
      input.clauses.add(pair);
    }
    CnfOpt gathered = input;
    gather_at_most_ones(gathered);
    rows += gathered.rows.size();
    ASSERT_EQ(all_models(gathered), all_models(input)) << trial;
  }
  EXPECT_GT(rows, 300U);
}

TEST(Dominance, KeepsAnOptimum) {
  Random random(4);
  std::size_t ruled_out = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    CnfOpt problem = random_linear_problem(random, 9);
    for (int count = 0; count < 2; ++count)
      problem.add_constraint(at_most_one(random_clause(random, problem.variable_count(), 4)));
    const Cost optimum = brute_force_optimum(problem);
    for (const Literal unit : rule_out_dominated(problem)) {
      problem.clauses.add({unit});
      ++ruled_out;
    }
    ASSERT_TRUE(brute_force_optimum(problem) == optimum) << trial;
  }
  EXPECT_GT(ruled_out, 300U);
}

TEST(Presolve, GivesNothingWhenStopped) {
  StopToken stop;
  stop.request();
  EXPECT_FALSE(presolve(problem_of(2, {clause({1, 2})}), stop));
}

}  // namespace
}  // namespace clausecut::testing
