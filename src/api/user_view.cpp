#include "api/user_view.h"

#include <utility>

#include "api/dimacs.h"

namespace clausecut {
namespace {

/// Gives the constraint the problem's literals, and returns them.
Clause take_from_user(const Problem& problem, WideConstraint& constraint) {
  Clause literals;
  for (WideTerm& term : constraint.terms) {
    term.literal = problem.auxiliaries().from_user(term.literal);
    literals.push_back(term.literal);
  }
  return literals;
}

void take_lazy_from_user(const Problem& problem, Inequality& row) {
  require_declared(row, problem.user_variable_count());
  Problem().add_constraint(row.terms, Relation::kAtLeast, row.at_least);  // for its limits on numbers
  for (Term& term : row.terms) term.literal = problem.auxiliaries().from_user(term.literal);
}

}  // namespace

void require_declared(const Inequality& lazy_row, Variable count) {
  for (const Term& term : lazy_row.terms) {
    if (term.literal.variable() < count) continue;
    throw std::invalid_argument("a lazy constraint has variable " + std::to_string(term.literal.variable() + 1ULL) +
                                ", which was not declared");
  }
}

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

void add_linear(Problem& problem, WideConstraint constraint) {
  problem.all_or_nothing([&] {
    Lowering lowering(problem);
    const Clause literals = take_from_user(problem, constraint);
    if (!constraint.is_narrow()) lowering.mention(literals);
    lowering.add_hard(constraint);
  });
}

void add_linear_if(Problem& problem, const std::vector<int>& conditions, WideConstraint constraint) {
  problem.all_or_nothing([&] {
    Lowering lowering(problem);
    const Clause checked = from_user(problem, conditions);
    Clause literals = take_from_user(problem, constraint);
    literals.insert(literals.end(), checked.begin(), checked.end());
    lowering.mention(literals);
    lowering.add_conditional(checked, constraint);
  });
}

std::size_t add_soft_linear(Problem& problem, WideConstraint constraint, const Decimal& weight) {
  return problem.all_or_nothing([&] {
    Lowering lowering(problem);
    lowering.mention(take_from_user(problem, constraint));
    return problem.add_soft(lowering.as_clause(constraint), weight);
  });
}

void add_integer_row(Problem& problem, IntegerRow row, Relation relation, const Decimal& bound,
                     const std::vector<int>& conditions) {
  for (DecimalTerm& term : row.terms) term.literal = problem.auxiliaries().from_user(term.literal);
  // The user's value of a continuous column counts its units.
  const std::vector<IntegerColumn>& columns = problem.integers().columns;
  for (auto& [coefficient, column] : row.entries)
    coefficient.exponent += column < columns.size() ? columns[column].places : 0;
  row.conditions = from_user(problem, conditions);
  if (relation != Relation::kAtMost) row.lower = bound;
  if (relation != Relation::kAtLeast) row.upper = bound;
  problem.add_integer_row(std::move(row));
}

Cost shown_cost(const Problem& problem, const Decimal& cost) {
  return to_cost(problem.maximizes() ? cost.in_units(problem.decimals()) : cost.units_below(problem.decimals()));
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
  if (callbacks.lazy_constraints) {
    callbacks.lazy_constraints = [&problem, call = std::move(callbacks.lazy_constraints)](const Solution& candidate) {
      std::vector<Inequality> rows = call(to_user(problem, candidate));
      for (Inequality& row : rows) take_lazy_from_user(problem, row);
      return rows;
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
  if (result.upper_bound == kInfiniteCost) result.upper_bound = result.cost;
  if (!maximizes) return;
  result.upper_bound = -std::exchange(result.lower_bound, -result.upper_bound);
  if (result.has_solution()) result.cost = -result.cost;
  for (std::optional<double>* bound : {&result.statistics.root_lp_bound, &result.statistics.root_bound}) {
    if (*bound) *bound = 0 - **bound;
  }
}

Solution priced(const Problem& problem, Assignment model, const BigInteger& cost) {
  return {problem.weights().shown(cost), std::move(model), problem.in_user_sense(cost).text()};
}

}  // namespace clausecut
