#include "sat/rows.h"

#include <algorithm>
#include <cassert>

#include "model/row.h"

namespace clausecut::sat {
namespace {

constexpr Work kWorkPerRowVisit = 12;  // includes its undoing
constexpr Work kWorkPerRowTerm = 2;
constexpr Work kWorkPerAddedTerm = 40;
constexpr double kDeletedRowShare = 0.6;  // of the learned rows whose grace is over: speed against relearning

}  // namespace

void Rows::grow() {
  watches_.resize(2 * std::size_t{trail_.variable_count()});
  reached_.resize(watches_.size());
}

RowId Rows::add(const Inequality& row, unsigned glue) {
  grow();
  if (deleted_.empty()) {
    deleted_.push_back(static_cast<RowId>(rows_.size()));
    rows_.emplace_back();
    balances_.emplace_back();
  }
  const RowId id = deleted_.back();
  deleted_.pop_back();
  Row& stored = rows_[id] = {.terms = {}, .at_least = row.at_least, .room = room_of(row), .glue = glue};
  stored.terms.reserve(row.terms.size());
  for (const Term& term : row.terms) stored.terms.push_back({term.coefficient, term.literal, false});
  if (!std::ranges::is_sorted(stored.terms, std::greater{}, &Entry::coefficient)) {
    std::ranges::stable_sort(stored.terms, std::greater{}, &Entry::coefficient);
  }
  balances_[id] = {-row.at_least, stored.terms.empty() ? 0 : stored.terms.front().coefficient};
  work_ += kWorkPerAddedTerm * std::ssize(row.terms);
  restore_watches(id);
  return id;
}

void Rows::tighten(RowId id, std::int64_t at_least) {
  const std::int64_t rise = at_least - std::exchange(rows_[id].at_least, at_least);
  rows_[id].room -= rise;
  balances_[id].slack -= rise;
  restore_watches(id);
}

// A false literal may stay unwatched only if the row is slack enough whenever that literal is open again.
void Rows::restore_watches(RowId id) {
  find_watches(id);
  if (balances_[id].slack >= balances_[id].largest) return;
  for (std::uint32_t term = 0; term < rows_[id].terms.size(); ++term) {
    if (!rows_[id].terms[term].watched) watch(id, term);
  }
  fresh_.push_back(id);
}

void Rows::watch(RowId id, std::uint32_t term) {
  Entry& entry = rows_[id].terms[term];
  entry.watched = true;
  watches_[entry.literal.index()].push_back({entry.coefficient, id, term});
  if (!counts_as_false(entry.literal)) balances_[id].slack += entry.coefficient;
  work_ += kWorkPerRowVisit;
}

void Rows::find_watches(RowId id) {
  Row& row = rows_[id];
  const Balance& balance = balances_[id];
  const auto size = static_cast<std::uint32_t>(row.terms.size());
  std::uint32_t tried = 0;
  std::uint32_t term = row.resume;
  for (; tried < size && balance.slack < balance.largest; ++tried, term = term + 1 == size ? 0 : term + 1) {
    if (!row.terms[term].watched && !counts_as_false(row.terms[term].literal)) watch(id, term);
  }
  row.resume = term;
  work_ += kWorkPerRowTerm * tried;
}

// For a row that watches all that is not false. False if it is violated.
bool Rows::imply_all(RowId id, std::optional<RowWatch> cause) {
  const std::int64_t slack = balances_[id].slack;
  if (slack < 0) return false;
  Row& row = rows_[id];
  const std::uint32_t first = std::exchange(row.assigned_at, backtracks_) == backtracks_ ? row.assigned : 0;
  std::uint32_t term = first;
  for (; term < row.terms.size() && row.terms[term].coefficient > slack; ++term) {
    const Entry& entry = row.terms[term];
    if (!trail_.is_open(entry.literal)) continue;
    const bool alone = binary_reasons_ && cause && entry.coefficient > row.room - cause->coefficient;
    trail_.assign(entry.literal, alone ? Reason::binary(row.terms[cause->term].literal) : Reason::lazy(id));
  }
  row.assigned = term;
  work_ += kWorkPerRowVisit + kWorkPerRowTerm * (term - first);
  return true;
}

std::optional<RowId> Rows::reach(Literal falsified) {
  reached_[falsified.index()] = 1;
  std::vector<RowWatch>& watches = watches_[falsified.index()];
  work_ += kWorkPerRowVisit * std::ssize(watches);
  std::optional<RowId> violated;
  auto kept = watches.begin();
  for (const RowWatch current : watches) {
    Balance& balance = balances_[current.row];
    const bool had_spare_literals = balance.slack >= balance.largest;
    balance.slack -= current.coefficient;
    if (!violated) {
      if (had_spare_literals && balance.slack < balance.largest) find_watches(current.row);
      if (balance.slack >= balance.largest) {
        rows_[current.row].terms[current.term].watched = false;
        continue;
      }
      if (!imply_all(current.row, current)) violated = current.row;
    }
    *kept++ = current;
  }
  watches.erase(kept, watches.end());
  return violated;
}

std::optional<RowId> Rows::propagate() {
  grow();
  const std::size_t size = trail_.size();
  while (!fresh_.empty()) {
    const RowId id = fresh_.back();
    fresh_.pop_back();
    if (balances_[id].slack < balances_[id].largest && !imply_all(id, std::nullopt)) return id;
  }
  while (head_ < size && trail_.size() == size) {
    if (const std::optional<RowId> violated = reach(~trail_[head_++])) return violated;
  }
  return std::nullopt;
}

void Rows::backtrack(std::size_t size) {
  ++backtracks_;
  for (; head_ > size; --head_) {
    const Literal literal = ~trail_[head_ - 1];
    reached_[literal.index()] = 0;
    for (const RowWatch& watch : watches_[literal.index()]) balances_[watch.row].slack += watch.coefficient;
  }
}

// The literals of level 0 are free, and large coefficients make the explanation short.
void Rows::explain(RowId id, std::optional<Literal> implied, Clause& causes) {
  Row& row = rows_[id];
  const std::size_t horizon = implied ? trail_.position_of(*implied) : trail_.size();
  const std::size_t first = causes.size();
  std::int64_t room = row.room;
  for (const Entry& entry : row.terms) {
    if (entry.literal == implied || trail_.is_fixed(~entry.literal)) room -= entry.coefficient;
  }
  for (auto entry = row.terms.begin(); room >= 0; ++entry) {
    assert(entry != row.terms.end() && "the false literals must account for the implication");
    const Literal literal = entry->literal;
    if (!trail_.is_false(literal) || trail_.position_of(literal) >= horizon || trail_.level_of(literal) == 0) continue;
    causes.push_back(literal);
    room -= entry->coefficient;
  }
  work_ += kWorkPerRowVisit + 2 * kWorkPerRowTerm * static_cast<Work>(row.terms.size() + causes.size() - first);
}

void Rows::reduce(proof::Log* proof) {
  for (const Literal literal : trail_.above(0)) {
    const Reason reason = trail_.reason_of(literal);
    if (reason.is_row()) rows_[reason.row()].grace = std::max(rows_[reason.row()].grace, 1U);
  }
  std::vector<RowId> candidates;
  for (RowId id = 0; id < rows_.size(); ++id) {
    Row& row = rows_[id];
    if (row.glue == 0) continue;
    row.grace == 0 ? candidates.push_back(id) : static_cast<void>(--row.grace);
  }
  std::ranges::stable_sort(candidates, std::greater{},
                           [&](RowId id) { return std::pair(rows_[id].glue, rows_[id].terms.size()); });
  candidates.resize(static_cast<std::size_t>(kDeletedRowShare * static_cast<double>(candidates.size())));
  if (candidates.empty()) return;
  for (const RowId id : candidates) {
    if (proof != nullptr) proof->remove_row(rows_[id]);
  }
  remove(candidates);
}

void Rows::remove(std::span<const RowId> ids) {
  for (const RowId id : ids) {
    std::erase(fresh_, id);
    rows_[id] = {};
    balances_[id] = {};
    deleted_.push_back(id);
  }
  for (std::vector<RowWatch>& watches : watches_) {
    work_ += kWorkPerRowTerm * (1 + std::ssize(watches));
    std::erase_if(watches, [&](const RowWatch& watch) { return rows_[watch.row].terms.empty(); });
  }
}

}  // namespace clausecut::sat
