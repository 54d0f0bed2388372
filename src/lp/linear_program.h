#pragma once

#include <span>
#include <vector>

#include "clausecut/simplex.h"
#include "lp/sparse.h"

namespace clausecut {

/// The exact data of an LP, and the floating-point matrix [A -I] that the simplex works with. Its variables are the
/// columns and then one slack for each row, which equals the row's scaled activity.
class LinearProgram {
 public:
  struct Row {
    std::vector<LpEntry> entries;
    Cost at_least;
    /// The power of two that brings the largest coefficient into [1, 2).
    double scale;
    /// No partial sum of the row is larger, whatever the point.
    double magnitude;
    /// The one entry of the slack's column.
    Nonzero slack;
    /// Whether the sum is also at most `at_least`. Its slack is then fixed, and its multiplier has either sign.
    bool equation;

    double scaled_bound() const { return scale * static_cast<double>(at_least); }
  };

  explicit LinearProgram(std::span<const LpColumn> columns);

  int column_count() const { return static_cast<int>(columns_.size()); }
  int row_count() const { return static_cast<int>(rows_.size()); }
  int variable_count() const { return column_count() + row_count(); }
  std::size_t nonzeros() const { return nonzeros_; }
  /// With its present bounds.
  const LpColumn& column(int index) const { return columns_[index]; }
  /// With the bounds that it was created with.
  const LpColumn& declared_column(int index) const { return declared_[index]; }
  const Row& row(int index) const { return rows_[index]; }
  NonzeroView matrix_column(int variable) const {
    if (variable < column_count()) return matrix_columns_[variable];
    return {&rows_[variable - column_count()].slack, 1};
  }
  /// No partial sum of the objective is larger, whatever the point.
  double cost_magnitude() const { return cost_magnitude_; }

  /// A column whose declared bounds meet is a constant: new rows move it to their right-hand sides.
  bool is_frozen(int index) const { return declared_[index].lower == declared_[index].upper; }
  /// Declares a fixed column's present bounds. With `purge`, the next purge_rows() takes it out of the old rows too.
  void freeze(int index, bool purge);
  void purge_rows();

  void add_row(std::span<const LpEntry> entries, Cost at_least, bool equation = false);
  /// `new_index` is by row: rising numbers from 0, and -1 for the rows to remove.
  void renumber_rows(std::span<const int> new_index);
  void set_bounds(int column, int lower, int upper) {
    columns_[column].lower = lower;
    columns_[column].upper = upper;
  }

 private:
  std::vector<LpColumn> declared_;
  std::vector<LpColumn> columns_;
  std::vector<Row> rows_;
  std::vector<Nonzeros> matrix_columns_;
  std::size_t nonzeros_ = 0;
  double cost_magnitude_ = 0;
};

/// The sum of |cost| * max(|lower|, |upper|, 1).
double cost_magnitude_of(std::span<const LpColumn> columns);

}  // namespace clausecut
