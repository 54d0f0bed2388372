#pragma once

#include <memory>

#include "base/random.h"
#include "engines/primal/walker.h"

namespace clausecut::local {

/// Chooses the flips of a Walker.
class Strategy {
 public:
  Strategy() = default;
  Strategy(const Strategy&) = delete;
  Strategy& operator=(const Strategy&) = delete;
  virtual ~Strategy() = default;

  /// Flips at most one variable, in search of a model that costs less than `upper`.
  virtual void step(Cost upper) = 0;
};

struct WeightingStyle {
  /// How fast the objective gains on the hard clauses while the cost is too high.
  double price_step;
  /// Penalties fade when they have grown by this much on average. Random formulas want it small, structured ones large.
  double memory;
  /// For how many flips a forced one stands.
  int tenure;
  /// Whether single soft clauses are penalised too.
  bool guided;
};

/// Greedy descent with dynamic clause weights.
std::unique_ptr<Strategy> make_weighting(Walker& walker, Random& random, WeightingStyle style);

/// Simulated annealing that cools over `period`, again and again.
std::unique_ptr<Strategy> make_annealing(Walker& walker, Random& random, Work period);

}  // namespace clausecut::local
