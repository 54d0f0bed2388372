#include "search/tree/tree_search.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace clausecut {
namespace {

constexpr Work kTreeNodeWork = 100;

}  // namespace

TreeSearch::TreeSearch(const Search& search, std::unique_ptr<NodeRule> rule) : search_(search), rule_(std::move(rule)) {
  if (search.proof != nullptr) branches_.emplace(*search.proof);
}

Work TreeSearch::run(Work budget) {
  if (exhausted_ || search_.over()) return 0;
  Work spent = 1 + load(budget);
  if (!trail_->refuted() && loaded_ < search_.problem.constraint_count()) return spent;
  if (!entered_) enter_root();

  Work next_poll = 0;
  do {
    if (spent >= next_poll) {
      if (search_.over()) break;
      import_units();
      next_poll = spent + kPollWork;
    }
    if (!revisiting_ && search_.out_of_nodes()) break;
    const Verdict::Kind verdict = visit(budget - spent, spent);
    if (verdict == Verdict::Kind::kPause) break;
    if (verdict == Verdict::Kind::kPrune) backtrack();
  } while (!exhausted_ && spent < budget && !search_.bounds.closed());

  if (whole_space_ && (exhausted_ || !branches_)) search_.bounds.raise_lower(lower_bound());
  return spent;
}

Work TreeSearch::load(Work budget) {
  if (!trail_) trail_.emplace(search_.problem);
  Work spent = 0;
  Work next_poll = kPollWork;
  while (!trail_->refuted() && loaded_ < search_.problem.constraint_count()) {
    spent += kLoadWork / 2 * static_cast<Work>(search_.problem.hand_over(loaded_++, *trail_));
    base_size_ = trail_->size();
    spent += trail_->take_work();
    if (spent < next_poll) continue;
    if (spent >= budget || search_.over()) break;
    next_poll = spent + kPollWork;
  }
  return spent;
}

void TreeSearch::import_units() {
  for (const DerivedClause& clause : search_.store.read(store_cursor_, this)) {
    if (clause.literals.size() == 1) units_.push_back(clause.literals.front());
  }
}

void TreeSearch::enter_root() {
  entered_ = true;
  trail_->backtrack(base_size_);
  const auto assign = [&](Literal literal) { return trail_->assign(literal); };
  if (trail_->refuted() || !std::ranges::all_of(root_.literals, assign)) bound_ = kInfiniteCost;
}

bool TreeSearch::assign_units() {
  while (units_assigned_ < units_.size()) {
    if (!trail_->assign(units_[units_assigned_++])) return false;
  }
  return true;
}

Verdict::Kind TreeSearch::visit(Work budget, Work& spent) {
  if (!revisiting_) search_.count_node();
  if (bound_ < kInfiniteCost && !assign_units()) bound_ = kInfiniteCost;
  Node node(*trail_, search_.bounds, path_.size(), path_.empty() ? Literal() : path_.back().decision, bound_, budget,
            branches_ ? &*branches_ : nullptr, branch_);
  Verdict verdict = Verdict::prune();
  if (!node.pruned() && !trail_->complete()) verdict = rule_->visit(node);
  if (!node.pruned() && trail_->complete()) {
    node.offer(trail_->cheapest_extension());
    node.charge(static_cast<Work>(trail_->size()));
    node.prune();
  }
  spent += kTreeNodeWork + node.spent() + trail_->take_work();
  bound_ = node.bound();
  if (node.pruned()) verdict = Verdict::prune();
  revisiting_ = verdict.kind == Verdict::Kind::kPause || verdict.kind == Verdict::Kind::kAgain;
  if (verdict.kind == Verdict::Kind::kBranch) descend(verdict);
  return verdict.kind;
}

void TreeSearch::descend(const Verdict& verdict) {
  assert(trail_->is_free(verdict.first.variable()));
  const double share = (path_.empty() ? 1 : path_.back().child_share) / 2;
  const Cost sibling_bound = std::max(bound_, verdict.second_bound);
  if (sibling_bound >= kInfiniteCost) progress_.finish(share);
  if (branches_) branch_ = branches_->split(branch_, verdict.first);
  path_.push_back({trail_->size(), units_assigned_, verdict.first, sibling_bound, share, branch_});
  bound_ = trail_->assign(verdict.first) ? std::max(bound_, verdict.first_bound) : kInfiniteCost;
}

void TreeSearch::backtrack() {
  if (branches_) branches_->close(branch_);
  progress_.finish(path_.empty() ? 1 : path_.back().child_share);
  while (!path_.empty() && path_.back().sibling_bound >= kInfiniteCost) path_.pop_back();
  exhausted_ = path_.empty();
  if (exhausted_) return;
  Fork& fork = path_.back();
  trail_->backtrack(fork.trail_size);
  units_assigned_ = fork.units_assigned;
  fork.decision = ~fork.decision;
  branch_ = fork.branch + 1;
  bound_ = std::exchange(fork.sibling_bound, kInfiniteCost);
  if (!trail_->assign(fork.decision)) bound_ = kInfiniteCost;
}

Cost TreeSearch::lower_bound() const {
  if (exhausted_) return kInfiniteCost;
  Cost least = bound_;
  for (const Fork& fork : path_) least = std::min(least, fork.sibling_bound);
  return least;
}

std::optional<Subtree> TreeSearch::give_away() {
  whole_space_ = false;
  const auto fork = std::ranges::find_if(path_, [](const Fork& open) { return open.sibling_bound < kInfiniteCost; });
  if (fork == path_.end()) return std::nullopt;
  const ClauseView above = trail_->literals().subspan(base_size_, fork->trail_size - base_size_);
  Subtree subtree{{above.begin(), above.end()}, fork->sibling_bound, root_.share * fork->child_share};
  subtree.literals.push_back(~fork->decision);
  fork->sibling_bound = kInfiniteCost;
  progress_.give_away(fork->child_share);
  return subtree;
}

void TreeSearch::adopt(Subtree subtree) {
  root_ = std::move(subtree);
  bound_ = root_.bound;
  whole_space_ = entered_ = exhausted_ = revisiting_ = false;
  path_.clear();
  units_assigned_ = 0;
  progress_ = {};
}

}  // namespace clausecut
