#pragma once

#include <array>
#include <cstdint>

#include "clausecut/limits.h"
#include "sat/arena.h"
#include "sat/trail.h"
#include "sat/watches.h"

namespace clausecut::sat {

/// The clauses, their watches, and the trail that unit propagation over them extends.
class Propagator {
 public:
  void grow(Variable count);

  /// Watches the first two literals. Returns the reason by which the clause would imply its first literal.
  Reason attach(ClauseView clause, bool learned, unsigned glue);
  /// On level 0: adds a clause without repeated variables, less its false literals. False if nothing is left of it.
  bool add_at_root(ClauseView clause, bool learned, unsigned glue);

  void decide(Literal literal) { trail_.decide(literal); }
  void assign(Literal literal, Reason reason) { trail_.assign(literal, reason); }
  void backtrack(unsigned level);

  /// False if a clause is falsified.
  bool propagate();
  /// That clause, until a clause is added.
  ClauseView conflict() const { return conflict_ref_ == kBinary ? binary_conflict_ : arena_[conflict_ref_].literals(); }
  StoredClause* stored_conflict() { return conflict_ref_ == kBinary ? nullptr : &arena_[conflict_ref_]; }

  /// On level 0, after propagation: frees garbage and satisfied clauses, and removes false literals.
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

  Trail trail_;
  Arena arena_;
  Watches watches_;
  std::size_t propagated_ = 0;
  ClauseRef conflict_ref_ = kBinary;
  std::array<Literal, 2> binary_conflict_;
  Clause scratch_;
  std::int64_t binaries_ = 0;
  std::int64_t propagations_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut::sat
