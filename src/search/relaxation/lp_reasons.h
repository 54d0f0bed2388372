#pragma once

#include <optional>
#include <vector>

#include "sat/trail.h"
#include "search/relaxation/relaxation.h"

namespace clausecut {

/// What the LP proves at a node, and why (Devriendt, Gleixner and Nordström 2021). The exact sum of rows behind its
/// bound is itself a row: the reduced costs of the true literals must fit into the gap. So a few dear literals explain
/// a pruned node, and each literal that no longer fits.
class LpReasons {
 public:
  /// Without `learning`, every explanation is the list of the decisions.
  LpReasons(const sat::Trail& trail, bool learning)
      : trail_(trail), learning_(learning), fixings_(trail.variable_count()) {}

  /// These two need a `certificate` for the LP under the whole trail. This one: true literals that prune the node.
  Clause explain_pruning(const Relaxation::Certificate& certificate);
  /// The open literals that must hold at a node that is not pruned. The caller implies them at once.
  Clause find_fixings(const Relaxation::Certificate& certificate);
  /// Keeps the sum behind the fixings that were just found in the proof, as long as they are on the trail.
  void keep(proof::Lemma sum) { sums_.back().lemma = std::move(sum); }
  Clause explain_fixing(Literal literal);
  void backtrack(std::size_t size);
  Work work() const { return work_; }

 private:
  struct Charge {
    Cost amount;
    Literal literal;
  };
  struct Sum {
    /// Of the trail, when the LP was solved.
    std::size_t size = 0;
    unsigned level = 0;
    Cost excess = 0;
    /// The true literals above level 0 without which the excess would be less.
    std::vector<Charge> charges;
    bool sorted = false;
    proof::Lemma lemma = {};
  };
  struct Fixing {
    std::size_t sum = 0;
    /// What the opposite literal would add to the excess.
    Cost amount = 0;
  };

  Sum record(const Relaxation::Certificate& certificate);
  Clause causes(Sum& sum, Cost added);

  const sat::Trail& trail_;
  bool learning_;
  std::vector<Sum> sums_;
  /// By variable.
  std::vector<Fixing> fixings_;
  Work work_ = 0;
};

}  // namespace clausecut
