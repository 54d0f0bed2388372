#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace clausecut {

/// Union-find over the numbers from 0. The least member of a set is its leader.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  std::uint32_t leader(std::uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }
  void join(std::uint32_t one, std::uint32_t other) {
    const auto [low, high] = std::minmax({leader(one), leader(other)});
    parents_[high] = low;
  }
  /// By member.
  std::vector<std::uint32_t> leaders() && {
    for (std::uint32_t& parent : parents_) parent = parents_[parent];
    return std::move(parents_);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace clausecut
