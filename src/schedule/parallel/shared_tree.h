#pragma once

#include <memory>
#include <stdexcept>
#include <utility>

#include "schedule/parallel/subtree_pool.h"

namespace clausecut {

/// One worker's hand in a tree that all search together. To a scheduler it looks like the whole tree.
class SharedTree : public SubtreeSearch {
 public:
  SharedTree(std::unique_ptr<SubtreeSearch> own, SubtreePool& pool)
      : own_(std::move(own)), pool_(pool), member_(pool.join()) {}

  /// Returns 0 if others hold all that is open. That may change.
  Work run(Work budget) override;
  /// Whether another worker waits for a piece of what this one holds.
  bool awaited() const { return busy_ && pool_.starved(); }

  bool exhausted() const override { return lower_bound() >= kInfiniteCost; }
  Cost lower_bound() const override { return pool_.forecast().bound; }
  double progress() const override { return pool_.forecast().progress; }
  Work remaining_work() const override { return pool_.forecast().remaining; }
  std::optional<Subtree> give_away() override { return std::nullopt; }
  void adopt(Subtree /*subtree*/) override { throw std::logic_error("internal error: a tree is shared twice"); }

 private:
  bool take();
  void report();

  std::unique_ptr<SubtreeSearch> own_;
  SubtreePool& pool_;
  SubtreePool::Member member_;
  bool busy_ = false;
  /// The part of the whole tree that it took, less what it has given away.
  double share_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
