#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "engines/branch_and_cut/learning_search.h"
#include "search/subproblem.h"
#include "search/tree/subtree_search.h"

namespace clausecut {

/// The learning search with its LP. Whenever many variables have become fixed, it presolves again and starts afresh on
/// what is left. It either does that or trades subtrees, whichever comes first: those need common variables.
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
  /// Whether its first round of cuts is over.
  bool has_cut() const { return !root_point_.empty(); }
  /// As in LearningSearch, of its own part. A fresh start takes it back to 0.
  double progress() const override;
  bool exhausted() const override { return subproblems_.empty() && search_ && search_->exhausted(); }
  Cost lower_bound() const override { return exhausted() ? kInfiniteCost : std::max(lower_, subtree_.bound); }
  std::optional<Subtree> give_away() override;
  void adopt(Subtree subtree) override;
  /// From the first problem's root LP; empty until that is solved.
  Point root_point() const { return root_point_; }
  std::span<const Relaxation::Penalty> root_penalties() const { return root_penalties_; }

 private:
  const Search& current() const { return subproblems_.empty() ? outer_ : subproblems_.back()->search(); }
  Work restart_if_due();

  Search outer_;
  Work patience_;
  /// Each is made from the one before.
  std::vector<std::unique_ptr<Subproblem>> subproblems_;
  std::optional<LearningSearch> search_;
  Cost lower_;
  /// What it has adopted, less what it has given away.
  Subtree subtree_;
  double adopted_share_ = 1;
  Work work_ = 0;
  std::vector<double> root_point_;
  std::vector<Relaxation::Penalty> root_penalties_;
};

}  // namespace clausecut
