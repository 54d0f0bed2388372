#pragma once

#include <optional>

#include "engines/cores/reformulation.h"
#include "search/cutoff.h"
#include "search/linked_sat.h"

namespace clausecut {

/// One turn of solution-improving search on the solver of a core-guided search, and on the objective as the cores have
/// rewritten it (Berg, Demirović and Stuckey 2019). It asks for any model that costs less than the incumbent. While it
/// lives, nothing else may use the solver or the objective.
class Descent {
 public:
  Descent(const Search& search, LinkedSat& sat, Reformulation& objective);
  Descent(const Descent&) = delete;
  Descent& operator=(const Descent&) = delete;
  ~Descent();

  void run(Work budget);

 private:
  const Search& search_;
  sat::Cdcl& solver_;
  Reformulation& objective_;
  std::optional<Cutoff> cutoff_;
  /// The cost of the incumbent that guides the decisions.
  Cost upper_ = kInfiniteCost;
};

}  // namespace clausecut
