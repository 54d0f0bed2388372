#pragma once

#include <optional>
#include <utility>

#include "base/random.h"
#include "clausecut/sat.h"
#include "sat/activity.h"
#include "sat/analyze.h"
#include "sat/phases.h"
#include "sat/propagate.h"
#include "sat/restart.h"

namespace clausecut::sat {

/// The main loop of conflict-driven clause learning. SatSolver documents the operations.
///
/// Assumption i is the decision of level i + 1. The levels of the assumptions outlive a call, so that the next one
/// need not propagate a common prefix again.
class Cdcl {
 public:
  explicit Cdcl(std::uint64_t seed) : random_(seed), shuffled_(seed != 0) {}

  void grow(Variable count);
  void add_clause(ClauseView clause);
  SatResult solve(ClauseView assumptions, SatBudget budget);
  std::optional<ClauseView> propagate(ClauseView assumptions);
  void propagate_past_failures(ClauseView assumptions, Work budget, const std::function<void(const Clause&)>& visit);
  void set_phase(Literal literal);
  void walk(ClauseView assumptions, Work budget);

  const Trail& trail() const { return trail_; }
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
  void learn();
  bool place_assumption();
  Clause core_against(Literal assumption);
  Variable most_active();
  void decide();
  void backtrack(unsigned level);
  void restart();
  void switch_mode();
  void clean_clauses();
  void keep_model();

  Propagator propagator_;
  const Trail& trail_ = propagator_.trail();
  Analyzer analyzer_{propagator_};
  ActivityHeap heap_;
  Phases phases_;
  RestartPolicy restarts_;
  Random random_;
  bool shuffled_;

  bool refuted_ = false;
  bool suspended_ = false;
  Clause assumptions_;
  Clause failed_;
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
