#pragma once

#include <memory>
#include <span>
#include <vector>

#include "proof/goal.h"

namespace clausecut::presolving {

/// The proof of a presolve. The input implies every constraint of the result, once merged twins are a new variable, and
/// its cost is at least that of the result. So a lower bound needs no argument by dominance, and the checker no
/// witness: a literal that is chosen freely is just never mentioned again.
class PresolveProof {
 public:
  /// `variables` are those of the input.
  PresolveProof(std::unique_ptr<proof::Log> log, Variable variables) : log_(std::move(log)), spare_(variables, true) {}

  proof::Log& log() { return *log_; }
  /// States a clause that is to have this id in the formula.
  void note_clause(std::size_t id, ClauseView clause);
  /// Until then a fixed literal follows from the input by propagation, and is stated only if a step names it. The
  /// checker takes time for each unit clause at every step.
  void end_input() { reading_input_ = false; }
  /// `literal` leaves the objective, where it weighs `if_true` and its negation `if_false`. Unless it is `implied`, it
  /// weighs nothing and its negation occurs nowhere.
  void note_fixed(Literal literal, bool implied, Weight if_true, Weight if_false);
  /// `replacement` implies `literal` by propagation, and takes over its `weight`.
  void note_implied(Literal literal, Literal replacement, Weight weight);
  /// From now on `heir`, which has `weight`, stands for itself and `twin` together.
  void note_twins(Literal twin, Literal heir, Weight weight);

  /// At the end, as a later step may need any: deletes the clauses for which `now(id)` is empty, and holds the others.
  template <typename Now>
  void settle_clauses(Now now) {
    for (std::size_t id = 0; id < clauses_.size(); ++id) {
      if (clauses_[id].id == 0) continue;
      proof::Lemma lemma(log_->writer(), clauses_[id].id);
      const ClauseView clause = now(id);
      if (clause.size() == clauses_[id].size) {
        log_->add(clause, std::move(lemma));
      } else if (!clause.empty()) {
        lemma.release();  // It has only lost false literals, and still stands for its rest.
      }
    }
  }
  /// For the result, whose variables are the input's `kept`.
  std::unique_ptr<proof::Goal> goal_of(const CnfOpt& result, std::span<const Variable> kept) {
    return std::make_unique<proof::LinkedGoal>(*log_, kept, result, link_);
  }
  std::unique_ptr<proof::Log> take_log() && { return std::move(log_); }

 private:
  std::unique_ptr<proof::Log> log_;
  Literal spare_;
  bool reading_input_ = true;
  struct Stated {
    ConstraintId id = 0;
    std::size_t size = 0;
  };
  /// By the formula's id. A clause of the input is not stated.
  std::vector<Stated> clauses_;
  /// The input's cost is at least the formula's.
  Derivation link_;
};

}  // namespace clausecut::presolving
