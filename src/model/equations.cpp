#include "model/equations.h"

#include <algorithm>
#include <cstdint>
#include <unordered_map>

namespace clausecut {
namespace {

/// Hashes of terms are summed, so their order does not matter.
std::uint64_t hash_of(Literal literal, std::int64_t coefficient) {
  const std::uint64_t mixed =
      (literal.index() + 1 + (static_cast<std::uint64_t>(coefficient) << 32U)) * 0x9e3779b97f4a7c15;
  return (mixed ^ mixed >> 29U) * 0xbf58476d1ce4e5b9;
}

bool are_opposite(Inequality one, const Inequality& row) {
  std::ranges::sort(one.terms, {}, &Term::literal);
  const auto opposite = [](const Term& a, const Term& b) {
    return a.literal == ~b.literal && a.coefficient == b.coefficient;
  };
  return one.at_least == room_of(row) && std::ranges::equal(one.terms, row.terms, opposite);
}

}  // namespace

std::vector<Equation> find_equations(const CnfOpt& problem) {
  std::vector<Equation> equations;
  // The rows that have no partner yet, by the hash that it would have.
  std::unordered_map<std::uint64_t, std::size_t> waiting;
  const auto pairs_up = [&](std::size_t number, std::uint64_t hash) {
    const auto found = waiting.find(hash);
    if (found == waiting.end() || !are_opposite(problem.constraint(number), problem.rows[found->second])) return false;
    equations.push_back({number, problem.clauses.size() + found->second});
    waiting.erase(found);
    return true;
  };
  for (std::size_t row = 0; row < problem.rows.size(); ++row) {
    std::uint64_t own = 0;
    std::uint64_t turned = 0;
    for (const auto& [coefficient, literal] : problem.rows[row].terms) {
      own += hash_of(literal, coefficient);
      turned += hash_of(~literal, coefficient);
    }
    if (!pairs_up(problem.clauses.size() + row, own)) waiting.emplace(turned, row);
  }
  for (std::size_t clause = 0; clause < problem.clauses.size() && !waiting.empty(); ++clause) {
    if (problem.clauses[clause].size() <= 2) continue;
    std::uint64_t hash = 0;
    for (const Literal literal : problem.clauses[clause]) hash += hash_of(literal, 1);
    pairs_up(clause, hash);
  }
  return equations;
}

}  // namespace clausecut
