// The part of BoundTrail that explains bounds by literals.

#include <algorithm>
#include <cassert>
#include <utility>

#include "engines/integers/bound_trail.h"
#include "model/row_sum.h"

namespace clausecut {

Clause BoundTrail::explain(Literal implied) {
  require_cause(impliers_[implied.index()], bound_of(implied).value);
  return gather_literals();
}

template <typename Number>
Clause BoundTrail::explain_violation(const Sum<Number>& sum) {
  require_sum(sum, static_cast<Position>(entries_.size()), std::nullopt);
  return gather_literals();
}

template Clause BoundTrail::explain_violation(const Sum<std::int64_t>&);
template Clause BoundTrail::explain_violation(const Sum<Cost>&);

// Requires bounds from before `time` under which the sum is violated, if the `excluded` bound holds too. Those that add
// least go, as long as it stays violated. What is left of that margin weakens the latest.
template <typename Number>
void BoundTrail::require_sum(const Sum<Number>& sum, Position time, std::optional<Bound> excluded) {
  Cost margin = -sum.most - 1;
  needs_.clear();
  for (const auto& [coefficient, view] : sum.terms) {
    if (excluded && view == excluded->view) {
      margin += Cost{coefficient} * excluded->value;
      continue;
    }
    Position entry = latest_[view.index()];
    for (; entry >= time; entry = entries_[entry].previous) work_ += 3;
    const int value = entries_[entry].value;
    margin += Cost{coefficient} * value;
    const LpColumn& root = root_[view.variable()];
    if (entry >= lasting_)
      needs_.push_back(
          {Cost{coefficient} * (value - (view.positive() ? root.lower : -root.upper)), coefficient, entry});
  }
  assert(margin >= 0 && "the sum must be violated");
  work_ += 30 + 6 * std::ssize(sum.terms) + 30 * std::ssize(needs_);
  std::ranges::sort(needs_, {}, [](const Need& need) { return std::pair(need.price, ~need.entry); });
  auto kept = needs_.begin();
  for (; kept != needs_.end() && kept->price <= margin; ++kept) margin -= kept->price;
  std::sort(kept, needs_.end(), [](const Need& a, const Need& b) { return a.entry > b.entry; });
  for (; kept != needs_.end(); ++kept) {
    const Cost steps = margin < kept->coefficient ? 0 : RowSum::floor_quotient(margin, kept->coefficient);
    margin -= steps * kept->coefficient;
    require(kept->entry, entries_[kept->entry].value - static_cast<int>(steps));
  }
}

// The earliest entry that gives the value serves.
void BoundTrail::require(Position entry, int value) {
  while (entry >= lasting_ && entries_[entries_[entry].previous].value >= value) entry = entries_[entry].previous;
  if (entry < lasting_) return;
  if (needed_.size() <= entry) needed_.resize(entries_.size());
  std::optional<int>& needed = needed_[entry];
  if (!needed) {
    required_.push_back(entry);
    std::ranges::push_heap(required_);
  }
  needed = std::max(needed.value_or(value), value);
}

void BoundTrail::require_cause(Position entry, int value) {
  const auto& [view, reached, previous, cause, index] = entries_[entry];
  const Bound opposite{~view, 1 - value};
  if (entry < lasting_) return;
  if (cause == Cause::kLiteral) causes_.push_back(Literal::from_index(index));
  if (cause == Cause::kRow) require_sum(sums_[index], entry, opposite);
  if (cause == Cause::kLp) require_sum(lp_sums_[index], entry, opposite);
}

Clause BoundTrail::gather_literals() {
  while (!required_.empty()) {
    std::ranges::pop_heap(required_);
    const Position entry = required_.back();
    required_.pop_back();
    const int value = std::exchange(needed_[entry], std::nullopt).value_or(0);
    const std::optional<Literal> literal = literal_between(entries_[entry].view, value, entries_[entry].value);
    literal ? causes_.push_back(*literal) : require_cause(entry, value);
    work_ += 40;
  }
  return std::exchange(causes_, {});
}

std::optional<Literal> BoundTrail::literal_between(View view, int least, int most) const {
  if (view.variable() < booleans_) return view;
  const std::vector<Named>& named = literals_[view.index()];
  const auto found = std::ranges::lower_bound(named, least, {}, &Named::value);
  return found != named.end() && found->value <= most ? std::optional(found->literal) : std::nullopt;
}

}  // namespace clausecut
