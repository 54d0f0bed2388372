#pragma once

#include <bit>

#include "support/random_rows.h"

namespace clausecut::testing {

/// The clauses that say that an odd number of `literals` hold.
inline void add_odd_clauses(const Clause& literals, CnfOpt& problem) {
  for (unsigned holding = 0; holding < 1U << literals.size(); ++holding) {
    Clause forbidding = literals;
    for (std::size_t at = 0; at < literals.size(); ++at)
      forbidding[at] = ((holding >> at) & 1) != 0 ? ~literals[at] : literals[at];
    if (std::popcount(holding) % 2 == 0) problem.clauses.add(forbidding);
  }
}

/// The same as a chain of parities of three variables.
inline void add_odd_chain(Clause literals, CnfOpt& problem) {
  while (literals.size() > 3) {
    const Literal link(problem.add_variable(0), true);
    add_odd_clauses({literals.end()[-1], literals.end()[-2], ~link}, problem);
    literals.pop_back();
    literals.back() = link;
  }
  add_odd_clauses(literals, problem);
}

/// The same as an equation with an even slack.
inline void add_odd_equation(const Clause& literals, CnfOpt& problem) {
  Inequality row = Inequality::of_clause(literals);
  for (std::int64_t slack = 2; slack < std::ssize(literals); slack *= 2)
    row.terms.push_back({-slack, {problem.add_variable(0), true}});
  problem.add_constraint(row);
  problem.add_constraint(reversed(row));
}

/// Parities in all three spellings. Some lack a clause, and a few other clauses stand beside them.
inline CnfOpt random_parity_problem(Random& random) {
  CnfOpt problem = random_cnfopt(random, 9);
  const Variable variables = problem.variable_count();
  problem.clauses.truncate(problem.clauses.size() / 10);
  for (auto count = 1 + random.below(5); count > 0 && problem.variable_count() < 12; --count) {
    const auto spelling = random.below(3);
    const Clause literals = random_clause(random, variables, 3 + random.below(3));
    if (spelling == 0) add_odd_clauses(literals, problem);
    if (spelling == 0 && random.below(4) == 0) problem.clauses.truncate(problem.clauses.size() - 1);
    if (spelling == 1) add_odd_chain(literals, problem);
    if (spelling == 2) add_odd_equation(literals, problem);
  }
  return problem;
}

}  // namespace clausecut::testing
