#include "presolve/symmetry.h"

#include <gtest/gtest.h>

#include <set>

#include "clausecut/sat.h"
#include "support/random_rows.h"
#include "support/symmetric_problem.h"

namespace clausecut::testing {
namespace {

Assignment image_under(const Symmetry& symmetry, const Assignment& assignment) {
  Assignment image = assignment;
  for (const auto& [from, to] : symmetry) image[to.variable()] = holds(assignment, from) == to.positive();
  return image;
}

std::vector<Assignment> unbroken_models(const CnfOpt& problem, const std::vector<Symmetry>& generators) {
  SatSolver breaking(problem.variable_count());
  for (const ClauseView each : breaking_clauses(generators, problem.variable_count())) breaking.add_clause(each);
  std::vector<Assignment> models = all_models(problem);
  std::erase_if(models, [&](const Assignment& model) {
    Clause literals;
    for (Variable variable = 0; variable < model.size(); ++variable) literals.emplace_back(variable, model[variable]);
    return breaking.solve(literals) == SatResult::kUnsatisfiable;
  });
  return models;
}

TEST(Symmetry, MapsModelsToModelsAndKeepsOneOfEachCost) {
  Random random(1);
  int fewer = 0;
  for (int round = 0; round < 600; ++round) {
    SCOPED_TRACE(round);
    CnfOpt problem = round % 5 == 0 ? random_cnfopt(random, 8) : symmetric_problem(random, 4 + random.below(5));
    if (round % 7 == 0) problem.add_constraint(random_row(random, problem.variable_count()));
    const Work budget = round % 3 == 0 ? static_cast<Work>(random.below(50'000)) : kUnlimitedWork;
    const std::vector<Symmetry> generators = find_symmetries(problem, budget, StopToken()).generators;
    const std::vector<Assignment> models = all_models(problem);
    std::set<Cost> costs;
    for (const Assignment& model : models) {
      costs.insert(problem.cost(model));
      for (const Symmetry& generator : generators) {
        const Assignment image = image_under(generator, model);
        ASSERT_TRUE(problem.is_model(image) && problem.cost(image) == problem.cost(model));
      }
    }
    const std::vector<Assignment> kept = unbroken_models(problem, generators);
    for (const Assignment& model : kept) costs.erase(problem.cost(model));
    ASSERT_TRUE(costs.empty());
    if (!models.empty()) {
      ASSERT_NE(std::ranges::find(kept, least_image(generators, models[random.below(models.size())])), kept.end());
    }
    fewer += static_cast<int>(kept.size() < models.size());
  }
  EXPECT_GT(fewer, 250);
}

TEST(Symmetry, LeavesOneOfTheWaysToSeatPigeons) {
  constexpr Variable kHoles = 4;
  CnfOpt problem;
  for (Variable pigeon = 0; pigeon < 3; ++pigeon) {
    Clause somewhere;
    for (Variable hole = 0; hole < kHoles; ++hole) {
      const Literal sits(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), true);
      for (const Literal elsewhere : somewhere) problem.clauses.add({~sits, ~elsewhere});
      for (Variable other = 0; other < pigeon; ++other) problem.clauses.add({~sits, {other * kHoles + hole, false}});
      somewhere.push_back(sits);
    }
    problem.clauses.add(somewhere);
  }
  ASSERT_EQ(all_models(problem).size(), 24);
  EXPECT_EQ(unbroken_models(problem, find_symmetries(problem, kUnlimitedWork, StopToken()).generators).size(), 1);
}

TEST(Symmetry, TellsAnyWeightFromAPlaceInARow) {
  for (Weight below = 1; below < 12; ++below) {
    CnfOpt problem;
    for (int name = 1; name <= 4; ++name) problem.add_variable(name);
    problem.add_constraint({{{1, Literal(0, true)}, {1, Literal(1, true)}, {1, Literal(2, true)}}, 2});
    problem.weights[Literal(3, true).index()] = Weight{0} - below;
    const std::vector<Symmetry> generators = find_symmetries(problem, kUnlimitedWork, StopToken()).generators;
    EXPECT_EQ(unbroken_models(problem, generators).size(), 4U) << below;
    for (const Symmetry& generator : generators) EXPECT_LT(generator.back().first.variable(), 3U);
  }
}

// Refinement cannot tell a ring of six from two rings of three.
TEST(Symmetry, IsNotMisledByVerticesThatOnlyLookAlike) {
  CnfOpt problem;
  for (int name = 1; name <= 12; ++name) problem.add_variable(name);
  for (int place = 0; place < 6; ++place) {
    problem.clauses.add(clause({1 + place, 1 + (place + 1) % 6}));
    problem.clauses.add(clause({7 + place, 7 + place / 3 * 3 + (place + 1) % 3}));
  }
  const std::vector<Symmetry> generators = find_symmetries(problem, kUnlimitedWork, StopToken()).generators;
  EXPECT_GE(generators.size(), 4);
  for (const Symmetry& generator : generators) {
    for (const auto& [from, to] : generator) EXPECT_EQ(from.variable() < 6, to.variable() < 6);
  }
}

}  // namespace
}  // namespace clausecut::testing
