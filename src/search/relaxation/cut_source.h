#pragma once

#include <optional>
#include <vector>

#include "cuts/clique_separator.h"
#include "search/relaxation/relaxation.h"
#include "search/search.h"

namespace clausecut {

/// The rows with which the default method tightens its LP: those of its separators, and the clauses that other engines
/// have derived.
class CutSource {
 public:
  explicit CutSource(const Search& search);

  /// Violated cuts from every separator.
  std::vector<Inequality> separate_at_root(const Relaxation& relaxation);
  /// Violated cuts from the separators that are cheap enough for a node.
  std::vector<Inequality> separate_in_tree(const Relaxation& relaxation);
  /// The store's new cores and short clauses, violated or not.
  std::vector<Inequality> imports();
  Work work() const;

 private:
  Search search_;
  std::optional<CliqueSeparator> cliques_;
  bool zero_half_;
  bool exchange_;
  std::size_t store_cursor_ = 0;
  /// Every solve scans the pool, so imports may only grow it by so many more literals.
  std::size_t import_room_;
  Work work_ = 0;
};

}  // namespace clausecut
