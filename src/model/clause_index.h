#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/clause_list.h"

namespace clausecut {

/// Finds equal clauses. It is a hash table of their numbers; the clauses are kept by the caller.
class ClauseIndex {
 public:
  /// The number under which `clause` was entered before, or else `fresh`, under which it is entered now.
  /// `clause_of(number)` gives an earlier clause. The order of literals matters.
  template <typename ClauseOf>
  std::uint32_t enter(ClauseView clause, std::uint32_t fresh, ClauseOf clause_of) {
    if (2 * size_ >= slots_.size()) grow();
    const std::uint32_t hash = hash_of(clause);
    std::size_t at = home(hash);
    for (; slots_[at].number != kFree; at = home(at + 1)) {
      if (slots_[at].hash == hash && std::ranges::equal(clause_of(slots_[at].number), clause)) return slots_[at].number;
    }
    slots_[at] = {hash, fresh};
    ++size_;
    return fresh;
  }

 private:
  static constexpr std::uint32_t kFree = ~std::uint32_t{0};
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = kFree;
  };

  static std::uint32_t hash_of(ClauseView clause) {
    std::uint64_t hash = 0;
    for (const Literal literal : clause) hash = ((hash ^ (hash >> 29)) + literal.index() + 1) * 0x9e3779b97f4a7c15;
    return static_cast<std::uint32_t>(hash >> 32);
  }

  std::size_t home(std::size_t hash) const { return hash & (slots_.size() - 1); }

  void grow() {
    const auto old = std::exchange(slots_, std::vector<Slot>(std::max<std::size_t>(16, 2 * slots_.size())));
    for (const Slot slot : old) {
      if (slot.number == kFree) continue;
      std::size_t at = home(slot.hash);
      while (slots_[at].number != kFree) at = home(at + 1);
      slots_[at] = slot;
    }
  }

  std::vector<Slot> slots_;  // a power of two of them, at most half in use
  std::size_t size_ = 0;
};

}  // namespace clausecut
