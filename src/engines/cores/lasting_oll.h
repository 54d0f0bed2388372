#pragma once

#include <functional>

#include "clausecut/sat.h"
#include "engines/cores/reformulation.h"
#include "model/cnfopt.h"

namespace clausecut {

/// Stratified OLL that hardens nothing. All that it leaves in the SAT solver follows from the constraints, so the
/// solver can go on to dearer solutions, or to other weights.
class LastingOll {
 public:
  /// `sat` holds the problem's constraints.
  LastingOll(const CnfOpt& problem, SatSolver& sat);

  /// Collects cores until they prove `target`, which is asked anew at each step, or the optimum. False if the solver
  /// was stopped or its work has passed `limit`; it can then go on.
  bool run(const std::function<Cost()>& target, Work limit);

  Reformulation& objective() { return objective_; }
  /// Gets each core as a clause.
  std::function<void(const Clause&)> on_core;

 private:
  void open_round();

  SatSolver& sat_;
  Reformulation objective_;
  /// The terms of at least this weight are assumed false. 0 once there is nothing more to find.
  Cost threshold_ = 1;
  Clause assumptions_;
  /// The work of the SAT call in progress.
  Work call_work_ = 0;
};

}  // namespace clausecut
