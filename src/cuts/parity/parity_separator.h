#pragma once

#include <optional>
#include <string>

#include "cuts/metered_separator.h"
#include "cuts/parity/parity_matrix.h"
#include "cuts/sat_oracle.h"

namespace clausecut {

/// What a SAT call gets to extend a solution of the parities to the other variables.
inline constexpr std::int64_t kCompletingConflicts = 100;

/// Clause Cuts from sums of parities (Zhang and Siegel 2012). The most fractional variables are eliminated, so that
/// each sum keeps few of them, and each sum gives the clause that forbids the nearest assignment of the wrong parity.
/// The same elimination yields the solutions of the parities that are nearest to the point; the oracle completes the
/// best.
class ParitySeparator final : public UnprovedSeparator {
 public:
  /// Both must outlive this object.
  ParitySeparator(const CnfOpt& problem, SatOracle& oracle) : problem_(problem), oracle_(oracle) {}

  std::string name() const override { return "parity"; }
  std::vector<Inequality> find(Point point, Work budget) override;

 private:
  void add_cuts(const ParityMatrix& matrix, Point point, std::vector<Inequality>& cuts);
  void try_solutions(const ParityMatrix& matrix);

  const CnfOpt& problem_;
  SatOracle& oracle_;
  std::optional<ParityMatrix> matrix_;
  /// Of the columns, in the best solution so far.
  Cost least_cost_ = kInfiniteCost;
};

}  // namespace clausecut
