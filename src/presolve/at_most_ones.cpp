#include "presolve/at_most_ones.h"

#include <algorithm>
#include <vector>

#include "base/index.h"
#include "proof/rows.h"

namespace clausecut {
namespace {

/// The search for cliques may take this many steps for each binary clause.
constexpr Work kCliqueStepsPerClause = 60;
constexpr Work kWorkPerCliqueStep = 3;

class CliqueCover {
 public:
  explicit CliqueCover(const CnfOpt& problem)
      : edges_(problem.weights.size(),
               [&](auto enter) {
                 for (std::uint32_t id = 0; id < problem.clauses.size(); ++id) {
                   const ClauseView clause = problem.clauses[id];
                   if (clause.size() != 2) continue;
                   enter((~clause[0]).index(), Edge{~clause[1], id});
                   enter((~clause[1]).index(), Edge{~clause[0], id});
                 }
               }),
        covered_(problem.clauses.size()),
        depths_(problem.weights.size()) {}

  std::vector<Inequality> rows() {
    std::vector<Inequality> found;
    const Work limit = kCliqueStepsPerClause * static_cast<Work>(edges_.size() / 2);
    for (std::uint32_t index = 0; index < edges_.key_count(); ++index) {
      for (const Edge edge : edges_[index]) {
        if (covered_[edge.clause] || steps_ > limit) continue;
        const Clause clique = grow(Literal::from_index(index), edge.other);
        if (cover(clique)) found.push_back(at_most_one(clique));
      }
    }
    return found;
  }

  bool covers(std::size_t clause) const { return covered_[clause]; }
  Work work() const { return kWorkPerCliqueStep * (steps_ + static_cast<Work>(depths_.size() + covered_.size())); }

 private:
  /// The two literals cannot both hold.
  struct Edge {
    Literal other;
    std::uint32_t clause;
  };

  std::span<const Edge> visit(Literal literal) {
    steps_ += std::ssize(edges_[literal.index()]);
    return edges_[literal.index()];
  }

  Clause grow(Literal first, Literal second) {
    Clause clique;
    const auto take = [&](Literal member) {
      for (const Edge edge : visit(member)) {
        if (depths_[edge.other.index()] == clique.size()) ++depths_[edge.other.index()];
      }
      clique.push_back(member);
    };
    take(first);
    take(second);
    for (const Edge edge : visit(first)) {
      if (depths_[edge.other.index()] == clique.size()) take(edge.other);
    }
    for (const Edge edge : visit(first)) depths_[edge.other.index()] = 0;
    return clique;
  }

  /// False, with nothing covered, unless the row would be shorter than the clauses that it newly covers.
  bool cover(const Clause& clique) {
    std::vector<std::uint32_t> clauses;
    for (const Literal member : clique) {
      for (const Edge edge : visit(member)) {
        if (depths_[edge.other.index()] != 0 && !covered_[edge.clause]) clauses.push_back(edge.clause);
      }
      depths_[member.index()] = 1;
    }
    for (const Literal member : clique) depths_[member.index()] = 0;
    if (clique.size() < 3 || clauses.size() < clique.size()) return false;
    for (const std::uint32_t clause : clauses) covered_[clause] = true;
    return true;
  }

  Index<Edge> edges_;
  std::vector<bool> covered_;
  /// By literal: how many members of the growing clique, from the first on, exclude it.
  std::vector<std::uint32_t> depths_;
  Work steps_ = 0;
};

}  // namespace

Work gather_at_most_ones(CnfOpt& problem, proof::Log* proof) {
  CliqueCover cover(problem);
  const std::vector<Inequality> rows = cover.rows();
  if (rows.empty()) return cover.work();
  const ClauseList clauses = std::exchange(problem.clauses, {});
  for (std::size_t id = 0; id < clauses.size(); ++id) {
    if (!cover.covers(id)) problem.clauses.add(clauses[id]);
  }
  for (const Inequality& row : rows) {
    if (proof != nullptr) proof::add_at_most_one(*proof, row);
    problem.add_constraint(row);
  }
  return cover.work();
}

}  // namespace clausecut
