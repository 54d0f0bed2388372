#include "engines/cores/ranking.h"

#include <algorithm>

namespace clausecut {
namespace {

/// Each sweep meets all that was listed again, so it should add some multiple of that; but what it adds waits for
/// its end.
constexpr std::size_t kQuotaPerListed = 8;
constexpr std::size_t kLeastQuota = 16;

}  // namespace

Ranking::Ranking(const Encoding& encoding, std::vector<Variable> telling, Cost optimum, Cost most, std::size_t limit,
                 std::uint64_t seed)
    : encoding_(encoding),
      telling_(std::move(telling)),
      optimum_(optimum),
      most_(most),
      limit_(limit),
      sat_(encoding.form(), seed),
      floor_(optimum),
      cap_(optimum) {}

SatResult Ranking::next(Work& credit, Work reward, const StopToken& stop, Assignment& model) {
  if (!CappedSat::suits(encoding_.form())) return SatResult::kUnknown;
  for (Work before = sat_.work();; credit -= sat_.work() - std::exchange(before, sat_.work())) {
    for (; !ready_.empty(); ready_.pop_back()) {
      if (listed_.contains(class_of(ready_.back().model))) continue;
      model = ready_.back().model;
      list(model);
      return SatResult::kSatisfiable;
    }
    if (floor_ > most_) return SatResult::kUnsatisfiable;
    if (credit <= 0 || stop.requested()) return SatResult::kUnknown;
    if (!sat_.prepare(optimum_, before + credit, stop)) continue;
    if (!sweep_) open_sweep();
    if (met_) {
      if (improve_met(credit) != SatResult::kUnsatisfiable) continue;
      (met_->cost <= floor_ ? ready_ : pool_).push_back(*std::exchange(met_, std::nullopt));
      credit += reward;
      if (pool_.size() < quota_ + quota_ / 4) continue;
      keep_best(quota_);
      cap_ = pool_.front().cost - 1;
      sweep_->narrow(sat_.at_most(cap_));
      continue;
    }
    const SatResult result = cap_ < floor_ ? SatResult::kUnsatisfiable : sweep_->advance(credit);
    if (result == SatResult::kUnsatisfiable) close_sweep();
    if (result == SatResult::kSatisfiable && !listed_.contains(class_of(sat_.solver().model()))) met_ = last_model();
  }
}

void Ranking::list(const Assignment& model) {
  unblocked_.push_back(&*listed_.insert(class_of(model)).first);
  floor_ = std::max(floor_, encoding_.form().cost(model));
}

std::vector<Clause> Ranking::take_blocking_clauses() {
  std::vector<Clause> clauses;
  for (const Assignment* values : unblocked_) clauses.push_back(negation_of(literals_of_class(*values)));
  unblocked_.clear();
  return clauses;
}

Assignment Ranking::class_of(const Assignment& model) const {
  Assignment values(telling_.size());
  for (std::size_t at = 0; at < telling_.size(); ++at) values[at] = model[telling_[at]];
  return values;
}

Clause Ranking::literals_of_class(const Assignment& values) const {
  Clause literals;
  for (std::size_t at = 0; at < telling_.size(); ++at) literals.emplace_back(telling_[at], values[at]);
  return literals;
}

Ranking::Candidate Ranking::last_model() {
  Assignment model = sat_.solver().model();
  model.resize(encoding_.form().variable_count());
  encoding_.settle_relaxations(model);
  return {encoding_.form().cost(model), std::move(model)};
}

void Ranking::open_sweep() {
  most_ = std::min(most_, sat_.worst());
  cap_ = std::min(std::max(cap_ + step_, floor_), most_);
  listed_before_ = listed_.size();
  quota_ =
      std::min(kLeastQuota + kQuotaPerListed * listed_before_, std::max(limit_, listed_before_ + 1) - listed_before_);
  sweep_.emplace(sat_.solver(), telling_, sat_.at_most(cap_));
}

// The pool now has all classes up to the cap, and some of those that cost one more.
void Ranking::close_sweep() {
  sweep_.reset();
  keep_best(pool_.size());
  const std::size_t known = listed_.size() + pool_.size();
  ready_ = std::exchange(pool_, {});
  floor_ = std::max(floor_, cap_ + 1);
  // The step is steered so that the number of classes about triples from sweep to sweep.
  if (step_ == 0) {
    step_ = kInfiniteCost;
    for (const Weight weight : encoding_.form().weights) step_ = weight > 0 ? std::min<Cost>(step_, weight) : step_;
  } else if (known < 2 * listed_before_ + kLeastQuota) {
    step_ = std::min(2 * step_, kInfiniteCost);
  } else if (known > 5 * listed_before_) {
    step_ = (step_ + 1) / 2;
  }
}

// kUnsatisfiable if the class has no better model.
SatResult Ranking::improve_met(Work budget) {
  Candidate& met = met_.value();
  if (met.cost <= floor_ || telling_.size() == encoding_.inputs().size()) return SatResult::kUnsatisfiable;
  Clause assumptions = sat_.at_most(met.cost - 1);
  for (const Literal literal : literals_of_class(class_of(met.model))) assumptions.push_back(literal);
  const SatResult result = sat_.solver().solve(assumptions, {.work = budget});
  if (result == SatResult::kSatisfiable) met = last_model();
  return result;
}

// Leaves the best last.
void Ranking::keep_best(std::size_t count) {
  std::ranges::stable_sort(pool_, std::greater(), &Candidate::cost);
  pool_.erase(pool_.begin(), pool_.end() - static_cast<std::ptrdiff_t>(count));
}

}  // namespace clausecut
