#include "sat/cdcl.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "model/row.h"
#include "proof/rows.h"
#include "sat/guess.h"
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
constexpr double kLengthWindow = 128;              // conflicts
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

void Cdcl::add_row(const Inequality& row) {
  if (!row.terms.empty()) grow(row.terms.back().literal.variable() + 1);
  backtrack(0);
  // Cutting planes and hints look for the row as it is stored, without its fixed literals.
  if (proof() != nullptr && !refuted_) {
    proof::rewrite_row(*proof(), row, [&](Literal literal) {
      return proof::Image{trail_.is_open(literal) ? std::nullopt : std::optional(trail_.is_true(literal)), literal};
    });
  }
  refuted_ = refuted_ || !propagator_.add_row_at_root(row) || !propagator_.propagate();
}

void Cdcl::set_cutoff(const Inequality& row, ConstraintId reason) {
  backtrack(first_active_level(row, trail_));
  cutoff_ ? propagator_.rows().tighten(*cutoff_, row.at_least) : void(cutoff_ = propagator_.rows().add(row, 0));
  hints_.set_cutoff(cutoff_, reason);
  propagator_.charge(kWorkPerHeapPop * std::ssize(row.terms));
}

void Cdcl::drop_cutoff() {
  if (!cutoff_) return;
  backtrack(0);
  propagator_.prove_fixed();
  propagator_.rows().remove(std::array{*std::exchange(cutoff_, std::nullopt)});
  hints_.set_cutoff(cutoff_, 0);
}

