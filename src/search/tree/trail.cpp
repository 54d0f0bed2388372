#include "search/tree/trail.h"

#include <algorithm>

namespace clausecut {
namespace {

constexpr Work kTrailLoadWork = 25;    // for each literal of a clause
constexpr Work kTrailAssignWork = 20;  // for each assignment, and its undoing
constexpr Work kTrailWatchWork = 10;   // for each watch visited

}  // namespace

Trail::Trail(const CnfOpt& problem)
    : problem_(problem), true_(problem.weights.size()), watches_(problem.weights.size()), cost_(problem.offset) {}

bool Trail::add_clause(ClauseView clause) {
  work_ += kTrailLoadWork * static_cast<Work>(clause.size());
  if (std::ranges::any_of(clause, [&](Literal literal) { return is_true(literal); })) return true;
  const std::size_t start = arena_.size();
  for (const Literal literal : clause) {
    if (!is_false(literal)) arena_.push_back(literal);
  }
  const auto size = static_cast<std::uint32_t>(arena_.size() - start);
  if (size == 0) return false;
  const Literal first = arena_[start];
  if (size == 1) {
    arena_.resize(start);
    return assign(first);
  }
  const Literal second = arena_[start + 1];
  const std::uint32_t number = size == 2 ? kBinary : static_cast<std::uint32_t>(clauses_.size());
  watches_[first.index()].push_back({second, number});
  watches_[second.index()].push_back({first, number});
  if (size == 2) {
    arena_.resize(start);
  } else {
    clauses_.push_back({start, size, 2});
  }
  return true;
}

bool Trail::assign(Literal literal) {
  if (!is_free(literal.variable())) return is_true(literal);
  std::size_t head = size();
  push(literal);
  for (; head < size(); ++head) {
    if (!propagate_falsified(~literals_[head])) return false;
  }
  return true;
}

void Trail::backtrack(std::size_t size) {
  for (; literals_.size() > size; literals_.pop_back()) {
    true_[literals_.back().index()] = 0;
    cost_ -= problem_.weight(literals_.back());
  }
}

Assignment Trail::cheapest_extension() const {
  Assignment assignment(problem_.variable_count());
  for (Variable variable = 0; variable < problem_.variable_count(); ++variable) {
    assignment[variable] = is_free(variable) ? problem_.weight({variable, false}) != 0 : is_true({variable, true});
  }
  return assignment;
}

void Trail::push(Literal literal) {
  true_[literal.index()] = 1;
  literals_.push_back(literal);
  cost_ += problem_.weight(literal);
}

bool Trail::propagate_falsified(Literal falsified) {
  std::vector<Watch>& watches = watches_[falsified.index()];
  work_ += kTrailAssignWork + kTrailWatchWork * static_cast<Work>(watches.size());
  for (std::size_t i = 0; i < watches.size();) {
    Watch& watch = watches[i];
    if (!is_true(watch.blocker) && watch.clause != kBinary && move_watch(watch, falsified)) {
      watch = watches.back();
      watches.pop_back();
      continue;
    }
    if (is_false(watch.blocker)) return false;
    if (!is_true(watch.blocker)) push(watch.blocker);
    ++i;
  }
  return true;
}

// Leaves the clause's other watched literal as the blocker, so that a watch that stays acts like a binary clause.
bool Trail::move_watch(Watch& watch, Literal falsified) {
  LongClause& clause = clauses_[watch.clause];
  Literal* const literals = &arena_[clause.start];
  if (literals[0] == falsified) std::swap(literals[0], literals[1]);
  watch.blocker = literals[0];
  if (is_true(watch.blocker)) return false;
  for (std::uint32_t tried = 2; tried < clause.size; ++tried) {
    if (!is_false(literals[clause.cursor])) {
      std::swap(literals[1], literals[clause.cursor]);
      watches_[literals[1].index()].push_back(watch);
      return true;
    }
    if (++clause.cursor == clause.size) clause.cursor = 2;
    ++work_;
  }
  return false;
}

}  // namespace clausecut
