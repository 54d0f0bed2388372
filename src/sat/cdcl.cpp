#include "sat/cdcl.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "sat/reduce.h"
#include "sat/vivify.h"
#include "sat/walk.h"

namespace clausecut::sat {
namespace {

constexpr double kFocusedDecay = 0.92;  // lower follows the latest conflicts more closely
constexpr double kStableDecay = 0.97;
constexpr double kCleaningInterval = 600;  // conflicts, times the root of the number of cleanings so far
constexpr Work kVivifyDivisor = 6;         // vivification and the walk each get this part of the search's work
constexpr Work kWalkDivisor = 12;
constexpr Work kMaxInprocessingWork = 50'000'000;  // neither polls for a stop
constexpr unsigned kMaxAssumptionsRedone = 20;     // after a conflict
constexpr Work kSatPollInterval = 500'000;
constexpr Work kWorkPerHeapPop = 50;

}  // namespace

void Cdcl::grow(Variable count) {
  const Variable before = trail_.variable_count();
  if (count <= before) return;
  // Twice the problem's limit leaves room for auxiliary variables.
  if (count > 2 * kMaxVariables) throw std::invalid_argument("the SAT solver takes at most 2^29 variables");
  propagator_.grow(count);
  analyzer_.grow(count);
  phases_.grow(count);
  for (Variable variable = before; variable < count; ++variable) {
    heap_.add_variable(shuffled_ ? 1e-9 * random_.fraction() : 0);
  }
}

void Cdcl::grow_for(ClauseView literals) {
  if (!literals.empty()) grow(std::ranges::max(literals).variable() + 1);
}

void Cdcl::add_clause(ClauseView clause) {
  added_.assign(clause.begin(), clause.end());
  grow_for(added_);
  backtrack(0);
  if (refuted_ || !normalize(added_)) return;
  refuted_ = !propagator_.add_at_root(added_, false, 0) || !propagator_.propagate();
}

void Cdcl::set_phase(Literal literal) {
  grow(literal.variable() + 1);
  // Undoing the opposite value later would overwrite the phase.
  if (trail_.is_false(literal) && trail_.level_of(literal) > 0) backtrack(trail_.level_of(literal) - 1);
  phases_.save(literal);
}

void Cdcl::walk(ClauseView assumptions, Work budget) {
  if (propagate(assumptions)) sat::walk(propagator_, phases_, random_, budget);
}

void Cdcl::assume(ClauseView assumptions) {
  // A copy, as the caller may hand back the failed assumptions or a propagation's result.
  Clause wanted(assumptions.begin(), assumptions.end());
  grow_for(wanted);
  backtrack(static_cast<unsigned>(std::ranges::mismatch(wanted, assumptions_).in1 - wanted.begin()));
  assumptions_ = std::move(wanted);
  phases_.clear_target();
  propagator_.charge(2 * static_cast<Work>(assumptions_.size()) + 200);
}

SatResult Cdcl::solve(ClauseView assumptions, SatBudget budget) {
  ++statistics_.calls;
  // An interrupted call goes on where it was. Otherwise budgets shorter than one descent would never add up to one.
  if (!suspended_ || !std::ranges::equal(assumptions, assumptions_)) assume(assumptions);
  failed_.clear();
  const SatResult result = search({statistics_.conflicts + std::min(budget.conflicts, kUnlimitedWork),
                                   propagator_.work() + std::min(budget.work, kUnlimitedWork)});
  suspended_ = result == SatResult::kUnknown;
  if (!suspended_) backtrack(assumed_levels());
  if (result == SatResult::kSatisfiable && on_model_) on_model_(model_);
  return result;
}

SatResult Cdcl::search(SatBudget limit) {
  while (!refuted_) {
    if (!propagator_.propagate()) {
      learn();
    } else if (statistics_.conflicts > limit.conflicts || propagator_.work() > limit.work || interrupted()) {
      return SatResult::kUnknown;
    } else if (static_cast<double>(statistics_.conflicts - conflicts_at_cleaning_) >
               kCleaningInterval * std::sqrt(cleanings_ + 4)) {
      clean_clauses();
    } else if (trail_.level() < assumed_levels()) {
      if (!place_assumption()) return SatResult::kUnsatisfiable;
    } else if (trail_.size() == trail_.variable_count()) {
      keep_model();
      return SatResult::kSatisfiable;
    } else if (restarts_.switch_due()) {
      switch_mode();
    } else if (restarts_.restart_due()) {
      restart();
    } else {
      decide();
    }
  }
  return SatResult::kUnsatisfiable;
}

std::optional<ClauseView> Cdcl::propagate(ClauseView assumptions) {
  assume(assumptions);
  while (!refuted_ && trail_.level() < assumed_levels()) {
    const Literal assumption = assumptions_[trail_.level()];
    if (trail_.is_false(assumption)) return std::nullopt;
    propagator_.decide(assumption);
    if (!propagator_.propagate()) {
      backtrack(trail_.level() - 1);
      return std::nullopt;
    }
  }
  if (refuted_) return std::nullopt;
  return trail_.above(0);
}

void Cdcl::propagate_past_failures(ClauseView assumptions, Work budget,
                                   const std::function<void(const Clause&)>& visit) {
  const Clause wanted(assumptions.begin(), assumptions.end());
  grow_for(wanted);
  assume({});
  const Work limit = propagator_.work() + std::min(budget, kUnlimitedWork);
  for (const Literal assumption : wanted) {
    if (refuted_ || propagator_.work() > limit || interrupted()) break;
    if (trail_.is_false(assumption)) {
      visit(core_against(assumption));
      continue;
    }
    propagator_.decide(assumption);
    if (propagator_.propagate()) {
      assumptions_.push_back(assumption);
      continue;
    }
    const Clause core = analyzer_.decisions_behind(propagator_.conflict());
    backtrack(trail_.level() - 1);
    visit(core);
  }
}

bool Cdcl::interrupted() {
  if (propagator_.work() < next_poll_ || stop_ == nullptr) return false;
  if (stop_->requested()) return true;
  next_poll_ = propagator_.work() + kSatPollInterval;
  return false;
}

void Cdcl::learn() {
  ++statistics_.conflicts;
  refuted_ = trail_.level() == 0;
  if (refuted_) return;
  if (restarts_.stable()) phases_.offer_target(trail_, trail_.size_at(trail_.level() - 1));
  const Analyzer::Learned& learned = analyzer_.learn(assumed_levels());
  for (const Variable variable : analyzer_.involved()) heap_.bump(variable);
  heap_.decay(restarts_.stable() ? kStableDecay : kFocusedDecay);
  restarts_.on_conflict(learned.glue);
  const Clause& clause = learned.literals;
  // Asserting above the jump level is sound: the clause may later miss an implication, but never a conflict.
  const bool keep_assumptions = clause.size() > 1 && trail_.level() > assumed_levels() &&
                                learned.jump_level + kMaxAssumptionsRedone < assumed_levels();
  backtrack(keep_assumptions ? assumed_levels() : learned.jump_level);
  propagator_.assign(clause[0], clause.size() == 1 ? Reason() : propagator_.attach(clause, true, learned.glue));
  if (on_learned_) on_learned_(clause, static_cast<int>(learned.glue));
}

bool Cdcl::place_assumption() {
  const Literal assumption = assumptions_[trail_.level()];
  if (trail_.is_false(assumption)) {
    failed_ = core_against(assumption);
    return false;
  }
  propagator_.decide(assumption);
  return true;
}

/// For an assumption that is false: it, and the assumptions that made it so.
Clause Cdcl::core_against(Literal assumption) {
  Clause core = analyzer_.decisions_behind({&assumption, 1});
  core.push_back(assumption);
  return core;
}

Variable Cdcl::most_active() {
  for (; !trail_.is_open(Literal(heap_.top(), true)); heap_.pop()) propagator_.charge(kWorkPerHeapPop);
  return heap_.top();
}

void Cdcl::decide() {
  ++statistics_.decisions;
  propagator_.decide(phases_.pick(most_active(), restarts_.stable()));
}

void Cdcl::backtrack(unsigned level) {
  for (const Literal literal : trail_.above(level)) {
    phases_.save(literal);
    heap_.insert(literal.variable());
  }
  propagator_.backtrack(level);
}

/// Keeps the decisions that would be made again at once.
void Cdcl::restart() {
  const double next = heap_.activity(most_active());
  unsigned level = assumed_levels();
  while (level < trail_.level() && heap_.activity(trail_[trail_.size_at(level)].variable()) > next) ++level;
  backtrack(level);
  restarts_.on_restart();
}

void Cdcl::switch_mode() {
  backtrack(assumed_levels());
  restarts_.switch_mode();
  phases_.adopt_target();
  if (!restarts_.stable()) return;
  const Work budget = std::min((propagator_.work() - work_at_walk_) / kWalkDivisor, kMaxInprocessingWork);
  if (sat::walk(propagator_, phases_, random_, budget)) work_at_walk_ = propagator_.work();
}

void Cdcl::clean_clauses() {
  backtrack(0);
  reduce(propagator_.arena());
  const Work budget = std::min((propagator_.work() - work_at_cleaning_) / kVivifyDivisor, kMaxInprocessingWork);
  const std::vector<VivifiedClause> shortened = vivify(propagator_, analyzer_, budget);
  for (const VivifiedClause& clause : shortened) {
    refuted_ = refuted_ || !propagator_.add_at_root(clause.literals, true, clause.glue) || !propagator_.propagate();
  }
  if (!refuted_) propagator_.collect_garbage();
  ++cleanings_;
  conflicts_at_cleaning_ = statistics_.conflicts;
  work_at_cleaning_ = propagator_.work();
  if (!on_learned_) return;
  for (const VivifiedClause& clause : shortened) on_learned_(clause.literals, static_cast<int>(clause.glue));
}

void Cdcl::keep_model() {
  model_.resize(trail_.variable_count());
  for (Variable variable = 0; variable < model_.size(); ++variable) {
    model_[variable] = trail_.is_true(Literal(variable, true));
  }
  propagator_.charge(3 * static_cast<Work>(model_.size()));
}

SatStatistics Cdcl::statistics() const {
  SatStatistics totals = statistics_;
  totals.propagations = propagator_.propagations();
  totals.work = propagator_.work();
  return totals;
}

}  // namespace clausecut::sat
