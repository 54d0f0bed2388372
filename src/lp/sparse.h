#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace clausecut {

/// Anything smaller is taken for the rounding error of a zero.
inline constexpr double kNegligible = 1e-13;

struct Nonzero {
  int index;
  double value;
};
using Nonzeros = std::vector<Nonzero>;
using NonzeroView = std::span<const Nonzero>;

/// Member by member: the copy of a whole entry that has just been put together stalls the processor.
inline void append(Nonzeros& nonzeros, int index, double value) {
  Nonzero& entry = nonzeros.emplace_back();
  entry.index = index;
  entry.value = value;
}

struct MatrixEntry {
  int row;
  int column;
  double value;
};

/// The rows, or the columns, of a sparse matrix, end to end.
class SparseLines {
 public:
  NonzeroView operator[](int line) const {
    return {entries_.data() + starts_[line], starts_[line + 1] - starts_[line]};
  }
  std::size_t nonzeros() const { return entries_.size(); }

  void push_back(NonzeroView line) {
    entries_.insert(entries_.end(), line.begin(), line.end());
    starts_.push_back(entries_.size());
  }
  void pop_back() {
    starts_.pop_back();
    entries_.resize(starts_.back());
  }

  /// Counting sort. `line` names the coordinate that picks the line, `index` the other one.
  void assign(int size, std::span<const MatrixEntry> entries, int MatrixEntry::*line, int MatrixEntry::*index) {
    starts_.assign(size + 1, 0);
    for (const MatrixEntry& entry : entries) ++starts_[entry.*line];
    for (int i = 0; i < size; ++i) starts_[i + 1] += starts_[i];
    entries_.resize(entries.size());
    for (const MatrixEntry& entry : entries) entries_[--starts_[entry.*line]] = {entry.*index, entry.value};
  }

 private:
  std::vector<std::size_t> starts_{0};
  Nonzeros entries_;
};

/// A dense vector that marks which of its cache lines have been written. A sweep skips 64 untouched entries with one
/// test and finds the rest in order, so one triangular solve serves hypersparse and dense right-hand sides alike,
/// with no depth-first search.
class ScatterVector {
 public:
  void resize(std::size_t size) {
    marks_.resize((size / kGroup + 1) * kBlock);
    values_.resize(marks_.size() * kBlock);
  }

  double operator[](int index) const { return values_[index]; }
  void set(int index, double value) {
    values_[index] = value;
    marks_[static_cast<std::size_t>(index) / kBlock] = 1;
  }
  void add(int index, double value) { set(index, values_[index] + value); }
  void add(NonzeroView line, double factor) {
    for (const Nonzero& entry : line) add(entry.index, factor * entry.value);
  }

  double dot(NonzeroView line) const {
    // Two sums halve the chain of dependent additions.
    double even = 0;
    double odd = 0;
    std::size_t i = 0;
    for (; i + 1 < line.size(); i += 2) {
      even += values_[line[i].index] * line[i].value;
      odd += values_[line[i + 1].index] * line[i + 1].value;
    }
    if (i < line.size()) even += values_[line[i].index] * line[i].value;
    return even + odd;
  }

  /// Calls visit(index, value) for each nonzero in rising order. It may write at that index and above.
  template <typename Visit>
  void sweep(Visit visit) {
    for (std::size_t first = 0; first < marks_.size(); first += kBlock) {
      if (untouched(first)) continue;
      for (std::size_t block = first; block < first + kBlock; ++block) {
        if (marks_[block] == 0) continue;
        for (std::size_t i = block * kBlock; i < (block + 1) * kBlock; ++i) {
          if (std::abs(values_[i]) > kNegligible) visit(static_cast<int>(i), values_[i]);
        }
      }
    }
  }

  /// Calls visit(index, value) for each nonzero in falling order, and leaves all zeros. It may write below the index.
  template <typename Visit>
  void drain(Visit visit) {
    for (std::size_t end = marks_.size(); end > 0; end -= kBlock) {
      if (untouched(end - kBlock)) continue;
      for (std::size_t block = end; block-- > end - kBlock;) {
        if (marks_[block] == 0) continue;
        for (std::size_t i = (block + 1) * kBlock; i-- > block * kBlock;) {
          if (std::abs(values_[i]) > kNegligible) visit(static_cast<int>(i), values_[i]);
        }
        std::memset(&values_[block * kBlock], 0, kBlock * sizeof(double));
        marks_[block] = 0;
      }
    }
  }

  /// The tests that a sweep makes even if it finds nothing.
  std::size_t group_count() const { return marks_.size() / kBlock; }

 private:
  static constexpr std::size_t kBlock = sizeof(std::uint64_t);
  static constexpr std::size_t kGroup = kBlock * kBlock;

  bool untouched(std::size_t first_block) const {
    std::uint64_t word = 0;
    std::memcpy(&word, &marks_[first_block], sizeof word);
    return word == 0;
  }

  std::vector<double> values_;
  /// Unlike other bytes, char8_t aliases nothing, so a store does not make the compiler reload every pointer.
  std::vector<char8_t> marks_;
};

}  // namespace clausecut
