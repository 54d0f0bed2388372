#include "engines/special/colouring_rule.h"

#include <algorithm>
#include <bit>
#include <span>

#include "engines/special/density.h"
#include "model/row.h"
#include "proof/goal.h"
#include "proof/rows.h"
#include "search/tree/plain_rule.h"

namespace clausecut {
namespace {

/// The bit matrix grows with the square of this.
constexpr Variable kMostColouredVariables = 2000;
/// A proof keeps the rows of so many classes: deriving them again against slower propagation in the checker.
constexpr std::size_t kMostProvedClasses = 5000;

/// Visits each set of costly literals of which a constraint lets at most one be false.
template <typename Visit>
void for_each_conflict(const CnfOpt& problem, Visit visit) {
  const auto is_costly = [&](Literal literal) { return problem.weight(literal) > 0; };
  for (const ClauseView clause : problem.clauses) {
    if (clause.size() == 2 && std::ranges::all_of(clause, is_costly)) visit(clause);
  }
  for (const Inequality& row : problem.rows) {
    const Clause literals = is_at_most_one(row) ? literals_of(row) : Clause();
    if (!literals.empty() && std::ranges::all_of(literals, is_costly)) visit(literals);
  }
}

}  // namespace

bool ColouringRule::suits(const CnfOpt& problem) {
  if (problem.variable_count() > kMostColouredVariables) return false;
  std::size_t conflicts = 0;
  std::size_t others = problem.constraint_count();
  for_each_conflict(problem, [&](ClauseView set) {
    conflicts += set.size() * (set.size() - 1) / 2;
    --others;
  });
  return is_dense_in_pairs(conflicts, others, problem.variable_count());
}

ColouringRule::ColouringRule(const CnfOpt& problem) : problem_(problem) {
  const Clause vertices = negation_of(problem.terms());
  words_ = vertices.size() / kWordBits + 1;
  link(vertices);
  link(least_conflicts_first());
  for (const Literal vertex : vertices_) weights_.push_back(problem.weight(~vertex));
  uncovered_.resize(words_);
  members_.resize(vertices_.size());
}

void ColouringRule::link(const std::vector<Literal>& vertices) {
  vertices_ = vertices;
  std::vector<std::size_t> positions(problem_.variable_count());
  for (std::size_t vertex = 0; vertex < vertices.size(); ++vertex) positions[vertices[vertex].variable()] = vertex;
  conflicts_.assign(vertices.size() * words_, 0);
  std::vector<Word> members;
  for_each_conflict(problem_, [&](ClauseView set) {
    members.assign(words_, 0);
    for (const Literal literal : set) {
      members[positions[literal.variable()] / kWordBits] |= Word{1} << positions[literal.variable()] % kWordBits;
    }
    for (const Literal literal : set) {
      const std::size_t vertex = positions[literal.variable()];
      std::transform(members.begin(), members.end(), conflicts(vertex), conflicts(vertex), std::bit_or());
      conflicts(vertex)[vertex / kWordBits] ^= Word{1} << vertex % kWordBits;
    }
  });
}

// The search branches on the last vertices. Each has the smallest subproblem among those before it.
std::vector<Literal> ColouringRule::least_conflicts_first() {
  const std::size_t count = vertices_.size();
  const auto in_conflict = [&](std::size_t a, std::size_t b) {
    return ((conflicts(a)[b / kWordBits] >> b % kWordBits) & 1U) != 0;
  };
  const auto weight = [&](std::size_t vertex) { return Cost{problem_.weight(~vertices_[vertex])}; };
  std::vector<Cost> prospects(count);
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = 0; b < count; ++b) prospects[a] += in_conflict(a, b) ? 0 : weight(b);
  }
  std::vector<Literal> order(count);
  for (std::size_t position = count; position-- > 0;) {
    const auto last = static_cast<std::size_t>(std::ranges::min_element(prospects) - prospects.begin());
    order[position] = vertices_[last];
    prospects[last] = kInfiniteCost;
    for (std::size_t other = 0; other < count; ++other) prospects[other] -= in_conflict(last, other) ? 0 : weight(last);
  }
  return order;
}

