#pragma once

#include <optional>
#include <span>
#include <vector>

#include "clausecut/limits.h"
#include "lp/sparse.h"

namespace clausecut {

/// The outcome of Gaussian elimination. Rows and columns without a pivot are linearly dependent on the others.
struct LuEntries {
  /// In the order of elimination.
  std::vector<MatrixEntry> pivots;
  /// `value` times the pivot row `column` was subtracted from `row`.
  std::vector<MatrixEntry> lower;
  /// The pivot rows as they stood when they were chosen, without the pivots.
  std::vector<MatrixEntry> upper;
};

/// Sparse Gaussian elimination with Markowitz's pivot rule, finished densely once little is left to gain from sparsity.
/// The object only keeps its memory from one run to the next.
class Elimination {
 public:
  /// False if it was told to stop.
  bool run(int row_count, std::span<const NonzeroView> columns, LuEntries& lu, const StopToken* stop);
  /// Of the last run.
  Work work() const { return work_; }

 private:
  /// The rows, or the columns, that are still active, in doubly linked lists by their number of nonzeros.
  class Buckets {
   public:
    void reset(int size, int max_count);
    void insert(int line, std::size_t count);
    void erase(int line);
    /// Negative at the end of a list.
    int first(int count) const { return next_[size_ + count]; }
    int next(int line) const { return next_[line]; }

   private:
    int size_ = 0;
    /// The heads of the lists follow the lines.
    std::vector<int> next_;
    std::vector<int> previous_;
  };

  void load(int row_count, std::span<const NonzeroView> columns, LuEntries& lu);
  std::optional<MatrixEntry> find_pivot(int max_count);
  void eliminate(const MatrixEntry& pivot, LuEntries& lu);
  void subtract_pivot_row(int row, NonzeroView pivot_row, double multiplier);
  void unlink(int row, int column);
  bool finish_densely(int row_count, int column_count, LuEntries& lu, const StopToken* stop);
  bool interrupted(const StopToken* stop);

  /// The active submatrix: values by row, and the pattern alone by column.
  std::vector<Nonzeros> rows_;
  std::vector<std::vector<int>> columns_;
  Buckets row_buckets_;
  Buckets column_buckets_;
  /// By row: the column with no other entry that took it before the elimination proper, or -1.
  std::vector<int> unit_column_;
  /// By column: the pivot row's entry, until the row in hand has used it.
  std::vector<double> pending_;
  std::vector<double> dense_;
  Work work_ = 0;
  Work next_poll_ = 0;
};

}  // namespace clausecut
