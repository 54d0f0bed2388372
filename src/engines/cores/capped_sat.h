#pragma once

#include <optional>

#include "clausecut/sat.h"
#include "engines/cores/cap_bound.h"
#include "engines/cores/lasting_oll.h"
#include "model/cnfopt.h"

namespace clausecut {

/// A SAT solver on a problem's constraints, in which assumptions put a cap on the cost. The cap holds both for the
/// objective as given and for the objective as cores have rewritten it, which propagates far more near the optimum.
/// Where there are rows, of which cores see little, it holds for the LP too.
/// All that the solver learns is true under any cap.
class CappedSat {
 public:
  /// Whether the objective is small enough for a row.
  static bool suits(const CnfOpt& problem);

  CappedSat(const CnfOpt& problem, std::uint64_t seed) : problem_(problem), sat_(problem.variable_count(), seed) {}
  CappedSat(const CappedSat&) = delete;
  CappedSat& operator=(const CappedSat&) = delete;

  /// Loads the problem and collects cores until they prove `optimum`, or until work() passes `limit`. True once that
  /// is done; until then it may be called again, and nothing else may.
  bool prepare(Cost optimum, Work limit, const StopToken& stop);
  /// Assumptions that hold in just the models that cost at most `cap`, which is at least the optimum.
  Clause at_most(Cost cap) const;
  /// No model costs more.
  Cost worst() const { return given_.constant + given_.total; }

  SatSolver& solver() { return sat_; }
  Work work() const { return sat_.statistics().work; }

 private:
  /// constant + the weights of the true terms <= constant + the number that the bits spell.
  struct CapRow {
    Cost constant = 0;
    Cost total = 0;
    Clause bits;
  };

  CapRow add_cap_row(std::vector<Term> terms, Cost constant);

  const CnfOpt& problem_;
  SatSolver sat_;
  std::size_t loaded_ = 0;
  std::optional<LastingOll> oll_;
  bool prepared_ = false;
  CapRow given_;
  CapRow rewritten_;
  std::optional<CapBound> lp_;
};

}  // namespace clausecut
