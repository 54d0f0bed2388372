#pragma once

#include <span>
#include <vector>

#include "model/cnfopt.h"
#include "proof/log.h"

namespace clausecut::proof {

/// The objective of one search as the proof knows it: the cutoff "cost below upper()" that its lines may rest on, and
/// the best lower bound that they have shown.
class Goal {
 public:
  Goal(const Goal&) = delete;
  Goal& operator=(const Goal&) = delete;
  virtual ~Goal() = default;

  /// Over the problem's variables. What it holds lasts as long as the search.
  Log& log() { return log_; }
  /// No more than the cost of the search's incumbent.
  virtual Cost upper() const = 0;
  virtual Cost lower() const = 0;
  /// Brings the cutoff up to date, as every line does. 0 if there is none.
  ConstraintId cutoff() {
    if (const Cost cost = upper(); cost < stated_upper_) cutoff_ = state_cutoff(stated_upper_ = cost);
    return cutoff_;
  }
  /// Each line of the search holds only if these are true.
  virtual std::span<const Name> guards() const = 0;

  /// Adding `rows` to the constraint "cost below `bound`", after that is divided by `unit` and multiplied by `scale`,
  /// must give what the fixed literals violate.
  void raise_lower(Cost bound, const Derivation& rows, Cost unit = 1, Cost scale = 1);
  /// Takes a derivation of exactly "cost at least `bound`", where that is more than lower().
  virtual void take_lower(Cost bound, const Derivation& exact) = 0;
  /// The empty clause has been stated.
  virtual void refute() = 0;

 protected:
  Goal(Writer& writer, std::vector<Name> names) : log_(writer, *this, std::move(names)) {}
  /// The variables of `problem` are the parent's `variables`.
  Goal(Log& parent, std::span<const Variable> variables, const CnfOpt& problem);

  Constraint cost_at_least(Cost bound) const { return {terms_, bound - offset_}; }
  virtual ConstraintId state_cutoff(Cost upper) = 0;

 private:
  Log log_;
  std::vector<RowSum::Entry> terms_;
  Cost offset_ = 0;
  Cost stated_upper_ = kInfiniteCost;
  ConstraintId cutoff_ = 0;
};

/// The goal of a problem that stands for another: after presolve, or as its last open piece.
class LinkedGoal final : public Goal {
 public:
  /// `link` gives exactly "the parent's cost is at least this one's plus `shift`". It is empty if they are the same.
  LinkedGoal(Log& parent, std::span<const Variable> variables, const CnfOpt& problem, const Derivation& link,
             Cost shift = 0);

  Cost upper() const override { return shifted(parent_.upper()); }
  Cost lower() const override { return shifted(parent_.lower()); }
  std::span<const Name> guards() const override { return parent_.guards(); }
  void take_lower(Cost bound, const Derivation& exact) override;
  void refute() override { parent_.refute(); }

 private:
  Cost shifted(Cost cost) const { return cost == kInfiniteCost ? cost : cost - shift_; }
  ConstraintId state_cutoff(Cost upper) override;

  Goal& parent_;
  Lemma link_;
  Cost shift_;
  Lemma own_cutoff_;
};

/// The goal of a piece while others are open. Its incumbent says nothing about the whole, so its cutoff is only
/// supposed: a guard variable is defined to mean it, and every line is conditional on that guard.
class PieceGoal final : public Goal {
 public:
  /// `lower` is known already.
  PieceGoal(Log& parent, std::span<const Variable> variables, const CnfOpt& piece, Cost lower);

  void lower_upper(Cost cost) { upper_ = std::min(upper_, cost); }
  /// Ends its use, and returns "cost at least lower()" without the guard, if that is news.
  Lemma finish();

  Cost upper() const override { return upper_; }
  Cost lower() const override { return lower_; }
  std::span<const Name> guards() const override { return guards_; }
  void take_lower(Cost bound, const Derivation& exact) override;
  void refute() override;

 private:
  ConstraintId state_cutoff(Cost upper) override;

  Goal& parent_;
  Cost upper_ = kInfiniteCost;
  Cost lower_;
  Lemma bound_;
  bool refuted_ = false;
  /// The parent's, and then that of the latest cutoff, which implies the earlier ones.
  std::vector<Name> guards_;
  Literal guard_;
  /// What the guard implies, and what its negation does.
  Lemma below_;
  Lemma not_below_;
};

}  // namespace clausecut::proof
