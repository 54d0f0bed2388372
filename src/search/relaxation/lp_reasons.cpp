#include "search/relaxation/lp_reasons.h"

#include <algorithm>
#include <cassert>

namespace clausecut {

LpReasons::Sum LpReasons::record(const Relaxation::Certificate& certificate) {
  Sum sum{trail_.size(), trail_.level(), certificate.excess, {}};
  for (const Literal literal : trail_.above(0)) {
    if (const Cost amount = certificate.charge(literal); amount > 0) sum.charges.push_back({amount, literal});
  }
  work_ += 50 + 4 * std::ssize(trail_.above(0));
  return sum;
}

// The cheapest literals go, as long as some excess is left.
Clause LpReasons::causes(Sum& sum, Cost added) {
  Clause kept;
  if (!learning_) {
    // The level of an assumption that was true already is empty.
    for (unsigned level = 0; level < sum.level && trail_.size_at(level) < sum.size; ++level) {
      kept.push_back(trail_[trail_.size_at(level)]);
    }
    return kept;
  }
  if (!std::exchange(sum.sorted, true)) {
    std::ranges::sort(sum.charges, {}, [](const Charge& charge) { return std::pair(charge.amount, charge.literal); });
    work_ += 40 * std::ssize(sum.charges);
  }
  Cost excess = sum.excess + added;
  assert(excess > 0 && "the sum of rows must be violated");
  for (const auto& [amount, literal] : sum.charges) {
    amount < excess ? void(excess -= amount) : kept.push_back(literal);
  }
  work_ += 50 + 8 * std::ssize(sum.charges);
  return kept;
}

Clause LpReasons::explain_pruning(const Relaxation::Certificate& certificate) {
  Sum sum = record(certificate);
  return causes(sum, 0);
}

Clause LpReasons::find_fixings(const Relaxation::Certificate& certificate) {
  Clause fixed;
  for (Variable variable = 0; variable < fixings_.size(); ++variable) {
    const Literal dear(variable, certificate.reduced_costs[variable] > 0);
    if (!trail_.is_open(dear) || certificate.excess + certificate.charge(dear) <= 0) continue;
    fixings_[variable] = {sums_.size(), certificate.charge(dear)};
    fixed.push_back(~dear);
  }
  work_ += 3 * std::ssize(fixings_);
  if (!fixed.empty()) sums_.push_back(record(certificate));
  return fixed;
}

Clause LpReasons::explain_fixing(Literal literal) {
  const Fixing& fixing = fixings_[literal.variable()];
  return causes(sums_[fixing.sum], fixing.amount);
}

void LpReasons::backtrack(std::size_t size) {
  while (!sums_.empty() && sums_.back().size >= size) sums_.pop_back();
}

}  // namespace clausecut
