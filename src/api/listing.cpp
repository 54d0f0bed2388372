#include "api/listing.h"

#include <algorithm>
#include <utility>

#include "api/effort.h"
#include "base/status.h"

namespace clausecut {
namespace {

/// Enough for the first sweeps of a small problem.
constexpr Work kFirstRankingCredit = 20'000'000;
/// A solution earns this part of what a whole search takes, which bounds the loss where the Ranking is of no use.
constexpr Work kRewardDivisor = 2;

}  // namespace

Listing::Listing(const Problem& problem, Encoding& encoding, Carryover& carryover, const Enumeration& which,
                 Clause distinct_on, Clause assumptions)
    : problem_(problem),
      encoding_(encoding),
      carryover_(carryover),
      only_optima_(which.only_optima),
      limit_(which.limit),
      distinct_on_(std::move(distinct_on)),
      assumptions_(std::move(assumptions)),
      credit_(kFirstRankingCredit) {}

Status Listing::advance(const Settings& settings, Supervisor& supervisor, const std::optional<Assignment>& start,
                        Result& best) {
  const Status status =
      count_ == 0 ? find_first(settings, supervisor, start, best) : find_next(settings, supervisor, best.statistics);
  if (status == Status::kOptimum) ++count_;
  return status;
}

Status Listing::find_first(const Settings& settings, Supervisor& supervisor, const std::optional<Assignment>& start,
                           Result& best) {
  query_.emplace(problem_, encoding_, carryover_, settings, supervisor, assumptions_).find_best(start, best);
  return take(best);
}

Status Listing::find_next(const Settings& settings, Supervisor& supervisor, Statistics& statistics) {
  Query& query = query_.value();
  query.resume(settings, supervisor);
  if (problem_.weights().wide() || query.is_lazy()) {
    if (!query.encode()) return Status::kUnknown;
    const Assignment last = dense_solution();
    Clause other;
    for (const Variable variable : telling_variables()) other.emplace_back(variable, !last[variable]);
    return search_next({other}, statistics);
  }
  const Cost most = only_optima_ ? solution_.cost : query.narrow_cutoff() - 1;
  if (!ranking_) {
    if (!query.encode()) return Status::kUnknown;
    ranking_.emplace(encoding_, telling_variables(), solution_.cost, most, limit_, settings.options.seed);
    ranking_->list(dense_solution());
  }
  Assignment model;
  const std::int64_t conflicts = ranking_->conflicts();
  const SatResult ranked = ranking_->next(credit_, reward_, supervisor.stop(), model);
  statistics.conflicts += ranking_->conflicts() - conflicts;
  if (ranked == SatResult::kUnsatisfiable) return Status::kUnsatisfiable;
  if (ranked == SatResult::kSatisfiable) {
    solution_ = query.checked(model);
    return Status::kOptimum;
  }
  if (supervisor.stop().requested()) return Status::kUnknown;
  const Status status = search_next(ranking_->take_blocking_clauses(), statistics);
  if (status == Status::kOptimum) ranking_->list(dense_solution());
  return status;
}

Status Listing::search_next(const std::vector<Clause>& blocking, Statistics& statistics) {
  Result found;
  query_.value().find_next(blocking, dense_solution(), only_optima_, found);
  add_effort(statistics, found.statistics);
  return take(found);
}

// Takes the outcome of a whole search.
Status Listing::take(const Result& found) {
  reward_ = effort_of(found.statistics, encoding_.form()) / kRewardDivisor;
  credit_ += reward_;
  const Status status = status_of(found);
  if (status == Status::kOptimum) solution_ = static_cast<const Solution&>(found);
  return status == Status::kSatisfiable ? Status::kUnknown : status;
}

Assignment Listing::dense_solution() const {
  Assignment model = encoding_.from_input(solution_.model);
  encoding_.settle_relaxations(model);
  return model;
}

std::vector<Variable> Listing::telling_variables() const {
  if (distinct_on_.empty()) return encoding_.inputs();
  std::vector<Variable> variables;
  for (const Literal literal : distinct_on_) {
    if (const std::optional<Literal> dense = encoding_.from_input(literal)) variables.push_back(dense->variable());
  }
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

}  // namespace clausecut
