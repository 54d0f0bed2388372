#include "cuts/parity/parities.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "base/disjoint_sets.h"
#include "model/equations.h"

namespace clausecut {
namespace {

/// A parity of k variables takes 2^(k - 1) clauses.
constexpr std::size_t kShortestParity = 3;
constexpr std::size_t kLongestParity = 6;

/// `uses` loses the occurrences that are accounted for.
void add_from_clauses(const ClauseList& clauses, std::vector<Parity>& parities, std::vector<std::int64_t>& uses) {
  struct Pattern {
    std::size_t size = 0;
    std::array<Variable, kLongestParity> variables{};
    /// Bit k is the value of variable k in the one assignment that the clause forbids.
    unsigned forbidden = 0;

    auto operator<=>(const Pattern&) const = default;
  };
  std::vector<Pattern> patterns;
  Clause sorted;
  for (const ClauseView clause : clauses) {
    if (clause.size() < kShortestParity || clause.size() > kLongestParity) continue;
    sorted.assign(clause.begin(), clause.end());
    std::ranges::sort(sorted);
    Pattern& pattern = patterns.emplace_back(Pattern{clause.size()});
    for (std::size_t at = 0; at < sorted.size(); ++at) {
      pattern.variables[at] = sorted[at].variable();
      pattern.forbidden |= sorted[at].positive() ? 0 : 1U << at;
    }
  }
  std::sort(patterns.begin(), patterns.end());
  patterns.erase(std::unique(patterns.begin(), patterns.end()), patterns.end());
  for (auto next = patterns.begin(); next != patterns.end();) {
    const Pattern& first = *next;
    std::array<int, 2> counts{};
    for (; next != patterns.end() && next->size == first.size && next->variables == first.variables; ++next)
      ++counts[std::popcount(next->forbidden) % 2];
    for (const bool odd : {false, true}) {
      const int count = counts[odd ? 0 : 1];
      if (count < 1 << (first.size - 1)) continue;
      parities.push_back({{first.variables.begin(), first.variables.begin() + first.size}, odd});
      for (const Variable variable : parities.back().variables) uses[variable] -= count;
    }
  }
}

void add_from_equations(const CnfOpt& problem, std::vector<Parity>& parities) {
  for (const Equation& equation : find_equations(problem)) {
    const Inequality row = problem.constraint(equation.second);
    Parity parity{{}, row.at_least % 2 != 0};
    bool has_slack = false;
    for (const auto& [coefficient, literal] : row.terms) {
      if (coefficient % 2 == 0) {
        has_slack = has_slack || problem.weight(literal) + problem.weight(~literal) == 0;
        continue;
      }
      parity.variables.push_back(literal.variable());
      parity.odd = parity.odd == literal.positive();
    }
    if (has_slack) parities.push_back(std::move(parity));
  }
}

/// A link is a variable that is in two parities, and has no other use.
std::vector<Parity> sum_chains(const std::vector<Parity>& parities, const std::vector<std::int64_t>& uses) {
  std::vector<std::uint32_t> counts(uses.size());
  for (const Parity& parity : parities) {
    for (const Variable variable : parity.variables) ++counts[variable];
  }
  DisjointSets chains(parities.size());
  std::vector<std::size_t> last_seen(uses.size(), parities.size());
  for (std::uint32_t at = 0; at < parities.size(); ++at) {
    for (const Variable variable : parities[at].variables) {
      const std::size_t other = std::exchange(last_seen[variable], at);
      if (uses[variable] == 0 && counts[variable] == 2 && other < at)
        chains.join(static_cast<std::uint32_t>(other), at);
    }
  }
  std::vector<Parity> sums(parities.size());
  for (std::uint32_t at = 0; at < parities.size(); ++at) {
    Parity& sum = sums[chains.leader(at)];
    sum.variables.insert(sum.variables.end(), parities[at].variables.begin(), parities[at].variables.end());
    sum.odd = sum.odd != parities[at].odd;
  }
  for (Parity& sum : sums) {
    std::ranges::sort(sum.variables);
    for (const Variable variable : std::exchange(sum.variables, {})) {
      const bool cancels = !sum.variables.empty() && sum.variables.back() == variable;
      cancels ? sum.variables.pop_back() : sum.variables.push_back(variable);
    }
  }
  std::erase_if(sums, [](const Parity& sum) { return sum.variables.empty() && !sum.odd; });
  return sums;
}

}  // namespace

std::vector<Parity> find_parities(const CnfOpt& problem, Work& work) {
  work += 40 * problem.literal_count();
  std::vector<std::int64_t> uses(problem.variable_count());
  for (const Literal literal : problem.clauses.literals()) ++uses[literal.variable()];
  for (const Literal term : problem.terms()) ++uses[term.variable()];
  for (const Inequality& row : problem.rows) {
    for (const Term& term : row.terms) ++uses[term.literal.variable()];
  }
  std::vector<Parity> parities;
  add_from_clauses(problem.clauses, parities, uses);
  add_from_equations(problem, parities);
  return sum_chains(parities, uses);
}

}  // namespace clausecut
