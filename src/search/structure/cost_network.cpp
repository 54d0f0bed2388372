#include "search/structure/cost_network.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace clausecut {

CostNetwork::CostNetwork(const CnfOpt& problem)
    : problem_(problem), form_(problem), conditions_(problem.weights.size(), {kNoChoice, 0}) {
  for (std::size_t clause = 0; clause < problem.clauses.size(); ++clause) {
    if (!form_.relaxation(clause) && is_choice(problem.clauses[clause])) add_choice(problem.clauses[clause]);
  }
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    if (form_.is_relaxation(variable)) continue;
    const Clause both{{variable, false}, {variable, true}};
    if (conditions_[both[0].index()].choice == kNoChoice) add_choice(both);
    for (const Literal literal : both) {
      if (problem.weight(literal) > 0) penalties_.push_back({problem.weight(literal), {conditions_[literal.index()]}});
    }
  }
  for (std::size_t clause = 0; clause < problem.clauses.size(); ++clause) {
    const std::optional<Literal> relaxation = form_.relaxation(clause);
    add_penalty(relaxation ? problem.weight(*relaxation) : kForbidden, problem.clauses[clause]);
  }
}

bool CostNetwork::is_choice(ClauseView clause) const {
  const auto is_value = [&](Literal literal) {
    return form_.occurrences(literal) == 1 && problem_.weight(~literal) == 0 &&
           conditions_[literal.index()].choice == kNoChoice;
  };
  return clause.size() >= 2 && clause.size() < std::numeric_limits<Values>::digits &&
         std::ranges::all_of(clause, is_value);
}

void CostNetwork::add_choice(ClauseView literals) {
  const auto choice = static_cast<Choice>(value_counts_.size());
  const Values all = (Values{1} << literals.size()) - 1;
  value_counts_.push_back(static_cast<std::uint32_t>(literals.size()));
  for (std::size_t value = 0; value < literals.size(); ++value) {
    conditions_[literals[value].index()] = {choice, Values{1} << value};
    conditions_[(~literals[value]).index()] = {choice, all ^ (Values{1} << value)};
  }
}

void CostNetwork::add_penalty(Weight weight, ClauseView falsified) {
  std::vector<Condition> conditions;
  conditions.reserve(falsified.size());
  for (const Literal literal : falsified) {
    if (!form_.is_relaxation(literal.variable())) conditions.push_back(conditions_[(~literal).index()]);
  }
  std::ranges::sort(conditions, std::less(), &Condition::choice);
  std::size_t kept = 0;
  for (const Condition condition : conditions) {
    if (kept == 0 || conditions[kept - 1].choice != condition.choice) conditions[kept++] = condition;
    conditions[kept - 1].values &= condition.values;
    if (conditions[kept - 1].values == 0) return;
  }
  conditions.resize(kept);
  penalties_.push_back({weight, std::move(conditions)});
}

Assignment CostNetwork::assignment(const std::vector<std::uint32_t>& values) const {
  Assignment result(problem_.variable_count());
  for (Variable variable = 0; variable < problem_.variable_count(); ++variable) {
    const Condition condition = conditions_[Literal(variable, true).index()];
    result[variable] = condition.choice != kNoChoice && ((condition.values >> values[condition.choice]) & 1U) != 0;
  }
  form_.settle(problem_, result);
  return result;
}

}  // namespace clausecut
