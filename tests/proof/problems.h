#pragma once

#include <array>

#include "model/problem.h"
#include "support/brute_force.h"
#include "support/fractional_problem.h"
#include "support/random_rows.h"

// The checker is the reference here, so these may be too large for brute force.
namespace clausecut::testing {

inline Literal new_literal(CnfOpt& problem, Weight weight = 0) {
  const Literal literal(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), true);
  problem.weights[literal.index()] = weight;
  return literal;
}

inline CnfOpt three_sat(Random& random) {
  CnfOpt problem;
  const Weight scale = random.below(3) == 0 ? 1'000'000'007 : 10;
  for (auto count = 25 + random.below(45); count > 0; --count) new_literal(problem, random.below(scale));
  const bool soft = random.below(4) == 0;
  const Variable variables = soft ? 16 : problem.variable_count();
  for (auto count = (soft ? 80 : 30 + random.below(14)) * variables / 10; count > 0; --count) {
    Clause literals = random_clause(random, variables, random.below(10) == 0 ? 4 : 3);
    if (soft) literals.push_back(new_literal(problem, 1 + random.below(scale)));
    problem.clauses.add(literals);
  }
  return problem;
}

/// Knapsacks, and at times equations, at-most-ones and clauses among their items.
inline CnfOpt knapsacks(Random& random) {
  CnfOpt problem;
  const auto items = static_cast<Variable>(12 + random.below(20));
  const std::uint64_t scale = std::array<std::uint64_t, 3>{9, 1000, std::uint64_t{1} << 45}[random.below(3)];
  const Weight unit = random.coin() ? 1 : 6;
  for (Variable item = 0; item < items; ++item) new_literal(problem, unit * (scale + random.below(scale)));
  for (auto count = 1 + random.below(4); count > 0; --count) {
    Inequality row;
    for (const Literal literal : random_clause(random, items, items / 2 + random.below(items))) {
      row.terms.push_back({static_cast<std::int64_t>(1 + random.below(scale)),
                           random.below(8) == 0 ? literal : Literal(literal.variable(), true)});
      row.at_least += random.coin() ? row.terms.back().coefficient : 0;
    }
    problem.add_constraint(row);
    if (scale < 10 && random.coin()) problem.add_constraint(reversed(row));
  }
  for (auto count = random.below(3); count > 0; --count) {
    problem.add_constraint(at_most_one(random_clause(random, items, 4)));
  }
  for (auto count = random.below(items); count > 0; --count) {
    problem.clauses.add(random_clause(random, items, 2 + random.below(2)));
  }
  return problem;
}

inline CnfOpt dense_vertex_cover(Random& random) {
  CnfOpt problem;
  const Weight scale = random.coin() ? 1 : 40;
  const auto vertices = static_cast<Variable>(25 + random.below(20));
  for (Variable vertex = 0; vertex < vertices; ++vertex) {
    const Literal taken = new_literal(problem, 1 + random.below(scale));
    for (Variable other = 0; other < vertex; ++other) {
      if (random.coin()) problem.clauses.add({taken, Literal(other, true)});
    }
  }
  return problem;
}

/// Gates, many of them twice and some with one direction only, so that presolve has all its work to do.
inline CnfOpt circuit(Random& random) {
  CnfOpt problem;
  while (problem.variable_count() < 6) new_literal(problem, random.below(2) * random.below(9));
  for (auto gates = 5 + random.below(15); gates > 0; --gates) {
    const Clause in = random_clause(random, problem.variable_count(), 2);
    const auto kind = random.below(5);
    for (auto copies = 1 + random.below(3); copies > 0; --copies) {
      const Literal out = new_literal(problem, random.below(2) * random.below(9));
      if (kind == 0) {
        for (const Literal first : {in[0], ~in[0]}) {
          for (const Literal second : {in[1], ~in[1]}) {
            problem.clauses.add({first, second, (first == in[0]) == (second == in[1]) ? ~out : out});
          }
        }
      } else if (kind == 1) {
        problem.clauses.add({out, in[0]});
        if (random.coin()) problem.clauses.add({~out, ~in[0]});
      } else {
        problem.clauses.add({out, ~in[0], ~in[1]});
        for (const Literal input : kind == 2 ? Clause() : in) problem.clauses.add({~out, input});
      }
    }
  }
  for (auto count = random.below(14); count > 0; --count) {
    problem.clauses.add(random_clause(random, problem.variable_count(), 2 + random.below(2)));
  }
  for (auto count = random.below(3); count > 0; --count) {
    Inequality row;
    for (const Literal literal : random_clause(random, problem.variable_count(), 6)) {
      row.terms.push_back({static_cast<std::int64_t>(2 + random.below(4)), literal});
    }
    row.at_least = static_cast<std::int64_t>(4 + random.below(8));
    problem.add_constraint(row);
  }
  return problem;
}

