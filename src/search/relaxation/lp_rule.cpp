#include "search/relaxation/lp_rule.h"

#include <algorithm>
#include <utility>

namespace clausecut {

LpRule::LpRule(const Search& search, Relaxation& relaxation, Hook hook)
    : problem_(search.problem),
      relaxation_(relaxation),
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
      branching_.observe_trail(
          node.depth(), [&](Literal literal) { return node.trail().is_true(literal); },
          node.pruned() ? static_cast<double>(node.upper()) : relaxation_.objective());
    }
    if (node.pruned()) return Verdict::prune();
    if (node.trail().complete()) {
      node.offer(node.trail().cheapest_extension());
      return Verdict::prune();
    }
    if (status == LpStatus::kFailed) return Verdict::branch(heaviest(node.trail()));
    if (!add_cuts(node)) {
      const auto is_free = [&](Variable variable) { return node.trail().is_free(variable); };
      const Work before = branching_.work();
      const auto choice = branching_.choose(relaxation_, {node.depth(), node.upper(), is_free, {}});
      node.charge(branching_.work() - before);
      bound_.charge(node);
      if (!choice || !choice->refuted) return Verdict::branch(choice ? choice->literal : heaviest(node.trail()));
      const proof::Lemma reason = relaxation_.prove_last_sum();
      node.rule_out(choice->literal);
    }
    paused_ = node.budget() <= 0 && !node.pruned();
    if (paused_) return Verdict::pause();
  }
}

Literal LpRule::heaviest(const Trail& trail) const {
  std::optional<Literal> costly;
  for (std::uint32_t index = 0; index < problem_.weights.size(); ++index) {
    const Literal literal = Literal::from_index(index);
    if (trail.is_free(literal.variable()) && (!costly || problem_.weight(literal) > problem_.weight(*costly)))
      costly = literal;
  }
  return ~*costly;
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
