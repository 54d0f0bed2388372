#pragma once

#include "support/brute_force.h"

namespace clausecut::testing {

/// Clauses of two and three literals that mostly ask for the costly values, so that the LP is fractional.
inline CnfOpt fractional_problem(Random& random, Variable variables) {
  CnfOpt problem;
  const std::uint64_t spread = random.coin() ? 2 : 30;
  const Weight base = random.below(4) == 0 ? Weight{1} << 57 : 5;
  for (Variable variable = 0; variable < variables; ++variable) {
    problem.add_variable(static_cast<int>(variable) + 1);
    problem.weights[Literal(variable, variable % 2 == 0).index()] = base + random.below(spread);
  }
  for (auto count = (2 + random.below(4)) * variables; count > 0; --count) {
    Clause literals = random_clause(random, variables, 2 + random.below(2));
    for (Literal& literal : literals) {
      if (random.below(6) != 0) literal = Literal(literal.variable(), literal.variable() % 2 == 0);
    }
    problem.clauses.add(literals);
  }
  return problem;
}

}  // namespace clausecut::testing
