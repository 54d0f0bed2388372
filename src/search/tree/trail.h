#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "base/clause_list.h"
#include "clausecut/limits.h"
#include "model/cnfopt.h"

namespace clausecut {

/// A partial assignment, closed under unit propagation, that grows and shrinks like a stack.
class Trail {
 public:
  /// Starts with no clauses, so that the owner can load a large formula in slices.
  explicit Trail(const CnfOpt& problem);

  /// Only at the bottom of the stack: what is assigned now must never be taken back. False on a conflict.
  bool add_clause(ClauseView clause);
  /// Makes `literal` true and propagates. After false, a conflict, the caller must backtrack.
  bool assign(Literal literal);
  /// Keeps the first `size` literals.
  void backtrack(std::size_t size);

  bool is_true(Literal literal) const { return true_[literal.index()] != 0; }
  bool is_false(Literal literal) const { return is_true(~literal); }
  bool is_free(Variable variable) const { return !is_true({variable, true}) && !is_true({variable, false}); }
  /// The true literals, oldest first.
  ClauseView literals() const { return literals_; }
  std::size_t size() const { return literals_.size(); }
  bool complete() const { return size() == problem_.variable_count(); }
  /// The offset plus the weights of the true literals.
  Cost cost() const { return cost_; }
  /// The assignment in which every free variable takes a value that costs nothing.
  Assignment cheapest_extension() const;

  /// The effort since the last call.
  Work take_work() { return std::exchange(work_, 0); }

 private:
  /// A clause of three or more literals, whose first two are watched.
  struct LongClause {
    std::size_t start;
    std::uint32_t size;
    /// Where the last search for a watch ended. Resuming there keeps a descent linear in the clause's length.
    std::uint32_t cursor;
  };
  struct Watch {
    Literal blocker;
    std::uint32_t clause;
  };
  /// In place of a clause number: the blocker is the rest of the clause.
  static constexpr std::uint32_t kBinary = ~std::uint32_t{0};

  void push(Literal literal);
  bool propagate_falsified(Literal falsified);
  bool move_watch(Watch& watch, Literal falsified);

  const CnfOpt& problem_;
  std::vector<std::uint8_t> true_;
  std::vector<Literal> literals_;
  std::vector<Literal> arena_;
  std::vector<LongClause> clauses_;
  std::vector<std::vector<Watch>> watches_;
  Cost cost_;
  Work work_ = 0;
};

}  // namespace clausecut
