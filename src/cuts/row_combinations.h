#pragma once

#include <optional>
#include <span>
#include <vector>

#include "clausecut/separator.h"
#include "lp/linear_program.h"

// Sums of the LP's rows that are worth rounding. They are found in floating point, and only advise.
namespace clausecut {

/// The columns whose rows of the tableau promise most, the best first.
std::vector<int> most_fractional(Point point);

/// The bits by which these multipliers of rows can be shifted, so that their sum stays within a Cost. Nothing if there
/// are none, or they are wild.
std::optional<int> shift_for(const LinearProgram& program, NonzeroView multipliers);

/// The aggregation of Marchand and Wolsey (2001). From one row it cancels columns that lie between their bounds, one
/// after the other, by further rows that are tight, until rounding the sum by some divisor cuts the point off.
class RowAggregator {
 public:
  /// `bounds` hold everywhere. All three must outlive this object.
  RowAggregator(const LinearProgram& program, std::span<const LpColumn> bounds, Point point);

  /// Multipliers, already divided, for a sum that starts with `sign` times `row`. Empty if there is no cut.
  Nonzeros from(int row, int sign);
  bool is_tight(int row) const;
  Work work() const { return work_; }

 private:
  /// A column or a row's slack, as its distance from the nearer bound.
  struct Part {
    double coefficient;
    double value;
  };

  double depth(int column) const;
  void add(int row, double multiplier);
  void take_back(std::size_t rows);
  void cancel(int column, int row);
  std::optional<int> switch_row(int column) const;
  bool cancel_deepest();
  std::pair<double, double> best_rounding();
  double efficacy_of(double bound, double divisor);

  const LinearProgram& program_;
  std::span<const LpColumn> bounds_;
  Point point_;
  std::vector<double> slacks_;
  Nonzeros multipliers_;
  /// The sum: by column, and the columns that it has had.
  std::vector<double> sum_;
  std::vector<int> support_;
  std::vector<bool> in_support_;
  std::vector<Part> parts_;
  Work work_ = 0;
};

}  // namespace clausecut
