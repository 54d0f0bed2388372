#include "search/relaxation/lp_rule.h"

#include <algorithm>
#include <utility>

namespace clausecut {

LpRule::LpRule(const Search& search, Relaxation& relaxation, Hook hook)
    : relaxation_(relaxation),
      hook_(std::move(hook)),
      bound_(search, relaxation),
      branching_(search.problem, search.stop) {}

Verdict LpRule::visit(Node& node) {
  if (!std::exchange(paused_, false)) {
    observed_ = false;
    separating_ = static_cast<bool>(hook_);
    round_ = 0;
  }
  while (true) {
    const LpStatus status = bound_.tighten(node);
    paused_ = status == LpStatus::kStopped;
    if (paused_) return Verdict::pause();
    if (!std::exchange(observed_, true) && status != LpStatus::kFailed &&
        (!node.pruned() || node.upper() < kInfiniteCost)) {
      branching_.observe(node, node.pruned() ? static_cast<double>(node.upper()) : relaxation_.objective());
    }
    if (node.pruned()) return Verdict::prune();
    if (node.trail().complete()) {
      node.offer(node.trail().cheapest_extension());
      return Verdict::prune();
    }
    if (status == LpStatus::kFailed) return Verdict::branch(branching_.heaviest(node.trail()));
    if (!add_cuts(node)) {
      const std::optional<Literal> first = branching_.choose(node, relaxation_);
      bound_.charge(node);
      if (first) return Verdict::branch(*first);
    }
    paused_ = node.budget() <= 0 && !node.pruned();
    if (paused_) return Verdict::pause();
  }
}

// Also true if the hook has changed the node in another way.
bool LpRule::add_cuts(Node& node) {
  if (!separating_) return false;
  const std::size_t size = node.trail().size();
  const std::vector<Inequality> cuts = hook_(node, round_++);
  for (const Inequality& cut : cuts) relaxation_.add_disposable(cut);
  separating_ = !cuts.empty();
  return separating_ || node.pruned() || node.trail().size() != size;
}

}  // namespace clausecut
