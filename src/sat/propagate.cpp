#include "sat/propagate.h"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "model/row.h"

namespace clausecut::sat {
namespace {

// A literal's price includes its later analysis and undoing.
constexpr Work kWorkPerPropagation = 80;
constexpr Work kWorkPerWatch = 3;
constexpr Work kWorkPerClauseVisit = 25;
/// An arena with more words is out of the cache, and it pays to ask for several clauses at once.
constexpr ClauseRef kCachedWords = 1'000'000;
constexpr std::size_t kPrefetchedWatches = 8;

/// A literal past the two watched ones that is not false, or null.
inline Literal* find_replacement(StoredClause& clause, const std::int8_t* values) {
  Literal* const literals = clause.begin();
  if (clause.size == 3) return values[literals[2].index()] >= 0 ? literals + 2 : nullptr;
  Literal* const middle = literals + clause.resume;
  Literal* const end = clause.end();
  Literal* found = middle;
  while (found != end && values[found->index()] < 0) ++found;
  if (found == end) {
    found = literals + 2;
    while (found != middle && values[found->index()] < 0) ++found;
    if (found == middle) return nullptr;
  }
  clause.resume = std::min(static_cast<unsigned>(found - literals), StoredClause::kMaxResume);
  return found;
}

}  // namespace

void UnitPropagator::grow(Variable count) {
  trail_.grow(count);
  watches_.grow(count);
}

void UnitPropagator::watch(Literal first, Literal second, ClauseRef ref) {
  watches_.add(first, {second, ref});
  watches_.add(second, {first, ref});
}

Reason UnitPropagator::attach(ClauseView clause, bool learned, unsigned glue) {
  work_ += kWorkPerPropagation;
  if (clause.size() == 2) {
    watch(clause[0], clause[1], kBinary);
    ++binaries_;
    return Reason::binary(clause[1]);
  }
  const ClauseRef ref = arena_.add(clause, learned, glue);
  watch(clause[0], clause[1], ref);
  return Reason::stored(ref);
}

bool UnitPropagator::add_at_root(ClauseView clause, bool learned, unsigned glue) {
  scratch_.clear();
  for (const Literal literal : clause) {
    if (trail_.is_true(literal)) return true;
    if (trail_.is_open(literal)) scratch_.push_back(literal);
  }
  if (learned && scratch_.size() == 2) {
    const auto is_same = [&](Watch known) { return known.ref == kBinary && known.blocker == scratch_[1]; };
    if (std::ranges::any_of(watches_[scratch_[0]], is_same)) return true;
  }
  if (learned && proof_) proof_->add(scratch_);
  if (scratch_.size() == 1) trail_.assign(scratch_[0], Reason());
  if (scratch_.size() > 1) attach(scratch_, learned, glue);
  return !scratch_.empty();
}

bool UnitPropagator::add_row_at_root(const Inequality& row) {
  bool consistent = true;
  const auto add_clause = [&](ClauseView clause) { consistent = consistent && add_at_root(clause, false, 0); };
  const auto add_row = [&](const Inequality& rest) { rows_.add(rest, 0); };
  Inequality open{{}, row.at_least};
  open.terms.reserve(row.terms.size());
  for (const Term& term : row.terms) {
    if (trail_.is_open(term.literal)) open.terms.push_back(term);
    if (trail_.is_true(term.literal)) open.at_least -= term.coefficient;
  }
  split_up(std::move(open), add_clause, add_row);
  return consistent;
}

void UnitPropagator::backtrack(unsigned level) {
  if (level >= trail_.level()) return;
  rows_.backtrack(trail_.size_at(level));
  if (guest_ != nullptr) guest_->backtrack(trail_.size_at(level));
  guest_failed_ = false;
  explained_ = 0;
  trail_.backtrack(level);
  propagated_ = std::min(propagated_, trail_.size());
}

[[gnu::always_inline]] inline bool UnitPropagator::propagate_falsified(Literal falsified) {
  const std::span<Watch> list = watches_[falsified];
  const std::int8_t* const values = trail_.values();
  Watch* read = list.data();
  Watch* write = read;
  Watch* const end = read + list.size();
  Work work = kWorkPerPropagation + kWorkPerWatch * (end - read);
  bool consistent = true;
  if (arena_.end() > kCachedWords) {
    for (const Watch ahead : list.first(std::min(list.size(), kPrefetchedWatches))) {
      __builtin_prefetch(&values[ahead.blocker.index()]);
      if (ahead.ref != kBinary) __builtin_prefetch(&arena_[ahead.ref]);
    }
  }
  while (read != end) {
    const Watch current = *write++ = *read++;
    const std::int8_t blocker_value = values[current.blocker.index()];
    if (blocker_value > 0) continue;
    if (current.ref == kBinary) {
      if (blocker_value == 0) {
        trail_.assign(current.blocker, Reason::binary(falsified));
        continue;
      }
      conflict_clause_ = {falsified, current.blocker};
    } else {
      work += kWorkPerClauseVisit;
      StoredClause& clause = arena_[current.ref];
      Literal* const literals = clause.begin();
      const Literal other = Literal::from_index(literals[0].index() ^ literals[1].index() ^ falsified.index());
      const std::int8_t other_value = values[other.index()];
      if (other_value > 0) {
        write[-1].blocker = other;
        continue;
      }
      if (Literal* const replacement = find_replacement(clause, values)) {
        if (values[replacement->index()] > 0) {
          write[-1].blocker = *replacement;
          continue;
        }
        literals[0] = other;
        literals[1] = *replacement;
        *replacement = falsified;
        watches_.add(literals[1], {other, current.ref});
        --write;
        continue;
      }
      if (other_value == 0) {
        trail_.assign(other, Reason::stored(current.ref));
        continue;
      }
    }
    conflict_ = current.ref == kBinary ? Reason::binary(falsified) : Reason::stored(current.ref);
    consistent = false;
    break;
  }
  watches_.truncate(falsified, std::shift_left(write, end, read - write));
  work_ += work;
  return consistent;
}

inline bool UnitPropagator::propagate_clauses() {
  while (propagated_ < trail_.size()) {
    ++propagations_;
    if (propagated_ + 1 < trail_.size()) __builtin_prefetch(watches_[~trail_[propagated_ + 1]].data());
    if (!propagate_falsified(~trail_[propagated_++])) return false;
  }
  return true;
}

bool UnitPropagator::propagate() {
  while (propagate_clauses()) {
    if (rows_.empty()) return true;
    const std::optional<RowId> violated = rows_.propagate();
    work_ += rows_.take_work();
    if (violated) {
      conflict_ = Reason::lazy(*violated);
      conflict_clause_.clear();
      return false;
    }
    if (propagated_ == trail_.size()) return true;
  }
  return false;
}

ClauseView UnitPropagator::conflict() {
  if (conflict_.is_stored()) return arena_[conflict_.ref()].literals();
  if (conflict_.is_row() && conflict_clause_.empty()) rows_.explain(conflict_.row(), std::nullopt, conflict_clause_);
  return conflict_clause_;
}

ClauseView UnitPropagator::explanation(Literal literal) {
  explanation_of_.resize(trail_.variable_count());
  std::uint32_t& slot = explanation_of_[literal.variable()];
  if (slot < explained_ && explanations_[slot].front() == literal) return explanations_[slot];
  slot = explained_++;
  if (explanations_.size() < explained_) explanations_.emplace_back();
  Clause& clause = explanations_[slot];
  clause.assign(1, literal);
  if (const Reason reason = trail_.reason_of(literal); reason.is_row()) {
    rows_.explain(reason.row(), literal, clause);
    work_ += rows_.take_work();
  } else {
    append_negations(guest_->explain(literal), trail_.position_of(literal), clause);
  }
  return clause;
}

Literal UnitPropagator::checked(Literal literal) const {
  if (literal.variable() < trail_.variable_count()) return literal;
  throw std::invalid_argument("the propagator names literal " + std::to_string(literal.dimacs()) +
                              ", but the solver has " + std::to_string(trail_.variable_count()) + " variables");
}

void UnitPropagator::append_negations(ClauseView causes, std::size_t horizon, Clause& clause) {
  for (const Literal cause : causes) {
    if (!trail_.is_true(checked(cause)) || trail_.position_of(cause) >= horizon) {
      throw std::invalid_argument("the propagator gives literal " + std::to_string(cause.dimacs()) +
                                  " as a cause, but it was not true at the time");
    }
    clause.push_back(~cause);
  }
}

void UnitPropagator::imply_for_guest(Literal literal) {
  if (guest_failed_ || trail_.is_true(checked(literal))) return;
  if (trail_.is_open(literal)) return trail_.assign(literal, Reason::guest());
  Clause causes = guest_->explain(literal);
  causes.push_back(~literal);
  fail_for_guest(causes);
}

void UnitPropagator::fail_for_guest(ClauseView causes) {
  if (std::exchange(guest_failed_, true)) return;
  conflict_ = Reason::guest();
  conflict_clause_.clear();
  append_negations(causes, trail_.size(), conflict_clause_);
  normalize(conflict_clause_);
}

void UnitPropagator::prove_fixed() {
  for (; proof_ && proved_fixed_ < trail_.size_at(0); ++proved_fixed_) proof_->id_of(std::array{trail_[proved_fixed_]});
}

void UnitPropagator::collect_garbage() {
  prove_fixed();
  const bool at_root = trail_.level() == 0;
  const auto is_true = [&](Literal literal) { return at_root && trail_.is_true(literal); };
  const auto is_false = [&](Literal literal) { return at_root && trail_.is_false(literal); };
  for (std::uint32_t index = 0; index < watches_.size(); ++index) {
    const Literal literal = Literal::from_index(index);
    const auto is_dropped = [&](Watch old) {
      return old.ref != kBinary || is_true(old.blocker) || is_true(literal) || is_false(literal);
    };
    const std::span<Watch> list = watches_[literal];
    watches_.truncate(literal, std::remove_if(list.data(), list.data() + list.size(), is_dropped));
  }
  std::vector<std::pair<ClauseRef, Literal>> reasons;
  for (const Literal literal : trail_.above(0)) {
    if (const Reason reason = trail_.reason_of(literal); reason.is_stored())
      reasons.emplace_back(reason.ref(), literal);
  }
  std::ranges::sort(reasons, std::greater{});
  arena_.compact([&](StoredClause& clause, ClauseRef from, ClauseRef to) {
    for (; !reasons.empty() && reasons.back().first == from; reasons.pop_back()) {
      trail_.move_reason(reasons.back().second, Reason::stored(to));
      clause.garbage = 0;
    }
    const bool dropped = clause.garbage != 0 || std::any_of(clause.begin(), clause.end(), is_true);
    if (proof_ && clause.learned != 0 && (dropped || std::any_of(clause.begin(), clause.end(), is_false))) {
      scratch_.assign(clause.begin(), clause.end());
      std::erase_if(scratch_, is_false);
      if (!dropped) proof_->add(scratch_);
      proof_->remove(clause.literals());
    }
    if (dropped) return false;
    clause.size = static_cast<std::uint32_t>(std::remove_if(clause.begin(), clause.end(), is_false) - clause.begin());
    clause.resume = 2;
    if (clause.size == 2) attach(clause.literals(), false, 0);
    return clause.size > 2;
  });
  for (ClauseRef ref = 0; ref != arena_.end(); ref = arena_.next(ref)) {
    watch(arena_[ref].begin()[0], arena_[ref].begin()[1], ref);
  }
  work_ += 2 * kWorkPerWatch * (size() + static_cast<Work>(watches_.size()));
}

}  // namespace clausecut::sat
