#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "search/tree/node.h"

namespace clausecut {

/// The colouring bound of maximum-clique solvers. A vertex is a literal that saves a weight, and a binary clause or an
/// at-most-one row can put vertices in conflict. Of a set that is pairwise in conflict, a colour class, a model keeps
/// at most one, so covering the vertices with classes bounds what can be saved. The bound ignores all other
/// constraints.
class ColouringRule : public NodeRule {
 public:
  /// Whether conflicts are nearly all that there is, and dense enough to give large classes.
  static bool suits(const CnfOpt& problem);

  explicit ColouringRule(const CnfOpt& problem);

  Verdict visit(Node& node) override;

 private:
  using Word = std::uint64_t;
  static constexpr std::size_t kWordBits = 64;

  Word* conflicts(std::size_t vertex) { return &conflicts_[vertex * words_]; }
  void link(const std::vector<Literal>& vertices);
  std::vector<Literal> least_conflicts_first();
  std::optional<Literal> last_possible(const Trail& trail, std::vector<Word>& set) const;
  Weight uncover_free_vertices(Node& node);
  Cost cover(Node& node, Cost allowance);
  std::size_t grow_class();
  ConstraintId prove_class(std::span<const std::size_t> members);

  const CnfOpt& problem_;
  std::vector<Literal> vertices_;
  std::vector<Weight> weights_;
  std::size_t words_ = 0;
  /// A bit matrix.
  std::vector<Word> conflicts_;

  /// By depth: the vertices that were left uncovered. A better solution keeps one of them. Empty if there was no cover.
  std::vector<std::vector<Word>> uncovered_by_depth_;
  std::vector<Word> uncovered_;
  std::vector<Weight> residuals_;
  std::vector<std::size_t> members_;
  /// Under a proof: the rows of recent classes.
  std::unique_ptr<proof::Log> classes_;
};

}  // namespace clausecut