// What the last guest has implied needs it for an explanation.
void Cdcl::set_propagator(Propagator* guest) {
  backtrack(0);
  propagator_.prove_fixed();
  propagator_.set_guest(guest);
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

std::optional<Literal> Cdcl::assume_decision() {
  if (!suspended_ || trail_.level() <= assumed_levels()) return std::nullopt;
  return assumptions_.emplace_back(trail_[trail_.size_at(assumed_levels())]);
}

SatResult Cdcl::solve(ClauseView assumptions, SatBudget budget) {
  ++statistics_.calls;
  // An interrupted call goes on where it was. Otherwise budgets shorter than one descent would never add up to one.
  if (!suspended_ || !std::ranges::equal(assumptions, assumptions_)) assume(assumptions);
  failed_.clear();
  const SatResult result = search({statistics_.conflicts + std::min(budget.conflicts, kUnlimitedWork),
                                   propagator_.work() + std::min(budget.work, kUnlimitedWork)});
  if (result == SatResult::kUnsatisfiable && proof() != nullptr) {
    if (failed_.empty()) {
      proof()->add({});
    } else {
      against_failed_ = hints_.prove_by_implication(negation_of(failed_), ~failed_.back());
    }
  }
  suspended_ = result == SatResult::kUnknown;
  if (!suspended_) backtrack(assumed_levels());
  if (result == SatResult::kSatisfiable && on_model_) on_model_(model_);
  return result;
}

SatResult Cdcl::search(SatBudget limit) {
  while (!refuted_) {
    if (!propagator_.propagate()) {
      learn();
      // A learned row can be in conflict at once, thousands of times in a row.
      if (style_.cutting_planes && !refuted_ && (propagator_.work() > limit.work || interrupted())) {
        return SatResult::kUnknown;
      }
    } else if (statistics_.conflicts > limit.conflicts || propagator_.work() > limit.work || interrupted()) {
      return SatResult::kUnknown;
    } else if (static_cast<double>(statistics_.conflicts - conflicts_at_cleaning_) >
               kCleaningInterval * std::sqrt(cleanings_ + 4)) {
      clean_clauses();
    } else if (trail_.level() < assumed_levels()) {
      if (!place_assumption()) return SatResult::kUnsatisfiable;
    } else if (propagator_.guest() != nullptr && !consult_guest()) {
      continue;
    } else if (trail_.size() == trail_.variable_count()) {
      keep_model();
      return SatResult::kSatisfiable;
    } else if (style_.restarts && restarts_.switch_due()) {
      switch_mode();
    } else if (style_.restarts && restarts_.restart_due()) {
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

/// Whether it is content with the trail as it is.
bool Cdcl::consult_guest() {
  const std::size_t size = trail_.size();
  PartialAssignment assignment(propagator_);
  propagator_.charge(kWorkPerHeapPop);
  const bool finished = propagator_.guest()->propagate(assignment);
  if (!propagator_.guest_failed()) return finished && trail_.size() == size;
  learn();
  return false;
}

void Cdcl::learn() {
  ++statistics_.conflicts;
  // A row or the guest may be violated by the lower levels alone.
  if (propagator_.stored_conflict() == nullptr) {
    unsigned level = 0;
    for (const Literal literal : propagator_.conflict()) level = std::max(level, trail_.level_of(literal));
    backtrack(level);
  }
  conflict_level_ = trail_.level();
  refuted_ = trail_.level() == 0;
  if (refuted_) return;
  if (restarts_.stable()) phases_.offer_target(trail_, trail_.size_at(trail_.level() - 1));
  const bool abbreviating = abbreviation_ && !assumptions_.empty() && assumptions_.back() == abbreviation_->literal() &&
                            trail_.level() > assumed_levels();
  const Analyzer::Learned& learned = analyzer_.learn(assumed_levels(), abbreviating ? &*abbreviation_ : nullptr);
  const auto assumed = std::ranges::count_if(
      learned.literals, [&](Literal literal) { return trail_.level_of(literal) <= assumed_levels(); });
  assumed_per_clause_ += (static_cast<double>(assumed) - assumed_per_clause_) / kLengthWindow;
  for (const Variable variable : analyzer_.involved()) heap_.bump(variable);
  heap_.decay(restarts_.stable() ? kStableDecay : kFocusedDecay);
  restarts_.on_conflict(learned.glue);
  if (style_.cutting_planes && learned.used_row && learn_row()) return;
  const Clause& clause = learned.literals;
  if (proof() != nullptr) proof()->add(clause, hints_.prove_by_conflict(clause));
  // Asserting above the jump level is sound: the clause may later miss an implication, but never a conflict.
  const bool keep_assumptions = clause.size() > 1 && trail_.level() > assumed_levels() &&
                                learned.jump_level + kMaxAssumptionsRedone < assumed_levels();
  backtrack(keep_assumptions ? assumed_levels() : learned.jump_level);
  propagator_.assign(clause[0], clause.size() == 1 ? Reason() : propagator_.attach(clause, true, learned.glue));
  if (on_learned_) on_learned_(clause, static_cast<int>(learned.glue));
}

/// False if the row is only a clause: the minimised one is then the better.
bool Cdcl::learn_row() {
  const std::optional<Inequality> learned = cutting_planes_.learn();
  if (!learned) return false;
  const Inequality& row = *learned;
  const unsigned level = first_active_level(row, trail_);
  if (is_clause(row) && level > 0) return false;
  cutting_planes_.prove_last();
  Clause falsified = literals_of(row);
  std::erase_if(falsified, [&](Literal literal) { return !trail_.is_false(literal); });
  const unsigned glue = std::max(1U, analyzer_.glue_of(falsified));
  backtrack(level);
  propagator_.rows().add(row, glue);
  return true;
}

bool Cdcl::place_assumption() {
  const Literal assumption = assumptions_[trail_.level()];
  if (trail_.is_false(assumption)) {
    failed_ = core_against(assumption);
    if (abbreviation_) abbreviation_->expand(failed_);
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

Variable Cdcl::first_open() {
  for (; !trail_.is_open(Literal(first_open_, true)); ++first_open_) propagator_.charge(1);
  return first_open_;
}

void Cdcl::decide() {
  ++statistics_.decisions;
  const std::optional<Literal> wish = propagator_.guest() != nullptr ? propagator_.guest()->decide() : std::nullopt;
  if (wish && !trail_.is_open(propagator_.checked(*wish))) {
    throw std::invalid_argument("the propagator decides literal " + std::to_string(wish->dimacs()) +
                                ", which has a value");
  }
  propagator_.decide(wish ? *wish : phases_.pick(in_order_ ? first_open() : most_active(), restarts_.stable()));
}

void Cdcl::backtrack(unsigned level) {
  first_open_ = 0;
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
  if (!restarts_.stable() || phases_.guided()) return;
  if (model_.empty() && !std::exchange(guessed_, true) && guess(propagator_, phases_)) return;
  const Work budget = std::min((propagator_.work() - work_at_walk_) / kWalkDivisor, kMaxInprocessingWork);
  if (sat::walk(propagator_, phases_, random_, budget)) work_at_walk_ = propagator_.work();
}

void Cdcl::clean_clauses() {
  if (style_.restarts) backtrack(0);
  reduce(propagator_.arena());
  propagator_.prove_fixed();
  propagator_.rows().reduce(proof());
  const Work budget = std::min((propagator_.work() - work_at_cleaning_) / kVivifyDivisor, kMaxInprocessingWork);
  std::vector<VivifiedClause> shortened =
      style_.restarts ? vivify(propagator_, analyzer_, hints_, budget) : std::vector<VivifiedClause>();
  for (VivifiedClause& clause : shortened) {
    if (clause.lemma) proof()->add(clause.literals, std::move(clause.lemma));
    refuted_ = refuted_ || !propagator_.add_at_root(clause.literals, true, clause.glue) || !propagator_.propagate();
    if (proof() != nullptr) proof()->remove(clause.literals);
  }
  if (!refuted_) propagator_.collect_garbage();
  hints_.forget_reasons();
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
