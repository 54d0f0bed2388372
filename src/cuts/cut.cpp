#include "cuts/cut.h"

#include <algorithm>
#include <cstdint>
#include <stdexcept>

#include "clausecut/cost.h"
#include "model/affine_sum.h"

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

Inequality normalized_cut(const Inequality& cut, Variable variables) {
  for (const Term& term : cut.terms) {
    if (term.literal.variable() < variables) continue;
    throw std::invalid_argument("it has variable " + std::to_string(term.literal.variable()) + ", but the search has " +
                                std::to_string(variables) + ", counted from 0");
  }
  Inequality normal;
  normal.at_least = checked_cut_number(AffineSum::surplus_of(cut).to_terms(normal.terms, checked_cut_number));
  return normal;
}

Inequality well_formed_cut(const Inequality& proposed, Variable variables, const std::string& separator) {
  try {
    return normalized_cut(proposed, variables);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument("separator '" + separator + "' made a malformed cut: " + error.what());
  }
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
