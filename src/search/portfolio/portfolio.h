#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "search/core/core_search.h"
#include "search/tree/subtree_search.h"

namespace clausecut {

/// The engines of one thread under the default method, and the schedule by which they take turns.
class Portfolio {
 public:
  /// Lets a parallel search put its own layer around each tree search. Every worker calls it in the same order.
  using TreeWrapper = std::function<std::unique_ptr<SubtreeSearch>(std::unique_ptr<SubtreeSearch>)>;

  /// Workers other than 0 vary their seeds and favour other engines.
  explicit Portfolio(const Search& search, int worker = 0, const TreeWrapper& wrap = {});

  /// Runs one engine for one slice, and returns the work spent.
  Work step();

 private:
  std::vector<std::unique_ptr<Engine>> engines_;
  std::size_t turn_ = 0;
};

}  // namespace clausecut
