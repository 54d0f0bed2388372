#include "cuts/cut.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <stdexcept>

#include "clausecut/cost.h"

namespace clausecut {
namespace {

/// Far above what helps an LP, and small enough that its exact sums cannot overflow.
constexpr Cost kMaxCutNumber = Cost{1} << 31;
constexpr std::size_t kMaxDescribedTerms = 12;

std::int64_t checked_cut_number(Cost number) {
  if (number > kMaxCutNumber || number < -kMaxCutNumber) {
    throw std::invalid_argument("the number " + to_string(number) + " is beyond the limit of 2^31");
  }
  return static_cast<std::int64_t>(number);
}

}  // namespace

// Both steps rest on c ~x = c - c x.
Inequality normalized_cut(const Inequality& cut, Variable variables) {
  std::map<Variable, Cost> coefficients;
  Cost at_least = cut.at_least;
  for (const auto& [coefficient, literal] : cut.terms) {
    if (literal.variable() >= variables) {
      throw std::invalid_argument("it has variable " + std::to_string(literal.variable()) + ", but the search has " +
                                  std::to_string(variables) + ", counted from 0");
    }
    coefficients[literal.variable()] += literal.positive() ? Cost{coefficient} : -Cost{coefficient};
    if (!literal.positive()) at_least -= coefficient;
  }
  Inequality normal;
  for (const auto& [variable, coefficient] : coefficients) {
    if (coefficient == 0) continue;
    const bool positive = coefficient > 0;
    normal.terms.push_back({checked_cut_number(positive ? coefficient : -coefficient), Literal(variable, positive)});
    if (!positive) at_least -= coefficient;
  }
  normal.at_least = checked_cut_number(at_least);
  return normal;
}

std::optional<Clause> clause_of(const Inequality& cut) {
  if (cut.at_least != 1) return std::nullopt;
  Clause clause;
  for (const Term& term : cut.terms) {
    if (term.coefficient != 1) return std::nullopt;
    clause.push_back(term.literal);
  }
  return clause;
}

Inequality in_input_numbering(Inequality cut, std::span<const int> names) {
  for (Term& term : cut.terms) {
    const Literal named = Literal::from_dimacs(names[term.literal.variable()]);
    term.literal = term.literal.positive() ? named : ~named;
  }
  return cut;
}

std::string describe_cut(const Inequality& cut) {
  std::string text;
  for (std::size_t i = 0; i < std::min(cut.terms.size(), kMaxDescribedTerms); ++i) {
    const auto& [coefficient, literal] = cut.terms[i];
    if (i > 0) text += " + ";
    text += std::to_string(coefficient) + (literal.positive() ? " x" : " ~x") + std::to_string(literal.variable() + 1);
  }
  if (cut.terms.size() > kMaxDescribedTerms) text += " + ...";
  return (text.empty() ? "0" : text) + " >= " + std::to_string(cut.at_least);
}

}  // namespace clausecut
