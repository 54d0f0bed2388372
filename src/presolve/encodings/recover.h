#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "model/cnfopt.h"
#include "presolve/encodings/circuit.h"
#include "proof/goal.h"

namespace clausecut {

/// A problem in which rows have taken the place of the clauses that encode them. It has the same optimum.
struct RecoveredRows {
  CnfOpt problem;
  /// The original's variable for each of its own: all but the wires that only those clauses had.
  std::vector<Variable> variables;
  /// Over the original's variables.
  Circuit encodings;
  /// Null without a proof. Its log holds the rows.
  std::unique_ptr<proof::LinkedGoal> goal;

  /// These turn a model of one problem into a model of the other, with the same cost.
  Assignment to_original(const Assignment& model) const;
  Assignment from_original(const Assignment& model) const;
};

enum class Recovery {
  kQuick,     ///< Gives up after little work in vain, and unless the problem shrinks to half.
  kThorough,  ///< Gives up only if the rows hardly change the problem.
};

/// Each row is checked to allow exactly what its clauses allow. Returns nothing if there is no row, or if it was
/// stopped. Takes time linear in the size of the problem. Under a proof, a row that cannot be derived stays as clauses.
std::optional<RecoveredRows> recover_rows(const CnfOpt& problem, Recovery kind, const StopToken& stop, Work& work,
                                          proof::Log* proof = nullptr);

}  // namespace clausecut
