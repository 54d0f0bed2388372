#pragma once

#include <functional>
#include <vector>

#include "clausecut/separator.h"
#include "model/cnfopt.h"

namespace clausecut::micro {

/// Clauses for each variable: where half of the formulas have a model, and where a search runs on without finding one.
inline constexpr double kThresholdRatio = 4.26;
inline constexpr double kUnsatisfiableRatio = 4.6;

/// Random 3-CNF, with weights up to 10 on literals of either sign.
CnfOpt random_instance(Variable variables, std::uint64_t seed, double ratio = kThresholdRatio);

/// The first satisfiable ones of 175 variables: the paper's kind, at a size where a cut loop takes a fraction of a
/// second. Single instances differ widely, so each benchmark runs over all of them.
const std::vector<CnfOpt>& instances();

/// Every row has all `items`, with sizes up to 1,000, and room for half of their sum. Leaving an item out costs about
/// its mean size.
CnfOpt knapsack_instance(Variable items, int rows);

SatSolver solver_of(const CnfOpt& problem);

/// The cut loop without its bookkeeping: calls `separate` on each LP point until it finds nothing, 150 times at most.
void cut_loop(const CnfOpt& problem, const std::function<std::vector<Inequality>(Point, const SearchState&)>& separate);

/// What a cut loop saw and did, for benchmarks that replay one part of it.
struct Recording {
  /// The integral part of each point that was cut off.
  std::vector<Clause> cores;
  std::vector<Inequality> cuts;
};

/// ICCA's loop on each of instances().
const std::vector<Recording>& recordings();

}  // namespace clausecut::micro
