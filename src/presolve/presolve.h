#pragma once

#include <memory>
#include <optional>

#include "clausecut/limits.h"
#include "model/cnfopt.h"
#include "presolve/reconstruction.h"
#include "proof/goal.h"

namespace clausecut {

enum class Derivations {
  kImplied,    ///< The input implies each constraint, and so each Clause Cut, under Reconstruction::original.
  kDominance,  ///< That holds only of the clauses that Reconstruction::carry_back takes.
};

/// A smaller problem with the same optimum. Each of its models extends to a model of the input of the same cost.
struct Presolved {
  /// Just the empty clause, if presolve found that there is no model.
  CnfOpt problem;
  Reconstruction reconstruction;
  Work work = 0;
  /// Under a proof: what presolve has derived, over the input's variables, and the goal of the smaller problem.
  std::unique_ptr<proof::Log> steps = {};
  std::unique_ptr<proof::Goal> goal = {};
};

/// The input is `problem` with `units`. Takes time and memory linear in its size. Returns nothing if it
/// was stopped. Under a `proof`, the units must follow by propagation.
std::optional<Presolved> presolve(const CnfOpt& problem, const StopToken& stop, ClauseView units = {},
                                  Derivations allowed = Derivations::kImplied, proof::Log* proof = nullptr);

}  // namespace clausecut
