#include "cuts/clause_separators.h"

#include <stdexcept>

namespace clausecut {
namespace {

std::vector<Inequality> strengthened_cut(const SeparationContext& context, ClauseView implied) {
  const Clause clause = context.oracle.strengthen(implied);
  // Many values that are only nearly integral can add up to a clause that the point satisfies.
  if (!violates(context.point, clause)) return {};
  return {Inequality::of_clause(clause)};
}

}  // namespace

// If the integral part of the point has no extension to a model, forbid a minimal part of it.
std::vector<Inequality> IntegralClauseSeparator::separate(const SeparationContext& context) {
  if (context.oracle.solve(integral_literals(context.point)) != SatResult::kUnsatisfiable) return {};
  return strengthened_cut(context, negation_of(context.oracle.failed_assumptions()));
}

// Let the solver learn from the integral part of the point, then strengthen a known clause that the point violates.
std::vector<Inequality> LearnedClauseSeparator::separate(const SeparationContext& context) {
  const SatResult result = oracle_.solve(integral_literals(context.point));
  if (result == SatResult::kUnsatisfiable && oracle_.failed_assumptions().empty()) return {Inequality::of_clause({})};
  const std::optional<Clause> clause = select_violated(context);
  if (!clause) return {};
  return strengthened_cut(context, *clause);
}

std::optional<Clause> LearnedClauseSeparator::select_violated(const SeparationContext& context) {
  if (!rule_) return oracle_.shortest_violated(context.point);
  const std::vector<Clause> violated = oracle_.violated_learned(context.point);
  if (violated.empty()) return std::nullopt;
  const std::size_t position = rule_(violated, context);
  if (position >= violated.size()) {
    throw std::invalid_argument("the selection rule chose position " + std::to_string(position) + " among " +
                                std::to_string(violated.size()) + " clauses");
  }
  return violated[position];
}

}  // namespace clausecut
