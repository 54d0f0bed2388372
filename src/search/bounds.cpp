#include "search/bounds.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "search/turn.h"

namespace clausecut {

Bounds::Bounds(const CnfOpt& problem, Judge judge, LowerListener on_lower)
    : problem_(problem), judge_(std::move(judge)), on_lower_(std::move(on_lower)), lower_(problem.offset) {}

bool Bounds::offer(const Assignment& model) {
  const Cost cost = problem_.cost(model);
  const std::scoped_lock lock(mutex_);
  if (cost >= upper_) return false;
  if (!problem_.is_model(model)) throw std::logic_error("internal error: a solution breaks a hard clause");
  Assignment own = model;
  own.resize(problem_.variable_count());
  const Cost judged = judge_ ? judge_(own) : cost;
  incumbent_ = std::move(own);
  if (cost < lower_) throw std::logic_error("internal error: a solution costs less than the lower bound");
  Turn::credit(*this, 1, 0);
  set_upper(judged);
  return true;
}

void Bounds::lower_upper(Cost cost) {
  const std::scoped_lock lock(mutex_);
  if (cost >= upper_) return;
  set_upper(cost);
}

// The cost may be that of a solution outside this problem, which the lower bound does not speak of.
void Bounds::set_upper(Cost cost) {
  lower_ = std::min(lower_, cost);
  upper_ = cost;
  ++version_;
  closed_ = lower_ == upper_;
}

void Bounds::raise_lower(Cost bound) {
  const std::scoped_lock lock(mutex_);
  bound = std::min(bound, upper_);
  if (bound <= lower_) return;
  if (bound < kInfiniteCost) Turn::credit(*this, 0, bound - lower_);
  lower_ = bound;
  closed_ = lower_ == upper_;
  if (on_lower_) on_lower_(lower_);
}

Cost Bounds::upper() const {
  const std::scoped_lock lock(mutex_);
  return upper_;
}

Cost Bounds::lower() const {
  const std::scoped_lock lock(mutex_);
  return lower_;
}

bool Bounds::satisfied_by_incumbent(ClauseView clause) const {
  const std::scoped_lock lock(mutex_);
  return !incumbent_ || satisfies(*incumbent_, clause);
}

std::optional<Assignment> Bounds::incumbent() const {
  const std::scoped_lock lock(mutex_);
  return incumbent_;
}

}  // namespace clausecut
