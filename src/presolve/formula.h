#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "presolve/presolve.h"
#include "presolve/presolve_proof.h"
#include "proof/rows.h"

namespace clausecut::presolving {

using ClauseId = std::uint32_t;

/// Thrown from wherever presolve is when the stop token fires: a half-made change is of no use to anybody.
struct Stopped {};

/// The problem while presolve works on it: clauses with occurrence lists, rows, and the objective.
/// Every change to the clauses invalidates the spans that it has handed out, except `remove`.
class Formula {
 public:
  /// `hints` take the place of the problem's own. Under a `proof`, each clause and unit that a technique adds must
  /// follow by propagation from all that there have been.
  Formula(const CnfOpt& problem, ClauseList hints, const StopToken& stop, std::unique_ptr<proof::Log> proof = {});

  proof::Log* proof() { return proof_ ? &proof_->log() : nullptr; }

  Variable variable_count() const { return input_.variable_count(); }
  /// Every clause has an id below this, and newer clauses have greater ones.
  ClauseId end_id() const { return static_cast<ClauseId>(clauses_.size()); }
  /// Empty once the clause is removed.
  ClauseView clause(ClauseId id) const { return {literals_.data() + clauses_[id].start, clauses_[id].size}; }
  std::span<const ClauseId> occurrences(Literal literal);
  std::uint32_t count(Literal literal) const { return lists_[literal.index()].live; }
  Weight weight(Literal literal) const { return weights_[literal.index()]; }
  /// Whether the variable is still in the problem and need not stay there for the sake of a row or a hint.
  bool removable(Variable variable) const {
    return !gone_[variable] && !in_hint_[variable] && !in_row({variable, true}) && !in_row({variable, false});
  }

  /// Until they are rewritten, they may have variables that are assigned or replaced. A technique may put an
  /// equivalent row in the place of one, or 0 >= 0 if the others imply it.
  std::vector<Inequality>& rows() { return rows_; }
  /// Never false of an open literal that is in a row.
  bool in_row(Literal literal) const { return in_row_[literal.index()]; }
  /// Brings the rows up to date, and propagates the clauses that they come to. True if that has assigned something.
  bool rewrite_rows();
  /// Grows with every clause that is removed or shortened.
  std::int64_t changes() const { return changes_; }
  /// The variables that have lost an occurrence since the last call; at first, all.
  std::vector<Variable> take_touched();

  /// A unit only waits for `propagate`.
  void add(ClauseView clause);
  void remove(ClauseId id);
  void strengthen(ClauseId id, Literal literal);
  void assign(Literal literal) { fix(literal, true); }
  /// For a literal that costs nothing, and whose negation occurs nowhere.
  void choose(Literal literal) { fix(literal, false); }
  /// For a literal that is equivalent to its negation.
  void refute(Literal literal);
  /// Removes every trace of the assigned variables from the clauses.
  void propagate();
  /// Puts the second literal of each pair in place of the first, in the clauses and in the objective.
  /// No variable may be both replaced and a replacement.
  void replace(std::span<const std::pair<Literal, Literal>> pairs);
  /// The same for a literal that `cause` implies, and that may as well be false otherwise.
  void tie(Literal literal, Literal cause);
  /// Removes a variable outside the objective with its clauses, whose resolvents the caller adds.
  void eliminate(Variable variable);
  /// For a clause of which exactly one literal holds. Removes it and `literal`, which is in no other clause and no
  /// longer in a row: that stands for "none of the others", costs no more than any of them, and nothing if it is false.
  void substitute_rest(Literal literal, ClauseId id);
  bool in_hint(Variable variable) const { return in_hint_[variable]; }
  /// Puts `heir` in the place of `twin`, whose clauses are those of `heir` but for these two literals.
  void merge_twin(Literal twin, Literal heir);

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
  void store(ClauseView clause);
  void fix(Literal literal, bool implied);
  void substitute(std::span<const std::pair<Literal, Literal>> pairs);
  proof::Image image_of(Literal literal) const;
  void shorten(ClauseId id);
  Inequality up_to_date(Inequality row);
  Presolved with_proof(Presolved presolved, std::span<const Variable> kept);
  void retire(Literal literal, Literal replacement);
  bool is_true(Literal literal) const { return true_[literal.index()] != 0; }

  const CnfOpt& input_;
  std::vector<Inequality> rows_;
  ClauseList hints_;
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
  std::vector<bool> gone_, in_hint_, is_touched_;
  /// These two are by Literal::index. A literal is its own heir until it is replaced.
  std::vector<bool> in_row_;
  Clause heirs_;
  std::vector<Variable> touched_;
  Reconstruction reconstruction_;
  std::optional<PresolveProof> proof_;
  bool unsatisfiable_ = false;
  std::int64_t changes_ = 0;
  Work work_ = 0, limit_ = 0, next_poll_ = 0;
};

}  // namespace clausecut::presolving
