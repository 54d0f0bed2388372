#include "engines/special/tables/cost_network.h"

#include <algorithm>
#include <array>
#include <limits>

namespace clausecut {

CostNetwork::CostNetwork(const CnfOpt& problem)
    : problem_(problem), form_(problem), conditions_(problem.weights.size(), {kNoChoice, 0}) {
  for (std::size_t clause = 0; clause < problem.clauses.size(); ++clause) {
    if (!form_.relaxation(clause) && is_choice(problem.clauses[clause])) add_choice(problem.clauses[clause]);
  }
  for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
    if (form_.is_relaxation(variable)) continue;
    const std::array both{Literal(variable, false), Literal(variable, true)};
    if (conditions_[both[0].index()].choice == kNoChoice) add_choice(both);
  }
}

const CostNetwork::Penalty& CostNetwork::penalty(std::size_t number) const {
  if (number < problem_.clauses.size()) {
    const std::optional<Literal> relaxation = form_.relaxation(number);
    make_penalty(relaxation ? problem_.weight(*relaxation) : kForbidden, problem_.clauses[number]);
  } else {
    const auto variable = static_cast<Variable>(number - problem_.clauses.size());
    const Literal free(variable, problem_.weight({variable, true}) == 0);
    make_penalty(problem_.weight(~free), {&free, 1});
  }
  return penalty_;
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

void CostNetwork::make_penalty(Weight weight, ClauseView falsified) const {
  penalty_.weight = weight;
  std::vector<Condition>& conditions = penalty_.conditions;
  conditions.clear();
  if (weight == 0) return;
  for (const Literal literal : falsified) {
    if (!form_.is_relaxation(literal.variable())) conditions.push_back(conditions_[(~literal).index()]);
  }
  std::ranges::sort(conditions, std::less(), &Condition::choice);
  std::size_t kept = 0;
  for (const Condition condition : conditions) {
    if (kept == 0 || conditions[kept - 1].choice != condition.choice) conditions[kept++] = condition;
    conditions[kept - 1].values &= condition.values;
    if (conditions[kept - 1].values == 0) return conditions.clear();
  }
  conditions.resize(kept);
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
