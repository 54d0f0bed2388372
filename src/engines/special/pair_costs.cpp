#include "engines/special/pair_costs.h"

#include <algorithm>
#include <optional>

#include "base/index.h"

namespace clausecut {
namespace {

/// No function of two variables needs more.
constexpr std::size_t kMostGateClauses = 4;

/// Nothing unless the `clauses` have two other variables, and leave `variable` a value for all of theirs.
std::optional<PairCosts::Table> table_of(Variable variable, std::span<const std::uint32_t> clauses,
                                         const CnfOpt& problem) {
  std::vector<Variable> others;
  for (const std::uint32_t clause : clauses) {
    if (problem.clauses[clause].size() > 3) return std::nullopt;
    for (const Literal literal : problem.clauses[clause]) {
      if (literal.variable() != variable && std::ranges::count(others, literal.variable()) == 0)
        others.push_back(literal.variable());
    }
  }
  if (others.size() != 2) return std::nullopt;
  PairCosts::Table table{others[0], others[1], {}};
  for (unsigned cell = 0; cell < table.costs.size(); ++cell) {
    const auto allows = [&](Literal own) {
      const auto is_true = [&](Literal literal) {
        return literal == own || literal == Literal(table.first, (cell & 2U) != 0) ||
               literal == Literal(table.second, (cell & 1U) != 0);
      };
      return std::ranges::all_of(
          clauses, [&](std::uint32_t clause) { return std::ranges::any_of(problem.clauses[clause], is_true); });
    };
    const Literal cheap(variable, problem.weight({variable, true}) == 0);
    if (!allows(cheap) && !allows(~cheap)) return std::nullopt;
    table.costs[cell] = allows(cheap) ? 0 : problem.weight(~cheap);
  }
  return table;
}

}  // namespace

PairCosts::PairCosts(const CnfOpt& problem) : follows(problem.variable_count()), other_clauses(problem.clauses.size()) {
  const Index<std::uint32_t> occurrences(problem.variable_count(), [&](auto enter) {
    for (std::uint32_t clause = 0; clause < problem.clauses.size(); ++clause) {
      for (const Literal literal : problem.clauses[clause]) enter(literal.variable(), clause);
    }
  });
  std::vector<bool> must_lead(problem.variable_count());
  for (const Inequality& row : problem.rows) {
    for (const Term& term : row.terms) must_lead[term.literal.variable()] = true;
  }
  // Encoders number what follows last.
  for (Variable variable = problem.variable_count(); variable-- > 0;) {
    if (must_lead[variable] || occurrences[variable].size() > kMostGateClauses) continue;
    const std::optional<Table> table = table_of(variable, occurrences[variable], problem);
    if (!table) continue;
    follows[variable] = must_lead[table->first] = must_lead[table->second] = true;
    other_clauses -= occurrences[variable].size();
    tables.push_back(*table);
  }
}

}  // namespace clausecut
