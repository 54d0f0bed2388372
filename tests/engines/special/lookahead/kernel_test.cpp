#include "engines/special/lookahead/kernel.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <optional>
#include <set>

#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

using LiteralSet = std::set<Literal>;

/// Nothing on a conflict.
std::optional<LiteralSet> propagate_plainly(const ClauseList& clauses, LiteralSet truth) {
  for (std::size_t before = ~std::size_t{0}; before != truth.size();) {
    before = truth.size();
    for (const ClauseView clause : clauses) {
      Clause rest;
      std::ranges::copy_if(clause, std::back_inserter(rest),
                           [&](Literal literal) { return !truth.contains(~literal); });
      if (rest.empty()) return std::nullopt;
      if (rest.size() == 1) truth.insert(rest.front());
    }
  }
  if (std::ranges::any_of(truth, [&](Literal literal) { return truth.contains(~literal); })) return std::nullopt;
  return truth;
}

std::optional<LiteralSet> probe_plainly(const ClauseList& clauses, LiteralSet truth, const Clause& probes) {
  for (std::size_t before = ~std::size_t{0}; before != truth.size();) {
    before = truth.size();
    for (const Literal probe : probes) {
      LiteralSet trial = truth;
      trial.insert(probe);
      if (!propagate_plainly(clauses, trial)) truth.insert(~probe);
    }
  }
  return propagate_plainly(clauses, truth);
}

LiteralSet set_in_slot(const SlotSets& sets, std::size_t slot, Variable variables) {
  LiteralSet literals;
  for (std::uint32_t index = 0; index < 2 * variables; ++index) {
    if (sets.contains(slot, Literal::from_index(index))) literals.insert(Literal::from_index(index));
  }
  return literals;
}

Batch random_batch(Random& random, Variable variables) {
  Batch batch(variables);
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    for (const Literal literal : random_clause(random, variables, random.below(4))) batch.truth.insert(slot, literal);
  }
  return batch;
}

TEST(Kernel, ProbingAgreesWithPlainPropagationOnEveryTarget) {
  constexpr Variable kVariables = 21;
  Random random(1);
  for (int round = 0; round < 6; ++round) {
    CnfOpt problem;
    while (problem.variable_count() < kVariables) problem.add_variable(1);
    for (int i = 0; i < 30 + 10 * round; ++i)
      problem.clauses.add(random_clause(random, kVariables, 2 + random.below(i % 4 == 0 ? 8 : 2)));
    const LaneFormula formula(problem);
    Batch given = random_batch(random, kVariables);
    BySlot<Clause> probes;
    for (std::size_t slot = 0; slot < kSlots; ++slot) {
      probes[slot] = random_clause(random, kVariables, 2 + random.below(kProbes - 1));
      probes[slot][1] = ~probes[slot][0];
      for (std::size_t i = 0; i < kProbes; ++i) {
        given.probes[i][slot] = i < probes[slot].size() ? probes[slot][i].index() : Batch::kNoProbe;
      }
    }
    for (const VectorTarget target : vector_targets()) {
      Batch batch = given;
      make_kernel(formula, target)->probe(batch, 40);
      for (std::size_t slot = 0; slot < kSlots; ++slot) {
        const auto node = probe_plainly(formula.clauses, set_in_slot(given.truth, slot, kVariables), probes[slot]);
        ASSERT_EQ(!node, batch.failed[slot] % 4 == 3);
        for (std::size_t child = 0; node && child < 2; ++child) {
          LiteralSet trial = *node;
          trial.insert(probes[slot][child]);
          const auto expected = propagate_plainly(formula.clauses, trial);
          ASSERT_EQ(!expected, ((batch.failed[slot] >> child) & 1) != 0);
          ASSERT_TRUE(!expected || *expected == set_in_slot(batch.children[child], slot, kVariables));
        }
      }
    }
  }
}

TEST(Kernel, CostsAreExactAndDualBoundsHoldForEveryModel) {
  Random random(2);
  int positive_bounds = 0;
  for (int round = 0; round < 150; ++round) {
    const CnfOpt problem = random_cnfopt(random, 8);
    const LaneFormula formula(problem);
    const std::vector<Assignment> models = all_models(problem);
    const auto kernel = make_kernel(formula, chosen_vector_target());
    for (int visit = 0; visit < 3; ++visit) {
      Batch batch = random_batch(random, problem.variable_count());
      batch.allowance.fill(formula.scale(kInfiniteCost));
      kernel->price(batch);
      kernel->ascend(batch, 3);
      for (std::size_t slot = 0; slot < kSlots; ++slot) {
        const LiteralSet truth = set_in_slot(batch.truth, slot, problem.variable_count());
        Weight cost = 0;
        for (const Literal literal : truth) cost += formula.weights[literal.index()];
        ASSERT_EQ(batch.cost[slot], cost);
        positive_bounds += batch.dual_bound[slot] > 0 ? 1 : 0;
        for (const Assignment& model : models) {
          const auto in_model = [&](Literal literal) { return holds(model, formula.outward[literal.index()]); };
          if (!std::ranges::all_of(truth, in_model)) continue;
          ASSERT_TRUE(problem.offset + cost + formula.unscale(batch.dual_bound[slot]) <= problem.cost(model));
        }
      }
    }
  }
  EXPECT_GT(positive_bounds, 1000);
}

TEST(Kernel, TheEnvironmentCanHoldBackTheInstructionSet) {
  setenv("CLAUSECUT_SIMD", "none", 1);
  EXPECT_EQ(chosen_vector_target(), vector_targets().back());
  setenv("CLAUSECUT_SIMD", "avx3000", 1);
  EXPECT_THROW(chosen_vector_target(), std::invalid_argument);
  unsetenv("CLAUSECUT_SIMD");
  EXPECT_EQ(chosen_vector_target(), vector_targets().front());
}

}  // namespace
}  // namespace clausecut::testing
