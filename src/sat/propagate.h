#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "clausecut/limits.h"
#include "clausecut/propagator.h"
#include "proof/log.h"
#include "sat/arena.h"
#include "sat/rows.h"
#include "sat/trail.h"
#include "sat/watches.h"

namespace clausecut::sat {

/// The clauses and rows, and the trail that propagation over them extends. A guest propagator may extend it too.
class UnitPropagator {
 public:
  void grow(Variable count);
  /// Learned clauses and rows are held in a log under `parent` for as long as they are kept. Null: no proof.
  void set_proof(proof::Log* parent) { proof_ = proof::Log::under(parent); }
  proof::Log* proof() const { return proof_.get(); }
  /// States the literals of level 0. That must come before a reason of theirs leaves the proof.
  void prove_fixed();

  /// Watches the first two literals. Returns the reason by which the clause would imply its first literal.
  Reason attach(ClauseView clause, bool learned, unsigned glue);
  /// On level 0: adds a clause without repeated variables, less its false literals. False if nothing is left of it.
  bool add_at_root(ClauseView clause, bool learned, unsigned glue);
  /// The same for a row in normal form, whose consequences wait for propagate().
  bool add_row_at_root(const Inequality& row);

  void decide(Literal literal) { trail_.decide(literal); }
  void assign(Literal literal, Reason reason) { trail_.assign(literal, reason); }
  void backtrack(unsigned level);

  /// False if a clause or a row is violated.
  bool propagate();
  /// False literals of which one must hold, until a clause is added.
  ClauseView conflict();
  Reason conflict_reason() const { return conflict_; }
  StoredClause* stored_conflict() { return conflict_.is_stored() ? &arena_[conflict_.ref()] : nullptr; }
  std::optional<RowId> violated_row() const {
    return conflict_.is_row() ? std::optional(conflict_.row()) : std::nullopt;
  }
  /// For a true literal whose reason is stored or lazy: a clause that implies it. It lasts until the next backtrack.
  ClauseView reason_clause(Literal literal) {
    const Reason reason = trail_.reason_of(literal);
    return reason.is_stored() ? arena_[reason.ref()].literals() : explanation(literal);
  }

  void set_guest(Propagator* guest) { guest_ = guest; }
  Propagator* guest() const { return guest_; }
  /// These three serve PartialAssignment.
  Literal checked(Literal literal) const;
  void imply_for_guest(Literal literal);
  void fail_for_guest(ClauseView causes);
  /// Whether the guest has reported a conflict since the last backtrack.
  bool guest_failed() const { return guest_failed_; }

  /// After propagation: frees the garbage that is no reason. On level 0 it also frees satisfied clauses, and removes
  /// false literals.
  void collect_garbage();

  /// Calls `visit` with each binary clause, and each longer one that was not learned.
  template <typename Visit>
  void for_each_irredundant(Visit visit) const {
    for (std::uint32_t index = 0; index < watches_.size(); ++index) {
      for (const Watch watch : watches_[Literal::from_index(index)]) {
        const std::array pair{Literal::from_index(index), watch.blocker};
        if (watch.ref == kBinary && pair[0] < pair[1]) visit(ClauseView(pair));
      }
    }
    for (ClauseRef ref = 0; ref != arena_.end(); ref = arena_.next(ref)) {
      if (arena_[ref].learned == 0) visit(arena_[ref].literals());
    }
  }

  const Trail& trail() const { return trail_; }
  Arena& arena() { return arena_; }
  Rows& rows() { return rows_; }
  /// Literals in all clauses, near enough to size a pass over them.
  std::int64_t size() const { return arena_.end() + 2 * binaries_; }
  std::int64_t propagations() const { return propagations_; }
  Work work() const { return work_; }
  void charge(Work work) { work_ += work; }

 private:
  /// A binary clause lives in its two watches alone.
  static constexpr ClauseRef kBinary = ~ClauseRef{0};

  void watch(Literal first, Literal second, ClauseRef ref);
  bool propagate_falsified(Literal falsified);
  bool propagate_clauses();
  ClauseView explanation(Literal literal);
  void append_negations(ClauseView causes, std::size_t horizon, Clause& clause);

  Trail trail_;
  Arena arena_;
  Watches watches_;
  std::size_t propagated_ = 0;
  Rows rows_{trail_};
  Propagator* guest_ = nullptr;
  bool guest_failed_ = false;
  /// What is violated. Unless it is stored, `conflict_clause_` has its literals, or is empty until they are asked for.
  Reason conflict_;
  Clause conflict_clause_;
  /// The first `explained_` are in use, each with its implied literal first, and `explanation_of_` is by variable.
  std::vector<Clause> explanations_;
  std::vector<std::uint32_t> explanation_of_;
  std::uint32_t explained_ = 0;
  Clause scratch_;
  std::unique_ptr<proof::Log> proof_;
  std::size_t proved_fixed_ = 0;
  std::int64_t binaries_ = 0;
  std::int64_t propagations_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut::sat
