#include "engines/special/tables/bucket_elimination.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace clausecut {
namespace {

constexpr Work kBucketStepWork = 150;
constexpr Work kBucketEntryWork = 6;

}  // namespace

Work BucketElimination::run(Work budget) {
  if (search_.over()) return 0;
  Work spent = std::exchange(planned_, true) ? 0 : plan();
  Work next_poll = spent + kPollWork;
  while (network_) {
    const Work work = step();
    spent += work;
    remaining_ -= work;
    if (spent >= budget) break;
    if (spent < next_poll) continue;
    if (search_.over()) break;
    next_poll = spent + kPollWork;
  }
  return spent;
}

Work BucketElimination::plan() {
  const CnfOpt& problem = search_.problem;
  const std::size_t size = problem.clauses.literals().size() + 2 * std::size_t{problem.variable_count()};
  if (size + problem.clauses.size() >= kNoInput || !may_be_narrow(problem)) return 0;
  if (std::accumulate(problem.weights.begin(), problem.weights.end(), Cost{0}) >= CostNetwork::kForbidden) return 0;
  Work work = 1 + 100 * static_cast<Work>(size);
  if (std::optional<EliminationOrder> order = plan_elimination(network_.emplace(problem), search_.stop, work)) {
    order_ = std::move(*order);
    fill_buckets();
  } else {
    network_.reset();
  }
  return work;
}

// Each input goes to the first of its choices. A constant changes no choice, and goes nowhere.
void BucketElimination::fill_buckets() {
  const auto penalties = static_cast<Input>(network_->penalty_count());
  first_inputs_.resize(order_.size(), kNoInput);
  next_inputs_.resize(penalties + order_.size());
  for (Input number = 0; number < penalties; ++number) {
    const std::vector<CostNetwork::Condition>& conditions = network_->penalty(number).conditions;
    if (conditions.empty()) continue;
    std::uint32_t first = kNoInput;
    for (const CostNetwork::Condition condition : conditions)
      first = std::min(first, order_.positions[condition.choice]);
    std::size_t entries = entry_count(order_[first]);
    for (const CostNetwork::Condition condition : conditions) {
      entries = entries / value_count(condition.choice) * std::popcount(condition.values);
    }
    enter(number, first, entries);
  }
  std::size_t results = 0;
  for (std::uint32_t position = 0; position < order_.size(); ++position) {
    const Scope scope = order_[position];
    results += entry_count(scope.subspan(1));
    remaining_ += kBucketStepWork + kBucketEntryWork * static_cast<Work>(entry_count(scope));
    if (scope.size() == 1) continue;
    const std::uint32_t receiver = order_.positions[scope[1]];
    enter(penalties + position, receiver, entry_count(order_[receiver]));
  }
  results_.reserve(results);
  best_values_.reserve(results);
  result_starts_.reserve(order_.size());
}

void BucketElimination::enter(Input input, std::size_t position, std::size_t entries) {
  next_inputs_[input] = std::exchange(first_inputs_[position], input);
  remaining_ += kBucketStepWork + kBucketEntryWork * static_cast<Work>(entries);
}

std::size_t BucketElimination::entry_count(Scope scope) const {
  std::size_t entries = 1;
  for (const CostNetwork::Choice choice : scope) entries *= value_count(choice);
  return entries;
}

Work BucketElimination::step() {
  const std::size_t position = result_starts_.size();
  if (position == order_.size()) {
    conclude();
    return kBucketStepWork * static_cast<Work>(1 + position);
  }
  const Scope scope = order_[position];
  table_.resize(entry_count(scope));
  Work entries = std::ssize(table_);
  if (Input& input = first_inputs_[position]; input != kNoInput) {
    entries = add_input(scope, std::exchange(input, next_inputs_[input]));
  } else {
    minimise(scope);
  }
  return kBucketStepWork + kBucketEntryWork * entries;
}

// Returns how many entries it has changed.
Work BucketElimination::add_input(Scope scope, Input input) {
  axes_.clear();
  std::size_t stride = 1;
  for (const CostNetwork::Choice choice : scope) {
    axes_.push_back({(CostNetwork::Values{1} << value_count(choice)) - 1, stride, 0});
    stride *= value_count(choice);
  }
  const auto axis_of = [&](CostNetwork::Choice choice) -> Axis& {
    return axes_[std::ranges::find(scope, choice) - scope.begin()];
  };
  if (input < network_->penalty_count()) {
    const CostNetwork::Penalty& penalty = network_->penalty(input);
    for (const CostNetwork::Condition condition : penalty.conditions)
      axis_of(condition.choice).values = condition.values;
    return add_along(axes_, table_.data(), &penalty.weight);
  }
  const std::size_t sender = input - network_->penalty_count();
  stride = 1;
  for (const CostNetwork::Choice choice : order_[sender].subspan(1)) {
    axis_of(choice).source_stride = stride;
    stride *= value_count(choice);
  }
  return add_along(axes_, table_.data(), &results_[result_starts_[sender]]);
}

// Adds entries of `source` to those of `target` that the axes select. Returns how many.
Work BucketElimination::add_along(std::span<const Axis> axes, Weight* target, const Weight* source) {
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

void BucketElimination::minimise(Scope scope) {
  const auto count = static_cast<std::ptrdiff_t>(value_count(scope.front()));
  result_starts_.push_back(static_cast<std::uint32_t>(results_.size()));
  for (auto first = table_.begin(); first != table_.end(); first += count) {
    const auto best = std::min_element(first, first + count);
    results_.push_back(*best);
    best_values_.push_back(static_cast<std::uint8_t>(best - first));
  }
  table_.clear();
}

// Going back, each choice takes its best value for those already made.
// The tables leave out the rows, so their optimum is a bound, and a solution if it satisfies those. Under a proof it
// is no bound, as no table is logged.
void BucketElimination::conclude() {
  std::vector<std::uint32_t> values(order_.size());
  for (std::size_t position = order_.size(); position-- > 0;) {
    const Scope scope = order_[position];
    std::size_t entry = 0;
    for (std::size_t i = scope.size(); i-- > 1;) entry = entry * value_count(scope[i]) + values[scope[i]];
    values[scope.front()] = best_values_[result_starts_[position] + entry];
  }
  const Assignment best = network_->assignment(values);
  if (search_.problem.is_model(best)) search_.bounds.offer(best);
  bool keeps_clauses = true;
  for (const ClauseView clause : search_.problem.clauses) keeps_clauses = keeps_clauses && satisfies(best, clause);
  if (search_.proof == nullptr && (keeps_clauses || refuted())) {
    search_.bounds.raise_lower(keeps_clauses ? search_.problem.cost(best) : kInfiniteCost);
  }
  network_.reset();
}

// Whether every assignment pays for a hard clause. The empty one is a constant, which no table holds.
bool BucketElimination::refuted() const {
  for (std::size_t position = 0; position < order_.size(); ++position) {
    if (order_[position].size() == 1 && results_[result_starts_[position]] == CostNetwork::kForbidden) return true;
  }
  for (const ClauseView clause : search_.problem.clauses) {
    if (clause.empty()) return true;
  }
  return false;
}

}  // namespace clausecut
