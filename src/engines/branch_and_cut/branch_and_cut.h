#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "engines/branch_and_cut/learning_search.h"
#include "engines/branch_and_cut/node_queue.h"
#include "search/subproblem.h"
#include "search/tree/subtree_search.h"

namespace clausecut {

/// The learning search with its LP, over a queue of open nodes. It plunges below one node until the bound there is far
/// from the best, leaves what is open to the queue, and takes the best node from that.
///
/// Whenever many variables have become fixed, it presolves again and starts afresh on
/// what is left. Subtrees need common variables, so it stops doing that once it has traded one, and if it is asked for
/// one after a fresh start, it has all workers start afresh.
class BranchAndCut : public SubtreeSearch {
 public:
  /// It gives no subtree away before it has spent `patience`, as whoever takes one must first solve the root too.
  explicit BranchAndCut(const Search& search, Work patience = 0)
      : outer_(search), patience_(patience), lower_(search.problem.offset) {}

  Work run(Work budget) override;

  /// The best bound that this engine has itself proved, on the solutions that beat the incumbent.
  Cost lower() const { return lower_; }
  /// Whether it is still solving or cutting its first LP.
  bool at_root() const {
    return subproblems_.empty() && (!search_ || search_->lp() == nullptr || !search_->lp()->root_done());
  }
  std::size_t waiting_nodes() const { return queue_.size(); }
  /// Whether its first round of cuts is over.
  bool has_cut() const { return !root_point_.empty(); }
  /// Of its own part. A fresh start takes it back to 0.
  double progress() const override;
  bool exhausted() const override { return subproblems_.empty() && queue_.empty() && search_ && search_->exhausted(); }
  Cost lower_bound() const override;
  std::optional<Subtree> give_away() override;
  void adopt(Subtree subtree) override;
  /// From the first problem's root LP; empty until that is solved.
  Point root_point() const { return root_point_; }
  std::span<const Relaxation::Penalty> root_penalties() const { return root_penalties_; }

 private:
  const Search& current() const { return subproblems_.empty() ? outer_ : subproblems_.back()->search(); }
  void choose_node();
  void enter(NodeQueue::Node node);
  Work restart_if_due();

  Search outer_;
  Work patience_;
  /// Each is made from the one before.
  std::vector<std::unique_ptr<Subproblem>> subproblems_;
  /// Those from which the first was made.
  Clause first_units_;
  std::optional<LearningSearch> search_;
  Cost lower_;
  NodeQueue queue_;
  /// The node of the plunge, less what it has given away.
  Subtree subtree_;
  /// What progress() of the search is a part of.
  double plunge_share_ = 1;
  std::int64_t conflicts_before_plunge_ = 0;
  /// What it has adopted, less what it has given away.
  double own_share_ = 1;
  bool whole_space_ = true;
  Work work_ = 0;
  std::vector<double> root_point_;
  std::vector<Relaxation::Penalty> root_penalties_;
};

}  // namespace clausecut
