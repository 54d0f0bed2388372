#include "cuts/tight_part.h"

#include <algorithm>
#include <vector>

#include "base/index.h"

namespace clausecut {
namespace {

/// A longer clause rules out less than a two-hundredth of all assignments.
constexpr std::size_t kLongestTightClause = 7;

}  // namespace

CnfOpt tight_part(const CnfOpt& problem) {
  const ClauseList& clauses = problem.clauses;
  std::vector<bool> kept(clauses.size());
  for (std::size_t id = 0; id < clauses.size(); ++id) kept[id] = clauses[id].size() <= kLongestTightClause;
  const Index<std::size_t> occurrences(problem.weights.size(), [&](auto enter) {
    for (std::size_t id = 0; id < clauses.size(); ++id) {
      for (const Literal literal : kept[id] ? clauses[id] : ClauseView()) enter(literal.index(), id);
    }
  });
  std::vector<std::size_t> counts;
  Clause pure;
  for (std::uint32_t index = 0; index < problem.weights.size(); ++index) {
    if (counts.emplace_back(occurrences[index].size()) == 0) pure.push_back(~Literal::from_index(index));
  }
  for (std::size_t next = 0; next < pure.size(); ++next) {
    for (const std::size_t id : occurrences[pure[next].index()]) {
      for (const Literal literal : kept[id] ? clauses[id] : ClauseView()) {
        if (--counts[literal.index()] == 0) pure.push_back(~literal);
      }
      kept[id] = false;
    }
  }

  const auto is_tight = [&](Literal literal) { return counts[literal.index()] > 0; };
  CnfOpt part;
  std::vector<Variable> numbers(problem.variable_count());
  for (Variable variable = 0; variable < numbers.size(); ++variable) {
    if (is_tight({variable, true})) numbers[variable] = part.add_variable(static_cast<int>(variable));
  }
  Clause clause;
  for (std::size_t id = 0; id < clauses.size(); ++id) {
    if (!std::ranges::all_of(clauses[id], is_tight)) continue;
    clause.clear();
    for (const Literal literal : clauses[id]) clause.emplace_back(numbers[literal.variable()], literal.positive());
    part.clauses.add(clause);
  }
  return part;
}

}  // namespace clausecut
