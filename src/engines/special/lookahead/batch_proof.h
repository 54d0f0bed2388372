#pragma once

#include <optional>
#include <vector>

#include "engines/special/lookahead/batch.h"
#include "engines/special/lookahead/kernel.h"
#include "proof/branches.h"

namespace clausecut {

/// The proof of a BatchSearch. Pure literals need none: no clause that a node satisfies enters a sum of duals, so no
/// step ever rests on them.
class BatchProof {
 public:
  using Node = proof::Branches::Node;

  /// All four must outlive it.
  BatchProof(proof::Log& log, const LaneFormula& formula, const Kernel& kernel, const Batch& batch);

  /// Before each step of the kernel that the next two follow.
  void remember_truth() { before_ = batch_.truth; }
  /// After Kernel::ascend. A node that is `pruned` must then be closed.
  void note_ascent(Node node, std::size_t slot, bool pruned);
  /// After Kernel::probe. Unless the node `branches` or is closed, it goes on with what its children share.
  void note_probes(Node node, std::size_t slot, bool branches);
  /// Returns the first child, and the next number is the second.
  Node branch(Node node, std::size_t slot) { return branches_.split(node, probe(0, slot)); }
  void close(Node node) { branches_.close(node); }

 private:
  Literal probe(std::size_t number, std::size_t slot) const { return formula_.outward[batch_.probes[number][slot]]; }
  Clause new_literals(std::size_t slot) const;
  proof::Lemma sum_of_duals(std::size_t slot);

  const LaneFormula& formula_;
  const Kernel& kernel_;
  const Batch& batch_;
  proof::Branches branches_;
  SlotSets before_;
  /// By clause of the formula. The number is 0 until it is needed.
  std::vector<ConstraintId> clauses_;
  std::vector<std::int16_t> duals_;
};

}  // namespace clausecut
