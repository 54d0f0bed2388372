#pragma once

#include <optional>

#include "clausecut/limits.h"
#include "model/cnfopt.h"
#include "search/presolve/reconstruction.h"

namespace clausecut {

/// A smaller problem with the same optimum. The input implies each of its clauses, and each of its models extends to
/// a model of the input of the same cost. So a Clause Cut of `problem` is one of the input, under
/// Reconstruction::original; a clause that rests on the incumbent does not carry back.
struct Presolved {
  /// Keeps the input's rows, and may have more. Just the empty clause, if presolve found that there is no model.
  CnfOpt problem;
  Reconstruction reconstruction;
  Work work = 0;
};

/// Takes time and memory linear in the size of `problem`. Returns nothing if it was stopped.
std::optional<Presolved> presolve(const CnfOpt& problem, const StopToken& stop);

}  // namespace clausecut