/// Gives some literals a twin: a new one that stands in the same clauses, and whose negation stands in others.
inline CnfOpt with_twins(CnfOpt problem, Random& random) {
  for (const Literal literal : random_clause(random, problem.variable_count(), 5)) {
    const Literal twin = new_literal(problem, problem.weights[literal.index()]);
    for (const ClauseView view : ClauseList(problem.clauses)) {
      Clause copy(view.begin(), view.end());
      std::ranges::replace(copy, literal, twin);
      if (!std::ranges::equal(copy, view)) problem.clauses.add(copy);
    }
    for (int count = 0; count < 3; ++count) {
      Clause other = random_clause(random, twin.variable(), 2);
      other.push_back(~twin);
      problem.clauses.add(other);
    }
  }
  return problem;
}

/// A constraint network in the direct encoding, which gets support clauses.
inline CnfOpt cost_tables(Random& random) {
  CnfOpt problem;
  std::vector<Clause> domains(5);
  for (Clause& domain : domains) {
    while (domain.size() < 3) domain.push_back(new_literal(problem));
    problem.clauses.add(domain);
  }
  for (int table = 0; table < 4; ++table) {
    const Clause scope = random_clause(random, 5, 2 + random.below(3));
    for (int code = 0; code < std::array{9, 27, 81}[scope.size() - 2]; ++code) {
      Clause entry;
      int rest = code;
      for (const Literal domain : scope)
        entry.push_back(~domains[domain.variable()][std::exchange(rest, rest / 3) % 3]);
      if (random.below(8) != 0) entry.push_back(new_literal(problem, 1 + random.below(30)));
      if (random.below(8) != 0) problem.clauses.add(entry);
    }
  }
  return problem;
}

inline CnfOpt single_problem(Random& random, std::uint64_t kind) {
  switch (kind % 10) {
    case 0:
      return random_cnfopt(random, 14);
    case 1:
      return random_linear_problem(random, 16);
    case 2:
      return fractional_problem(random, 15 + random.below(30));
    case 3:
      return three_sat(random);
    case 4:
      return dense_vertex_cover(random);
    case 5:
      return circuit(random);
    case 6:
      return with_twins(circuit(random), random);
    case 7:
      return random.below(5) == 0 ? pigeons(4 + random.below(3), random.coin()) : cost_tables(random);
    default:
      return knapsacks(random);
  }
}

inline void append(Problem& problem, const CnfOpt& part, int weight_shift) {
  const Variable first = problem.variable_count();
  const auto moved = [&](Literal literal) { return Literal(first + literal.variable(), literal.positive()); };
  for (const ClauseView view : part.clauses) {
    Clause literals;
    for (const Literal literal : view) literals.push_back(moved(literal));
    problem.add_hard(literals);
  }
  for (Inequality row : part.rows) {
    for (Term& term : row.terms) term.literal = moved(term.literal);
    problem.add_constraint(row.terms, Relation::kAtLeast, row.at_least);
  }
  for (std::uint32_t index = 0; index < part.weights.size(); ++index) {
    const Weight weight = part.weights[index] >> (part.weights[index] >> 50 == 0 ? 0 : weight_shift);
    if (weight > 0) problem.add_objective_term({static_cast<std::int64_t>(weight), moved(Literal::from_index(index))});
  }
}

/// Each seed has a kind, and every seventh several independent parts.
inline Problem problem_for_proof(std::uint64_t seed) {
  Random random(seed);
  Problem problem;
  const bool several = seed % 7 == 0;
  append(problem, single_problem(random, seed), several ? 3 : 0);
  for (auto more = several ? 1 + random.below(3) : 0; more > 0; --more) {
    append(problem, single_problem(random, 2 + random.below(8)), 4);
  }
  return problem;
}

}  // namespace clausecut::testing
