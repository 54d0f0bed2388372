#include "io/opb_variables.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "io/opb_names.h"

namespace clausecut::io {

Literal OpbVariables::named(std::string_view name) {
  const std::uint64_t number = number_in_name(name).value_or(kMaxVariables + 1);
  numbered_ = numbered_ && number >= 1 && number <= kMaxVariables;
  if (number > kMaxVariables || name[0] != 'x' || (name[1] == '0' && name.size() > 2)) {
    const auto entry = names_.try_emplace(std::string(name), static_cast<Variable>(names_.size())).first;
    return {kKinds * entry->second + kName, true};
  }
  if (number >= seen_.size()) seen_.resize(number + 1);
  if (!seen_[number]) numbers_.push_back(static_cast<Variable>(number));
  seen_[number] = true;
  return {kKinds * static_cast<Variable>(number) + kNumber, true};
}

Literal OpbVariables::product(ClauseView factors) {
  if (factors.size() == 1) return factors.front();
  products_.add(factors);
  return {kKinds * static_cast<Variable>(products_.size() - 1) + kProduct, true};
}

void OpbVariables::declare(Problem& problem, std::uint64_t promised) {
  if (std::max(names_.size(), products_.size()) > kMaxVariables) {
    throw std::overflow_error("the number of names or products is past the limit of " + std::to_string(kMaxVariables));
  }
  std::ranges::sort(numbers_);
  variables_of_names_.resize(names_.size());
  if (numbered_) {
    problem.declare_variables(std::max<std::uint64_t>(promised, numbers_.empty() ? 0 : numbers_.back()));
    for (const auto& [name, index] : names_) {
      variables_of_names_[index] = static_cast<Variable>(number_in_name(name).value_or(1) - 1);
      problem.declare_variables(variables_of_names_[index] + 1);
    }
    return;
  }
  std::vector<std::string> spellings(numbers_.size() + names_.size());
  std::ranges::transform(numbers_, spellings.begin(), [](Variable number) { return 'x' + std::to_string(number); });
  for (const auto& [name, index] : names_) {
    variables_of_names_[index] = static_cast<Variable>(numbers_.size()) + index;
    spellings[variables_of_names_[index]] = name;
  }
  problem.declare_variables(spellings.size());
  problem.set_names(std::move(spellings));
}

Literal OpbVariables::variable_literal(Literal stand_in) const {
  const Variable index = stand_in.variable() / kKinds;
  if (stand_in.variable() % kKinds == kName) return {variables_of_names_[index], stand_in.positive()};
  if (numbered_) return {index - 1, stand_in.positive()};
  return {static_cast<Variable>(std::ranges::lower_bound(numbers_, index) - numbers_.begin()), stand_in.positive()};
}

Clause OpbVariables::factors(Literal stand_in) const {
  if (stand_in.variable() % kKinds != kProduct) return {variable_literal(stand_in)};
  Clause literals;
  for (const Literal factor : products_[stand_in.variable() / kKinds]) literals.push_back(variable_literal(factor));
  return literals;
}

Literal OpbVariables::literal(Literal stand_in, Lowering& lowering) const {
  return stand_in.variable() % kKinds == kProduct ? lowering.product(factors(stand_in)) : variable_literal(stand_in);
}

}  // namespace clausecut::io
