#pragma once

#include "clausecut/propagator.h"
#include "sat/cdcl.h"
#include "search/relaxation/lp_reasons.h"
#include "search/share.h"

namespace clausecut {

/// The LP inside a CappedSat. It prunes and fixes what costs more than the cap, and gives the cap as one of the causes.
class CapBound final : public Propagator {
 public:
  /// The cap is the problem's offset plus the number that `bits` spell. `solver` has all of its variables.
  CapBound(const CnfOpt& problem, const sat::Cdcl& solver, Clause bits);

  bool propagate(PartialAssignment& assignment) override;
  Clause explain(Literal implied) override { return with_cap(reasons_.explain_fixing(implied)); }
  void backtrack(std::size_t size) override;

 private:
  Clause with_cap(Clause causes) const;

  const sat::Cdcl& solver_;
  /// The problem, with the solver's further variables.
  CnfOpt columns_;
  Clause bits_;
  Relaxation relaxation_{columns_};
  LpReasons reasons_{solver_.trail(), true};
  /// The trail as the relaxation knows it; the first `agreed_` of them are still on the trail.
  Clause fixed_;
  std::size_t agreed_ = 0;
  Share share_;
  Work charged_ = 0;
};

}  // namespace clausecut
