#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <new>
#include <span>
#include <utility>
#include <vector>

#include "sat/arena.h"

namespace clausecut::sat {

struct Watch {
  /// Another literal of the clause: while it is true, the clause need not be fetched.
  Literal blocker;
  ClauseRef ref;
};

/// A list of watches for each literal. They share one pool, as millions of separate allocations are slow to make and
/// to free. A list stays in place while others grow.
class Watches {
 public:
  void grow(Variable count) { lists_.resize(2 * std::size_t{count}); }
  std::size_t size() const { return lists_.size(); }

  std::span<Watch> operator[](Literal literal) const {
    const List& list = lists_[literal.index()];
    return {list.block, list.size};
  }

  void add(Literal literal, Watch watch) {
    List& list = lists_[literal.index()];
    if (list.size == list.capacity) enlarge(list);
    list.block[list.size++] = watch;
  }

  /// Drops the watches from `end` on.
  void truncate(Literal literal, const Watch* end) {
    List& list = lists_[literal.index()];
    list.size = static_cast<std::uint32_t>(end - list.block);
  }

 private:
  static constexpr std::uint32_t kLeastCapacity = 4;

  struct List {
    Watch* block = nullptr;
    std::uint32_t size = 0;
    /// 0 or a power of two.
    std::uint32_t capacity = 0;
  };
  struct SpareBlock {
    SpareBlock* next;
  };

  [[gnu::noinline]] void enlarge(List& list) {
    const std::size_t capacity = std::max<std::size_t>(kLeastCapacity, 2 * std::size_t{list.capacity});
    if (capacity > Arena::kCapacity) throw std::bad_alloc();
    SpareBlock*& spare = spare_[std::countr_zero(capacity)];
    void* memory = spare != nullptr ? std::exchange(spare, spare->next) : pool_.allocate(capacity * sizeof(Watch));
    auto* block = static_cast<Watch*>(memory);
    std::uninitialized_copy_n(list.block, list.size, block);
    if (list.capacity > 0) {
      SpareBlock*& smaller = spare_[std::countr_zero(list.capacity)];
      smaller = new (list.block) SpareBlock{smaller};
    }
    list = {block, list.size, static_cast<std::uint32_t>(capacity)};
  }

  std::vector<List> lists_;
  std::pmr::monotonic_buffer_resource pool_;
  /// Outgrown blocks, by the logarithm of their capacity.
  std::array<SpareBlock*, 32> spare_{};
};

}  // namespace clausecut::sat
