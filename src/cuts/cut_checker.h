#pragma once

#include <optional>

#include "clausecut/inequality.h"
#include "clausecut/sat.h"
#include "model/cnfopt.h"

namespace clausecut {

/// Proves cuts with a SAT solver of its own, which has seen no cut and shares nothing with the separators' oracle.
class CutChecker {
 public:
  CutChecker(const CnfOpt& problem, const StopToken& stop);

  /// kUnsatisfiable if `cut` is valid, kSatisfiable if a model violates it, kUnknown if stopped. The coefficients must
  /// be positive, with a sum below 2^62.
  SatResult find_violating_model(const Inequality& cut);

 private:
  const StopToken& stop_;
  SatSolver sat_;
};

}  // namespace clausecut
