#pragma once

#include <algorithm>
#include <initializer_list>
#include <numeric>
#include <vector>

#include "base/random.h"
#include "model/cnfopt.h"
#include "search/search.h"

namespace clausecut::testing {

inline Clause clause(std::initializer_list<int> numbers) {
  Clause literals;
  for (const int number : numbers) literals.push_back(Literal::from_dimacs(number));
  return literals;
}

inline Clause random_clause(Random& random, Variable variables, std::size_t width) {
  std::vector<Variable> order(variables);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  Clause literals;
  for (std::size_t i = 0; i < std::min<std::size_t>(width, variables); ++i) {
    literals.emplace_back(order[i], random.coin());
  }
  return literals;
}

/// Loose to unsatisfiable, with weights that are 1, small, or as large as the limit on their sum allows.
/// A third of the problems are covering problems, in which every literal of most clauses costs something.
inline CnfOpt random_cnfopt(Random& random, Variable max_variables = 11) {
  CnfOpt problem;
  const auto variables = static_cast<Variable>(1 + random.below(max_variables));
  const bool covering = random.below(3) == 0;
  const auto scale = random.below(4);
  for (Variable variable = 0; variable < variables; ++variable) {
    problem.add_variable(static_cast<int>(variable) + 1);
    const Weight huge = ~Weight{0} / std::max(variables, 2U) - random.below(4);
    const Weight weight = scale == 0 ? 1 : scale == 1 || random.below(4) == 0 ? 1 + random.below(10) : huge;
    if (random.below(5) != 0) problem.weights[Literal(variable, covering || random.coin()).index()] = weight;
  }
  problem.offset = static_cast<Cost>(random.below(7)) - 3;
  for (auto count = random.below(5 * variables + 1); count > 0; --count) {
    Clause literals = random_clause(random, variables, random.below(40) == 0 ? 1 : 2 + random.below(3));
    if (covering && random.below(8) != 0) {
      for (Literal& literal : literals) literal = Literal(literal.variable(), true);
    }
    problem.clauses.add(literals);
  }
  return problem;
}

inline std::vector<Assignment> all_models(const CnfOpt& problem) {
  std::vector<Assignment> models;
  Assignment assignment(problem.variable_count());
  for (unsigned bits = 0; bits < 1U << problem.variable_count(); ++bits) {
    for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
      assignment[variable] = ((bits >> variable) & 1U) != 0;
    }
    if (problem.is_model(assignment)) models.push_back(assignment);
  }
  return models;
}

/// kInfiniteCost if there is no model.
inline Cost brute_force_optimum(const CnfOpt& problem) {
  Cost best = kInfiniteCost;
  for (const Assignment& model : all_models(problem)) best = std::min(best, problem.cost(model));
  return best;
}

/// Owns everything that a Search refers to.
struct SearchRig {
  explicit SearchRig(CnfOpt given) : problem(std::move(given)) {}

  CnfOpt problem;
  Options options;
  Extensions extensions;
  Bounds bounds{problem};
  ClauseStore store;
  Statistics statistics;
  StopToken stop;
  Search search{problem, options, extensions, bounds, store, statistics, stop};
};

}  // namespace clausecut::testing
