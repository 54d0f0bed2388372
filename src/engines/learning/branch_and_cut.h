#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engines/learning/learning_search.h"
#include "engines/subproblem.h"

namespace clausecut {

/// The learning search with its LP. Whenever many variables have become fixed, it presolves again and starts afresh on
/// what is left.
class BranchAndCut : public Engine {
 public:
  explicit BranchAndCut(const Search& search) : outer_(search), lower_(search.problem.offset) {}

  Work run(Work budget) override;

  /// The best bound that this engine has itself proved, on the solutions that beat the incumbent.
  Cost lower() const { return lower_; }
  /// As in LearningSearch. A fresh start takes it back to 0.
  double progress() const { return search_ ? search_->progress() : 0; }
  /// From the first problem's root LP; empty until that is solved.
  Point root_point() const { return root_point_; }
  std::span<const Relaxation::Penalty> root_penalties() const { return root_penalties_; }

 private:
  const Search& current() const { return subproblems_.empty() ? outer_ : subproblems_.back()->search(); }
  Work restart_if_due();

  Search outer_;
  /// What follows a restart is no cut of the user's problem, so nobody observes it.
  Extensions no_extensions_;
  /// Each is made from the one before.
  std::vector<std::unique_ptr<Subproblem>> subproblems_;
  std::optional<LearningSearch> search_;
  Cost lower_;
  std::vector<double> root_point_;
  std::vector<Relaxation::Penalty> root_penalties_;
};

}  // namespace clausecut
