#pragma once

#include <cstdint>
#include <utility>

namespace clausecut {

/// SplitMix64. The standard distributions differ between libraries; these give the same numbers on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  /// In [0, bound).
  std::uint64_t below(std::uint64_t bound) {
    __extension__ using Wide = unsigned __int128;
    return static_cast<std::uint64_t>((Wide{next()} * bound) >> 64);
  }

  /// In [0, 1).
  double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  bool coin() { return (next() & 1U) != 0; }

  template <typename Range>
  void shuffle(Range& range) {
    for (auto size = range.size(); size > 1; --size) std::swap(range[size - 1], range[below(size)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace clausecut
