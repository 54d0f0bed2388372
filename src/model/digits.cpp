#include "model/digits.h"

#include <algorithm>
#include <cstdint>

namespace clausecut {
namespace {

constexpr std::size_t kMostDigitsOfInteger = 30;

}  // namespace

bool may_have_digits(const Inequality& row) {
  for (std::size_t at = 2; at < row.terms.size(); ++at) {
    const Cost first = row.terms[at - 2].coefficient;
    const Cost second = row.terms[at - 1].coefficient;
    const Cost third = row.terms[at].coefficient;
    if (second != 0 && ((second == 2 * first && third == 2 * second) || (first == 2 * second && second == 2 * third)))
      return true;
  }
  return false;
}

std::vector<std::vector<Variable>> find_digits(std::span<const AffineSum> rows, Variable variables) {
  // The rows that have a variable, and those in which the next one counts twice as much, or half.
  struct Counts {
    std::uint32_t rows = 0;
    std::uint32_t doubled = 0;
    std::uint32_t halved = 0;
  };
  std::vector<Counts> counts(variables + 1);
  for (const AffineSum& row : rows) {
    for (std::size_t at = 0; at < row.entries.size(); ++at) {
      const auto& [variable, coefficient] = row.entries[at];
      if (coefficient == 0) continue;
      ++counts[variable].rows;
      if (at + 1 == row.entries.size() || row.entries[at + 1].variable != variable + 1) continue;
      counts[variable].doubled += row.entries[at + 1].coefficient == 2 * coefficient ? 1 : 0;
      counts[variable].halved += 2 * row.entries[at + 1].coefficient == coefficient ? 1 : 0;
    }
  }
  const auto step_after = [&](Variable variable) {
    const auto [all, doubled, halved] = counts[variable];
    return all == 0 || all != counts[variable + 1].rows ? 0 : doubled == all ? 1 : halved == all ? -1 : 0;
  };
  std::vector<std::vector<Variable>> integers;
  for (Variable variable = 0; variable < variables; ++variable) {
    const int step = step_after(variable);
    if (step == 0) continue;
    std::vector<Variable>& digits = integers.emplace_back(1, variable);
    while (step_after(variable) == step && digits.size() < kMostDigitsOfInteger) digits.push_back(++variable);
    if (step < 0) std::ranges::reverse(digits);
  }
  return integers;
}

}  // namespace clausecut
