#pragma once

#include <array>
#include <optional>

#include "engines/branch_and_cut/lp_propagator.h"
#include "sat/cdcl.h"

namespace clausecut {

/// Decides constraints under assumptions, and names those that a refutation has used. Three solvers take turns, as each
/// has short proofs where the others have none: by clause learning, by the LP, and by cutting planes.
class Refuter {
 public:
  /// `problem` has no objective.
  Refuter(const CnfOpt& problem, const StopToken& stop) : problem_(problem), stop_(stop) {}

  /// Gives each solver about `budget`.
  SatResult solve(ClauseView assumptions, Work budget);
  const Clause& failed_assumptions() const { return failed_; }

 private:
  struct Prover {
    sat::Style style;
    bool has_lp = false;
    sat::Cdcl solver{0, style};
    std::size_t loaded = 0;
  };

  SatResult take_turn(Prover& prover, Work budget);

  const CnfOpt& problem_;
  const StopToken& stop_;
  ClauseView assumptions_;
  Clause failed_;
  /// The LP's roundings come here. None becomes a cutoff, and one that has the assumptions answers the question.
  bool rounded_ = false;
  Bounds bounds_{problem_, [this](const Assignment& model) {
                   const auto is_true = [&](Literal literal) { return holds(model, literal); };
                   rounded_ = rounded_ || std::ranges::all_of(assumptions_, is_true);
                   return kInfiniteCost;
                 }};
  Options options_;
  Extensions extensions_;
  ClauseStore store_;
  Statistics statistics_;
  std::array<Prover, 3> provers_{{{}, {{.restarts = false}, true}, {{.cutting_planes = true}}}};
  std::optional<LpPropagator> lp_;
};

}  // namespace clausecut
