#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "search/cut_reporter.h"
#include "search/relaxation/separators.h"

namespace clausecut {

/// The separators of the paper's methods, with their oracle. Each cut that leaves it is well formed, violated, counted,
/// reported, and checked if the options ask for that; a Clause Cut is also in the store.
class CutGenerator {
 public:
  CutGenerator(const Search& search, Relaxation& relaxation);

  SatOracle& oracle() { return oracle_; }
  /// Of the oracle, and of the separators that count theirs.
  Work work() const { return work_ + oracle_.work(); }
  /// Under Method::kMilp the oracle's best model waits here, so that the tree owes nothing to the separators but cuts.
  const std::optional<Assignment>& held_model() const { return held_model_; }

  /// One round at the relaxation's point: calls each separator once, and takes `limit` cuts at most from all.
  std::vector<Inequality> separate(std::size_t depth, const StopToken& stop, double lp_seconds = 0,
                                   std::size_t limit = std::numeric_limits<std::size_t>::max());
  /// Credits the last cuts with the rise of the root's LP.
  void credit() { reporter_.credit(relaxation_.objective()); }

 private:
  void take_model(const Assignment& model);

  Search search_;
  Relaxation& relaxation_;
  SatOracle oracle_;
  Separators separators_;
  CutReporter reporter_;
  std::optional<Assignment> held_model_;
  Work work_ = 0;
};

}  // namespace clausecut
