#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <vector>

#include "base/clause_list.h"
#include "clausecut/separator.h"

namespace clausecut {

/// The paper's knownClauses. Clauses of one length lie end to end, so a clause costs only its literals, and a scan for
/// the shortest violated clause never reads the long ones, which are nearly all.
class ClausePool {
 public:
  /// 128 MB: about two million learned clauses.
  static constexpr std::size_t kDefaultCapacity = std::size_t{1} << 25;

  /// `capacity` counts literals.
  explicit ClausePool(std::size_t capacity = kDefaultCapacity) : capacity_(capacity) {}

  /// A full pool first forgets its longest clauses, so the newest clause is always held. Empty clauses are not.
  void add(ClauseView clause);

  /// The first `limit` clauses that `point` violates: shortest first, and oldest first within a length.
  std::vector<Clause> violated(Point point, std::size_t limit = std::numeric_limits<std::size_t>::max()) const;
  /// A copy of the clauses of at most `max_length` literals, in the same order.
  ClauseList clauses(std::size_t max_length = std::numeric_limits<std::size_t>::max()) const;

  std::size_t size() const { return size_; }
  std::size_t literal_count() const { return literal_count_; }

 private:
  void forget_longest();

  std::size_t capacity_;
  std::map<std::size_t, std::vector<Literal>> by_length_;
  std::size_t size_ = 0;
  std::size_t literal_count_ = 0;
};

}  // namespace clausecut
