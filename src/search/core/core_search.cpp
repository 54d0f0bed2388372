#include "search/core/core_search.h"

#include <algorithm>

#include "base/technique.h"
#include "base/tune.h"
#include "search/core/at_most_one.h"
#include "search/core/shrink.h"

namespace clausecut {
namespace {

constexpr Work kAtMostOneWorkPerLiteral = 1000;
constexpr Work kMaxAtMostOneWork = 150'000'000;
const Work kShrinkFloor = tune("SF", 20e6);
const Work kShrinkFactor = tune("SX", 10);
const std::int64_t kExhaustConflicts = tune("EX", 1000);
const Cost kStratumRatio = tune("SR", 2);

}  // namespace

CoreSearch::CoreSearch(const Search& search, std::uint64_t seed) : search_(search), seed_(seed) {}

Work CoreSearch::run(Work budget) {
  if (!sat_) sat_.emplace(search_, seed_);
  const Work begin = work();
  if (!objective_ && sat_->load(budget)) start();
  if (objective_) sat_->import();
  while (objective_ && work() - begin < budget && !search_.over()) {
    const Work before = work();
    const SatResult result = sat_->solver().solve(assumptions_, {.work = budget - (before - begin)});
    call_work_ += work() - before;
    if (result == SatResult::kUnknown) break;
    const Work effort = std::exchange(call_work_, 0);
    if (result == SatResult::kSatisfiable) {
      take_model();
    } else {
      take_core(effort);
    }
    report_lower();
  }
  return work() - begin + 1;
}

/// The first call has no assumptions: it is the quickest way to a solution.
void CoreSearch::start() {
  objective_.emplace(search_.problem, sat_->solver());
}

void CoreSearch::take_core(Work effort) {
  SatSolver& solver = sat_->solver();
  Clause core = solver.failed_assumptions();
  if (!core.empty()) {
    // Going on after the assumption that failed spares propagating the consistent ones before it again and again.
    if (tune("ROT", 1)) std::ranges::rotate(assumptions_, std::ranges::find(assumptions_, core.back()));
    // A core is worth its lightest term, so the light ones are knocked out first.
    std::ranges::sort(core, {}, [&](Literal literal) { return std::pair(-objective_->weight(~literal), literal); });
    core = shrink_core(solver, std::move(core), kShrinkFloor + kShrinkFactor * effort);
  }
  if (core.empty()) return search_.bounds.raise_lower(kInfiniteCost);

  Clause terms = negation_of(core);
  std::ranges::sort(terms);
  ++search_.statistics.cores;
  sat_->publish(terms);
  solver.add_clause(terms);
  objective_->relax(terms, 1);
  std::erase_if(assumptions_, [&](Literal literal) { return objective_->weight(~literal) < threshold_; });
  work_ += 4 * static_cast<Work>(assumptions_.size());
}

void CoreSearch::take_model() {
  if (threshold_ == kInfiniteCost && uses(search_.options, Technique::kAtMostOne)) {
    const auto size = static_cast<Work>(search_.problem.clauses.literals().size());
    work_ += relax_at_most_ones(*objective_, sat_->solver(), std::min(kAtMostOneWorkPerLiteral * size, kMaxAtMostOneWork));
  }
  const bool counted = objective_->has_pending() && threshold_ != kInfiniteCost;
  for (const Literal term : objective_->count_pending()) {
    if (counted && uses(search_.options, Technique::kExhaustion)) exhaust(term);
  }
  if (!counted) {
    Cost heaviest = 0;
    const Assignment& model = sat_->solver().model();
    for (const Literal term : objective_->terms()) {
      if (objective_->weight(term) < threshold_ && (term.variable() >= model.size() || holds(model, term))) {
        heaviest = objective_->weight(term);
        break;
      }
    }
    threshold_ = heaviest / kStratumRatio + 1;
  }
  open_round();
}

/// Raises the count of a new counter while a short call proves that it must rise.
void CoreSearch::exhaust(Literal term) {
  for (std::optional<Literal> output = term; output; output = objective_->advance(*output)) {
    const Literal spared = ~*output;
    if (sat_->solver().solve({&spared, 1}, {.conflicts = kExhaustConflicts}) != SatResult::kUnsatisfiable) return;
    sat_->solver().add_clause({&*output, 1});
  }
}

/// Settles the terms whose value is known or too dear, and assumes the rest of the stratum.
void CoreSearch::open_round() {
  const Cost upper = uses(search_.options, Technique::kHardening) ? search_.bounds.upper() : kInfiniteCost;
  const SatSolver& solver = sat_->solver();
  assumptions_.clear();
  const Clause& terms = objective_->terms();
  work_ += 100 * static_cast<Work>(terms.size());
  for (const Literal term : terms) {
    const Cost weight = objective_->weight(term);
    if (solver.is_fixed(term)) {
      objective_->relax({&term, 1}, 1);
    } else if (solver.is_fixed(~term)) {
      objective_->drop(term);
    } else if (objective_->lower() + weight >= upper) {
      sat_->harden(~term);
      objective_->drop(term);
    } else if (weight >= threshold_) {
      assumptions_.push_back(~term);
    }
  }
}

void CoreSearch::report_lower() { search_.bounds.raise_lower(objective_->lower()); }

}  // namespace clausecut
