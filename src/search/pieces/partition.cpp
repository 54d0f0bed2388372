#include "search/pieces/partition.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace clausecut {
namespace {

/// By variable: the least variable of its component.
std::vector<Variable> component_leaders(const CnfOpt& problem) {
  std::vector<Variable> leaders(problem.variable_count());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto find = [&](Literal literal) {
    Variable variable = literal.variable();
    while (leaders[variable] != variable) variable = leaders[variable] = leaders[leaders[variable]];
    return variable;
  };
  for (const ClauseView clause : problem.clauses) {
    for (const Literal literal : clause) {
      const auto [low, high] = std::minmax({find(clause.front()), find(literal)});
      leaders[high] = low;
    }
  }
  for (Variable& leader : leaders) leader = leaders[leader];
  return leaders;
}

}  // namespace

template <typename PieceOf>
void Partition::Grouping::fill(std::size_t count, std::size_t pieces, PieceOf piece_of) {
  starts.resize(pieces + 1);
  members.resize(count);
  for (std::size_t member = 0; member < count; ++member) ++starts[piece_of(member)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::size_t member = count; member-- > 0;)
    members[--starts[piece_of(member)]] = static_cast<std::uint32_t>(member);
}

Partition::Partition(const CnfOpt& problem, Variable least_variables) : whole_(problem) {
  std::vector<Variable> pieces = component_leaders(problem);
  std::vector<Variable> sizes(pieces.size());
  for (const Variable leader : pieces) ++sizes[leader];
  // Piece 0 is always there, for an empty clause.
  Variable last = 0;
  for (Variable variable = 0, filled = 0; variable < pieces.size(); ++variable) {
    if (pieces[variable] != variable) {
      pieces[variable] = pieces[pieces[variable]];
      continue;
    }
    if (filled >= least_variables) std::tie(last, filled) = std::pair(last + 1, 0);
    filled += sizes[variable];
    pieces[variable] = last;
  }
  variables_.fill(pieces.size(), last + 1, [&](std::size_t variable) { return pieces[variable]; });
  clauses_.fill(problem.clauses.size(), last + 1, [&](std::size_t index) {
    return problem.clauses[index].empty() ? 0 : pieces[problem.clauses[index].front().variable()];
  });
  images_ = std::move(sizes);
  for (std::size_t piece = 0; piece < size(); ++piece) {
    Variable image = 0;
    for (const Variable variable : variables(piece)) images_[variable] = image++;
  }
}

CnfOpt Partition::problem(std::size_t piece) const {
  CnfOpt part;
  for (const Variable variable : variables(piece)) {
    const Variable image = part.add_variable(whole_.names[variable]);
    for (const bool sign : {false, true}) part.weights[Literal(image, sign).index()] = whole_.weight({variable, sign});
  }
  Clause clause;
  for (const std::uint32_t index : clauses_[piece]) {
    clause.clear();
    for (const Literal literal : whole_.clauses[index])
      clause.emplace_back(images_[literal.variable()], literal.positive());
    part.clauses.add(clause);
  }
  return part;
}

}  // namespace clausecut
