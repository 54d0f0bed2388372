#include "presolve/partition.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "base/disjoint_sets.h"

namespace clausecut {
namespace {

/// By variable: the least variable of its component.
std::vector<Variable> component_leaders(const CnfOpt& problem) {
  DisjointSets components(problem.variable_count());
  const auto join = [&](Literal one, Literal other) { components.join(one.variable(), other.variable()); };
  for (const ClauseList* list : {&problem.clauses, &problem.hints}) {
    for (const ClauseView clause : *list) {
      for (const Literal literal : clause) join(clause.front(), literal);
    }
  }
  for (const Inequality& row : problem.rows) {
    for (const Term& term : row.terms) join(row.terms.front().literal, term.literal);
  }
  return std::move(components).leaders();
}

}  // namespace

Partition::Partition(const CnfOpt& problem, Variable least_variables) : whole_(problem) {
  std::vector<Variable> pieces = component_leaders(problem);
  std::vector<Variable> sizes(pieces.size());
  for (const Variable leader : pieces) ++sizes[leader];
  // Piece 0 is always there, for an empty clause. The largest component comes last.
  const auto largest = static_cast<Variable>(std::ranges::max_element(sizes) - sizes.begin());
  std::vector<Variable> piece_of_leader(pieces.size());
  Variable last = 0;
  Variable filled = 0;
  for (Variable leader = 0; leader < sizes.size(); ++leader) {
    if (sizes[leader] == 0 || sizes[leader] >= least_variables) continue;
    if (filled >= least_variables) std::tie(last, filled) = std::pair(last + 1, 0);
    filled += sizes[leader];
    piece_of_leader[leader] = last;
  }
  for (Variable offset = 1; offset <= sizes.size(); ++offset) {
    const auto leader = static_cast<Variable>((largest + offset) % sizes.size());
    if (sizes[leader] < least_variables) continue;
    last += std::exchange(filled, 1) > 0 ? 1 : 0;
    piece_of_leader[leader] = last;
  }
  for (Variable& piece : pieces) piece = piece_of_leader[piece];
  const auto group = [&](std::size_t count, auto piece_of) {
    return Index<std::uint32_t>(last + 1, [&](auto enter) {
      for (auto member = static_cast<std::uint32_t>(count); member-- > 0;) enter(piece_of(member), member);
    });
  };
  const auto piece_of = [&](ClauseView clause) { return clause.empty() ? 0 : pieces[clause.front().variable()]; };
  variables_ = group(pieces.size(), [&](Variable variable) { return pieces[variable]; });
  clauses_ = group(problem.clauses.size(), [&](std::size_t index) { return piece_of(problem.clauses[index]); });
  hints_ = group(problem.hints.size(), [&](std::size_t index) { return piece_of(problem.hints[index]); });
  rows_ = group(problem.rows.size(),
                [&](std::size_t index) { return pieces[problem.rows[index].terms.front().literal.variable()]; });
  pieces_ = std::move(pieces);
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
  const auto copy = [&](ClauseView original, ClauseList& list) {
    clause.clear();
    for (const Literal literal : original) clause.push_back(image_of(literal));
    list.add(clause);
  };
  for (const std::uint32_t index : clauses_[piece]) copy(whole_.clauses[index], part.clauses);
  for (const std::uint32_t index : hints_[piece]) copy(whole_.hints[index], part.hints);
  for (const std::uint32_t index : rows_[piece]) {
    for (Term& term : part.rows.emplace_back(whole_.rows[index]).terms) term.literal = image_of(term.literal);
  }
  return part;
}

}  // namespace clausecut
