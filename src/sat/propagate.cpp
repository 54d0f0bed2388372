#include "sat/propagate.h"

#include <algorithm>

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

void Propagator::grow(Variable count) {
  trail_.grow(count);
  watches_.grow(count);
}

void Propagator::watch(Literal first, Literal second, ClauseRef ref) {
  watches_.add(first, {second, ref});
  watches_.add(second, {first, ref});
}

Reason Propagator::attach(ClauseView clause, bool learned, unsigned glue) {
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

bool Propagator::add_at_root(ClauseView clause, bool learned, unsigned glue) {
  scratch_.clear();
  for (const Literal literal : clause) {
    if (trail_.is_true(literal)) return true;
    if (trail_.is_open(literal)) scratch_.push_back(literal);
  }
  if (learned && scratch_.size() == 2) {
    const auto is_same = [&](Watch known) { return known.ref == kBinary && known.blocker == scratch_[1]; };
    if (std::ranges::any_of(watches_[scratch_[0]], is_same)) return true;
  }
  if (scratch_.size() == 1) trail_.assign(scratch_[0], Reason());
  if (scratch_.size() > 1) attach(scratch_, learned, glue);
  return !scratch_.empty();
}

void Propagator::backtrack(unsigned level) {
  trail_.backtrack(level);
  propagated_ = std::min(propagated_, trail_.size());
}

inline bool Propagator::propagate_falsified(Literal falsified) {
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
      binary_conflict_ = {falsified, current.blocker};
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
    conflict_ref_ = current.ref;
    consistent = false;
    break;
  }
  watches_.truncate(falsified, std::shift_left(write, end, read - write));
  work_ += work;
  return consistent;
}

bool Propagator::propagate() {
  while (propagated_ < trail_.size()) {
    ++propagations_;
    if (propagated_ + 1 < trail_.size()) __builtin_prefetch(watches_[~trail_[propagated_ + 1]].data());
    if (!propagate_falsified(~trail_[propagated_++])) return false;
  }
  return true;
}

void Propagator::collect_garbage() {
  for (std::uint32_t index = 0; index < watches_.size(); ++index) {
    const Literal literal = Literal::from_index(index);
    const auto is_dropped = [&](Watch old) {
      return old.ref != kBinary || trail_.is_true(old.blocker) || !trail_.is_open(literal);
    };
    const std::span<Watch> list = watches_[literal];
    watches_.truncate(literal, std::remove_if(list.data(), list.data() + list.size(), is_dropped));
  }
  const auto is_true = [&](Literal literal) { return trail_.is_true(literal); };
  const auto is_false = [&](Literal literal) { return trail_.is_false(literal); };
  arena_.compact([&](StoredClause& clause) {
    if (clause.garbage != 0 || std::any_of(clause.begin(), clause.end(), is_true)) return false;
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
