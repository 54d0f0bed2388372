#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/clause_list.h"
#include "model/cnfopt.h"

namespace clausecut {

/// A CnfOpt in the order in which the kernels read it. Variables are renumbered by their number of occurrences and
/// clauses sorted by width, so that consecutive inner loops have the same length and their exits are predicted.
struct LaneFormula {
  /// Past these sizes the tables leave the cache, a round takes too long between two polls, and the open nodes, each
  /// a whole assignment, take too much memory.
  static constexpr Variable kMostVariables = 2000;
  static constexpr Work kMostLiterals = 200'000;
  /// Scaled weights stay below 2^kWeightBits, which leaves room in 16 bits for sums of dual values.
  static constexpr int kWeightBits = 10;

  static bool fits(const CnfOpt& problem) {
    return problem.variable_count() <= kMostVariables && problem.literal_count() <= kMostLiterals;
  }

  /// Ignores empty clauses.
  explicit LaneFormula(const CnfOpt& problem);

  Variable variable_count() const { return static_cast<Variable>(weights.size() / 2); }
  /// A literal past the formula's own that is true in every slot. It pads short clauses.
  Literal always() const { return {variable_count(), true}; }

  /// The greatest scaled cost that is certain to stand for no more than `cost`, which must not be negative.
  std::int32_t scale(Cost cost) const;
  /// The least cost that a scaled lower bound stands for.
  Cost unscale(std::int32_t bound) const;

  /// By Literal::index, from the problem's literals to these and back.
  std::vector<Literal> inward;
  std::vector<Literal> outward;

  /// The variables from here on relax one soft clause each. They follow from the others, and are never branched on.
  Variable first_relaxation = 0;

  ClauseList clauses;
  /// By Literal::index: pairs of literals that together imply it, one for each clause of up to three literals.
  ClauseList premises;
  /// The clauses from here on have more than three literals.
  std::size_t first_wide = 0;

  /// The rows, divided so that the coefficients of each sum to less than 2^15. What they propagate, the rows do too.
  std::vector<Inequality> rows;
  /// By Literal::index: whether making it true neither costs anything nor takes from a row.
  std::vector<std::uint8_t> harmless;

  std::vector<Weight> weights;
  /// The weights times 2^shift, rounded down, so that a bound on them is a bound on the real ones.
  std::vector<std::int16_t> scaled_weights;
  int shift = 0;
};

}  // namespace clausecut
