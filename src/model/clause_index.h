#pragma once

#include <algorithm>
#include <array>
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
    const std::uint32_t hash = hash_of(clause);
    Table& table = tables_[hash >> (32 - kTableBits)];
    if (2 * table.size >= table.slots.size()) table.grow();
    for (std::size_t at = hash;; ++at) {
      Slot& slot = table[at];
      if (slot.number == kFree) {
        slot = {hash, fresh};
        ++table.size;
        return fresh;
      }
      if (slot.hash == hash && std::ranges::equal(clause_of(slot.number), clause)) return slot.number;
    }
  }

 private:
  static constexpr std::uint32_t kFree = ~std::uint32_t{0};
  /// Several tables grow in several short steps, between which a stop is noticed.
  static constexpr int kTableBits = 5;

  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = kFree;
  };

  struct Table {
    std::vector<Slot> slots;  // a power of two of them, at most half in use
    std::size_t size = 0;

    Slot& operator[](std::size_t at) { return slots[at & (slots.size() - 1)]; }

    void grow() {
      const auto old = std::exchange(slots, std::vector<Slot>(std::max<std::size_t>(8, 2 * slots.size())));
      for (const Slot slot : old) {
        if (slot.number == kFree) continue;
        std::size_t at = slot.hash;
        while ((*this)[at].number != kFree) ++at;
        (*this)[at] = slot;
      }
    }
  };

  static std::uint32_t hash_of(ClauseView clause) {
    std::uint64_t hash = 0;
    for (const Literal literal : clause) hash = ((hash ^ (hash >> 29)) + literal.index() + 1) * 0x9e3779b97f4a7c15;
    return static_cast<std::uint32_t>(hash >> 32);
  }

  std::array<Table, 1U << kTableBits> tables_;
};

}  // namespace clausecut