Verdict ColouringRule::visit(Node& node) {
  const Trail& trail = node.trail();
  uncovered_by_depth_.resize(std::max(uncovered_by_depth_.size(), node.depth() + 1));
  std::vector<Word>& inherited = uncovered_by_depth_[node.depth()];
  if (node.depth() > 0 && problem_.weight(node.decision()) > 0 && !uncovered_by_depth_[node.depth() - 1].empty()) {
    // The parent's cover still stands when it has only dropped a vertex.
    inherited = uncovered_by_depth_[node.depth() - 1];
    const std::optional<Literal> vertex = last_possible(trail, inherited);
    if (!vertex) return Verdict::prune();
    if (!trail.is_true(*vertex)) return Verdict::branch(*vertex);
  }
  inherited.clear();

  const Cost dropping_all = trail.cost() + uncover_free_vertices(node);
  if (node.depth() == 0 && node.proof() == nullptr) {
    node.raise_bound(dropping_all - cover(node, kInfiniteCost));
    uncover_free_vertices(node);
  }
  if (dropping_all < node.upper()) {
    const auto free = std::ranges::find_if(vertices_, [&](Literal vertex) { return trail.is_free(vertex.variable()); });
    return free == vertices_.end() ? PlainRule(problem_).visit(node) : Verdict::branch(*free);
  }
  cover(node, dropping_all - node.upper());
  inherited = uncovered_;
  const std::optional<Literal> vertex = last_possible(trail, inherited);
  return vertex ? Verdict::branch(*vertex) : Verdict::prune();
}

// Removes the false vertices that it passes.
std::optional<Literal> ColouringRule::last_possible(const Trail& trail, std::vector<Word>& set) const {
  for (std::size_t word = words_; word-- > 0;) {
    for (; set[word] != 0; set[word] ^= std::bit_floor(set[word])) {
      const Literal vertex = vertices_[word * kWordBits + std::bit_width(set[word]) - 1];
      if (!trail.is_false(vertex)) return vertex;
    }
  }
  return std::nullopt;
}

// Returns their weight.
Weight ColouringRule::uncover_free_vertices(Node& node) {
  Weight total = 0;
  for (std::size_t word = 0; word < words_; ++word) {
    Word bits = 0;
    for (std::size_t vertex = std::min((word + 1) * kWordBits, vertices_.size()); vertex-- > word * kWordBits;) {
      const Word free = node.trail().is_free(vertices_[vertex].variable()) ? 1 : 0;
      bits = 2 * bits + free;
      total += free * weights_[vertex];
    }
    uncovered_[word] = bits;
  }
  residuals_ = weights_;
  node.charge(static_cast<Work>(2 * vertices_.size()));
  return total;
}

// Adds classes while their weights sum to at most `allowance`, and returns that sum. A class takes the least residual
// weight of its members from each of them.
Cost ColouringRule::cover(Node& node, Cost allowance) {
  if (!classes_ || classes_->size() > kMostProvedClasses) classes_ = proof::Log::under(node.proof());
  Derivation sum;
  Cost total = 0;
  while (total < allowance) {
    const std::size_t size = grow_class();
    if (size == 0) break;
    const std::span<const std::size_t> members = std::span(members_).first(size);
    auto weight = static_cast<Weight>(std::min(allowance - total, Cost{~Weight{0}}));
    for (const std::size_t vertex : members) weight = std::min(weight, residuals_[vertex]);
    for (const std::size_t vertex : members) {
      residuals_[vertex] -= weight;
      uncovered_[vertex / kWordBits] ^= Word{residuals_[vertex] == 0} << vertex % kWordBits;
    }
    total += weight;
    node.charge(static_cast<Work>(30 + size * (10 + words_)));
    if (classes_ && size > 1) sum.add(prove_class(members), weight);
  }
  if (!sum.empty()) {
    sum.add(classes_->goal().cutoff());
    node.rely_on(classes_->derive(sum));
  }
  return total;
}

ConstraintId ColouringRule::prove_class(std::span<const std::size_t> members) {
  Clause literals;
  for (const std::size_t vertex : members) literals.push_back(vertices_[vertex]);
  const Inequality row = at_most_one(literals);
  if (!classes_->holds(row)) classes_->add(row, proof::at_most_one_of(*classes_, literals));
  return classes_->id_of_row(row);
}

// Greedily, from the first uncovered vertex on. Returns the number of members.
std::size_t ColouringRule::grow_class() {
  const std::size_t words = words_;
  std::size_t size = 0;
  for (std::size_t word = 0; word < words; ++word) {
    Word candidates = uncovered_[word];
    for (std::size_t i = 0; i < size; ++i) candidates &= conflicts(members_[i])[word];
    while (candidates != 0) {
      const std::size_t vertex = word * kWordBits + static_cast<std::size_t>(std::countr_zero(candidates));
      members_[size++] = vertex;
      candidates &= conflicts(vertex)[word];
    }
  }
  return size;
}

}  // namespace clausecut
