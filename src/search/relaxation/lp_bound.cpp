#include "search/relaxation/lp_bound.h"

#include <algorithm>

namespace clausecut {
namespace {

/// Rounding of fractional points gets one part in this many of the effort.
constexpr Work kRoundingShare = 20;
/// A node gets at least this much, so that the smallest slices still make progress.
constexpr Work kLeastNodeWork = 200'000;

}  // namespace

LpStatus LpBound::tighten(Node& node) {
  charged_ = relaxation_.work() + rounding_.work();
  counted_iterations_ = relaxation_.iterations();
  while (!node.pruned()) {
    follow(node.trail());
    const LpStatus status = relaxation_.solve(
        {.cutoff = node.upper(), .work = std::max(node.budget(), kLeastNodeWork), .stop = &search_.stop});
    node.raise_bound(relaxation_.lower_bound());
    if (status == LpStatus::kOptimal && !node.pruned()) offer_point(node);
    // Under a proof the node has not kept that bound, and the point may have lowered the cutoff.
    node.raise_bound(relaxation_.lower_bound());
    const Clause implied =
        status != LpStatus::kStopped && !node.pruned() ? relaxation_.implied_literals(node.upper()) : Clause();
    if (node.pruned() || !implied.empty()) node.rely_on(relaxation_.prove_last_sum());
    for (const Literal literal : implied) node.fix(literal);
    charge(node);
    if (node.pruned()) break;
    const auto agrees = [&](Literal literal) { return relaxation_.value(~literal) <= kIntegralityTolerance; };
    if (status != LpStatus::kOptimal || std::ranges::all_of(node.trail().literals().subspan(fixed_.size()), agrees)) {
      return status;
    }
    if (search_.stop.requested()) return LpStatus::kStopped;
  }
  return LpStatus::kCutoff;
}

void LpBound::charge(Node& node) {
  const Work work = relaxation_.work() + rounding_.work();
  node.charge(work - charged_);
  total_ += work - std::exchange(charged_, work);
  search_.statistics.lp_iterations += relaxation_.iterations() - counted_iterations_;
  counted_iterations_ = relaxation_.iterations();
}

void LpBound::follow(const Trail& trail) {
  const auto [stale, fresh] = std::ranges::mismatch(fixed_, trail.literals());
  for (auto literal = stale; literal != fixed_.end(); ++literal) relaxation_.unfix(literal->variable());
  fixed_.erase(stale, fixed_.end());
  for (auto literal = fresh; literal != trail.literals().end(); ++literal) {
    relaxation_.fix(*literal);
    fixed_.push_back(*literal);
  }
}

void LpBound::offer_point(Node& node) {
  const auto integral = [](double value) { return std::min(value, 1 - value) <= kIntegralityTolerance; };
  if (std::ranges::all_of(relaxation_.point(), integral)) {
    Assignment model(search_.problem.variable_count());
    for (Variable variable = 0; variable < model.size(); ++variable)
      model[variable] = relaxation_.point()[variable] > 0.5;
    // The tolerances of a very long clause can add up to 1, and the relaxation may lack rows.
    if (search_.problem.is_model(model)) node.offer(model);
    node.charge(2 * std::ssize(search_.problem.clauses.literals()));
  } else if (rounding_.work() * kRoundingShare <= total_) {
    if (const std::optional<Assignment> model = rounding_.round(relaxation_)) node.offer(*model);
  }
}

}  // namespace clausecut
