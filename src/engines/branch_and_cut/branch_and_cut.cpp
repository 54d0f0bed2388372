#include "engines/branch_and_cut/branch_and_cut.h"

#include <algorithm>
#include <utility>

#include "base/parameter.h"
#include "base/technique.h"
#include "search/relaxation/separators.h"

namespace clausecut {
namespace {

/// The search does not start again once it is this far along.
constexpr double kRestartProgress = 0.5;

}  // namespace

Work BranchAndCut::run(Work budget) {
  Work spent = 0;
  while (spent < budget && !outer_.over() && !exhausted()) {
    for (const auto& subproblem : subproblems_) subproblem->catch_up();
    if (current().bounds.closed()) outer_.bounds.raise_lower(kInfiniteCost);
    if (!search_) search_.emplace(current(), LearningSearch::Guide::kLp, 0);
    spent += search_->run(std::min(budget - spent, 2 * kPollWork));
    const LpPropagator* const lp = search_->lp();
    if (lp != nullptr && lp->root_bounds() && subproblems_.empty()) {
      Statistics& statistics = outer_.statistics;
      statistics.root_lp_bound = statistics.root_lp_bound.value_or(lp->root_bounds()->first);
      statistics.root_bound = lp->root_bounds()->second;
    }
    if (lp == nullptr || outer_.over()) continue;
    lower_ = std::max(lower_, lp->lower());
    if (subproblems_.empty() && (root_point_.empty() || !lp->root_done())) {
      root_point_.assign(lp->root_point().begin(), lp->root_point().end());
      root_penalties_.assign(lp->penalties().begin(), lp->penalties().end());
    }
    spent += restart_if_due();
  }
  work_ += spent;
  return spent;
}

double BranchAndCut::progress() const {
  return search_ ? std::min(1.0, search_->progress() * adopted_share_ / subtree_.share) : 0;
}

std::optional<Subtree> BranchAndCut::give_away() {
  if (!search_ || !subproblems_.empty() || work_ < patience_) return std::nullopt;
  const std::optional<Literal> branch = search_->keep_first_branch();
  if (!branch) return std::nullopt;
  subtree_.bound = lower_bound();
  subtree_.share /= 2;
  Subtree given = subtree_;
  given.literals.push_back(~*branch);
  subtree_.literals.push_back(*branch);
  return given;
}

void BranchAndCut::adopt(Subtree subtree) {
  subtree_ = std::move(subtree);
  adopted_share_ = subtree_.share;
  if (!search_) search_.emplace(outer_, LearningSearch::Guide::kLp, 0);
  search_->search_below(subtree_.literals);
}

Work BranchAndCut::restart_if_due() {
  // Those who share the tree expect the problem's variables, and so does a plug-in separator.
  if (!subtree_.literals.empty()) return 0;
  if (has_plug_ins(outer_.extensions) || !uses(outer_.options, Technique::kPresolve)) return 0;
  const Clause units = search_->units();
  if (static_cast<double>(units.size()) <=
          parameter(outer_.options, "represolve-share") * current().problem.variable_count() ||
      progress() > kRestartProgress) {
    return std::ssize(units);
  }
  std::unique_ptr<Subproblem> smaller = Subproblem::make(current(), units);
  if (!smaller) return 0;
  std::vector<Inequality> cuts;
  for (const Inequality& cut : search_->lp()->cuts()) {
    if (std::optional<Inequality> carried = smaller->carry(cut, search_->lp()->proof())) {
      cuts.push_back(std::move(*carried));
    }
  }
  search_.emplace(smaller->search(), LearningSearch::Guide::kLp, 0, std::move(cuts));
  return subproblems_.emplace_back(std::move(smaller))->work();
}

}  // namespace clausecut
