#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "proof/log.h"
#include "sat/propagate.h"

namespace clausecut::sat {

/// States a clause in the proof with the reasons that lead from its negation to a conflict, as the trail has them.
/// Without these the checker propagates over all that every engine has derived.
class Hints {
 public:
  explicit Hints(UnitPropagator& units) : units_(units), trail_(units.trail()) {}

  /// The row that stands for `reason`, or if that is 0 for the goal's cutoff. The last one leaves the proof, and may
  /// have served as a clause.
  void set_cutoff(std::optional<RowId> row, ConstraintId reason) {
    cutoff_ = row;
    cutoff_reason_ = reason;
    forget_reasons();
  }

  /// After clauses have moved or gone.
  void forget_reasons() { known_.clear(); }

  /// For a false clause from whose negation the present conflict follows.
  proof::Lemma prove_by_conflict(ClauseView clause);
  /// For a clause with the true literal `implied`, which follows from the negation of the others.
  proof::Lemma prove_by_implication(ClauseView clause, Literal implied);

 private:
  bool begin(ClauseView clause);
  bool visit(Literal implied);
  void add_clause(Literal implied, Reason reason, ClauseView clause);
  bool add_reason(Reason reason, ClauseView clause);
  void add_fixed_literals();
  proof::Lemma finish(ClauseView clause, bool complete);

  UnitPropagator& units_;
  const Trail& trail_;
  std::optional<RowId> cutoff_;
  ConstraintId cutoff_reason_ = 0;
  std::int64_t clauses_ = 0;
  /// By variable: the last clause for which it was reached.
  std::vector<std::int64_t> reached_;
  /// By Literal::index: its last reason that was a clause, or its unit. Reasons recur, and looking one up is dear.
  std::vector<std::pair<Reason, ConstraintId>> known_;
  /// True literals, each with whether its causes have been put above it.
  std::vector<std::pair<Literal, bool>> stack_;
  std::vector<ConstraintId> hints_;
  bool needs_fixed_ = false;
  /// Each says that a stretch of the literals of level 0 holds, up to the given end. Their lengths halve at least.
  std::vector<std::pair<std::size_t, proof::Lemma>> fixed_;
};

}  // namespace clausecut::sat
