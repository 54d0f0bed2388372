#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "clausecut/literal.h"

namespace clausecut {

/// Throws std::invalid_argument if `number` is no literal.
inline Literal checked_literal(int number) {
  if (number == 0)
    throw std::invalid_argument("0 is no literal: variables count from 1, and a clause has no closing 0");
  const Literal literal = Literal::from_dimacs(number);
  if (literal.variable() >= kMaxVariables) {
    throw std::invalid_argument("literal " + std::to_string(number) + " is past the limit of " +
                                std::to_string(kMaxVariables) + " variables");
  }
  return literal;
}

inline Clause checked_clause(const std::vector<int>& numbers) {
  Clause clause;
  clause.reserve(numbers.size());
  for (const int number : numbers) clause.push_back(checked_literal(number));
  return clause;
}

}  // namespace clausecut
