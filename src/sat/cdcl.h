#pragma once

#include <optional>
#include <utility>

#include "base/random.h"
#include "clausecut/sat.h"
#include "sat/activity.h"
#include "sat/analyze.h"
#include "sat/cutting_planes.h"
#include "sat/hints.h"
#include "sat/phases.h"
#include "sat/propagate.h"
#include "sat/restart.h"

namespace clausecut::sat {

/// How a search differs from that of SatSolver.
struct Style {
  /// Conflicts in which a row takes part are learned as rows.
  bool cutting_planes = false;
  /// Without restarts it keeps its place, as branch-and-bound does.
  bool restarts = true;
};

/// The main loop of conflict-driven clause learning. SatSolver documents the operations.
///
/// Assumption i is the decision of level i + 1. The levels of the assumptions outlive a call, so that the next one
/// need not propagate a common prefix again.
class Cdcl {
 public:
  explicit Cdcl(std::uint64_t seed, Style style = {}) : random_(seed), shuffled_(seed != 0), style_(style) {
    if (style.cutting_planes) propagator_.rows().keep_reasons();
  }

  static Cdcl& inside(SatSolver& solver) { return *solver.cdcl_; }

  /// Before the first constraint. From then on, what it learns is stated in proof(), a log under `parent`. The caller
  /// sees to it that the proof has each constraint that it adds, and the reasons of its guest. After an unsatisfiable
  /// call, the proof has the clause against the failed assumptions until the next such call.
  void set_proof(proof::Log* parent) { propagator_.set_proof(parent); }
  proof::Log* proof() const { return propagator_.proof(); }

  void grow(Variable count);
  void add_clause(ClauseView clause);
  void add_row(const Inequality& row);
  /// Sets or tightens the one row that may change, and goes back only as far as that row requires. Its terms are the
  /// same each time: distinct variables with positive coefficients. Under a proof, it propagates no more than
  /// `reason` does, or the goal's cutoff if that is 0.
  void set_cutoff(const Inequality& row, ConstraintId reason = 0);
  /// What was learned from it stays. The next one may have other terms.
  void drop_cutoff();
  SatResult solve(ClauseView assumptions, SatBudget budget);
  std::optional<ClauseView> propagate(ClauseView assumptions);
  void propagate_past_failures(ClauseView assumptions, Work budget, const std::function<void(const Clause&)>& visit);
  /// In an interrupted call: makes its first decision one more assumption and returns that, if it has made any.
  std::optional<Literal> assume_decision();
  void set_phase(Literal literal);
  /// Decisions on the variables of `guide` follow it.
  void set_guide(Assignment guide) { phases_.set_guide(std::move(guide)); }
  /// Decisions take the first open variable, and not the most active one.
  void decide_in_order(bool in_order) { in_order_ = in_order; }
  void walk(ClauseView assumptions, Work budget);
  /// Calls whose last assumption is `fresh` use it as an Abbreviation, and leave it out of their failed assumptions.
  /// It must occur in no constraint.
  void abbreviate(Literal fresh) { abbreviation_.emplace(fresh, trail_.variable_count()); }
  /// How many literals of the latest learned clauses stood on the levels of assumptions, on average.
  double assumed_per_clause() const { return assumed_per_clause_; }

  const Trail& trail() const { return trail_; }
  /// Calls `visit` with clauses that are equivalent to those it was given, if it has no rows.
  template <typename Visit>
  void for_each_clause(Visit visit) const {
    for (const Literal& unit : trail_.literals().first(trail_.size_at(0))) visit(ClauseView(&unit, 1));
    propagator_.for_each_irredundant(visit);
  }
  const Arena& arena() { return propagator_.arena(); }
  /// The level of the last conflict.
  unsigned conflict_level() const { return conflict_level_; }
  double activity(Variable variable) const { return heap_.share(variable); }
  void set_propagator(Propagator* guest);
  const Clause& assumptions() const { return assumptions_; }
  const Assignment& model() const { return model_; }
  const Clause& failed_assumptions() const { return failed_; }
  SatStatistics statistics() const;

  void on_learned(SatSolver::LearnedListener listener) { on_learned_ = std::move(listener); }
  void on_model(SatSolver::ModelListener listener) { on_model_ = std::move(listener); }
  void set_stop(const StopToken* stop) { stop_ = stop; }

 private:
  void grow_for(ClauseView literals);
  void assume(ClauseView assumptions);
  unsigned assumed_levels() const { return static_cast<unsigned>(assumptions_.size()); }
  SatResult search(SatBudget limit);
  bool interrupted();
  bool consult_guest();
  void learn();
  bool learn_row();
  bool place_assumption();
  Clause core_against(Literal assumption);
  Variable most_active();
  Variable first_open();
  void decide();
  void backtrack(unsigned level);
  void restart();
  void switch_mode();
  void clean_clauses();
  void keep_model();

  UnitPropagator propagator_;
  const Trail& trail_ = propagator_.trail();
  Analyzer analyzer_{propagator_};
  CuttingPlanes cutting_planes_{propagator_};
  Hints hints_{propagator_};
  ActivityHeap heap_;
  Phases phases_;
  RestartPolicy restarts_;
  Random random_;
  bool shuffled_;
  Style style_;
  bool in_order_ = false;
  /// No variable before it is open.
  Variable first_open_ = 0;
  std::optional<RowId> cutoff_;

  unsigned conflict_level_ = 0;
  bool refuted_ = false;
  bool suspended_ = false;
  bool guessed_ = false;
  Clause assumptions_;
  std::optional<Abbreviation> abbreviation_;
  double assumed_per_clause_ = 0;
  Clause failed_;
  proof::Lemma against_failed_;
  Clause added_;
  Assignment model_;

  SatStatistics statistics_;
  std::int64_t cleanings_ = 0;
  std::int64_t conflicts_at_cleaning_ = 0;
  Work work_at_cleaning_ = 0;
  Work work_at_walk_ = 0;
  Work next_poll_ = 0;

  SatSolver::LearnedListener on_learned_;
  SatSolver::ModelListener on_model_;
  const StopToken* stop_ = nullptr;
};

}  // namespace clausecut::sat
