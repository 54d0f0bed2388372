#include "api/user_view.h"

#include <utility>

#include "api/dimacs.h"

namespace clausecut {

Clause from_user(const Problem& problem, const std::vector<int>& numbers) {
  Clause clause = checked_clause(numbers);
  for (Literal& literal : clause) literal = problem.auxiliaries().from_user(literal);
  return clause;
}

ClauseList from_user(const Problem& problem, const ClauseList& clauses) {
  ClauseList translated;
  Clause literals;
  for (const ClauseView clause : clauses) {
    literals.clear();
    for (const Literal literal : clause) literals.push_back(problem.auxiliaries().from_user(literal));
    translated.add(literals);
  }
  return translated;
}

WideConstraint introduce(Problem& problem, const std::vector<LinearTerm>& terms, Relation relation,
                         std::int64_t bound) {
  WideConstraint constraint{{}, relation, bound};
  Clause literals;
  for (const LinearTerm& term : terms) {
    literals.push_back(problem.auxiliaries().from_user(checked_literal(term.literal)));
    constraint.terms.push_back({term.coefficient, literals.back()});
  }
  Lowering(problem).mention(literals);
  return constraint;
}

Assignment from_user(const Problem& problem, Assignment assignment) {
  problem.auxiliaries().insert_into(assignment);
  if (assignment.size() < problem.variable_count()) assignment.resize(problem.variable_count());
  return assignment;
}

std::vector<int> to_user(const Problem& problem, ClauseView literals) {
  std::vector<int> numbers;
  numbers.reserve(literals.size());
  for (const Literal literal : literals) numbers.push_back(problem.auxiliaries().to_user(literal).dimacs());
  return numbers;
}

Solution to_user(const Problem& problem, Solution solution) {
  problem.auxiliaries().erase_from(solution.model);
  if (problem.maximizes()) solution.cost = -solution.cost;
  return solution;
}

Callbacks from_user(const Problem& problem, Callbacks callbacks) {
  if (callbacks.on_solution && (problem.maximizes() || problem.auxiliaries().size() > 0)) {
    callbacks.on_solution = [&problem, call = std::move(callbacks.on_solution)](const Solution& solution) {
      call(to_user(problem, solution));
    };
  }
  if (problem.maximizes()) {
    callbacks.on_lower_bound = [call = std::move(callbacks.on_upper_bound)](Cost bound) {
      if (call) call(-bound);
    };
  }
  return callbacks;
}

void put_in_user_sense(Result& result, bool maximizes) {
  result.upper_bound = result.cost;
  if (!maximizes) return;
  result.upper_bound = -std::exchange(result.lower_bound, -result.cost);
  if (result.has_solution()) result.cost = -result.cost;
  for (std::optional<double>* bound : {&result.statistics.root_lp_bound, &result.statistics.root_bound}) {
    if (*bound) *bound = 0 - **bound;
  }
}

}  // namespace clausecut
