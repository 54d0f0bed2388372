#pragma once

#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "model/derivation.h"

namespace clausecut::proof {

/// The constraints of one log by a hash of their content, in one flat table.
class Holdings {
 public:
  /// Two constraints that collide make the checker reject the proof, and never accept a wrong one.
  using Key = std::uint64_t;
  struct Entry {
    Key key = 0;
    /// 0 in a slot that was never used.
    ConstraintId id = 0;
    /// How often it is held. At 0 it is gone.
    std::int64_t count = 0;
  };

  const std::vector<Entry>& slots() const { return slots_; }
  /// Those that are gone count for a while.
  std::size_t size() const { return used_; }

  /// Null if it is not held.
  Entry* find(Key key) {
    Entry& entry = slot_of(key);
    return entry.count > 0 ? &entry : nullptr;
  }
  /// For one that is not held.
  void insert(Entry entry) {
    if (2 * ++used_ > slots_.size()) rebuild();
    slot_of(entry.key) = entry;
  }

 private:
  Entry& slot_of(Key key) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = key & mask;
    while (slots_[slot].id != 0 && slots_[slot].key != key) slot = (slot + 1) & mask;
    return slots_[slot];
  }

  void rebuild() {
    std::vector<Entry> held;
    for (const Entry& entry : slots_) {
      if (entry.count > 0) held.push_back(entry);
    }
    used_ = held.size() + 1;
    slots_ = std::vector<Entry>(std::bit_ceil(3 * used_));
    for (const Entry& entry : held) slot_of(entry.key) = entry;
  }

  std::vector<Entry> slots_ = std::vector<Entry>(16);
  std::size_t used_ = 0;
};

}  // namespace clausecut::proof
