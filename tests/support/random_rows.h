#pragma once

#include "support/brute_force.h"

namespace clausecut::testing {

/// Over distinct variables, with coefficients that are 1, small, or together nearly 2^63. It is rarely trivial.
inline Inequality random_row(Random& random, Variable variables) {
  const Clause literals = random_clause(random, variables, 2 + random.below(variables));
  const auto scale = random.below(4);
  const std::uint64_t widest = ((std::uint64_t{1} << 63) - 1) / literals.size();
  Inequality row;
  for (const Literal literal : literals) {
    const std::uint64_t size = scale == 0   ? 1
                               : scale == 1 ? 1 + random.below(20)
                               : scale == 2 ? 1 + random.below(widest)
                                            : widest - random.below(3);
    row.terms.push_back({static_cast<std::int64_t>(size), literal});
    if (random.below(5) < 2) row.at_least += row.terms.back().coefficient;
  }
  if (scale == 0 && random.below(3) == 0) row.at_least = std::ssize(literals) - 1;
  return row;
}

/// The other half of the equation.
inline Inequality reversed(Inequality row) {
  for (Term& term : row.terms) term.coefficient = -term.coefficient;
  row.at_least = -row.at_least;
  return row;
}

/// As random_cnfopt, with few clauses and some rows and equations. Rows tend to ask for the costly literals.
inline CnfOpt random_linear_problem(Random& random, Variable max_variables = 11) {
  CnfOpt problem = random_cnfopt(random, max_variables);
  problem.clauses.truncate(problem.clauses.size() / (random.below(4) == 0 ? 3 : 12));
  for (auto count = 1 + random.below(2 + problem.variable_count() / 3); count > 0; --count) {
    Inequality row = random_row(random, problem.variable_count());
    for (Term& term : row.terms) {
      if (problem.weight(~term.literal) > 0 && random.below(4) != 0) term.literal = ~term.literal;
    }
    problem.add_constraint(row);
    if (random.below(8) == 0) problem.add_constraint(reversed(row));
  }
  return problem;
}

/// Clauses as in random_cnfopt, with up to two rows beside them.
inline CnfOpt random_mixed_problem(Random& random, Variable max_variables = 11) {
  CnfOpt problem = random_cnfopt(random, max_variables);
  for (auto count = random.below(3); count > 0; --count)
    problem.add_constraint(random_row(random, problem.variable_count()));
  return problem;
}

/// Tight rules of three literals that a hidden assignment satisfies, and a knapsack of projects that each need a
/// literal.
inline CnfOpt rules_and_projects(Random& random, Variable rules, Variable projects) {
  CnfOpt problem;
  Assignment hidden;
  while (problem.variable_count() < rules) {
    problem.add_variable(static_cast<int>(problem.variable_count()) + 1);
    hidden.push_back(random.coin());
  }
  while (problem.clauses.size() < 9 * rules / 2) {
    const Clause rule = random_clause(random, rules, 3);
    if (satisfies(hidden, rule) && satisfies(hidden, negation_of(rule))) problem.clauses.add(rule);
  }
  Inequality budget;
  for (Variable project = 0; project < projects; ++project) {
    const Literal left_out(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), false);
    problem.weights[left_out.index()] = 1 + random.below(100);
    problem.clauses.add({left_out, random_clause(random, rules, 1).front()});
    budget.terms.push_back({static_cast<std::int64_t>(1 + random.below(100)), left_out});
    budget.at_least += budget.terms.back().coefficient / 2;
  }
  problem.add_constraint(budget);
  return problem;
}

/// Equations that some hidden assignment meets, but for an error in a few. Many coefficients share a factor, many
/// variables are in two equations, and many cost nothing.
inline CnfOpt equation_problem(Random& random, Variable variables) {
  CnfOpt problem;
  Assignment hidden;
  while (problem.variable_count() < variables) {
    const Literal literal(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), random.coin());
    problem.weights[literal.index()] = random.below(3) == 0 ? 1 + random.below(9) : 0;
    hidden.push_back(random.coin());
  }
  std::vector<Inequality> rows(1 + random.below(variables / 3));
  const auto factor = static_cast<std::int64_t>(1 + random.below(4));
  const std::uint64_t sizes = random.coin() ? 1 : 7;
  for (Variable variable = 0; variable < variables; ++variable) {
    const bool free = problem.weight({variable, true}) + problem.weight({variable, false}) == 0;
    for (int count = free ? 2 : 1; count > 0; --count) {
      Inequality& row = rows[random.below(rows.size())];
      const Term term{(free ? factor : 1) * static_cast<std::int64_t>(1 + random.below(sizes)),
                      {variable, random.coin()}};
      row.terms.push_back(term);
      row.at_least += holds(hidden, term.literal) ? term.coefficient : 0;
    }
  }
  for (Inequality& row : rows) {
    row.at_least += random.below(8) == 0 ? 1 : 0;
    problem.add_constraint(row);
    row.at_least = -row.at_least;
    for (Term& term : row.terms) term.coefficient = -term.coefficient;
    problem.add_constraint(row);
  }
  return problem;
}

/// Several knapsacks whose values are close to the weights, some pairs that exclude each other, and some that go
/// together.
inline CnfOpt packing_problem(Random& random, Variable items) {
  CnfOpt problem;
  const std::uint64_t size = random.below(3) == 0 ? std::uint64_t{1} << 56 : 100;
  std::vector<Inequality> rows(1 + random.below(4));
  for (Variable item = 0; item < items; ++item) {
    const Literal left_out(problem.add_variable(static_cast<int>(item) + 1), false);
    for (Inequality& row : rows) {
      row.terms.push_back({static_cast<std::int64_t>(1 + random.below(size)), left_out});
      row.at_least += row.terms.back().coefficient / 2;
      problem.weights[left_out.index()] += row.terms.back().coefficient + random.below(size / 10);
    }
  }
  for (const Inequality& row : rows) problem.add_constraint(row);
  for (auto count = random.below(items / 2); count > 0; --count)
    problem.clauses.add(random_clause(random, items, 2 + random.below(2)));
  return problem;
}

/// One pigeon more than holes. `as_rows` says whether a hole is one row, or a binary clause for each pair.
inline CnfOpt pigeons(Variable holes, bool as_rows) {
  CnfOpt problem;
  std::vector<Clause> by_hole(holes);
  for (Variable pigeon = 0; pigeon <= holes; ++pigeon) {
    Clause somewhere;
    for (Clause& hole : by_hole) {
      somewhere.emplace_back(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), true);
      for (const Literal other : as_rows ? Clause() : hole) problem.clauses.add({~other, ~somewhere.back()});
      hole.push_back(somewhere.back());
    }
    problem.clauses.add(somewhere);
  }
  for (const Clause& hole : as_rows ? by_hole : std::vector<Clause>()) problem.add_constraint(at_most_one(hole));
  return problem;
}

}  // namespace clausecut::testing
