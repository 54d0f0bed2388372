#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "clausecut/cost.h"
#include "clausecut/limits.h"

namespace clausecut {

/// A real variable between two integer bounds, and what one unit of it costs.
struct LpColumn {
  Cost cost = 0;
  int lower = 0;
  int upper = 1;
};

struct LpEntry {
  int column = 0;
  std::int64_t coefficient = 0;
};

enum class LpStatus {
  kOptimal,     ///< The point is optimal, up to floating-point tolerances.
  kInfeasible,  ///< Proved by an exactly checked Farkas ray.
  kCutoff,      ///< The exact lower bound has reached the cutoff.
  kStopped,     ///< A limit was reached. The next solve goes on from here.
  kFailed,      ///< Floating point could not settle the LP. The lower bound still holds.
};

struct LpLimits {
  /// Stop as soon as the exact lower bound is at least this.
  Cost cutoff = kInfiniteCost;
  Work work = kUnlimitedWork;
  std::int64_t iterations = kUnlimitedWork;
  const StopToken* stop = nullptr;
};

class DualSimplex;

/// Minimises a linear cost over boxed columns and rows of the form `sum >= at_least`, by the bounded dual simplex
/// method. Every change keeps the basis. The data are integers, so that bounds can be proved exactly.
/// A bad argument throws std::invalid_argument and changes nothing.
class Simplex {
 public:
  /// The sum of |cost| * max(|lower|, |upper|, 1) over the columns must be below 2^96.
  explicit Simplex(std::span<const LpColumn> columns);
  Simplex(Simplex&&) noexcept;
  Simplex& operator=(Simplex&&) noexcept;
  ~Simplex();

  int column_count() const;
  int row_count() const;

  /// Returns the number of the new row. No column may occur twice.
  int add_row(std::span<const LpEntry> entries, std::int64_t at_least);
  /// The other rows keep their order and are numbered afresh. Removing slack rows keeps an optimal basis optimal.
  void remove_rows(std::span<const int> rows);
  /// The new bounds must lie within those that the column was created with.
  void set_bounds(int column, int lower, int upper);

  LpStatus solve(const LpLimits& limits = {});

  /// By column: where the last solve ended.
  std::span<const double> point() const;
  /// The cost of point().
  double objective() const;
  /// The multiplier of a row. After kInfeasible, the multipliers are a Farkas ray.
  double dual(int row) const;
  /// No feasible point costs less than this once its cost is rounded up. It is computed in integers and holds whatever
  /// the last solve returned. kInfiniteCost after kInfeasible.
  Cost lower_bound();

  /// Totals over all solves.
  std::int64_t iterations() const;
  Work work() const;

 private:
  std::unique_ptr<DualSimplex> simplex_;
};

}  // namespace clausecut
