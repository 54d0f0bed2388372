#include "api/stack.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "api/user_view.h"

namespace clausecut {

Stack::Stack(const Problem& problem, std::span<const Objective> objectives) : problem_(problem) {
  constexpr Cost kMostValues = Cost{1} << 62;
  std::vector<std::int64_t> stacked(problem.soft().size());
  Cost values = 1;
  for (const Objective& objective : objectives) {
    const Weights own = problem.weights().only(objective);
    if (own.wide()) break;
    const auto divisor = [](std::int64_t a, std::int64_t b) { return std::gcd(a, b); };
    Level level{.step = std::max<std::int64_t>(
                    std::accumulate(own.units().begin(), own.units().end(), std::int64_t{0}, divisor), 1)};
    for (const std::int64_t weight : own.units()) {
      level.least += std::min<std::int64_t>(weight, 0);
      level.radix += absolute_value(weight) / level.step;
    }
    if (level.radix > kMostValues / values) break;
    values *= level.radix;
    for (Level& earlier : levels_) earlier.place *= level.radix;
    for (std::size_t soft = 0; soft < stacked.size(); ++soft) {
      stacked[soft] = static_cast<std::int64_t>(stacked[soft] * level.radix + own.units()[soft] / level.step);
    }
    least_ = least_ * level.radix + level.least / level.step;
    levels_.push_back(level);
  }
  for (std::size_t soft = 0; soft < stacked.size(); ++soft) {
    weights_.grow();
    weights_.set(soft, stacked[soft]);
  }
}

Cost Stack::current_cost(Cost above) const {
  const std::size_t at = std::min(current_, size() - 1);
  const Level& level = levels_[at];
  return level.least + level.step * (at == 0 ? above / level.place : above / level.place % level.radix);
}

Solution Stack::for_user(const Solution& found) const {
  Solution solution = priced(problem_, found.model, current_cost(above_least(found.cost)));
  if (problem_.maximizes()) solution.cost = -solution.cost;
  return solution;
}

Callbacks Stack::follow(const Callbacks& callbacks) {
  Callbacks inner = user_ = callbacks;
  inner.on_solution = [this](const Solution& found) {
    best_ = found;
    tell();
  };
  inner.on_lower_bound = inner.on_upper_bound = [this](Cost bound) {
    lower_ = std::max(lower_, above_least(bound));
    tell();
  };
  if (user_.lazy_constraints) {
    inner.lazy_constraints = [this](const Solution& candidate) { return user_.lazy_constraints(for_user(candidate)); };
  }
  return inner;
}

void Stack::tell() {
  for (; current_ < size(); ++current_) {
    const Cost cost = best_ ? current_cost(above_least(best_->cost)) : kInfiniteCost;
    if (best_ && cost < std::exchange(told_cost_, cost) && user_.on_solution) user_.on_solution(for_user(*best_));
    const Cost bound = current_cost(lower_);
    const auto& on_bound = problem_.maximizes() ? user_.on_upper_bound : user_.on_lower_bound;
    if (bound > std::exchange(told_bound_, bound) && on_bound) {
      on_bound((problem_.maximizes() ? -1 : 1) * problem_.weights().shown(bound));
    }
    if (bound < cost) return;
    told_cost_ = kInfiniteCost;
    told_bound_ = -kInfiniteCost;
  }
}

std::size_t Stack::conclude(Status status) {
  if (status == Status::kOptimum) {
    lower_ = above_least(best_.value().cost);
    tell();
  }
  return current_;
}

}  // namespace clausecut
