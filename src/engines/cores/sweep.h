#pragma once

#include <algorithm>
#include <vector>

#include "base/clause_list.h"
#include "clausecut/sat.h"

namespace clausecut {

/// A depth-first walk through the models of a SAT solver that meets each assignment of some variables once. Its path
/// is a list of assumptions, so it adds no blocking clause, and the thousandth model costs no more than the first.
class Sweep {
 public:
  /// Walks the models that satisfy the assumptions `scope`.
  Sweep(SatSolver& sat, const std::vector<Variable>& variables, Clause scope);

  /// From now on only the models that satisfy `scope`, which is as long as the last and allows no more.
  void narrow(ClauseView scope) { std::ranges::copy(scope, path_.begin()); }
  /// kSatisfiable: the solver's model is the next. kUnsatisfiable: there are no more. kUnknown: call again.
  SatResult advance(Work budget);

 private:
  void descend();
  bool backtrack();

  SatSolver& sat_;
  const std::vector<Variable>& variables_;
  std::size_t scope_size_;
  /// The scope, and then the choices.
  Clause path_;
  /// By choice: whether its opposite has been walked.
  std::vector<bool> flipped_;
  /// Whether all that lies under the path has been met.
  bool exhausted_ = false;
};

}  // namespace clausecut
