#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "search/engine.h"
#include "search/search.h"
#include "search/structure/cost_network.h"
#include "search/structure/elimination_order.h"

namespace clausecut {

/// Dynamic programming for problems of small treewidth: each choice in turn is replaced by a table of its least cost
/// for all values of its neighbours. It closes the bounds or, if the tables would be too large, has nothing to do after
/// its first slice.
class BucketElimination : public Engine {
 public:
  explicit BucketElimination(const Search& search) : search_(search) {}

  Work run(Work budget) override;
  /// Close to the truth once the first slice has made a plan; kUnlimitedWork without one.
  Work remaining_work() const { return network_ ? std::max<Work>(remaining_, 1) : kUnlimitedWork; }

 private:
  /// A table has an entry for each combination of values of a scope, whose first choice changes fastest.
  using Costs = std::vector<Weight>;

  /// All that depends on a choice and on none that goes before it.
  struct Bucket {
    Scope scope;
    std::vector<const CostNetwork::Penalty*> penalties;
    /// The earlier buckets whose result comes here.
    std::vector<std::size_t> senders;
    /// Over the rest of the scope.
    Costs result;
    std::vector<std::uint8_t> best_values;
  };

  Work plan();
  Work estimate() const;
  Work step();
  Work add_penalty(const Scope& scope, const CostNetwork::Penalty& penalty);
  void add_result(const Scope& scope, Bucket& sender);
  void minimise(Bucket& bucket);
  void conclude();
  std::size_t value_count(CostNetwork::Choice choice) const { return network_->value_counts()[choice]; }

  Search search_;
  bool planned_ = false;
  /// Empty before the plan, and once there is nothing to do.
  std::optional<CostNetwork> network_;
  std::vector<Bucket> buckets_;
  std::size_t current_ = 0;
  Work remaining_ = 0;
  /// Of the current bucket: what has been added so far.
  Costs table_;
};

}  // namespace clausecut
