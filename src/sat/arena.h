#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <new>
#include <span>
#include <vector>

#include "base/clause_list.h"

namespace clausecut::sat {

/// The place of a clause in the arena, in words.
using ClauseRef = std::uint32_t;

/// The header of a clause of three or more literals, which follow it in memory.
struct StoredClause {
  static constexpr unsigned kMaxGlue = 255;
  static constexpr unsigned kMaxResume = (1U << 19) - 1;

  std::uint32_t size;
  std::uint32_t glue : 8;
  std::uint32_t learned : 1;
  std::uint32_t garbage : 1;
  std::uint32_t vivified : 1;
  /// How many more reductions it survives without being used.
  std::uint32_t grace : 2;
  /// Where the last search for a watch ended. Resuming there keeps long clauses linear along a branch.
  std::uint32_t resume : 19;

  Literal* begin() { return reinterpret_cast<Literal*>(this + 1); }
  Literal* end() { return begin() + size; }
  const Literal* begin() const { return reinterpret_cast<const Literal*>(this + 1); }
  const Literal* end() const { return begin() + size; }
  ClauseView literals() const { return {begin(), size}; }
};

/// Clauses end to end in one block, so that a visit touches one cache line.
class Arena {
 public:
  /// References leave the top bit free, for Reason.
  static constexpr std::size_t kCapacity = std::size_t{1} << 31;

  ClauseRef add(ClauseView literals, bool learned, unsigned glue) {
    const std::size_t ref = words_.size();
    if (ref + kHeaderWords + literals.size() >= kCapacity) throw std::bad_alloc();
    words_.resize(ref + kHeaderWords + literals.size());
    auto* clause = new (&words_[ref]) StoredClause{
        static_cast<std::uint32_t>(literals.size()), std::min(glue, StoredClause::kMaxGlue), learned, 0, 0, 1, 2};
    std::copy(literals.begin(), literals.end(), clause->begin());
    return static_cast<ClauseRef>(ref);
  }

  StoredClause& operator[](ClauseRef ref) { return *reinterpret_cast<StoredClause*>(&words_[ref]); }
  const StoredClause& operator[](ClauseRef ref) const { return *reinterpret_cast<const StoredClause*>(&words_[ref]); }

  ClauseRef end() const { return static_cast<ClauseRef>(words_.size()); }
  ClauseRef next(ClauseRef ref) const { return ref + kHeaderWords + (*this)[ref].size; }

  /// Drops the clauses for which `keep` is false and closes the gaps. `keep` may shorten its clause, and is also
  /// told its old and its new place.
  template <typename Keep>
  void compact(Keep keep) {
    ClauseRef to = 0;
    for (ClauseRef from = 0, following = 0; from != end(); from = following) {
      following = next(from);
      if (!keep((*this)[from], from, to)) continue;
      const ClauseRef words = next(from) - from;
      if (to != from) std::memmove(&words_[to], &words_[from], words * sizeof(std::uint32_t));
      to += words;
    }
    words_.resize(to);
  }

 private:
  static constexpr ClauseRef kHeaderWords = sizeof(StoredClause) / sizeof(std::uint32_t);

  std::vector<std::uint32_t> words_;
};

}  // namespace clausecut::sat
