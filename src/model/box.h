#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/problem.h"
#include "model/wide_sum.h"

namespace clausecut {

/// A bound that is missing is infinite.
struct Range {
  std::optional<BigInteger> lower;
  std::optional<BigInteger> upper;

  bool is_closed() const { return lower && upper; }
  bool is_empty() const { return lower && upper && *lower > *upper; }
};

/// By integer, in its units.
using Box = std::vector<Range>;

/// An IntegerRow in whole numbers without a common divisor, over the units of its columns.
struct WholeRow {
  struct Entry {
    BigInteger coefficient;
    std::uint32_t column;
  };

  WholeRow(const IntegerRow& row, const std::vector<IntegerColumn>& columns);

  std::vector<Entry> entries;
  std::vector<WideTerm> terms;
  Range range;
};

/// Which solutions a box must keep.
enum class Kept { kAllSolutions, kAllOptima, kAnOptimum };

/// Derives the bounds that a problem's integers lack. All that it derives holds under any assumptions, but for what
/// rests on limit_cost().
class BoxFinder {
 public:
  /// One side of a row, with its literals at their most helpful: the entries sum to at least `at_least`.
  struct Side {
    std::vector<WholeRow::Entry> entries;
    BigInteger at_least;
    /// The same with its literals at their least helpful.
    BigInteger enough;
    bool conditional = false;
  };

  BoxFinder(const Problem& problem, Kept kept);

  /// If there is no solution, it is closed and some range is empty.
  const Box& box() const { return box_; }
  /// Nothing if the box is closed.
  std::optional<std::uint32_t> open_column() const;
  const std::vector<Side>& sides() const { return sides_; }
  /// By integer: the weight of one unit.
  const std::vector<BigInteger>& costs() const { return costs_; }

  /// From now on only solutions that cost at most this count.
  void limit_cost(const BigInteger& cost);
  /// The bits of the largest number that the open columns have to make up for.
  int data_bits() const;
  /// So many bits, from the determinants of the open columns, hold an optimum if there is one. They also hold a
  /// solution and a direction in which the cost falls for ever, if there are such. Nothing if that is past the limit.
  std::optional<int> sufficient_bits() const;
  /// The box with -2^`bits` and 2^`bits` for the bounds that it lacks. `bits` is at least data_bits().
  Box closed_at(int bits) const;

 private:
  void derive();
  void propagate();
  void refute();
  bool cap_useless_growth();

  const Problem& problem_;
  Kept kept_;
  Box box_;
  std::vector<Side> sides_;
  std::vector<BigInteger> costs_;
};

}  // namespace clausecut
