#pragma once

#include <functional>
#include <memory>
#include <stdexcept>

#include "search/search.h"
#include "search/tree/subtree_search.h"

namespace clausecut {

/// A tree under a proof. Its lines are of use only if it finishes, and most trees never do. So it first searches
/// without logging, and then once more with it, when the optimum is known and prunes from the start.
class RepeatedTree final : public SubtreeSearch {
 public:
  /// Makes a tree for `search`, whose proof is null the first time.
  using Maker = std::function<std::unique_ptr<SubtreeSearch>(const Search& search)>;

  RepeatedTree(const Search& search, Maker make) : search_(search), make_(std::move(make)) {
    Search unlogged = search;
    unlogged.proof = nullptr;
    tree_ = make_(unlogged);
    // As a part, it leaves the bounds alone.
    tree_->adopt({});
  }

  Work run(Work budget) override {
    if (!logging_ && tree_->exhausted()) {
      logging_ = true;
      tree_ = make_(search_);
    }
    return tree_->run(budget);
  }
  bool exhausted() const override { return logging_ && tree_->exhausted(); }
  Cost lower_bound() const override { return exhausted() ? kInfiniteCost : -kInfiniteCost; }
  /// The second search is sure to end soon.
  double progress() const override { return logging_ ? 1 : tree_->progress(); }
  /// A proof has one worker.
  std::optional<Subtree> give_away() override { return std::nullopt; }
  void adopt(Subtree /*subtree*/) override { throw std::logic_error("internal error: a proved tree cannot be shared"); }

 private:
  Search search_;
  Maker make_;
  std::unique_ptr<SubtreeSearch> tree_;
  bool logging_ = false;
};

}  // namespace clausecut
