#include "proof/goal.h"

#include <algorithm>
#include <array>

namespace clausecut::proof {

Goal::Goal(Log& parent, std::span<const Variable> variables, const CnfOpt& problem)
    : log_(parent, variables, *this), offset_(problem.offset) {
  for (std::uint32_t index = 0; index < problem.weights.size(); ++index) {
    if (problem.weights[index] > 0) terms_.push_back({problem.weights[index], Literal::from_index(index)});
  }
}

void Goal::raise_lower(Cost bound, const Derivation& rows, Cost unit, Cost scale) {
  bound = std::min(bound, upper());
  if (bound <= lower()) return;
  Derivation sum = log_.suppose_false(cost_at_least(bound));
  sum.divide(unit);
  sum.multiply(scale);
  sum.add(rows);
  log_.derive(sum).release();
  const Lemma exact = log_.conclude();
  take_lower(bound, Derivation(exact.id()));
}

LinkedGoal::LinkedGoal(Log& parent, std::span<const Variable> variables, const CnfOpt& problem, const Derivation& link,
                       Cost shift)
    : Goal(parent, variables, problem),
      parent_(parent.goal()),
      link_(link.empty() ? Lemma() : parent.derive(link)),
      shift_(shift) {
  if (problem.offset <= lower()) return;
  Derivation nothing_paid;
  if (link_) {
    for (const auto& [weight, literal] : cost_at_least(0).terms) nothing_paid.add_literal(literal, weight);
  }
  const Lemma trivial = log().derive(nothing_paid);
  take_lower(problem.offset, Derivation(trivial.id()));
}

void LinkedGoal::take_lower(Cost bound, const Derivation& exact) {
  Derivation outer = exact;
  if (link_) outer.add(link_.id());
  parent_.take_lower(bound + shift_, outer);
}

ConstraintId LinkedGoal::state_cutoff(Cost /*upper*/) {
  if (!link_) return parent_.cutoff();
  Derivation sum(parent_.cutoff());
  sum.add(link_.id());
  own_cutoff_ = parent_.log().derive(sum);
  return own_cutoff_.id();
}

PieceGoal::PieceGoal(Log& parent, std::span<const Variable> variables, const CnfOpt& piece, Cost lower)
    : Goal(parent, variables, piece),
      parent_(parent.goal()),
      lower_(lower),
      guards_(parent_.guards().begin(), parent_.guards().end()),
      guard_(piece.variable_count(), true) {}

ConstraintId PieceGoal::state_cutoff(Cost upper) {
  const Literal earlier = std::exchange(guard_, Literal(guard_.variable() + 1, true));
  log().define(guard_, cost_at_least(upper).negation());
  if (below_) {
    guards_.pop_back();
    Derivation both(log().meaning_of(guard_));
    both.add(not_below_.id());
    log().state(std::array{~guard_, earlier}, both).release();
  }
  guards_.push_back(log().name(guard_));
  below_ = {log().writer(), log().meaning_of(guard_)};
  not_below_ = {log().writer(), log().meaning_of(~guard_)};
  return below_.id();
}

// A presolve under units that rest on the cutoff can find a bound beyond it, which is true of no solution.
void PieceGoal::take_lower(Cost bound, const Derivation& exact) {
  lower_ = std::min(bound, upper_);
  bound_ = log().derive(exact);
}

void PieceGoal::refute() {
  if (!below_) parent_.refute();
  refuted_ = true;
  lower_ = upper_;
}

// A cost below the bound is below the cutoff too, which makes the guard true.
Lemma PieceGoal::finish() {
  if (!below_ || !(bound_ || refuted_)) return std::move(bound_);
  cutoff();
  guards_.pop_back();
  const Derivation cheaper = log().suppose_false(cost_at_least(lower_));
  for (const Lemma* against : {&not_below_, &bound_}) {
    Derivation sum = cheaper;
    if (*against) sum.add(against->id());
    log().derive(sum).release();
  }
  return log().conclude();
}

}  // namespace clausecut::proof
