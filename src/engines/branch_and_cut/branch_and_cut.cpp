#include "engines/branch_and_cut/branch_and_cut.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/parameter.h"
#include "base/technique.h"
#include "search/relaxation/separators.h"

namespace clausecut {
namespace {

/// The search does not start again once it is this far along.
constexpr double kRestartProgress = 0.5;
/// A fresh start of all workers loses what each has learned, so it waits this many times as long as a trade.
constexpr Work kRestartPatience = 4;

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
    choose_node();
    spent += restart_if_due();
  }
  work_ += spent;
  return spent;
}

// A proof certifies no bound of the tree before its end, so it gains nothing by the queue.
void BranchAndCut::choose_node() {
  if (outer_.proof != nullptr) return;
  LearningSearch& search = search_.value();
  const Cost upper = current().bounds.upper();
  bool leaves = search.exhausted();
  if (const auto bounds = leaves ? std::nullopt : search.plunge_bounds()) {
    subtree_.bound = std::max(subtree_.bound, bounds->first);
    leaves = search.lp()->wants_cuts() || queue_.ends_plunge(outer_.options, subtree_.bound, bounds->second, upper,
                                                             search.conflicts() - conflicts_before_plunge_);
    if (leaves) {
      const auto basis = std::make_shared<const Relaxation::Basis>(search.lp()->basis());
      for (Subtree& node : search.open_nodes()) {
        node.bound = std::max(node.bound, subtree_.bound);
        node.share *= plunge_share_;
        queue_.push({std::move(node), basis});
      }
    }
  }
  if (leaves && queue_.bound() >= upper && search.exhausted()) queue_ = {};
  if (leaves && !queue_.empty()) enter(queue_.pop());
  if (!whole_space_) return;
  const Cost bound = search.exhausted() ? kInfiniteCost : std::min(subtree_.bound, queue_.bound());
  current().bounds.raise_lower(bound);
  lower_ = std::max(lower_, std::min(bound, upper));
}

void BranchAndCut::enter(NodeQueue::Node node) {
  subtree_ = std::move(node.subtree);
  plunge_share_ = subtree_.share;
  conflicts_before_plunge_ = search_.value().conflicts();
  search_.value().search_below(subtree_.literals, node.basis.get());
}

Cost BranchAndCut::lower_bound() const {
  return exhausted() ? kInfiniteCost : std::max(lower_, std::min(subtree_.bound, queue_.bound()));
}

double BranchAndCut::progress() const {
  if (!search_) return 0;
  const double open = queue_.share() + std::max(0.0, subtree_.share - search_->progress() * plunge_share_);
  return std::clamp(1 - open / std::max(own_share_, std::numeric_limits<double>::min()), 0.0, 1.0);
}

std::optional<Subtree> BranchAndCut::give_away() {
  if (!subproblems_.empty() && work_ > kRestartPatience * patience_ && progress() < kRestartProgress) {
    outer_.store.ask_for_restart({{}, first_units_});
  }
  if (!search_ || !subproblems_.empty() || work_ < patience_) return std::nullopt;
  Subtree given;
  if (!queue_.empty()) {
    given = queue_.pop().subtree;
  } else if (const std::optional<Literal> branch = search_->keep_first_branch()) {
    subtree_.share /= 2;
    given = subtree_;
    given.literals.push_back(~*branch);
    subtree_.literals.push_back(*branch);
  } else {
    return std::nullopt;
  }
  given.bound = std::max(given.bound, lower_);
  own_share_ -= given.share;
  whole_space_ = false;
  return given;
}

void BranchAndCut::adopt(Subtree subtree) {
  queue_ = {};
  own_share_ = subtree.share;
  whole_space_ = false;
  if (!search_) search_.emplace(outer_, LearningSearch::Guide::kLp, 0);
  enter({std::move(subtree)});
}

Work BranchAndCut::restart_if_due() {
  // Those who share the tree expect the problem's variables, and so does a plug-in separator.
  if (!whole_space_ || current().over()) return 0;
  if (has_plug_ins(outer_.extensions) || !uses(outer_.options, Technique::kPresolve)) return 0;
  const Clause units = search_->units();
  if (static_cast<double>(units.size()) <=
          parameter(outer_.options, "represolve-share") * current().problem.variable_count() ||
      progress() > kRestartProgress) {
    return std::ssize(units);
  }
  std::unique_ptr<Subproblem> smaller = Subproblem::make(current(), units);
  if (!smaller) return 0;
  if (subproblems_.empty()) first_units_ = units;
  std::vector<Inequality> cuts;
  for (const Inequality& cut : search_->lp()->cuts()) {
    if (std::optional<Inequality> carried = smaller->carry(cut, search_->lp()->proof())) {
      cuts.push_back(std::move(*carried));
    }
  }
  search_.emplace(smaller->search(), LearningSearch::Guide::kLp, 0, std::move(cuts));
  queue_ = {};
  enter({});
  return subproblems_.emplace_back(std::move(smaller))->work();
}

}  // namespace clausecut
