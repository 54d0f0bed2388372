#pragma once

#include <memory>
#include <stdexcept>
#include <utility>

#include "schedule/parallel/subtree_pool.h"

namespace clausecut {

/// One worker's hand in a tree that all search together. To a scheduler it looks like the whole tree.
class SharedTree : public SubtreeSearch {
 public:
  /// A helper waits until another has begun, and so never has the whole tree.
  enum class Role { kPeer, kHelper };

  SharedTree(std::unique_ptr<SubtreeSearch> own, SubtreePool& pool, Role role = Role::kPeer)
      : own_(std::move(own)), pool_(pool), member_(pool.join()), role_(role) {}

  /// Returns 0 if others hold all that is open. That may change.
  Work run(Work budget) override;
  /// Whether another worker waits for a piece of what this one holds.
  bool awaited() const { return busy_ && pool_.starved(); }

  bool exhausted() const override { return lower_bound() >= kInfiniteCost; }
  Cost lower_bound() const override { return pool_.forecast().bound; }
  double progress() const override { return pool_.forecast().progress; }
  std::optional<Subtree> give_away() override { return std::nullopt; }
  void adopt(Subtree /*subtree*/) override { throw std::logic_error("internal error: a tree is shared twice"); }

 private:
  bool take();
  void report();

  std::unique_ptr<SubtreeSearch> own_;
  SubtreePool& pool_;
  SubtreePool::Member member_;
  Role role_;
  bool busy_ = false;
  /// The part of the whole tree that it took, less what it has given away.
  double share_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
