#include "search/core/core_search.h"

#include <algorithm>

#include "base/technique.h"
#include "search/core/at_most_one.h"
#include "search/core/shrink.h"

namespace clausecut {
namespace {

constexpr std::int64_t kExhaustConflicts = 1000;  // for one step of exhaustion
constexpr Cost kStratumRatio = 2;  // heaviest to lightest weight of a stratum: more cores at once, but lighter ones

constexpr std::size_t kSweptAssumptions = 20'000;
/// Swept cores are not shrunk, so long ones are left to the SAT calls.
constexpr std::size_t kLongestSweptCore = 8;
/// Passes go on while they find a core for this many assumptions.
constexpr std::size_t kSweepYield = 5000;
constexpr Work kSweepWorkPerLiteral = 1000;

}  // namespace

CoreSearch::CoreSearch(const Search& search, std::uint64_t seed)
    : search_(search), seed_(seed), wants_at_most_ones_(uses(search.options, Technique::kAtMostOne)) {}

CoreSearch::CoreSearch(const Search& search, std::unique_ptr<LinkedSat> sat, Reformulation objective)
    : search_(search), sat_(std::move(sat)), objective_(std::move(objective)) {}

Work CoreSearch::run(Work budget) {
  if (!sat_) sat_ = std::make_unique<LinkedSat>(search_, seed_);
  const Work begin = sat_->work();
  if (!sat_->load(budget)) return sat_->work() - begin;
  if (!objective_) {
    objective_.emplace(search_.problem, sat_->solver());
    known_cores_ = sat_->import();
  } else if (search_.bounds.upper() < kInfiniteCost) {
    // Not before: an import interrupts the descent, and the search for a first model is then the same as it is alone.
    sat_->import();
  }
  do {
    const Work before = sat_->work();
    const SatResult result = sat_->solver().solve(assumptions_, {.work = budget});
    call_work_ += sat_->work() - before;
    if (result == SatResult::kUnknown) break;
    const Work effort = std::exchange(call_work_, 0);
    if (result == SatResult::kSatisfiable) {
      take_model();
    } else {
      take_core(effort);
    }
    search_.bounds.raise_lower(objective_->lower());
  } while (sat_->work() - begin < budget && !search_.over());
  return sat_->work() - begin + 1;
}

void CoreSearch::take_core(Work effort) {
  SatSolver& solver = sat_->solver();
  Clause core = solver.failed_assumptions();
  if (!core.empty()) {
    // Going on after the assumption that failed spares propagating the consistent ones before it again and again.
    std::rotate(assumptions_.begin(), std::ranges::find(assumptions_, core.back()), assumptions_.end());
    // A core is worth its lightest term, so the light ones are knocked out first.
    std::ranges::sort(core, {}, [&](Literal literal) { return std::pair(-objective_->weight(~literal), literal); });
    core = shrink_core(solver, std::move(core), effort);
  }
  if (core.empty()) return search_.bounds.raise_lower(kInfiniteCost);

  Clause terms = negation_of(core);
  std::ranges::sort(terms);
  ++search_.statistics.cores;
  sat_->publish(terms);
  solver.add_clause(terms);
  objective_->relax(terms, 1);
  drop_light_assumptions();
}

void CoreSearch::drop_light_assumptions() {
  std::erase_if(assumptions_, [&](Literal literal) { return objective_->weight(~literal) < threshold_; });
  sat_->charge(4 * static_cast<Work>(assumptions_.size()));
}

void CoreSearch::take_model() {
  if (search_.bounds.closed()) return;
  const bool found_cores = objective_->has_pending() && threshold_ != kInfiniteCost;
  if (std::exchange(wants_at_most_ones_, false)) relax_at_most_ones(*objective_, *sat_);
  for (const DerivedClause& core : std::exchange(known_cores_, {})) {
    if (!core.literals.empty()) objective_->relax(core.literals, 1);
  }
  // Exhaustion may at most double the work so far.
  const Work limit = 2 * sat_->work();
  for (const Literal term : objective_->count_pending()) {
    if (found_cores && uses(search_.options, Technique::kExhaustion)) exhaust(term, limit);
  }
  if (!found_cores) lower_threshold();
  open_round();
  sweep_for_cores();
}

/// The next stratum begins at the heaviest term that the last model does not already spare.
void CoreSearch::lower_threshold() {
  const Assignment& model = sat_->solver().model();
  const Clause& terms = objective_->terms();
  const auto next = std::ranges::find_if(terms, [&](Literal term) {
    return objective_->weight(term) < threshold_ && (term.variable() >= model.size() || holds(model, term));
  });
  threshold_ = next == terms.end() ? 1 : objective_->weight(*next) / kStratumRatio + 1;
}

/// Raises the count of a new counter while a short call proves that it must rise.
void CoreSearch::exhaust(Literal term, Work limit) {
  for (std::optional<Literal> output = term; output && sat_->work() < limit; output = objective_->advance(*output)) {
    const Literal spared = ~*output;
    if (sat_->solver().solve({&spared, 1}, {kExhaustConflicts, limit - sat_->work()}) != SatResult::kUnsatisfiable)
      return;
    sat_->solver().add_clause({&*output, 1});
  }
}

/// Settles the terms whose value is known or too dear, and assumes the rest of the stratum.
void CoreSearch::open_round() {
  const Cost upper = uses(search_.options, Technique::kHardening) ? search_.bounds.upper() : kInfiniteCost;
  const SatSolver& solver = sat_->solver();
  assumptions_.clear();
  const Clause& terms = objective_->terms();
  sat_->charge(100 * static_cast<Work>(terms.size()));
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

/// A SAT call for each core takes time in proportion to all assumptions, which is quadratic if cores are many. So among
/// very many assumptions, the short cores that propagation shows are taken in passes.
void CoreSearch::sweep_for_cores() {
  for (std::size_t found = assumptions_.size();
       assumptions_.size() > kSweptAssumptions && found * kSweepYield > assumptions_.size();) {
    found = 0;
    const Work budget = kSweepWorkPerLiteral * static_cast<Work>(search_.problem.clauses.literals().size());
    sat_->solver().propagate_past_failures(assumptions_, budget, [&](const Clause& core) {
      const auto is_assumed = [&](Literal literal) { return objective_->weight(~literal) >= threshold_; };
      if (core.size() > kLongestSweptCore || !std::ranges::all_of(core, is_assumed)) return;
      objective_->relax(negation_of(core), 1);
      ++found;
    });
    search_.statistics.cores += static_cast<std::int64_t>(found);
    drop_light_assumptions();
  }
}

}  // namespace clausecut
