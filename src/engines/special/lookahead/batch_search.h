#pragma once

#include <bitset>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "engines/special/lookahead/batch.h"
#include "engines/special/lookahead/batch_proof.h"
#include "engines/special/lookahead/kernel.h"
#include "engines/special/lookahead/lane_formula.h"
#include "search/search.h"
#include "search/tree/progress.h"
#include "search/tree/subtree_search.h"

namespace clausecut {

/// Branch-and-bound with look-ahead on kSlots nodes at once. In each round every node is bounded, scored and probed;
/// then it is dropped, kept for another round, or replaced by its first child while the second waits on a stack.
class BatchSearch : public SubtreeSearch {
 public:
  /// The problem must fit a LaneFormula. `target` is one of vector_targets().
  BatchSearch(const Search& search, VectorTarget target);

  Work run(Work budget) override;
  bool exhausted() const override { return started_ && busy_.none() && open_.empty(); }
  Cost lower_bound() const override;
  double progress() const override { return exhausted() ? 1 : progress_.fraction(); }
  std::optional<Subtree> give_away() override;
  void adopt(Subtree subtree) override;

 private:
  struct OpenNode {
    Cost bound;
    /// Its part of the root's subtree.
    double share;
    BatchProof::Node branch = proof::Branches::kRoot;
  };

  Work start();
  void import_units();
  Work round();
  Work pass_work() const;
  Work fill_and_bound(bool duals);
  void refill();
  std::size_t prune_by_cost();
  std::size_t prune_by_duals();
  std::size_t nearly_pruned() const;
  void conclude(std::size_t slot);
  void offer_model(std::size_t slot);
  void branch(std::size_t slot);
  void close(std::size_t slot);

  Search search_;
  VectorTarget target_;
  bool uses_probes_;
  bool uses_duals_;
  std::optional<LaneFormula> formula_;
  std::unique_ptr<Kernel> kernel_;
  std::optional<Batch> batch_;
  /// Of one pass over the rows.
  Work row_work_ = 0;
  /// Under a proof the search reports no bound until it is exhausted, and nodes inherit no dual bound.
  std::optional<BatchProof> proof_;

  std::size_t store_cursor_ = 0;
  /// The set of literals that the store has as units.
  std::vector<SlotSets::Word> units_;

  Subtree root_;
  bool whole_space_ = true;
  bool started_ = false;
  Cost upper_ = kInfiniteCost;
  std::bitset<kSlots> busy_;
  BySlot<OpenNode> nodes_{};
  /// The nodes that wait for a slot, and their sets of true literals, end to end.
  std::vector<OpenNode> open_;
  std::vector<SlotSets::Word> open_sets_;
  Progress progress_;

  /// The dual bound rests for longer each time that it prunes too little.
  int dual_rest_ = 0;
  int rounds_until_duals_ = 0;
};

}  // namespace clausecut
