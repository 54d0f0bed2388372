#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engines/special/tables/cost_network.h"
#include "engines/special/tables/elimination_order.h"
#include "search/engine.h"
#include "search/search.h"

namespace clausecut {

/// Dynamic programming for problems of small treewidth: each choice in turn is replaced by a table of its least cost
/// for all values of its neighbours. It finds the optimum of the clauses or, if the tables would be too large, has
/// nothing to do after its first slice.
class BucketElimination : public Engine {
 public:
  explicit BucketElimination(const Search& search) : search_(search) {}

  Work run(Work budget) override;
  /// Close to the truth once the first slice has made a plan; kUnlimitedWork without one.
  Work remaining_work() const { return network_ ? std::max<Work>(remaining_, 1) : kUnlimitedWork; }

 private:
  /// What is added to the table of a choice: a penalty, by its number, or the result of an earlier table, by its
  /// position after those.
  using Input = std::uint32_t;
  static constexpr Input kNoInput = ~Input{0};

  /// One choice of a table: the values to visit, and how far apart they lie there and in a second table.
  struct Axis {
    CostNetwork::Values values;
    std::size_t stride;
    std::size_t source_stride;
  };

  Work plan();
  void fill_buckets();
  void enter(Input input, std::size_t position, std::size_t entries);
  Work step();
  Work add_input(Scope scope, Input input);
  static Work add_along(std::span<const Axis> axes, Weight* target, const Weight* source);
  void minimise(Scope scope);
  void conclude();
  bool refuted() const;
  std::size_t value_count(CostNetwork::Choice choice) const { return network_->value_counts()[choice]; }
  std::size_t entry_count(Scope scope) const;

  Search search_;
  bool planned_ = false;
  /// Empty before the plan, and once there is nothing to do.
  std::optional<CostNetwork> network_;
  EliminationOrder order_;
  /// The bucket of each position, as a linked list.
  std::vector<Input> first_inputs_;
  std::vector<Input> next_inputs_;
  /// Of the current position: what has been added so far. It has an entry for each combination of values of the scope,
  /// whose first choice changes fastest.
  std::vector<Weight> table_;
  std::vector<Axis> axes_;
  /// End to end for the finished positions, over the rest of their scope: the least cost, and the value that has it.
  std::vector<Weight> results_;
  std::vector<std::uint8_t> best_values_;
  std::vector<std::uint32_t> result_starts_;
  Work remaining_ = 0;
};

}  // namespace clausecut
