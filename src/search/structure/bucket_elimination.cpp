#include "search/structure/bucket_elimination.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>
#include <utility>

namespace clausecut {
namespace {

/// Planning is not interrupted, so larger formulas are not tried.
constexpr std::size_t kMostEliminatedLiterals = 300'000;
constexpr Work kTablePollWork = 1'000'000;
constexpr Work kBucketStepWork = 150;
constexpr Work kBucketEntryWork = 6;

/// One choice of a table: the values to visit, and how far apart they lie there and in a second table.
struct Axis {
  CostNetwork::Values values;
  std::size_t stride;
  std::size_t source_stride;
};

/// Adds entries of `source` to those of `target` that the axes select. Returns how many.
Work add_along(std::span<const Axis> axes, Weight* target, const Weight* source) {
  const Axis axis = axes.back();
  Work count = 0;
  for (CostNetwork::Values rest = axis.values; rest != 0; rest >>= 1) {
    if ((rest & 1U) != 0 && axes.size() > 1) {
      count += add_along(axes.first(axes.size() - 1), target, source);
    } else if ((rest & 1U) != 0) {
      *target = std::min(*target + *source, CostNetwork::kForbidden);
      ++count;
    }
    target += axis.stride;
    source += axis.source_stride;
  }
  return count;
}

std::vector<Axis> all_of_table(const CostNetwork& network, const Scope& scope) {
  std::vector<Axis> axes;
  std::size_t stride = 1;
  for (const CostNetwork::Choice choice : scope) {
    axes.push_back({(CostNetwork::Values{1} << network.value_counts()[choice]) - 1, stride, 0});
    stride *= network.value_counts()[choice];
  }
  return axes;
}

std::size_t entries_of_table(const CostNetwork& network, const Scope& scope) {
  std::size_t entries = 1;
  for (const CostNetwork::Choice choice : scope) entries *= network.value_counts()[choice];
  return entries;
}

std::size_t place_in(const Scope& scope, CostNetwork::Choice choice) {
  return static_cast<std::size_t>(std::ranges::find(scope, choice) - scope.begin());
}

}  // namespace

Work BucketElimination::run(Work budget) {
  if (search_.over()) return 0;
  Work spent = std::exchange(planned_, true) ? 0 : plan();
  Work next_poll = spent + kTablePollWork;
  while (network_) {
    const Work work = step();
    spent += work;
    remaining_ -= work;
    if (spent >= budget) break;
    if (spent < next_poll) continue;
    if (search_.over()) break;
    next_poll = spent + kTablePollWork;
  }
  return spent;
}

Work BucketElimination::plan() {
  const CnfOpt& problem = search_.problem;
  const std::size_t size = problem.clauses.literals().size() + problem.variable_count();
  if (size > kMostEliminatedLiterals) return 0;
  if (std::accumulate(problem.weights.begin(), problem.weights.end(), Cost{0}) >= CostNetwork::kForbidden) return 0;
  Work work = 1 + 100 * static_cast<Work>(size);
  std::optional<std::vector<Scope>> scopes = plan_elimination(network_.emplace(problem), work);
  if (!scopes) {
    network_.reset();
    return work;
  }
  std::vector<std::size_t> positions(scopes->size());
  for (Scope& scope : *scopes) {
    positions[scope.front()] = buckets_.size();
    buckets_.emplace_back().scope = std::move(scope);
  }
  for (std::size_t position = 0; position < buckets_.size(); ++position) {
    const Scope& scope = buckets_[position].scope;
    if (scope.size() > 1) buckets_[positions[scope[1]]].senders.push_back(position);
  }
  // A penalty without conditions is a constant, and changes no choice.
  for (const CostNetwork::Penalty& penalty : network_->penalties()) {
    std::size_t first = buckets_.size();
    for (const CostNetwork::Condition condition : penalty.conditions)
      first = std::min(first, positions[condition.choice]);
    if (first < buckets_.size()) buckets_[first].penalties.push_back(&penalty);
  }
  remaining_ = estimate();
  return work;
}

Work BucketElimination::estimate() const {
  Work work = 0;
  for (const Bucket& bucket : buckets_) {
    const std::size_t entries = entries_of_table(*network_, bucket.scope);
    std::size_t visits = entries * (bucket.senders.size() + 1);
    for (const CostNetwork::Penalty* penalty : bucket.penalties) {
      std::size_t part = entries;
      for (const CostNetwork::Condition condition : penalty->conditions) {
        part = part / value_count(condition.choice) * std::popcount(condition.values);
      }
      visits += part;
    }
    work += kBucketEntryWork * static_cast<Work>(visits) +
            kBucketStepWork * (std::ssize(bucket.penalties) + std::ssize(bucket.senders) + 1);
  }
  return work;
}

Work BucketElimination::step() {
  if (current_ == buckets_.size()) {
    conclude();
    return kBucketStepWork * static_cast<Work>(1 + current_);
  }
  Bucket& bucket = buckets_[current_];
  table_.resize(entries_of_table(*network_, bucket.scope));
  Work entries = std::ssize(table_);
  if (!bucket.penalties.empty()) {
    entries = add_penalty(bucket.scope, *bucket.penalties.back());
    bucket.penalties.pop_back();
  } else if (!bucket.senders.empty()) {
    add_result(bucket.scope, buckets_[bucket.senders.back()]);
    bucket.senders.pop_back();
  } else {
    minimise(bucket);
    table_.clear();
    ++current_;
  }
  return kBucketStepWork + kBucketEntryWork * entries;
}

Work BucketElimination::add_penalty(const Scope& scope, const CostNetwork::Penalty& penalty) {
  std::vector<Axis> axes = all_of_table(*network_, scope);
  for (const CostNetwork::Condition condition : penalty.conditions) {
    axes[place_in(scope, condition.choice)].values = condition.values;
  }
  return add_along(axes, table_.data(), &penalty.weight);
}

void BucketElimination::add_result(const Scope& scope, Bucket& sender) {
  std::vector<Axis> axes = all_of_table(*network_, scope);
  std::size_t stride = 1;
  for (const CostNetwork::Choice choice : std::span(sender.scope).subspan(1)) {
    axes[place_in(scope, choice)].source_stride = stride;
    stride *= value_count(choice);
  }
  add_along(axes, table_.data(), sender.result.data());
  sender.result = Costs();
}

void BucketElimination::minimise(Bucket& bucket) {
  const auto count = static_cast<std::ptrdiff_t>(value_count(bucket.scope.front()));
  bucket.result.reserve(table_.size() / count);
  bucket.best_values.reserve(table_.size() / count);
  for (auto first = table_.begin(); first != table_.end(); first += count) {
    const auto best = std::min_element(first, first + count);
    bucket.result.push_back(*best);
    bucket.best_values.push_back(static_cast<std::uint8_t>(best - first));
  }
}

// Going back, each choice takes its best value for those already made. If that is no model, there is none.
void BucketElimination::conclude() {
  std::vector<std::uint32_t> values(buckets_.size());
  for (auto bucket = buckets_.rbegin(); bucket != buckets_.rend(); ++bucket) {
    std::size_t entry = 0;
    for (std::size_t i = bucket->scope.size(); i-- > 1;) {
      entry = entry * value_count(bucket->scope[i]) + values[bucket->scope[i]];
    }
    values[bucket->scope.front()] = bucket->best_values[entry];
  }
  const Assignment best = network_->assignment(values);
  if (search_.problem.is_model(best)) search_.bounds.offer(best);
  search_.bounds.raise_lower(kInfiniteCost);
  network_.reset();
}

}  // namespace clausecut
