#pragma once

#include "support/brute_force.h"

namespace clausecut::testing {

/// A random problem that is closed under one or two random permutations of the literals, which may change signs.
inline CnfOpt symmetric_problem(Random& random, Variable variables) {
  std::vector<Clause> permutations(1 + random.below(2));
  for (Clause& images : permutations) {
    for (Variable variable = 0; variable < variables; ++variable) images.emplace_back(variable, true);
    const Clause order = random_clause(random, variables, variables);
    const std::size_t cycle = 2 + random.below(2);
    const bool signs = random.below(4) == 0;
    for (std::size_t place = 0; place < (1 + random.below(2) * (variables / cycle - 1)) * cycle; ++place) {
      const Literal next = order[place - place % cycle + (place + 1) % cycle];
      images[order[place].variable()] = Literal(next.variable(), !signs || next.positive());
    }
  }
  const auto orbit_of = [&](Clause first) {
    normalize(first);
    std::vector<Clause> orbit{first};
    for (std::size_t next = 0; next < orbit.size(); ++next) {
      for (const Clause& images : permutations) {
        Clause image = orbit[next];
        for (Literal& each : image) each = each.positive() ? images[each.variable()] : ~images[each.variable()];
        normalize(image);
        if (std::ranges::find(orbit, image) == orbit.end()) orbit.push_back(image);
      }
    }
    return orbit;
  };
  CnfOpt problem;
  for (Variable variable = 0; variable < variables; ++variable) problem.add_variable(static_cast<int>(variable) + 1);
  for (Variable variable = 0; variable < variables; ++variable) {
    const std::vector<Clause> orbit = orbit_of({Literal(variable, true)});
    const bool both_signs = std::ranges::count(orbit, Clause{Literal(variable, false)}) > 0;
    const Weight weight = both_signs ? 0 : random.below(4);
    for (const Clause& unit : orbit) problem.weights[unit[0].index()] = weight, problem.weights[(~unit[0]).index()] = 0;
  }
  for (auto count = (1 + random.below(3)) * variables; problem.clauses.size() < count;) {
    Clause first = random_clause(random, variables, 2 + random.below(3));
    for (Literal& literal : first) literal = problem.weight(~literal) > 0 && random.below(4) > 0 ? ~literal : literal;
    for (const Clause& image : orbit_of(first)) problem.clauses.add(image);
  }
  return problem;
}

}  // namespace clausecut::testing
