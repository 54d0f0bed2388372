#include "engines/cores/cost_limit.h"

#include <algorithm>
#include <utility>

namespace clausecut {

CostLimit::CostLimit(const Reformulation& objective, const sat::Trail& trail)
    : trail_(trail), terms_(objective.terms()), weights_(2 * std::size_t{trail.variable_count()}) {
  for (const Literal term : terms_) weights_[term.index()] = objective.weight(term);
  std::ranges::stable_sort(terms_, std::greater{}, [&](Literal term) { return weight(term); });
  work_ = 4 * std::ssize(weights_) + 100 * std::ssize(terms_);
}

bool CostLimit::propagate(PartialAssignment& assignment) {
  for (; counted_ < trail_.size(); ++counted_, work_ += 3) {
    if (weight(trail_[counted_]) == 0) continue;
    paid_.push_back(trail_[counted_]);
    costs_.push_back(costs_.back() + weight(paid_.back()));
  }
  const Cost room = limit_ - costs_.back();
  if (room <= 0) assignment.fail(paid_before(trail_.size(), limit_));
  for (; room > 0 && assigned_ < terms_.size() && weight(terms_[assigned_]) >= room; ++assigned_, work_ += 3) {
    if (trail_.is_open(terms_[assigned_])) assignment.imply(~terms_[assigned_]);
  }
  assignment.charge(std::exchange(work_, 0));
  return true;
}

Clause CostLimit::explain(Literal implied) {
  return paid_before(trail_.position_of(implied), limit_ - weight(~implied));
}

void CostLimit::backtrack(std::size_t size) {
  for (; !paid_.empty() && trail_.position_of(paid_.back()) >= size; paid_.pop_back()) costs_.pop_back();
  counted_ = std::min(counted_, size);
  assigned_ = 0;
}

/// True terms that weigh at least `needed`, and early ones where there is a choice.
Clause CostLimit::paid_before(std::size_t position, Cost needed) {
  const auto is_before = [&](Literal term) { return trail_.position_of(term) < position; };
  auto count = static_cast<std::size_t>(std::ranges::partition_point(paid_, is_before) - paid_.begin());
  Cost surplus = costs_[count] - needed;
  Clause causes;
  for (; count > 0 && trail_.level_of(paid_[count - 1]) > 0; --count, work_ += 10) {
    const Literal term = paid_[count - 1];
    weight(term) <= surplus ? void(surplus -= weight(term)) : causes.push_back(term);
  }
  return causes;
}

}  // namespace clausecut
