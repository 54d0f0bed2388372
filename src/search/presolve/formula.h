#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "search/presolve/presolve.h"

namespace clausecut::presolving {

using ClauseId = std::uint32_t;

/// Thrown from wherever presolve is when the stop token fires: a half-made change is of no use to anybody.
struct Stopped {};

/// The problem while presolve works on it: clauses with occurrence lists, and the objective.
/// Every change to the clauses invalidates the spans that it has handed out, except `remove`.
class Formula {
 public:
  /// `rows` take the place of the problem's own.
  Formula(const CnfOpt& problem, std::vector<Inequality> rows, const StopToken& stop);

  Variable variable_count() const { return input_.variable_count(); }
  /// Every clause has an id below this, and newer clauses have greater ones.
  ClauseId end_id() const { return static_cast<ClauseId>(clauses_.size()); }
  /// Empty once the clause is removed.
  ClauseView clause(ClauseId id) const { return {literals_.data() + clauses_[id].start, clauses_[id].size}; }
  std::span<const ClauseId> occurrences(Literal literal);
  std::uint32_t count(Literal literal) const { return lists_[literal.index()].live; }
  Weight weight(Literal literal) const { return weights_[literal.index()]; }
  /// Whether the variable is still in the problem and need not stay there for the sake of a row.
  bool removable(Variable variable) const { return !gone_[variable] && !in_row_[variable]; }
  /// Grows with every clause that is removed or shortened.
  std::int64_t changes() const { return changes_; }
  /// The variables that have lost an occurrence since the last call; at first, all.
  std::vector<Variable> take_touched();

  /// A unit only waits for `propagate`.
  void add(ClauseView clause);
  void remove(ClauseId id);
  void strengthen(ClauseId id, Literal literal);
  void assign(Literal literal);
  /// Removes every trace of the assigned variables from the clauses.
  void propagate();
  /// Puts the second literal of each pair in place of the first, in the clauses and in the objective.
  /// No variable may be both replaced and a replacement.
  void replace(std::span<const std::pair<Literal, Literal>> pairs);
  /// Removes a variable outside the objective with its clauses, whose resolvents the caller adds.
  void eliminate(Variable variable);
  /// Removes the soft clause that `relaxation` alone occurs in, and charges its weight to `heir`.
  void drop_soft(Literal relaxation, Literal heir);

  void spend(std::size_t work) {
    work_ += static_cast<Work>(work);
    if (work_ >= next_poll_) poll();
  }
  Work work() const { return work_; }
  /// Lets the next technique spend `budget`.
  void allow(Work budget) { limit_ = work_ + budget; }
  /// Whether the technique at work should return.
  bool done() const { return unsatisfiable_ || work_ > limit_; }

  Presolved finish() &&;

  /// Work for reaching a clause or a list, which is seldom in the cache.
  static constexpr std::size_t kVisit = 18;

 private:
  struct Header {
    std::size_t start;
    std::uint32_t size;
    /// Its false literals, while `propagate` runs.
    std::uint32_t falsified;
  };
  /// A stretch of `pool_`. It may still hold removed clauses, which `live` does not count.
  struct List {
    std::size_t start = 0;
    std::uint32_t size = 0;
    std::uint32_t capacity = 0;
    std::uint32_t live = 0;
  };

  void poll();
  void link(Literal literal, ClauseId id);
  void touch(Variable variable);
  void shorten(ClauseId id);
  void retire(Literal literal, Literal replacement);
  bool is_true(Literal literal) const { return true_[literal.index()] != 0; }

  const CnfOpt& input_;
  std::vector<Inequality> rows_;
  const StopToken& stop_;
  std::vector<Literal> literals_;
  std::vector<Header> clauses_;
  std::vector<ClauseId> pool_;
  std::vector<List> lists_;
  std::vector<Weight> weights_;
  Cost offset_;
  std::vector<std::uint8_t> true_;
  /// Assigned, and not yet propagated.
  Clause units_;
  std::vector<bool> gone_, in_row_, is_touched_;
  std::vector<Variable> touched_;
  /// What ties a variable that stays only for a row to the rest of the problem.
  ClauseList row_ties_;
  Reconstruction reconstruction_;
  bool unsatisfiable_ = false;
  std::int64_t changes_ = 0;
  Work work_ = 0, limit_ = 0, next_poll_ = 0;
};

}  // namespace clausecut::presolving
