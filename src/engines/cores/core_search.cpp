#include "engines/cores/core_search.h"

#include <algorithm>
#include <utility>

#include "base/parameter.h"
#include "base/technique.h"
#include "engines/cores/at_most_one.h"
#include "engines/cores/shrink.h"
#include "presolve/symmetry.h"
#include "sat/cdcl.h"
#include "search/effort.h"
#include "search/turn.h"

namespace clausecut {
namespace {

/// A heavier core weighs this part more at least.
constexpr Cost kHeavierDivisor = 10;

constexpr std::size_t kSweptAssumptions = 20'000;
/// Swept cores are not shrunk, so long ones are left to the SAT calls.
constexpr std::size_t kLongestSweptCore = 8;
/// Passes go on while they find a core for this many assumptions.
constexpr std::size_t kSweepYield = 5000;

/// The LP earns by how much faster than OLL it has lately raised the bound, up to this factor or down to its inverse.
constexpr double kMostLpAdvantage = 6;
/// The descent earns less once this many times the recent gain of OLL would close the gap.
constexpr double kPromisingGains = 3;

}  // namespace

CoreExtras CoreExtras::suited_to(const Search& search) {
  const auto wanted = [&](Technique technique) { return uses(search.options, technique); };
  const double delay = parameter(search.options, "delay");
  // What OLL proves soon needs no other side.
  const double head_start = delay * kEasyWork;
  CoreExtras extras;
  // With few weights, a new split only crumbles them.
  if (wanted(Technique::kLp) && wanted(Technique::kExchange) && !has_few_weights(search.problem)) {
    extras.lp.emplace(0, 6 * head_start);
  }
  if (wanted(Technique::kDescent)) extras.descent.emplace(static_cast<Work>(head_start));
  // Most problems have no symmetry, so the search for one waits until it costs little beside the work so far.
  if (wanted(Technique::kSymmetry) && search.proof == nullptr) {
    const auto passes = static_cast<double>(kPassWork * search.problem.literal_count());
    extras.symmetry_delay = static_cast<Work>(head_start / 2 + delay * passes);
  }
  return extras;
}

Cost CoreSearch::lower() const {
  const Cost own = objective_ ? objective_->lower() : search_.problem.offset;
  return lp_ ? std::max(own, lp_->lower()) : own;
}

Work CoreSearch::run(Work budget) {
  if (!sat_) sat_.emplace(search_, seed_);
  const Work begin = sat_->work();
  if (!sat_->load(budget)) return sat_->work() - begin;
  import();
  do {
    descent_ ? run_descent(budget) : run_cores(budget);
  } while (sat_->work() - begin < budget && !search_.over());
  return sat_->work() - begin + 1;
}

void CoreSearch::import() {
  if (!objective_) {
    objective_.emplace(search_.problem, sat_->solver());
    known_cores_ = sat_->import();
  } else if (search_.bounds.upper() < kInfiniteCost) {
    // Not before: an import interrupts the SAT call, and the search for a first model is then the same as it is alone.
    for (const DerivedClause& clause : sat_->import()) {
      if (lp_) lp_->consider(clause.literals);
    }
  }
}

void CoreSearch::break_symmetries() {
  Turn turn(search_, Technique::kSymmetry);
  const Symmetries found =
      find_symmetries(search_.problem, std::exchange(extras_.symmetry_delay, kUnlimitedWork), search_.stop);
  sat_->charge(turn.spend(found.work));
  sat_->add_dominance(breaking_clauses(found.generators, sat_->solver().variable_count()));
}

void CoreSearch::run_cores(Work budget) {
  if (sat_->work() > extras_.symmetry_delay) break_symmetries();
  const Work turn = lp_budget();
  turn > 0 ? run_lp(turn) : run_oll(budget);
  search_.bounds.raise_lower(objective_->lower());
  descent_left_ = descent_budget();
  if (descent_left_ > 0) descent_.emplace(search_, *sat_, *objective_);
}

Work CoreSearch::lp_budget() {
  if (!lp_) return 0;
  const Pace& own = extras_.lp->gains();
  const double advantage = own.work() == 0 ? 1 : own.recent_rate() / (oll_.recent_rate() + 1e-30);
  return extras_.lp->budget(oll_.work(), std::clamp(advantage, 1 / kMostLpAdvantage, kMostLpAdvantage),
                            lp_->least_budget());
}

Work CoreSearch::descent_budget() {
  const Cost upper = search_.bounds.upper();
  if (!extras_.descent || threshold_ == kInfiniteCost || upper == kInfiniteCost || upper <= objective_->lower())
    return 0;
  const double promise = kPromisingGains * oll_.recent_gain() / static_cast<double>(upper - objective_->lower());
  return extras_.descent->budget(oll_.work() - first_model_work_, 1 / std::max(1.0, promise * promise));
}

void CoreSearch::run_descent(Work budget) {
  Turn turn(search_, Technique::kDescent);
  const Work begin = sat_->work();
  descent_->run(budget);
  const Work spent = turn.spend(sat_->work() - begin);
  extras_.descent->after_turn(spent, spent, 0);
  descent_left_ -= spent;
  if (descent_left_ > 0) return;
  descent_.reset();
  open_round();
}

SatResult CoreSearch::call(Work budget) {
  sat::Cdcl& solver = sat::Cdcl::inside(sat_->solver());
  if (!abbreviation_ && search_.proof == nullptr && call_work_ >= extras_.long_call &&
      solver.assumed_per_clause() >= extras_.long_clause) {
    solver.abbreviate(abbreviation_.emplace(sat_->solver().add_variable(), true));
  }
  if (abbreviation_) assumptions_.push_back(*abbreviation_);
  const SatResult result = solver.solve(assumptions_, {.work = budget});
  if (abbreviation_) assumptions_.pop_back();
  return result;
}

/// Frees the clauses that have it. False if there is none.
bool CoreSearch::end_abbreviation() {
  if (!abbreviation_) return false;
  sat_->solver().add_clause(Clause{~*std::exchange(abbreviation_, {})});
  return true;
}

void CoreSearch::run_oll(Work budget) {
  const Work begin = sat_->work();
  harden_assumptions();
  const Cost old_lower = objective_->lower();
  const SatResult result = call(budget);
  call_work_ += sat_->work() - begin;
  if (result != SatResult::kUnknown) {
    const Work effort = std::exchange(call_work_, 0);
    // Without the clauses that were learned on the way, shrinking would be in vain.
    const bool shrink = !end_abbreviation();
    result == SatResult::kSatisfiable ? take_model() : take_core(shrink ? std::optional(effort) : std::nullopt);
  }
  oll_.add(sat_->work() - begin, static_cast<double>(objective_->lower() - old_lower));
}

void CoreSearch::run_lp(Work budget) {
  Turn turn(search_, Technique::kExchange);
  const Work begin = sat_->work();
  const Cost old_lower = objective_->lower();
  if (lp_->run(budget)) {
    call_work_ = 0;
    end_abbreviation();
    open_round();
  }
  extras_.lp->after_turn(budget, turn.spend(sat_->work() - begin), objective_->lower() - old_lower);
}

void CoreSearch::take_core(std::optional<Work> effort) {
  Clause core = sat_->solver().failed_assumptions();
  if (few_weights_ && effort) core = heavier_core(std::move(core), *effort);
  if (!core.empty() && effort) {
    // Going on after the assumption that failed spares propagating the consistent ones before it again and again.
    std::rotate(assumptions_.begin(), std::ranges::find(assumptions_, core.back()), assumptions_.end());
    // A core is worth its lightest term, so the light ones are knocked out first.
    objective_->sort_assumptions(core);
    const Cost reached = objective_->lower() + objective_->weight(~core.back());
    const auto closes_gap = [&] { return reached >= search_.bounds.upper(); };
    core = shrink_core(sat_->solver(), std::move(core), *effort, kUnlimitedWork, closes_gap);
  }
  if (core.empty()) return search_.bounds.raise_lower(kInfiniteCost);

  Clause terms = negation_of(core);
  std::ranges::sort(terms);
  sat_->add_core(terms);
  objective_->relax(terms, 1);
  drop_light_assumptions();
}

/// A core splits the weights that exceed its lightest, so one among the heavier terms is worth a short search.
Clause CoreSearch::heavier_core(Clause core, Work effort) {
  const auto weight_of = [&](Literal assumption) { return objective_->weight(~assumption); };
  while (!core.empty()) {
    const Cost lightest = weight_of(std::ranges::min(core, {}, weight_of));
    const Cost wanted = lightest + lightest / kHeavierDivisor + 1;
    if (wanted >= tried_weight_) break;
    Clause heavier = assumptions_;
    std::erase_if(heavier, [&](Literal assumption) { return weight_of(assumption) < wanted; });
    sat_->charge(4 * std::ssize(assumptions_));
    const SatBudget budget{.work = kEasyWork / 2 + effort};
    if (heavier.empty() || sat_->solver().solve(heavier, budget) != SatResult::kUnsatisfiable) {
      tried_weight_ = wanted;
      break;
    }
    core = sat_->solver().failed_assumptions();
  }
  return core;
}

/// The gap may have narrowed since the round began.
void CoreSearch::harden_assumptions() {
  const Cost gap = search_.bounds.upper() - objective_->lower();
  if (!hardening_ || std::exchange(hardened_gap_, gap) == gap) return;
  std::erase_if(assumptions_, [&](Literal assumption) {
    if (objective_->weight(~assumption) < gap) return false;
    objective_->prove_limit();
    sat_->harden(assumption);
    return true;
  });
  sat_->charge(4 * std::ssize(assumptions_));
}

void CoreSearch::drop_light_assumptions() {
  std::erase_if(assumptions_, [&](Literal literal) { return objective_->weight(~literal) < threshold_; });
  sat_->charge(4 * static_cast<Work>(assumptions_.size()));
}

void CoreSearch::take_model() {
  if (search_.bounds.closed()) return;
  const bool first = threshold_ == kInfiniteCost;
  if (first) start_rounds();
  if (!objective_->count_pending() || first) lower_threshold();
  open_round();
  sweep_for_cores();
}

void CoreSearch::start_rounds() {
  first_model_work_ = oll_.work();
  few_weights_ = has_few_weights(search_.problem);
  if (uses(search_.options, Technique::kAtMostOne)) relax_at_most_ones(*objective_, *sat_);
  if (extras_.lp) lp_.emplace(search_, *sat_, *objective_);
  for (const DerivedClause& core : std::exchange(known_cores_, {})) {
    if (lp_) lp_->consider(core.literals);
    objective_->relax(core.literals, 1);
  }
}

/// The next stratum begins at the heaviest term that the last model does not already spare.
void CoreSearch::lower_threshold() {
  const Assignment& model = sat_->solver().model();
  Cost heaviest = 0;
  for (const Literal term : objective_->terms()) {
    const Cost weight = objective_->weight(term);
    if (weight < threshold_ && (term.variable() >= model.size() || holds(model, term)))
      heaviest = std::max(heaviest, weight);
  }
  threshold_ = heaviest / parameter<Cost>(search_.options, "stratum-ratio") + 1;
}

/// Settles the terms whose value is known or too dear, and assumes the rest of the stratum, the heaviest first.
void CoreSearch::open_round() {
  const Cost upper = hardening_ ? search_.bounds.upper() : kInfiniteCost;
  objective_->count_pending();
  assumptions_.clear();
  tried_weight_ = kInfiniteCost;
  const Clause terms = objective_->terms();
  sat_->charge(100 * std::ssize(terms));
  for (const Literal term : terms) {
    if (objective_->settle(term)) continue;
    if (objective_->lower() + objective_->weight(term) >= upper) {
      objective_->prove_limit();
      sat_->harden(~term);
      objective_->settle(term);
    } else if (objective_->weight(term) >= threshold_) {
      assumptions_.push_back(~term);
    }
  }
  objective_->sort_assumptions(assumptions_);
}

/// A SAT call for each core takes time in proportion to all assumptions, which is quadratic if cores are many. So among
/// very many assumptions, the short cores that propagation shows are taken in passes.
void CoreSearch::sweep_for_cores() {
  for (std::size_t found = assumptions_.size();
       assumptions_.size() > kSweptAssumptions && found * kSweepYield > assumptions_.size();) {
    found = 0;
    const Work budget = kPassWork * search_.problem.literal_count();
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
