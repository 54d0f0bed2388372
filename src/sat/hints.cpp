#include "sat/hints.h"

#include <array>

#include "proof/goal.h"

namespace clausecut::sat {
namespace {

/// So many clauses go without hints. Hints slow the solver down, and a short proof is soon checked anyway.
constexpr std::int64_t kUnhintedClauses = 500;

}  // namespace

proof::Lemma Hints::prove_by_conflict(ClauseView clause) {
  if (!begin(clause)) return finish(clause, false);
  const ClauseView conflict = units_.conflict();
  const bool complete = std::ranges::all_of(conflict, [&](Literal literal) { return visit(~literal); });
  return finish(clause, complete && add_reason(units_.conflict_reason(), conflict));
}

proof::Lemma Hints::prove_by_implication(ClauseView clause, Literal implied) {
  if (!begin(clause)) return finish(clause, false);
  reached_[implied.variable()] = 0;
  return finish(clause, visit(implied));
}

bool Hints::begin(ClauseView clause) {
  // The guards may be new since the last line.
  units_.proof()->goal().cutoff();
  if (++clauses_ <= kUnhintedClauses || !units_.proof()->goal().guards().empty()) return false;
  reached_.resize(trail_.variable_count());
  known_.resize(2 * reached_.size());
  for (const Literal literal : clause) reached_[literal.variable()] = clauses_;
  hints_.clear();
  needs_fixed_ = false;
  return true;
}

// Depth first, so that each reason comes after those of its causes.
bool Hints::visit(Literal implied) {
  for (stack_.assign(1, {implied, false}); !stack_.empty();) {
    const auto [literal, expanded] = stack_.back();
    stack_.pop_back();
    if (!expanded && std::exchange(reached_[literal.variable()], clauses_) == clauses_) continue;
    if (trail_.level_of(literal) == 0) {
      add_clause(literal, Reason(), {&literal, 1});
      continue;
    }
    const Reason reason = trail_.reason_of(literal);
    if (reason.is_decision()) return false;
    const std::array pair{literal, reason.is_binary() ? reason.other() : literal};
    const ClauseView clause = reason.is_binary() ? ClauseView(pair) : units_.reason_clause(literal);
    if (expanded) {
      if (reason.is_stored() || reason.is_binary()) {
        add_clause(literal, reason, clause);
      } else if (!add_reason(reason, clause)) {
        return false;
      }
      continue;
    }
    stack_.emplace_back(literal, true);
    for (const Literal other : clause) {
      if (reached_[other.variable()] != clauses_) stack_.emplace_back(~other, false);
    }
  }
  return true;
}

void Hints::add_clause(Literal implied, Reason reason, ClauseView clause) {
  auto& known = known_[implied.index()];
  if (known.first != reason || known.second == 0) known = {reason, units_.proof()->id_of(clause)};
  hints_.push_back(known.second);
}

bool Hints::add_reason(Reason reason, ClauseView clause) {
  proof::Log& proof = *units_.proof();
  if (reason.is_stored() || reason.is_binary()) {
    hints_.push_back(proof.id_of(clause));
    return true;
  }
  const ConstraintId id = !reason.is_row()          ? 0
                          : reason.row() != cutoff_ ? proof.id_of_row(units_.rows()[reason.row()])
                          : cutoff_reason_ != 0     ? cutoff_reason_
                                                    : proof.goal().cutoff();
  if (hints_.empty() || hints_.back() != id) hints_.push_back(id);
  needs_fixed_ = true;
  return id != 0;
}

// A lazy explanation does not name the literals of level 0 that it needs.
void Hints::add_fixed_literals() {
  const std::size_t end = trail_.size_at(0);
  const auto start_of = [&](std::size_t stretch) { return stretch == 0 ? 0 : fixed_[stretch - 1].first; };
  if (start_of(fixed_.size()) < end) {
    while (!fixed_.empty() && fixed_.back().first - start_of(fixed_.size() - 1) < 2 * (end - fixed_.back().first)) {
      fixed_.pop_back();
    }
    units_.prove_fixed();
    const ClauseView stretch = trail_.literals().first(end).subspan(start_of(fixed_.size()));
    fixed_.emplace_back(end, units_.proof()->state(proof::Constraint::counting(stretch, std::ssize(stretch))));
  }
  for (const auto& stretch : fixed_) hints_.insert(hints_.begin(), stretch.second.id());
}

proof::Lemma Hints::finish(ClauseView clause, bool complete) {
  if (!complete) return units_.proof()->state(clause);
  if (needs_fixed_) add_fixed_literals();
  return units_.proof()->state(clause, hints_);
}

}  // namespace clausecut::sat
